import { hasChanged, isNamed, printExchange } from '../journal'
import { keyOf } from './doubts'
import type { Brief, Judge } from './judge'

/** A second PUT or DELETE leaves what the first did, whatever counters the server keeps. */
const IDEMPOTENT = /^(PUT|DELETE)$/

/** The server applies a write no more often than the user asked for it. */
export function judgeRepeat({ exempt }: Brief): Judge {
  /** Since all was last quiet. */
  const applied = new Map<string, number>()
  let acts = 0
  /** Whether the last act was a submit that has no answer yet. Another, with nothing typed, is a double click. */
  let isSubmitting = false

  return {
    see({ tab, move, control, isAct, wasQuiet, exchanges, endings }) {
      if (wasQuiet) [acts, isSubmitting] = [0, false]
      if (wasQuiet) applied.clear()
      if (isAct) {
        const isDouble = isSubmitting && move.type === 'submit' && !Object.keys(move.texts).length
        // Following a link asks for no write, but dragging one or pressing a key on it may.
        const isFollowing = move.type === 'click' && control?.role === 'link'
        if (!isDouble && !isFollowing) acts++
        isSubmitting = move.type === 'submit'
      }
      for (const exchange of exchanges) {
        if (exchange.tab !== tab || !hasChanged(exchange) || isNamed(exchange, exempt)) continue
        if (IDEMPOTENT.test(exchange.request?.method ?? '')) continue
        const key = `${printExchange(exchange)} ${keyOf(exchange.waiting)}`
        const count = applied.set(key, (applied.get(key) ?? 0) + 1).get(key)!
        if (!acts || count <= acts) continue
        return `The server applied ${printExchange(exchange)} ${count} times for ${acts === 1 ? 'one act' : `${acts} acts`} of the user.`
      }
      if (endings.some(({ isWrite }) => isWrite)) isSubmitting = false
    },
  }
}
