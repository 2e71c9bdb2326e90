// A random search may never take a step that it has often seen. So at the end each is taken once,
// by the shortest known path.
import type { Move } from '../../program/moves'
import { findControl } from '../../program/screen/address'
import type { Tab } from '../../program/state'
import { candidatesOf } from '../moves/candidates'
import { categoryOrCreated } from '../moves/on-page'
import { inTab } from '../moves/users'
import { isQuiet } from '../observe/quiet'
import type { SearchConfig } from '../options'

export interface Sweep {
  /** Notes the steps that are possible after these moves. */
  readonly note: (tab: Tab, moves: readonly Move[]) => void
  /** Notes a step of a tour. A link that one has followed needs no story of its own. */
  readonly noteTaken: (tab: Tab, move: Move) => void
  readonly stories: () => (readonly Move[])[]
}

export function createSweep(config: SearchConfig): Sweep {
  const shortest = new Map<string, readonly Move[]>()
  const followed = new Set<string>()
  return {
    note({ simulation }, moves) {
      for (const tab of config.generatesTexts && isQuiet(simulation) ? simulation.open() : []) {
        for (const { category, moves: steps } of candidatesOf(config, tab, moves.length + 1)) {
          // A link does the same on every page that has it, and a button may not.
          const key = /^(created )?link /.test(category)
            ? category
            : `${tab.host!.page?.name} ${category}`
          const isShorter = moves.length + 1 < (shortest.get(key)?.length ?? Infinity)
          if (isShorter && /^(click|submit)$/.test(steps[0].type))
            shortest.set(key, [...moves, inTab(tab, steps[0])])
        }
      }
    },
    noteTaken({ driver }, move) {
      const link = move.type === 'click' && findControl(driver!.snapshot(), move.on)
      if (link && link.role === 'link') followed.add(categoryOrCreated(link))
    },
    stories: () => [...shortest].flatMap(([key, moves]) => (followed.has(key) ? [] : [moves])),
  }
}
