import { RETRY_AFTER } from '../../program/server/faults'
import type { Exchange } from '../../program/state'
import { hasChanged, isNamed, type Observation, printExchange } from '../observe/observer'
import { keyOf } from '../observe/staleness'
import type { CheckContext, Checker } from './checker'

/** Repeating a PUT or a DELETE is harmless, even if the server counts the requests. */
const IDEMPOTENT = /^(PUT|DELETE)$/

/** Finds a write that the app sends again by itself, sooner than a 429 has asked. */
function watchRateLimits(
  exempt: readonly string[],
): (observation: Observation) => string | undefined {
  const limits = new Map<string, { readonly since: number; readonly exchange: Exchange }>()
  let earlier: readonly Exchange['waiting'][] = []
  return ({ tab, move, finishedCalls }) => {
    const { time } = tab.simulation.clock
    // After any other move, the user may have asked for another try.
    if (!/^(advance|settle|settleAll|answer|handle|fail|receive)$/.test(move.type)) limits.clear()
    for (const { last, isWrite, waiting } of finishedCalls) {
      // An equal write that was in flight already may be another act, or have one queued behind it.
      const hasTwin = earlier.some((one) => one !== waiting && keyOf(one) === keyOf(waiting))
      if (isWrite && last?.fault === 'rate limit' && !hasTwin && !isNamed(last, exempt))
        limits.set(keyOf(waiting), { since: time, exchange: last })
    }
    earlier = [...tab.world.calls]
    for (const waiting of limits.size ? earlier : []) {
      const limit = limits.get(keyOf(waiting))
      if (limit && time - limit.since < RETRY_AFTER)
        return `${printExchange(limit.exchange)} got a 429 that asks for ${RETRY_AFTER} ms, and the app sends it again after ${time - limit.since} ms.`
    }
  }
}

/** Checks that the server applies a write no more often than the user asked for it, and gets it no sooner than it has asked. */
export function repeatChecker({ exempt }: CheckContext): Checker {
  /** How often each write has been applied since nothing was last in flight. */
  const applied = new Map<string, number>()
  let userActions = 0
  /** Whether the last act was a submit that has no answer yet. Another, with nothing typed, is a double click. */
  let isSubmitting = false

  const findEarlyRetry = watchRateLimits(exempt)

  return {
    observe(observation) {
      const { tab, move, control, isUserAction, wasQuiet, exchanges, finishedCalls } = observation
      if (wasQuiet) [userActions, isSubmitting] = [0, false]
      if (wasQuiet) applied.clear()
      if (isUserAction) {
        const isDouble = isSubmitting && move.type === 'submit' && !Object.keys(move.texts).length
        // Following a link asks for no write, but dragging one or pressing a key on it may.
        const isFollowing = move.type === 'click' && control?.role === 'link'
        if (!isDouble && !isFollowing) userActions++
        isSubmitting = move.type === 'submit'
      }
      for (const exchange of exchanges) {
        if (exchange.tab !== tab || !hasChanged(exchange) || isNamed(exchange, exempt)) continue
        if (IDEMPOTENT.test(exchange.request?.method ?? '')) continue
        const key = `${printExchange(exchange)} ${keyOf(exchange.waiting)}`
        const count = applied.set(key, (applied.get(key) ?? 0) + 1).get(key)!
        if (!userActions || count <= userActions) continue
        return `The server applied ${printExchange(exchange)} ${count} times for ${userActions === 1 ? 'one act' : `${userActions} acts`} of the user.`
      }
      if (finishedCalls.some(({ isWrite }) => isWrite)) isSubmitting = false
      const early = findEarlyRetry(observation)
      // With several acts, an equal write may be the next in a queue, and no retry.
      return userActions > 1 ? undefined : early
    },
  }
}
