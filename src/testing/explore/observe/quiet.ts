import { combinators } from '../../../program/effect'
import type { Simulation, Tab } from '../../program/state'
import type { PendingCall } from '../../program/types'
import { isUnderCondition } from '../moves/conditions'
import { drainingMove } from '../moves/streams'
import { recoveries } from '../moves/users'

export function pendingIn({ world }: Tab): PendingCall[] {
  const pending: PendingCall[] = world.calls.map(({ call: { run, input } }) => ({ run, input }))
  for (const { isAwaited, ms } of world.timers) {
    if (isAwaited) pending.push({ run: combinators.delay, input: ms })
  }
  return pending
}

/**
 * Whether everyone is online, nothing is in flight, and the app has had time to notice each condition.
 * What is on its way to a frozen tab does not count, since the others must do without that tab.
 */
export const isQuiet = (simulation: Simulation): boolean =>
  !recoveries(simulation).length &&
  !isUnderCondition(simulation) &&
  simulation.tabs.every(
    (tab) =>
      tab.isClosed ||
      (!pendingIn(tab).length &&
        !drainingMove(tab) &&
        (tab.isFrozen || !tab.connections.traffic.length)),
  )
