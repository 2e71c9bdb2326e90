import type { Cache, PendingWrite, Step } from '../data/cache'
import type { Table } from '../data/table'
import type { Outcome } from '../part'
import type { Contents, KeptWrite } from './format'
import type { Problem } from './platform'

/** What is stored for one user. */
interface Loaded extends Omit<Contents, 'owner'> {
  readonly user: unknown
  readonly problem: Problem | undefined
}

/** What the cache of `createOfflineData` has besides. */
export interface Offline {
  /** Names this run's link to the storage. Absent where there is none, as on a server. */
  readonly session?: string | undefined
  /**
   * `loading` until the storage has been read for a known user. `off` is for good: the storage has
   * failed, or the state has been replaced by one from elsewhere.
   */
  readonly status: 'loading' | 'ready' | 'off'
  readonly problem?: Problem | undefined
  /** What the storage has just given. It is there only until the end of that action. */
  readonly found?: Omit<Loaded, 'entries'> | undefined
  /** Whether this tab holds the lock, and so sends the stored writes. */
  readonly isSender: boolean
  /** By key, the writes that are not stored, each with the ticket of its sender, who still waits. */
  readonly unstored: Table<{ readonly ticket: number; readonly hasFailed?: true }>
  /** How often the oldest write has failed to get through, and whether it waits to be tried again. */
  readonly tries: number
  readonly isResting: boolean
  /** A reply may have been one that the server remembered, so all is read again once no write waits. */
  readonly isUnsure: boolean
}

export const START: Offline = {
  status: 'loading',
  isSender: false,
  unstored: {},
  tries: 0,
  isResting: false,
  isUnsure: false,
}

export type OfflineCache = Cache & { readonly offline?: Offline }

/** A cache that a parent has put in place has none yet. */
export const offlineIn = ({ offline = START }: OfflineCache): Offline => offline

export const withOffline = (cache: OfflineCache, fields: Partial<Offline>): OfflineCache => ({
  ...cache,
  offline: { ...offlineIn(cache), ...fields },
})

/** A write that goes through the outbox. Its ticket is its idempotency key. */
export type Durable = PendingWrite & { readonly ticket: string }

export const isDurable = (write: PendingWrite): write is Durable => typeof write.ticket === 'string'

/** How a write ended. Without an outcome, it is only known to have left the outbox. */
export interface Ending {
  readonly key: string
  readonly outcome?: Outcome | undefined
  /** Whether it had been sent before. */
  readonly isRepeated?: boolean
}

/** What the link tells the program. */
export type News =
  | { readonly type: 'linked'; readonly session: string }
  | ({ readonly type: 'loaded' } & Loaded)
  | { readonly type: 'synced'; readonly writes: readonly KeptWrite[]; readonly isSender: boolean }
  | { readonly type: 'stored'; readonly key: string; readonly problem?: Problem }
  | { readonly type: 'joined'; readonly write: KeptWrite }
  | ({ readonly type: 'ended' } & Ending)
  | { readonly type: 'switched' }
  | { readonly type: 'troubled'; readonly problem: Problem; readonly isFinal: boolean }

export type OfflineStep =
  | Step
  | News
  | {
      readonly type: 'queued'
      readonly key: string
      readonly ticket: number
      readonly name: string
      readonly input: unknown
    }
  | ({ readonly type: 'sent'; readonly key: string } & Outcome)
  | { readonly type: 'rested' | 'discarded' }

export const offlineAction = (
  action: OfflineStep,
): { readonly type: 'data'; readonly action: OfflineStep } => ({
  type: 'data',
  action,
})
