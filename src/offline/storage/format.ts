// What is stored in the browser. A later release must open all of it: see the fixtures under test.

/** The version of the database. Raise it with a change to these shapes, and migrate in `upgrade`. */
export const FORMAT = 1

/** An entry of the kept cache. `user` and `version` say whose it is, and which app stored it. */
export interface KeptEntry {
  readonly id: string
  readonly input: unknown
  readonly value: unknown
  readonly time: number | undefined
  readonly user: unknown
  readonly version: number
}

/** A write in the outbox. */
export interface KeptWrite {
  readonly key: string
  readonly name: string
  readonly input: unknown
  readonly user: unknown
  readonly version: number
}

/** A `Retry-After` that a reload must not cut short. */
export interface Pause {
  readonly key: string
  readonly tries: number
  readonly error: unknown
  /** Its length, in milliseconds, and its end by the clock. */
  readonly wait: number
  readonly until: number
}

export interface Contents {
  /** Tells this database from one that had its name and was erased. 0.3.0 stored none. */
  readonly id: string | undefined
  readonly pause: Pause | undefined
  /** The user who was here last, if anyone has been. */
  readonly owner: { readonly user: unknown } | undefined
  readonly entries: readonly KeptEntry[]
  /** Every user's, oldest first. */
  readonly writes: readonly KeptWrite[]
}

/** What one transaction does. */
export interface Revision {
  /** Makes this the owner, and first erases every entry. */
  readonly owner?: Contents['owner']
  /** By id: the entry to store, or nothing to erase it. */
  readonly entries?: ReadonlyMap<string, KeptEntry | undefined> | undefined
  /** The id to give to a database that has none. */
  readonly id?: string
  readonly pause?: Pause
  /** It goes last, unless it is there already. */
  readonly added?: KeptWrite
  /** These go before all other writes, in this order. */
  readonly restored?: readonly KeptWrite[]
  /** The keys of the writes to erase. */
  readonly ended?: readonly string[]
}

export const isEntry = (record: unknown): record is KeptEntry => {
  const { id, version } = Object(record) as KeptEntry
  return typeof id === 'string' && typeof version === 'number' && 'value' in (record as object)
}

export const isWrite = (record: unknown): record is KeptWrite => {
  const { key, name, version } = Object(record) as KeptWrite
  return typeof key === 'string' && typeof name === 'string' && typeof version === 'number'
}
