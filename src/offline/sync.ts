// What an app can see of the outbox, and do to it.
import { cacheIn, watched, type WithCache } from '../data/reading'
import { pairsOf } from '../data/table'
import type { Effect } from '../index'
import { ask, type Need } from '../part'
import type { Problem } from './platform'
import { isDurable, offlineAction, offlineIn } from './state'

/** What `sync` reads as: how many durable writes are unanswered, and any problem with storing them. */
export interface Sync {
  /** How many writes are stored, and have yet to be answered. They outlive this tab. */
  readonly waiting: number
  /** How many are not stored, because that takes a moment or has failed. Closing the tab loses them. */
  readonly unstored: number
  /** Why the storage cannot be relied on, if it cannot. The app then works online. */
  readonly problem: Problem | undefined
}

/** List it in `reads` to show how many durable writes the server has yet to answer. */
export const sync: Need<Sync, WithCache> = {
  read: (context) =>
    watched(cacheIn(context), '(sync)', (cache) => {
      const { problem, unstored: table } = offlineIn(cache)
      const unstored = pairsOf(table).length
      return { waiting: cache.writes.filter(isDurable).length - unstored, unstored, problem }
    }),
}

/**
 * The effect that takes back every write of this user's that has yet to be answered, in all tabs.
 * One that has reached the server may still be applied.
 */
export const discardWaiting = (): Effect<never> =>
  ask({ type: 'data', toAction: () => offlineAction({ type: 'discarded' }) })
