import { cloneOf } from '../../../offline/storage/copies'
import type { Host } from '../../../program/host'
import type { Simulation } from '../simulation'
import { remove } from '../virtual-world'
import { type Jar, withCookie } from './cookies'

/** What a user's browser starts with. */
export interface Visitor {
  /** The address, with the router's `base`: `/` by default. */
  readonly url?: string
  /** What local storage holds. */
  readonly storage?: Readonly<Record<string, string>>
  /** The cookies that it has for the app, by name. */
  readonly cookies?: Readonly<Record<string, string>>
}

/** The browser that a program starts in. */
export interface Browser extends Visitor {
  /** What the clock reads at the start, in milliseconds since 1970: 0 by default. */
  readonly now?: number
  /** With it, `random` and `randomInt` answer at once. Without it, they wait for `resolve` or `settle`. */
  readonly seed?: number
  /** Whether the view is drawn on jsdom. By default it is, if jsdom is installed. */
  readonly dom?: boolean
}

interface Member {
  readonly tab: Simulation
  readonly name: string
}

/** One user's browser: what its tabs share. */
export interface Device {
  /** The name of its first tab. */
  readonly user: string
  readonly local: Map<string, string>
  readonly databases: Map<string, Map<string, unknown>>
  /** In the order of asking. The first of each name holds that lock. */
  readonly locks: (Member & { readonly granted: () => void })[]
  readonly channels: (Member & { readonly listener: (message: unknown) => void })[]
  jar: Jar
  isOnline: boolean
}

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
export function leaveDevice(tab: Simulation): void {
  const { locks, channels } = tab.device
  locks.filter((lock) => lock.tab === tab).forEach(release)
  for (const channel of channels.filter((one) => one.tab === tab)) remove(channels, channel)
}

/** One tab's stand-ins for IndexedDB, Web Locks and BroadcastChannel. */
export const sharedBy = (tab: Simulation): NonNullable<Host['shared']> => ({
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
    const own = { tab, name, listener }
    channels.push(own)
    return {
      post(message) {
        const sent = cloneOf(message)
        for (const other of channels) {
          if (other.name !== name || other.tab === tab) continue
          other.tab.later(() => channels.includes(other) && other.listener(cloneOf(sent)))
        }
      },
      close: () => void remove(channels, own),
    }
  },
})
