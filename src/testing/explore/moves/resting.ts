import type { Move } from '../../program/moves'
import { isHung } from '../../program/pending'
import type { Tab } from '../../program/state'
import type { SearchConfig } from '../options'
import { blockedIn, blockerIn, isServed, movesFor } from './candidates'
import { endingMove, renewalMove } from './conditions'
import { drainingMove } from './streams'
import { inTab, recoveries } from './users'

/**
 * The move that makes a tab's oldest call succeed, or else delivers what is on its way to the tab.
 */
export function answeringMove(config: SearchConfig, tab: Tab): Move | undefined {
  const { world, connections } = tab
  const waiting = blockerIn(tab) ?? world.calls.find((one) => !isHung(one))
  if (!waiting) return connections.traffic.length ? { type: 'settle' } : drainingMove(tab)
  if (world.calls.every((one) => isServed(config, tab, one))) return { type: 'settle' }
  const moves = movesFor(config, tab, waiting)
  return moves.find(({ type }) => type !== 'reject') ?? moves[0]
}

/**
 * The move that brings the story nearer to rest: everyone is back online, calls succeed, sessions are
 * renewed, time passes, and then the conditions that are left end.
 */
export function restingMove(config: SearchConfig, tab: Tab): Move | undefined {
  const { simulation } = tab
  const blocked = blockedIn(tab)
  const [recovery] = blocked ? [] : recoveries(simulation)
  if (recovery) return recovery
  for (const tab of blocked ? [blocked] : simulation.open()) {
    const move = answeringMove(config, tab)
    if (move) return inTab(tab, move)
  }
  const renewal = renewalMove(simulation)
  if (renewal) return renewal
  const timers = simulation
    .open()
    .flatMap(({ world }) => world.timers.filter(({ isAwaited }) => isAwaited))
  const due = Math.min(...timers.map((timer) => timer.due))
  return due < Infinity
    ? { type: 'advance', ms: due - simulation.clock.time }
    : endingMove(simulation)
}
