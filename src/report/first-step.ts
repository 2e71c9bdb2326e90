// Where a report starts.
import type { AnyEffect } from '../program/effect'
import { countFitting } from './size'
import type { KeptStep } from './types'

/** The parts and the app take this many milliseconds at most to drop what was the last user's. */
const CLEARING = 100

/** What the steps may hold beside the last state, in characters. Masking more would block the page. */
const MAX_STEPS_SIZE = 1_000_000

const replacesUser = (effect: AnyEffect): boolean =>
  effect.some(
    (command) =>
      ('announces' in command && command.announces === 'replaced') ||
      ('effect' in command && replacesUser(command.effect)),
  )

/** The first position at which the state has nothing of an earlier user's. */
export function afterLastUser(steps: readonly KeptStep[]): number {
  const change = steps.findLastIndex(({ effect }) => Array.isArray(effect) && replacesUser(effect))
  if (change < 0) return 0
  const next = steps.findIndex(
    ({ time }, at) => at > change && Math.abs(time - steps[change].time) > CLEARING,
  )
  // A step that threw changed nothing, and is what the report is about.
  return next >= 0 ? next : steps.length - +!steps.at(-1)!.effect
}

/** The first position from which the steps are few enough, or nothing if the last state is over `limit`. */
export function firstFitting(
  states: readonly unknown[],
  actions: readonly unknown[],
  limit: number,
): number | undefined {
  const seen = new Set<unknown>()
  if (!countFitting([states.at(-1)], limit, seen)) return
  const earlier = actions.map((action, at) => [action, states[at]]).reverse()
  // The last step is always tried.
  return Math.max(actions.length - Math.max(countFitting(earlier, MAX_STEPS_SIZE, seen), 1), 0)
}
