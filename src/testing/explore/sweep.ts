// Chance may never take a step that it has often seen. So in the end each is taken once, by the shortest known way.
import type { Move } from '../program/moves'
import type { Simulation } from '../program/simulation'
import { isQuiet } from './checks'
import { offersOf } from './offers'
import type { Rules } from './options'
import { by } from './users'

export interface Sweep {
  /** Notes the steps that are offered after these moves. */
  readonly note: (simulation: Simulation, moves: readonly Move[]) => void
  readonly stories: () => (readonly Move[])[]
}

export function createSweep(rules: Rules): Sweep {
  const shortest = new Map<string, readonly Move[]>()
  return {
    note({ scene }, moves) {
      for (const tab of rules.invents && isQuiet(scene) ? scene.open() : []) {
        for (const { sort, moves: steps } of offersOf(rules, tab, moves.length + 1)) {
          const key = `${tab.host!.page?.name} ${sort}`
          const isShorter = moves.length + 1 < (shortest.get(key)?.length ?? Infinity)
          if (isShorter && /^(click|submit)$/.test(steps[0].type))
            shortest.set(key, [...moves, by(tab, steps[0])])
        }
      }
    },
    stories: () => [...shortest.values()],
  }
}
