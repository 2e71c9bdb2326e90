// What a link tells its program, and what the links of several tabs tell each other.
import type { Outcome } from '../../part'
import type { KeptEntry, KeptWrite, Pause } from './format'
import type { Problem } from './platform'

export interface LinkOptions {
  readonly name: string
  readonly version: number
}

/** How a write ended. Without an outcome, it is only known to have left the outbox. */
export interface Ending {
  readonly key: string
  readonly outcome?: Outcome | undefined
  /** Whether it had been sent before. */
  readonly isRepeated?: boolean
}

/** A try that has failed, and how long the next one waits. */
export interface Deferral extends Omit<Pause, 'until'> {
  readonly event: 'failed' | 'throttled'
  readonly conflicts?: number | undefined
}

type Shared =
  | { readonly type: 'joined'; readonly write: KeptWrite; readonly isUntried?: boolean }
  | ({ readonly type: 'ended' } & Ending)
  | ({ readonly type: 'deferred' } & Deferral)
  /** Another tab has made someone else the browser's user. */
  | { readonly type: 'switched' }

export type LinkEvent =
  | Shared
  | { readonly type: 'linked'; readonly session: string }
  | {
      readonly type: 'loaded'
      readonly user: unknown
      readonly entries: readonly KeptEntry[]
      readonly writes: readonly KeptWrite[]
      readonly problem: Problem | undefined
      /** With the part of its `wait` that is left. */
      readonly pause?: Omit<Pause, 'until'> | undefined
      readonly isAway?: boolean
    }
  | {
      readonly type: 'synced'
      readonly writes: readonly KeptWrite[]
      readonly isSender: boolean
      readonly isAway?: boolean
      readonly problem?: Problem | undefined
    }
  /** `copy` is the input as it was stored, if that has files of its own. */
  | {
      readonly type: 'stored'
      readonly key: string
      readonly problem?: Problem
      readonly copy?: { readonly input: unknown }
    }
  /** The storage could not be opened, this time. */
  | { readonly type: 'unavailable'; readonly problem: Problem }
  | { readonly type: 'troubled'; readonly problem: Problem; readonly isFinal: boolean }
  /** The kept entries are gone from the storage. */
  | { readonly type: 'erased' }
  | { readonly type: 'wanted'; readonly by: string; readonly isHidden: boolean }
  /** This tab has got the lock by asking for it, or has had it taken away. */
  | { readonly type: 'woken' | 'deposed' }
  | { readonly type: 'reconnected' }

/** The tabs agree on their sender with these. */
export type ElectionMessage =
  | { readonly type: 'ping' | 'alive' }
  | { readonly type: 'claim'; readonly by: string }
  | { readonly type: 'yours'; readonly to: string }

export type Message = Shared | ElectionMessage | { readonly type: 'dismissal' }

const RELEASED = ['joined', 'ended', 'switched']

/** A tab of 0.3.0 ignores a message that is not `from` its user, so newer kinds name theirs elsewhere. */
export const encodeMessage = (user: unknown, message: Message): unknown =>
  RELEASED.includes(message.type)
    ? { from: user, message }
    : { from: [message.type], user, message }

/**
 * A tab of 0.3.0 erases the writes that it does not know. This has the form of a newer version's
 * write, at which such a tab lets go of the storage, and tells its user to reload.
 */
export const dismissal = (user: unknown): unknown => ({
  from: user,
  message: { type: 'joined', write: { version: Infinity } },
  isDismissal: true,
})

export function decodeMessage(data: unknown): {
  readonly user: unknown
  readonly message: Message
} {
  if ('isDismissal' in Object(data)) return { user: undefined, message: { type: 'dismissal' } }
  const { from, user, message } = data as { from: unknown; user: unknown; message: Message }
  return { user: RELEASED.includes(message.type) ? from : user, message }
}
