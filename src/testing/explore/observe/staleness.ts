// Tracks whether a page has a good reason to show older data than its server has.
import { functionName } from '../../../history/describe-effect'
import { printBriefly } from '../../../history/print-value'
import type { WaitingCall } from '../../program/virtual-world'
import { mayHaveChanged, type Observation } from './observer'

export interface Staleness {
  readonly observe: (observation: Observation) => void
  /** Whether the page has had no way to know what the server now has. */
  readonly isStale: () => boolean
}

/** A key that is the same for a call and its retries. */
export const keyOf = ({ call }: WaitingCall): string =>
  `${functionName(call.run)} ${printBriefly(call.input, Infinity)}`

export function trackStaleness(): Staleness {
  /** The reads that have failed, and the writes that were applied with no reply, until a later try succeeds. */
  const unanswered = new Set<string>()
  let hasMissedChange = false

  return {
    observe({ tab, move, exchanges, finishedCalls, isInThisTab }) {
      const changes = exchanges.filter(mayHaveChanged)
      const isForeign = move.type === 'change' || changes.some((one) => one.tab !== tab)
      // A page with a socket or an event stream is expected to follow what others do.
      if (isForeign && !tab.connections.all.length) hasMissedChange = true
      // A frozen tab sees nothing of what happens meanwhile.
      if (move.type === 'resume' && isInThisTab && !tab.connections.all.length)
        hasMissedChange = true
      // No page is told that its storage or its session has gone, or has come back.
      const isLoss = /^(clearStorage|renewSession)$/.test(move.type)
      if (isLoss && tab.simulation.tab(move.who)!.device === tab.device) hasMissedChange = true
      if (exchanges.some((one) => one.fault === 'expired session' && one.tab.device === tab.device))
        hasMissedChange = true
      for (const { waiting } of changes.filter((one) => one.tab === tab))
        unanswered.add(keyOf(waiting))
      for (const { waiting, ok, isWrite, isApplied, last } of finishedCalls) {
        const isCutOff = !ok && (!last || last.isLost || (last.status ?? 0) >= 500)
        if (isCutOff && (!isWrite || isApplied)) unanswered.add(keyOf(waiting))
        else if (!isCutOff) unanswered.delete(keyOf(waiting))
      }
    },
    isStale: () => hasMissedChange || unanswered.size > 0,
  }
}
