// Chance may never take a step that it has often seen. So in the end each is taken once, by the shortest known way.
import type { Move } from '../program/moves'
import { findControl } from '../program/screen/address'
import type { Simulation } from '../program/simulation'
import { isQuiet } from './checks'
import { offersOf } from './offers'
import type { Rules } from './options'
import { sortOrOwn } from './page-offers'
import { by } from './users'

export interface Sweep {
  /** Notes the steps that are offered after these moves. */
  readonly note: (simulation: Simulation, moves: readonly Move[]) => void
  /** Notes a step of a tour. A link that one has followed needs no story of its own. */
  readonly noteTaken: (tab: Simulation, move: Move) => void
  readonly stories: () => (readonly Move[])[]
}

export function createSweep(rules: Rules): Sweep {
  const shortest = new Map<string, readonly Move[]>()
  const followed = new Set<string>()
  return {
    note({ scene }, moves) {
      for (const tab of rules.invents && isQuiet(scene) ? scene.open() : []) {
        for (const { sort, moves: steps } of offersOf(rules, tab, moves.length + 1)) {
          // A link does the same on every page that has it, and a button may not.
          const key = /^(own )?link /.test(sort) ? sort : `${tab.host!.page?.name} ${sort}`
          const isShorter = moves.length + 1 < (shortest.get(key)?.length ?? Infinity)
          if (isShorter && /^(click|submit)$/.test(steps[0].type))
            shortest.set(key, [...moves, by(tab, steps[0])])
        }
      }
    },
    noteTaken({ screen }, move) {
      const link = move.type === 'click' && findControl(screen!.drawing(), move.on)
      if (link && link.role === 'link') followed.add(sortOrOwn(link))
    },
    stories: () => [...shortest].flatMap(([key, moves]) => (followed.has(key) ? [] : [moves])),
  }
}
