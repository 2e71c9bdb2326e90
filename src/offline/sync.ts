// What an app can see of the outbox, and do to it.
import { cacheIn, pairsOf, watched, type WithCache } from '../data/extension'
import type { Effect } from '../index'
import { ask, type Need } from '../part'
import {
  askerOf,
  isQueued,
  lifeAt,
  offlineAction,
  type OfflineCache,
  offlineIn,
  type OfflineStep,
} from './state'
import type { Problem } from './storage/platform'

/** What `sync` reads as: how many durable writes are unanswered, and any problem with storing them. */
export interface Sync {
  /** How many writes are stored, and have yet to be answered. They outlive this tab. */
  readonly waiting: number
  /** How many are not stored, because that takes a moment or has failed. Closing the tab loses them. */
  readonly unstored: number
  /** Why the storage cannot be relied on, if it cannot. The app then works online. */
  readonly problem: Problem | undefined
  /** The storage has not been read for this user yet, so more may be waiting. */
  readonly isLoading?: true
}

/** List it in `reads` to show how many durable writes the server has yet to answer. */
export const sync: Need<Sync, WithCache> = {
  read: (context) =>
    watched(cacheIn(context), '(sync)', (cache) => {
      const { status, problem, unstored: table, setAside = [] } = offlineIn(cache)
      const unstored = pairsOf(table).length
      // The unstored ones include those that are set aside.
      const waiting = cache.writes.filter(isQueued).length + setAside.length - unstored
      return {
        waiting,
        unstored,
        problem,
        ...(status === 'loading' && { isLoading: true as const }),
      }
    }),
}

/** A durable write that the server has yet to answer. */
export interface Waiting {
  /** Its idempotency key, which `retryWrite` and `discardWrite` take. */
  readonly key: string
  readonly name: string
  readonly input: unknown
  /**
   * The oldest write is `sending`, or `resting` until its next try, and the others are `queued`
   * behind it. This version of the app cannot send one that is `unknown`. All are `held` while
   * another tab has made someone else the user.
   */
  readonly status: 'sending' | 'resting' | 'queued' | 'unknown' | 'held'
  /** Whether it outlives this tab. */
  readonly isStored: boolean
  /** How many of its tries have failed. */
  readonly tries: number
  /** Why the last of them failed. */
  readonly error: unknown
}

const STATUS = {
  storing: 'sending',
  due: 'sending',
  resting: 'resting',
  paused: 'resting',
  unknown: 'unknown',
} as const

export const waitingIn = (cache: OfflineCache): Waiting[] =>
  cache.writes.filter(isQueued).map(({ ticket: key, name, input, isUnknown }, index) => {
    const { phase, tries, error } = lifeAt(cache, key)
    const status = offlineIn(cache).isAway ? 'held' : index && !isUnknown ? 'queued' : STATUS[phase]
    return { key, name, input, status, isStored: askerOf(cache, key) === undefined, tries, error }
  })

/** List it in `reads` to show each durable write that waits, oldest first, and why it does. */
export const outbox: Need<readonly Waiting[], WithCache> = {
  read: (context) => watched(cacheIn(context), '(outbox)', waitingIn),
}

const tell = (step: OfflineStep): Effect<never> =>
  ask({ type: 'data', toAction: () => offlineAction(step) })

/** The effect that tries a waiting write now. Writes stay in order, so those before it go first. */
export const retryWrite = (key: string): Effect<never> => tell({ type: 'retried', key })

/**
 * The effect that takes back one waiting write, in all tabs. Those that depend on it fail. If it has
 * reached the server, it may still be applied.
 */
export const discardWrite = (key: string): Effect<never> =>
  tell({ type: 'discarded', key: String(key) })

/**
 * The effect that takes back every write of this user's that has yet to be answered, in all tabs.
 * One that has reached the server may still be applied.
 */
export const discardWaiting = (): Effect<never> => tell({ type: 'discarded' })
