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
    openDatabases: [],
    watches: [],
    lapsed: { cookies: [], tokens: [] },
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

/**
 * Starts the timers with which tabs notice that a lock's holder is silent. At any other time they
 * would find nothing, and only lengthen stories.
 */
export function startWatches(device: Device): void {
  if (device.locks.some((lock) => lock.tab.isFrozen && holderOf(device, lock.name) === lock))
    for (const { start } of device.watches.splice(0)) start()
}

function grant(lock: Lock | undefined): void {
  if (lock) startWatches(lock.tab.device)
  lock?.tab.later(() => lock.tab.device.locks.includes(lock) && lock.granted())
}

function release(lock: Lock): void {
  const { device } = lock.tab
  const wasHeld = holderOf(device, lock.name) === lock
  remove(device.locks, lock)
  if (wasHeld) grant(holderOf(device, lock.name))
}

/** Takes away the locks, channels and databases of a page that is gone. */
export function leaveDevice(tab: Tab): void {
  const { locks, channels, openDatabases, watches } = tab.device
  locks.filter((lock) => lock.tab === tab).forEach(release)
  for (const list of [channels, openDatabases, watches] as { readonly tab: Tab }[][])
    for (const member of list.filter((one) => one.tab === tab)) remove(list, member)
}

/** One tab's stand-ins for IndexedDB, Web Locks and BroadcastChannel. */
export const sharedBy = (tab: Tab): NonNullable<Host['shared']> => ({
  database(name, closed) {
    const { databases, openDatabases } = tab.device
    if (closed) openDatabases.push({ tab, closed })
    return databases.get(name) ?? databases.set(name, new Map()).get(name)!
  },
  lock(name, granted, options) {
    const { device } = tab
    const lock = { tab, name, granted, lost: options?.lost }
    const holder = holderOf(device, name)
    if (options?.steals && holder?.tab.isFrozen) {
      device.locks.splice(device.locks.indexOf(holder), 1, lock)
      if (holder.lost) holder.tab.later(holder.lost)
    } else device.locks.push(lock)
    if (holderOf(device, name) === lock) grant(lock)
    return () => release(lock)
  },
  watch(ms, fire) {
    let cancel: (() => void) | undefined
    const watch = { tab, start: () => void (cancel = tab.world.wait(ms, fire)) }
    tab.device.watches.push(watch)
    startWatches(tab.device)
    return () => void (remove(tab.device.watches, watch) || cancel?.())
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
