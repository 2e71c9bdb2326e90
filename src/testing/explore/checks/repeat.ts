import { hasChanged, isNamed, printExchange } from '../observe/observer'
import { keyOf } from '../observe/staleness'
import type { CheckContext, Checker } from './checker'

/** Repeating a PUT or a DELETE is harmless, even if the server counts the requests. */
const IDEMPOTENT = /^(PUT|DELETE)$/

/** Checks that the server applies a write no more often than the user asked for it. */
export function repeatChecker({ exempt }: CheckContext): Checker {
  /** How often each write has been applied since nothing was last in flight. */
  const applied = new Map<string, number>()
  let userActions = 0
  /** Whether the last act was a submit that has no answer yet. Another, with nothing typed, is a double click. */
  let isSubmitting = false

  return {
    observe({ tab, move, control, isUserAction, wasQuiet, exchanges, finishedCalls }) {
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
    },
  }
}
