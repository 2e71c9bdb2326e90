import type { Outcome } from '../../part'
import { nameIn } from './key'
import { lookUp, pairsOf, type Table } from './table'

/** A value that may itself be `undefined` or `null`, or the knowledge that a write has removed it. */
export type Box = { readonly value: unknown; readonly removed?: true }

export interface Entry {
  readonly input: unknown
  /** What the server has confirmed. */
  readonly confirmed?: Box | undefined
  /** That, with the pending writes laid over it, if any changes it. */
  readonly optimistic?: Box | undefined
  /** Those writes would change the user, so the entry is shown without them. */
  readonly isWithheld?: true | undefined
  readonly failure?: Box | undefined
  /** The id of the entry to show until this one has a value. */
  readonly previous?: string | undefined
  /** When the value came. */
  readonly time?: number | undefined
  /** It must be read again when it is next needed, however young it is. */
  readonly stale?: boolean | undefined
  /** It came while a write was pending, so it may or may not hold that write. */
  readonly doubted?: boolean | undefined
  /** The server's events that changed it while a write was pending. */
  readonly since?: readonly Pushed[] | undefined
  /** When it is evicted, while nobody needs it. */
  readonly expires?: number | undefined
}

/** An event of the server's, by its name. */
export interface Pushed {
  readonly name: string
  readonly input: unknown
}

export interface PendingWrite {
  /** A number identifies the effect that waits for the outcome. A string is the key of a write in an outbox. */
  readonly ticket: number | string
  readonly name: string
  readonly input: unknown
  /** It is sent when no earlier write has one of these. */
  readonly subjects: readonly string[]
  /** It is from an outbox, and this version of the app does not know it. It changes nothing here. */
  readonly isUnknown?: true
}

/** A write that the server has confirmed, with its reply. */
export interface Confirmed extends Pushed {
  readonly reply: Box
}

/** An end of a paged list. */
export type End = 'next' | 'previous'

/** A read in flight. It starts again when `round` changes. If it is `ahead`, it is a prefetch and runs without a need. */
export interface Read {
  readonly round: number
  readonly ahead: boolean
  /** The events and writes since it started, which its reply may lack. */
  readonly missed?: readonly (Pushed | Confirmed)[]
  /** `restarted` after one write has ended during it. After a second it is not restarted, and is `outdated`. */
  readonly overtaken?: 'restarted' | 'outdated'
  /** It overlaps a gap in the events, so the entry is read once more after its reply. */
  readonly again?: true
  /** For a paged list: the ends that are to grow, and how far its requests have come. */
  readonly wanted?: readonly End[] | undefined
  readonly walk?: unknown
  /** Where records are declared: it is higher for a read that started later. */
  readonly order?: number
}

/** The server's data in the store. It is plain data, but its shape is not part of the API. */
export interface Cache {
  /** By resource, and then by id. */
  readonly entries: Readonly<Record<string, Table<Entry>>>
  readonly size: number
  readonly needed: readonly string[]
  readonly reads: Table<Read>
  readonly writes: readonly PendingWrite[]
  /** When the next entry expires, and how long that was from when this was set. */
  readonly sweep: { readonly time: number; readonly wait: number } | null
  /** The events since a write became pending. They may concern an entry that its reply will make. */
  readonly early?: readonly Pushed[] | undefined
  /** How many more pending writes may be laid over entries at once. See `overlay.ts`. */
  readonly allowance?: number | undefined
  /** The entries that wait for the pending writes to be laid over them again. */
  readonly lagging?: readonly string[] | undefined
  /** Events have made needed entries stale, and those are read when the burst has had time to end. */
  readonly isInBurst?: true
  /** Where records are declared: one empty object for a cache and all that follow from it. See `holders.ts`. */
  readonly lineage?: object
  /** While nobody is signed in: a hash of the last user, to tell their return from another's arrival. */
  readonly lastUser?: number | undefined
  /** The server has answered this user with a 401. */
  readonly isExpired?: true | undefined
}

export const EMPTY: Cache = { entries: {}, size: 0, needed: [], reads: {}, writes: [], sweep: null }

export const entryAt = ({ entries }: Pick<Cache, 'entries'>, id: string): Entry | undefined =>
  lookUp(entries[nameIn(id)], id)

export const entriesOf = ({ entries }: Cache): [id: string, entry: Entry][] =>
  Object.values(entries).flatMap((table) => pairsOf(table))

export const readAt = ({ reads }: Cache, id: string): Read | undefined => lookUp(reads, id)

export const shownIn = (entry: Entry | undefined): Box | undefined =>
  entry?.optimistic ?? entry?.confirmed

const places = /* @__PURE__ */ new WeakMap<object, ReadonlyMap<string, number>>()

/** The needed ids with their places. It is worked out once for each list. */
export function neededIn({ needed }: Cache): ReadonlyMap<string, number> {
  if (!places.has(needed)) places.set(needed, new Map(needed.map((id, index) => [id, index])))
  return places.get(needed)!
}

export type Step =
  | {
      readonly type: 'refresh' | 'prefetch'
      readonly name: string
      readonly input: unknown
      readonly time: number
    }
  | { readonly type: 'extend'; readonly name: string; readonly input: unknown; readonly end: End }
  | ({ readonly type: 'read'; readonly id: string } & Outcome)
  | {
      readonly type: 'write'
      readonly name: string
      readonly input: unknown
      readonly ticket: number
    }
  | ({ readonly type: 'written'; readonly ticket: number | string } & Outcome)
  | {
      readonly type: 'needs'
      readonly gained: readonly string[]
      readonly lost: readonly string[]
      readonly time: number
    }
  | { readonly type: 'sweep'; readonly time: number }
  | { readonly type: 'returned'; readonly time: number; readonly isOnline?: true }
  | { readonly type: 'interval'; readonly ms: number }
  | ({ readonly type: 'pushed'; readonly time: number } & Pushed)
  | { readonly type: 'refreshAll'; readonly name: string; readonly input?: undefined }
  | { readonly type: 'resumed' | 'reconnected' | 'drained' | 'burstEnded' | 'caughtUp' }

/** The cache's actions, for its parent's `Action`. The parent has nothing to do for them. */
export interface DataAction {
  readonly type: 'data'
  readonly action: Step
}

export const dataAction = (action: Step): DataAction => ({ type: 'data', action })
