// Runs the checks of `checks: 'all'`. They see only pages and requests, and know nothing of the
// app.
import type { Coroutine } from '../../program/coroutine'
import type { Simulation, Tab } from '../../program/state'
import type { Observation } from '../observe/observer'
import { type Staleness, trackStaleness } from '../observe/staleness'
import type { CheckName, SearchConfig } from '../options'
import type { Fault } from './always'
import type { CheckContext, Checker } from './checker'
import { deadControlChecker } from './dead-control'
import { linkChecker } from './link'
import { reloadChecker } from './reload'
import { repeatChecker } from './repeat'
import { retryChecker } from './retry'
import { silenceChecker } from './silence'
import { untouchedFormChecker } from './untouched-form'

const CHECKERS: Record<
  SearchConfig['checkers'][number],
  (context: CheckContext, config: SearchConfig, tab: Tab) => Checker
> = {
  silence: silenceChecker,
  repeat: repeatChecker,
  'untouched form': untouchedFormChecker,
  link: linkChecker,
  'dead control': deadControlChecker,
  reload: reloadChecker,
  retry: retryChecker,
}

/** Runs every checker in every tab of one story. Each load of a tab gets new checkers. */
export interface CheckRunner {
  readonly observe: (observations: readonly Observation[]) => Fault | undefined
  readonly probe: (isLast: boolean) => Coroutine<Fault | undefined>
}

const faultOf = (check: CheckName, found: string, tab: Tab): Fault => ({
  check,
  what: `The ${check} check failed`,
  found,
  tab,
  isExemptable: true,
})

export function createCheckRunner(config: SearchConfig, simulation: Simulation): CheckRunner {
  const byTab = new Map<Tab, { loads: number; staleness: Staleness; checkers: Checker[] }>()

  function checkersOf(tab: Tab): { staleness: Staleness; checkers: Checker[] } {
    if (byTab.get(tab)?.loads !== tab.loads) {
      const staleness = trackStaleness()
      const checkers = config.checkers.map((name) =>
        CHECKERS[name]({ exempt: config.exempt[name] ?? [], staleness }, config, tab),
      )
      byTab.set(tab, { loads: tab.loads, staleness, checkers })
    }
    return byTab.get(tab)!
  }

  return {
    observe(observations) {
      simulation.open().forEach(checkersOf)
      for (const observation of observations) {
        const { staleness, checkers } = checkersOf(observation.tab)
        staleness.observe(observation)
        for (const [index, checker] of checkers.entries()) {
          const found = checker.observe(observation)
          if (found) return faultOf(config.checkers[index], found, observation.tab)
        }
      }
    },
    *probe(isLast) {
      for (const tab of simulation.open()) {
        for (const [index, { probe }] of checkersOf(tab).checkers.entries()) {
          const found = probe && (yield* probe(isLast))
          if (found) return faultOf(config.checkers[index], found, tab)
        }
      }
    },
  }
}
