import type { Move } from '../program/moves'
import type { Simulation } from '../program/simulation'
import { blockedIn, blockerIn, isServed, movesFor } from './offers'
import type { Rules } from './options'
import { by, recoveries } from './users'

/** The move that ends a tab's oldest call well, or else delivers what is on its way to the tab. */
export function answeringMove(rules: Rules, tab: Simulation): Move | undefined {
  const { world, lines } = tab
  const waiting = blockerIn(tab) ?? world.calls[0]
  if (!waiting) return lines.traffic.length ? { type: 'settle' } : undefined
  if (world.calls.every((one) => isServed(rules, tab, one))) return { type: 'settle' }
  const moves = movesFor(rules, tab, waiting)
  return moves.find(({ type }) => type !== 'reject') ?? moves[0]
}

/** The move that brings the story nearer to rest: everyone is back online, calls succeed, and then time passes. */
export function restingMove(rules: Rules, simulation: Simulation): Move | undefined {
  const { scene } = simulation
  const blocked = blockedIn(simulation)
  const [recovery] = blocked ? [] : recoveries(scene)
  if (recovery) return recovery
  for (const tab of blocked ? [blocked] : scene.open()) {
    const move = answeringMove(rules, tab)
    if (move) return by(tab, move)
  }
  const timers = scene.tabs.flatMap(({ world }) =>
    world.timers.filter(({ isAwaited }) => isAwaited),
  )
  const due = Math.min(...timers.map((timer) => timer.due))
  return due < Infinity ? { type: 'advance', ms: due - scene.clock.time } : undefined
}
