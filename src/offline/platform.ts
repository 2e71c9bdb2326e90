// What tabs share: a database, locks and a channel. They are the browser's own, or a test's stand-ins.
import { type IDBPDatabase, openDB } from 'idb'
import type { Host } from '../part'
import { type Contents, FORMAT, type KeptEntry, type KeptWrite, type Revision } from './format'

export type Soon<Value> = Value | Promise<Value>

/** Why storage cannot be relied on. */
export type Problem = 'full' | 'blocked' | 'damaged' | 'newer' | 'replaced'

export interface Platform {
  /** Without `withEntries`, only the writes are read. */
  readonly load: (withEntries: boolean) => Soon<Contents>
  readonly save: (revision: Revision) => Soon<void>
  /** Calls `granted` once no other tab holds the lock. The result gives it up. */
  readonly lock: (name: string, granted: () => void) => () => void
  readonly post: (message: unknown) => void
  /** Does the work soon. If it was done a moment ago, it waits for more, or until the page is hidden. */
  readonly defer: (work: () => void) => void
  readonly close: () => void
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

const STORES = ['owner', 'entries', 'writes']
/** A database that another tab keeps from opening gives no error, so it gets this long. */
const PATIENCE = 5000
/** An entry that changes many times a second is stored this often. */
const GATHERING = 500

function open(name: string, superseded: () => void): Promise<IDBPDatabase> {
  const opened = openDB(name, FORMAT, {
    upgrade(db) {
      db.createObjectStore('owner')
      db.createObjectStore('entries', { keyPath: 'id' })
      db.createObjectStore('writes', { autoIncrement: true }).createIndex('key', 'key', {
        unique: true,
      })
    },
    blocking: superseded,
  })
  return new Promise((resolve, reject) => {
    const timer = setTimeout(reject, PATIENCE, new Error('The database did not open.'))
    opened.then(resolve, reject).finally(() => clearTimeout(timer))
  })
}

export function browserPlatform(
  name: string,
  hear: (message: unknown) => void,
  fail: (problem: Problem) => void,
): Platform {
  // Without locks, two tabs would both send. Only pages served over plain HTTP lack them.
  const request = navigator.locks.request.bind(navigator.locks)
  const channel = new BroadcastChannel(name)
  channel.onmessage = ({ data }) => hear(data)
  // A newer app wants to upgrade or delete the database, and waits until every tab has let go.
  const database = open(name, () => (close(), fail('newer')))
  database.catch(() => {})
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
  function close(): void {
    isClosed = true
    channel.close()
    removeEventListener('visibilitychange', runDeferred)
    database.then((db) => db.close()).catch(() => {})
  }

  return {
    async load(withEntries) {
      const transaction = (await database).transaction(STORES)
      const [owner, entries, writes] = await Promise.all([
        transaction.objectStore('owner').get('owner'),
        withEntries ? transaction.objectStore('entries').getAll() : [],
        transaction.objectStore('writes').getAll(),
        transaction.done,
      ])
      return { owner, entries, writes }
    },
    async save({ owner, entries = new Map(), added, ended = [] }) {
      // A write counts as kept only when it is on the disk, and not just in the system's buffers.
      const options = { durability: added ? 'strict' : 'relaxed' } as const
      const transaction = (await database).transaction(STORES, 'readwrite', options)
      const [owners, kept, writes] = STORES.map((one) => transaction.objectStore(one))
      const erase = async (key: string): Promise<unknown> => {
        const place = await writes.index('key').getKey(key)
        return place !== undefined && writes.delete(place)
      }
      const requests = async (): Promise<unknown> =>
        Promise.all([
          owner && kept.clear(),
          owner && owners.put(owner, 'owner'),
          ...Array.from(entries, async ([id, entry]) =>
            entry ? kept.put(entry) : kept.delete(id),
          ),
          added && writes.add(added),
          ...ended.map(erase),
        ])
      await Promise.all([requests(), transaction.done])
    },
    lock(lockName, granted) {
      const controller = new AbortController()
      const { signal } = controller
      const hold = (): unknown =>
        signal.aborted ||
        new Promise((release) => (signal.addEventListener('abort', release), granted()))
      const requested: Promise<unknown> = request(lockName, { signal }, hold)
      requested.catch(() => signal.aborted || fail('blocked'))
      return () => controller.abort()
    },
    post: (message) => void (isClosed || channel.postMessage(message)),
    defer(work) {
      const wait = Math.max(lastRun + GATHERING - performance.now(), 0)
      if (!deferred) setTimeout(runDeferred, wait)
      deferred = work
    },
    close,
  }
}

export function hostPlatform(
  shared: NonNullable<Host['shared']>,
  name: string,
  hear: (message: unknown) => void,
): Platform {
  const records = shared.database(name)
  const channel = shared.channel(name, hear)
  const keysOf = (kind: string): string[] =>
    [...records.keys()].filter((key) => key.startsWith(kind))
  const all = <Kept>(kind: string): Kept[] =>
    keysOf(kind).map((key) => structuredClone(records.get(key) as Kept))
  const set = (key: string, record: unknown): unknown =>
    record ? records.set(key, structuredClone(record)) : records.delete(key)

  return {
    load: (withEntries) => ({
      owner: all<Contents['owner']>('owner')[0],
      entries: withEntries ? all<KeptEntry>('entry ') : [],
      writes: all<KeptWrite>('write '),
    }),
    save({ owner, entries = [], added, ended = [] }) {
      if (owner) for (const key of keysOf('entry ')) records.delete(key)
      if (owner) set('owner', owner)
      for (const [id, entry] of entries) set(`entry ${id}`, entry)
      if (added) set(`write ${added.key}`, added)
      for (const key of ended) records.delete(`write ${key}`)
    },
    lock: (lockName, granted) => shared.lock(lockName, granted),
    post: (message) => channel.post(message),
    defer: (work) => work(),
    close: () => channel.close(),
  }
}
