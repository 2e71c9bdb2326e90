// The IndexedDB database. It is opened when it is needed, and again after the browser has closed it.
import { type IDBPDatabase, type IDBPObjectStore, openDB } from 'idb'
import { type Contents, FORMAT, type KeptWrite, type Revision } from './format'

const STORES = ['owner', 'entries', 'writes']
/** A database that another tab blocks gives no error, so each use of it gets this long. */
const DATABASE_TIMEOUT = 5000

export interface Database {
  /** Without `withEntries`, the kept entries are not read. */
  readonly load: (withEntries: boolean) => Promise<Contents>
  readonly save: (revision: Revision) => Promise<void>
  readonly close: () => void
}

type Store = IDBPObjectStore<unknown, string[], string, 'readwrite'>

function upgrade(db: IDBPDatabase): void {
  db.createObjectStore('owner')
  db.createObjectStore('entries', { keyPath: 'id' })
  db.createObjectStore('writes', { autoIncrement: true }).createIndex('key', 'key', {
    unique: true,
  })
}

function inTime<Value>(work: Promise<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(reject, DATABASE_TIMEOUT, new Error('The database did not answer.'))
    work.then(resolve, reject).finally(() => clearTimeout(timer))
  })
}

async function read(db: IDBPDatabase, withEntries: boolean): Promise<Contents> {
  const transaction = db.transaction(STORES)
  const facts = transaction.objectStore('owner')
  const [id, owner, pause, entries, writes] = await Promise.all([
    facts.get('id'),
    facts.get('owner'),
    facts.get('pause'),
    withEntries ? transaction.objectStore('entries').getAll() : [],
    transaction.objectStore('writes').getAll(),
    transaction.done,
  ])
  return { id, owner, pause, entries, writes }
}

async function putFirst(writes: Store, restored: readonly KeptWrite[]): Promise<unknown> {
  const keys = new Set(restored.map(({ key }) => key))
  const others = ((await writes.getAll()) as KeptWrite[]).filter((one) => !keys.has(one?.key))
  return Promise.all([writes.clear(), ...[...restored, ...others].map((one) => writes.add(one))])
}

async function write(db: IDBPDatabase, revision: Revision): Promise<void> {
  const { id, owner, pause, entries = new Map(), added, restored, ended = [] } = revision
  // A write counts as kept only when it is on the disk, and not just in the system's buffers.
  const durability = added || restored ? 'strict' : 'relaxed'
  const transaction = db.transaction(STORES, 'readwrite', { durability })
  const [facts, kept, writes] = STORES.map((one) => transaction.objectStore(one))
  const placeOf = (key: string): Promise<IDBValidKey | undefined> => writes.index('key').getKey(key)
  const requests = async (): Promise<unknown> =>
    Promise.all([
      id && facts.get('id').then((old) => old ?? facts.put(id, 'id')),
      owner && kept.clear(),
      owner && facts.put(owner, 'owner'),
      pause && facts.put(pause, 'pause'),
      ...Array.from(entries, async ([id, entry]) => (entry ? kept.put(entry) : kept.delete(id))),
      added && placeOf(added.key).then((place) => place ?? writes.add(added)),
      restored && putFirst(writes, restored),
      ...ended.map((key) =>
        placeOf(key).then((place) => (place ? writes.delete(place) : undefined)),
      ),
    ])
  await Promise.all([requests(), transaction.done])
}

/** `closed` is called when the database was erased, or when a newer app wants to upgrade it. */
export function createDatabase(name: string, closed: (isSuperseded: boolean) => void): Database {
  let opened: Promise<IDBPDatabase> | undefined

  const close = (): void => {
    opened?.then((db) => db.close()).catch(() => {})
    opened = undefined
  }
  const open = async (): Promise<IDBPDatabase> =>
    openDB(name, FORMAT, {
      upgrade,
      // Whoever upgrades or deletes the database waits until every tab has let go.
      blocking: (_, version, event) => (
        (event.target as IDBDatabase).close(),
        close(),
        closed(version !== null)
      ),
      terminated: () => (close(), closed(false)),
    })

  async function use<Value>(
    work: (db: IDBPDatabase) => Promise<Value>,
    isLast = false,
  ): Promise<Value> {
    try {
      return await (opened ??= open()).then(work)
    } catch (error) {
      // A connection can die with no event, as in Safari after a while in the background.
      if ((error as Error)?.name === 'QuotaExceededError') throw error
      close()
      if (isLast) throw error
      return use(work, true)
    }
  }

  return {
    load: (withEntries) => inTime(use((db) => read(db, withEntries))),
    save: (revision) => inTime(use((db) => write(db, revision))),
    close,
  }
}
