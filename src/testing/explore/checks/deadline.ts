// The part of the `rest` check that finds a request with no deadline.
import { functionName } from '../../../history/describe-effect'
import { sameValue } from '../../../program/same-value'
import type { Move } from '../../program/moves'
import { findCall, isHung, printCall } from '../../program/pending'
import type { Simulation, Tab } from '../../program/state'
import { PATIENCE } from '../moves/conditions'
import { outlineOf, textsOf } from '../observe/outline'
import type { SearchConfig } from '../options'
import type { Fault } from './always'

const shownIn = ({ driver, store }: Tab): unknown =>
  driver ? textsOf(outlineOf(driver.snapshot())) : store.getState()

/**
 * Is called before a move, and its result after it. If the page changes when the network at last gives
 * up on a hung request, the user has been kept waiting for it all that time.
 */
export function watchDeadline(
  { has }: SearchConfig,
  simulation: Simulation,
  move: Move,
): (() => Fault | undefined) | undefined {
  const tab = simulation.tab(move.who)
  if (move.type !== 'fail' || !tab?.world.calls.some(isHung) || !has('rest')) return
  const waiting = findCall(tab.world, move)
  const { call, hang } = waiting
  if (!isHung(waiting) || hang!.mayHaveDeadline || hang!.stopTimer) return
  if (simulation.clock.time - Math.max(hang!.since, simulation.disturbedAt) < PATIENCE) return
  const before = shownIn(tab)
  const found = `${printCall(functionName(call.run), call.input)} hung for ${PATIENCE / 1000} s, and the page waited until the network gave up. Give the request a timeout.`
  return () =>
    sameValue(before, shownIn(tab))
      ? undefined
      : { check: 'rest', what: 'A request has no deadline', found, tab }
}
