import { cloneOf } from '../../../offline/storage/copies'
import type { Host } from '../../../program/host'
import type { Device, Tab } from '../state'
import { remove } from '../virtual-world'
import { type Jar, withCookie } from './cookies'
import type { Visitor } from './options'

export const ORIGIN = 'http://localhost'

export function createDevice(user: string, { url, storage, cookies }: Visitor): Device {
  const address = new URL(url ?? '/', ORIGIN)
  return {
    user,
    local: new Map(Object.entries(storage ?? {})),
    databases: new Map(),
    locks: [],
    channels: [],
    jar: Object.entries(cookies ?? {}).reduce<Jar>(
      (jar, [name, value]) => withCookie(jar, `${name}=${value}; Path=/`, address, 0),
      [],
    ),
    isOnline: true,
  }
}

type Lock = Device['locks'][number]

const holderOf = ({ locks }: Device, name: string): Lock | undefined =>
  locks.find((lock) => lock.name === name)

function grant(lock: Lock | undefined): void {
  lock?.tab.later(() => lock.tab.device.locks.includes(lock) && lock.granted())
}

function release(lock: Lock): void {
  const { device } = lock.tab
  const wasHeld = holderOf(device, lock.name) === lock
  remove(device.locks, lock)
  if (wasHeld) grant(holderOf(device, lock.name))
}

/** Takes away the locks and channels of a page that is gone. */
export function leaveDevice(tab: Tab): void {
  const { locks, channels } = tab.device
  locks.filter((lock) => lock.tab === tab).forEach(release)
  for (const channel of channels.filter((one) => one.tab === tab)) remove(channels, channel)
}

/** One tab's stand-ins for IndexedDB, Web Locks and BroadcastChannel. */
export const sharedBy = (tab: Tab): NonNullable<Host['shared']> => ({
  database(name) {
    const { databases } = tab.device
    return databases.get(name) ?? databases.set(name, new Map()).get(name)!
  },
  lock(name, granted) {
    const lock = { tab, name, granted }
    tab.device.locks.push(lock)
    if (holderOf(tab.device, name) === lock) grant(lock)
    return () => release(lock)
  },
  channel(name, listener) {
    const { channels } = tab.device
    const member = { tab, name, listener }
    channels.push(member)
    return {
      post(message) {
        const sent = cloneOf(message)
        for (const other of channels) {
          if (other.name !== name || other.tab === tab) continue
          other.tab.later(() => channels.includes(other) && other.listener(cloneOf(sent)))
        }
      },
      close: () => void remove(channels, member),
    }
  },
})
