// What tabs share: a database, locks and a channel. They are the browser's own, or a test's stand-ins.
import type { Host } from '../../part'
import { cloneOf, withOwnFiles } from './copies'
import { createDatabase } from './database'
import type { Contents, KeptEntry, KeptWrite, Revision } from './format'
import type { Soon } from './job-queue'

/** Why storage cannot be relied on. */
export type Problem = 'full' | 'blocked' | 'damaged' | 'newer' | 'replaced'

interface Holder {
  readonly granted: () => void
  /** Another tab has taken the lock. */
  readonly lost: () => void
  /** Takes the lock from whoever holds it. */
  readonly steals: boolean
}

export interface Platform {
  /** Without `withEntries`, the kept entries are not read. */
  readonly load: (withEntries: boolean) => Soon<Contents>
  readonly save: (revision: Revision) => Soon<void>
  /** An input with copies of its files, if it has any. */
  readonly copy: (input: unknown) => Promise<unknown> | undefined
  /** The result gives the lock up, or withdraws the request. */
  readonly lock: (name: string, holder: Holder) => () => void
  readonly post: (message: unknown) => void
  /** Does the work soon. If it was done a moment ago, it waits for more, or until the page is hidden. */
  readonly defer: (work: () => void) => void
  /** A timer for what only a real browser does, such as to freeze a tab. The result cancels it. */
  readonly wait: (ms: number, fire: () => void) => () => void
  readonly now: () => number
  readonly isHidden: () => boolean
  readonly close: () => void
}

export interface Listeners {
  readonly hear: (message: unknown) => void
  /** The database has been closed, and may have been erased. */
  readonly closed: () => void
  readonly giveUp: (problem: Problem) => void
}

const PROBLEMS: Readonly<Record<string, Problem>> = {
  QuotaExceededError: 'full',
  VersionError: 'newer',
  NotFoundError: 'damaged',
  NotReadableError: 'damaged',
  DataError: 'damaged',
}

/** By the names that the IndexedDB standard gives its errors. */
export const problemOf = (error: unknown): Problem => PROBLEMS[(error as Error)?.name] ?? 'blocked'

/** An entry that changes many times a second is stored this often. */
const SAVE_INTERVAL = 500

export function browserPlatform(name: string, { hear, closed, giveUp }: Listeners): Platform {
  // Without locks, two tabs would both send. Only pages served over plain HTTP lack them.
  const request = navigator.locks.request.bind(navigator.locks)
  const channel = new BroadcastChannel(name)
  channel.onmessage = ({ data }) => hear(data)
  const database = createDatabase(name, (isSuperseded) =>
    isSuperseded ? giveUp('newer') : closed(),
  )
  let deferred: (() => void) | undefined
  let lastRun = -Infinity
  let isClosed = false

  const runDeferred = (): void => {
    const work = deferred
    deferred = undefined
    if (work) lastRun = performance.now()
    work?.()
  }
  addEventListener('visibilitychange', runDeferred)

  return {
    ...database,
    copy: withOwnFiles,
    lock(lockName, { granted, lost, steals }) {
      const controller = new AbortController()
      const { signal } = controller
      const hold = (): unknown =>
        signal.aborted ||
        new Promise((release) => (signal.addEventListener('abort', release), granted()))
      // The standard allows no signal beside `steal`, and tells the holder with an AbortError.
      const requested: Promise<unknown> = request(
        lockName,
        steals ? { steal: true } : { signal },
        hold,
      )
      requested.catch((error: Error) => {
        if (signal.aborted) return
        if (error.name === 'AbortError') lost()
        else giveUp('blocked')
      })
      return () => controller.abort()
    },
    post: (message) => void (isClosed || channel.postMessage(message)),
    defer(work) {
      const wait = Math.max(lastRun + SAVE_INTERVAL - performance.now(), 0)
      if (!deferred) setTimeout(runDeferred, wait)
      deferred = work
    },
    wait(ms, fire) {
      const timer = setTimeout(fire, ms)
      return () => clearTimeout(timer)
    },
    now: () => Date.now(),
    isHidden: () => document.hidden || document.visibilityState === 'hidden',
    close() {
      isClosed = true
      deferred = undefined
      channel.close()
      removeEventListener('visibilitychange', runDeferred)
      database.close()
    },
  }
}

export function hostPlatform(
  { shared, now }: Host,
  name: string,
  { hear, closed }: Listeners,
): Platform {
  let isClosed = false
  const records = shared!.database(name, () => isClosed || closed())
  const channel = shared!.channel(name, hear)
  const keysOf = (kind: string): string[] =>
    [...records.keys()].filter((key) => key.startsWith(kind))
  const get = <Kept>(key: string): Kept => cloneOf(records.get(key) as Kept)
  const set = (key: string, record: unknown): unknown =>
    record ? records.set(key, cloneOf(record)) : records.delete(key)

  return {
    load: (withEntries) => ({
      id: get('id'),
      owner: get('owner'),
      pause: get('pause'),
      entries: withEntries ? keysOf('entry ').map(get<KeptEntry>) : [],
      writes: keysOf('write ').map(get<KeptWrite>),
    }),
    save({ id, owner, pause, entries = [], added, restored, ended = [] }) {
      if (id && !records.has('id')) set('id', id)
      if (owner) for (const key of keysOf('entry ')) records.delete(key)
      if (owner) set('owner', owner)
      if (pause) set('pause', pause)
      for (const [id, entry] of entries) set(`entry ${id}`, entry)
      const others = restored ? keysOf('write ').map(get<KeptWrite>) : []
      for (const { key } of others) records.delete(`write ${key}`)
      for (const one of [...(restored ?? []), ...others, ...(added ? [added] : [])])
        set(`write ${one.key}`, one)
      for (const key of ended) records.delete(`write ${key}`)
    },
    copy: () => undefined,
    lock: (lockName, holder) => shared!.lock(lockName, holder.granted, holder),
    post: (message) => channel.post(message),
    defer: (work) => work(),
    wait: (ms, fire) => shared!.watch?.(ms, fire) ?? (() => {}),
    now,
    isHidden: () => false,
    close() {
      isClosed = true
      channel.close()
    },
  }
}
