import {
  type Cache,
  lookUp,
  type PendingWrite,
  type Settings,
  type Step,
  type Table,
  withValue,
} from '../data/extension'
import type { Next } from '../index'
import type { Outcome } from '../part'
import type { Life } from './life'
import type { KeptWrite, Pause } from './storage/format'
import type { LinkOptions, LinkEvent } from './storage/messages'
import type { Problem } from './storage/platform'

/** The fields that `createOfflineData` adds to the cache. */
export interface Offline {
  /** Names this run's link to the storage. Absent where there is none, as on a server. */
  readonly session?: string | undefined
  /**
   * `loading` until the storage has been read for a known user. It is `off` if that has failed. With
   * no session that is for good: the storage is a newer app's, or the state came from elsewhere.
   */
  readonly status: 'loading' | 'ready' | 'off'
  readonly problem?: Problem | undefined
  /** What the storage has just given. It is there only until the end of that action. */
  readonly found?: Found | undefined
  /** Whether this tab holds the lock, and so sends the stored writes. */
  readonly isSender: boolean
  /** Another tab has asked to send, and gets its turn when the present try ends. */
  readonly wanted?: { readonly by: string; readonly isHidden: boolean } | undefined
  /** Another tab has made someone else the browser's user, so this user's writes are not sent. */
  readonly isAway?: boolean | undefined
  /** By key, the writes that are not stored, each with the ticket of its sender, who still waits. */
  readonly unstored: Table<{ readonly ticket: number }>
  /** The unstored writes of a user who has left, which wait in memory for their return. */
  readonly setAside?: readonly Queued[]
  /** By key. A write that has none is due, and may have been sent before. */
  readonly lives?: Table<Life>
  /** A reply may have been one that the server remembered, so all is read again once no write waits. */
  readonly isUnsure: boolean
}

interface Found {
  readonly user: unknown
  readonly writes: readonly KeptWrite[]
  readonly problem: Problem | undefined
  readonly pause?: Omit<Pause, 'until'> | undefined
  readonly isAway?: boolean | undefined
}

export const START: Offline = { status: 'loading', isSender: false, unstored: {}, isUnsure: false }

export type OfflineCache = Cache & { readonly offline?: Offline }

export type OfflineNext<Action> = Next<OfflineCache, Action>

export interface OfflineSettings<Action = unknown> extends Settings<Action> {
  readonly link: LinkOptions
  readonly maxWaiting: number
  /** The names of the resources that are kept. */
  readonly kept: ReadonlySet<string>
  readonly onSwitch: (() => Action) | undefined
}

/** A cache that a parent has put in place has none yet. */
export const offlineIn = ({ offline = START }: OfflineCache): Offline => offline

export const withOffline = (cache: OfflineCache, fields: Partial<Offline>): OfflineCache => ({
  ...cache,
  offline: { ...offlineIn(cache), ...fields },
})

/** Applies one change after another, and gathers their effects. */
export function fold<Item, Action>(
  [cache, first]: OfflineNext<Action>,
  items: Iterable<Item>,
  apply: (cache: OfflineCache, item: Item) => OfflineNext<Action>,
): OfflineNext<Action> {
  const effects = [first]
  for (const item of items) {
    const next = apply(cache, item)
    cache = next[0]
    effects.push(next[1])
  }
  return [cache, effects.flat()]
}

/** A write in the outbox. Its ticket is its idempotency key. */
export type Queued = PendingWrite & { readonly ticket: string }

export const isQueued = (write: PendingWrite): write is Queued => typeof write.ticket === 'string'

export const queuedAt = ({ writes }: OfflineCache, key: string): Queued | undefined =>
  writes.find(({ ticket }) => ticket === key) as Queued | undefined

export const oldestIn = ({ writes }: OfflineCache): Queued | undefined => writes.find(isQueued)

const DUE: Life = { phase: 'due', tries: 0 }

export const lifeAt = (cache: OfflineCache, key: string): Life =>
  lookUp(offlineIn(cache).lives, key) ?? DUE

export const withLife = (cache: OfflineCache, key: string, life: Life | undefined): OfflineCache =>
  withOffline(cache, { lives: withValue(offlineIn(cache).lives ?? {}, key, life) })

/** The ticket of the sender who waits for a write to be stored. */
export const askerOf = (cache: OfflineCache, key: string): number | undefined =>
  lookUp(offlineIn(cache).unstored, key)?.ticket

export type OfflineStep =
  | Step
  | LinkEvent
  | {
      readonly type: 'queued'
      readonly key: string
      readonly ticket: number
      readonly name: string
      readonly input: unknown
    }
  /** A try has ended. Histories of 0.3.0 call it `sent`, and follow the rules of that release. */
  | ({
      readonly type: 'tried' | 'sent'
      readonly key: string
      readonly mayBeDoubled?: boolean
    } & Outcome)
  | { readonly type: 'timedOut' | 'retried'; readonly key: string }
  /** Without a key, it is about every write. */
  | { readonly type: 'discarded'; readonly key?: string }
  | { readonly type: 'rested' }

export const offlineAction = (
  action: OfflineStep,
): { readonly type: 'data'; readonly action: OfflineStep } => ({
  type: 'data',
  action,
})
