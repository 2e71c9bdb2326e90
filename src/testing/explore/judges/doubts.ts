// The good reasons for which a page may be behind its server.
import { printBriefly } from '../../../history/print-value'
import { functionName } from '../../../history/describe-effect'
import type { WaitingCall } from '../../program/virtual-world'
import { mayHaveChanged, type Turn } from '../journal'

export interface Doubts {
  readonly see: (turn: Turn) => void
  /** Whether the page has had no way to know what the server now has. */
  readonly isBehind: () => boolean
}

/** Two tries of one thing have one key. */
export const keyOf = ({ call }: WaitingCall): string =>
  `${functionName(call.run)} ${printBriefly(call.input, Infinity)}`

export function createDoubts(): Doubts {
  /** The reads that have failed, and the writes that were applied with no reply, until a later try succeeds. */
  const unanswered = new Set<string>()
  let hasMissedNews = false

  return {
    see({ tab, move, exchanges, endings }) {
      const changes = exchanges.filter(mayHaveChanged)
      const isForeign = move.type === 'change' || changes.some((one) => one.tab !== tab)
      // A page with a socket or an event stream is expected to follow what others do.
      if (isForeign && !tab.lines.all.length) hasMissedNews = true
      for (const { waiting } of changes.filter((one) => one.tab === tab))
        unanswered.add(keyOf(waiting))
      for (const { waiting, ok, isWrite, isApplied, last } of endings) {
        const isCutOff = !ok && (!last || last.isLost || (last.status ?? 0) >= 500)
        if (isCutOff && (!isWrite || isApplied)) unanswered.add(keyOf(waiting))
        else if (!isCutOff) unanswered.delete(keyOf(waiting))
      }
    },
    isBehind: () => hasMissedNews || unanswered.size > 0,
  }
}
