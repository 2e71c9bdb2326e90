import { combinators } from '../../../program/effect'
import type { Simulation, Tab } from '../../program/state'
import type { PendingCall } from '../../program/types'
import { recoveries } from '../moves/users'

export function pendingIn({ world }: Tab): PendingCall[] {
  const pending: PendingCall[] = world.calls.map(({ call: { run, input } }) => ({ run, input }))
  for (const { isAwaited, ms } of world.timers) {
    if (isAwaited) pending.push({ run: combinators.delay, input: ms })
  }
  return pending
}

/** Whether everyone is online, and nothing is in flight. */
export const isQuiet = (simulation: Simulation): boolean =>
  !recoveries(simulation).length &&
  simulation.open().every((tab) => !pendingIn(tab).length && !tab.connections.traffic.length)
