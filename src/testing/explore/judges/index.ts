// The checks of `checks: 'all'`. They judge a story by its pages and its requests, and know nothing of the app.
import type { Run } from '../../program/run'
import type { Scene } from '../../program/scene'
import type { Simulation } from '../../program/simulation'
import type { Fault } from '../checks'
import type { Turn } from '../journal'
import type { CheckName, Rules } from '../options'
import { judgeDeadControl } from './dead-control'
import { createDoubts, type Doubts } from './doubts'
import type { Brief, Judge } from './judge'
import { judgeLink } from './link'
import { judgeReload } from './reload'
import { judgeRepeat } from './repeat'
import { judgeSilence } from './silence'
import { judgeUntouchedForm } from './untouched-form'

const JUDGES: Record<
  Rules['judges'][number],
  (brief: Brief, rules: Rules, tab: Simulation) => Judge
> = {
  silence: judgeSilence,
  repeat: judgeRepeat,
  'untouched form': judgeUntouchedForm,
  link: judgeLink,
  'dead control': judgeDeadControl,
  reload: judgeReload,
}

/** All the judges of one story. */
export interface Jury {
  readonly see: (turns: readonly Turn[]) => Fault | undefined
  readonly probe: (isLast: boolean) => Run<Fault | undefined>
}

const faultOf = (check: CheckName, found: string, tab: Simulation): Fault => ({
  check,
  what: `The ${check} check failed`,
  found,
  tab,
  isExemptable: true,
})

export function createJury(rules: Rules, scene: Scene): Jury {
  const benches = new Map<Simulation, { loads: number; doubts: Doubts; judges: Judge[] }>()

  function benchOf(tab: Simulation): { doubts: Doubts; judges: Judge[] } {
    if (benches.get(tab)?.loads !== tab.loads) {
      const doubts = createDoubts()
      const judges = rules.judges.map((name) =>
        JUDGES[name]({ exempt: rules.exempt[name] ?? [], doubts }, rules, tab),
      )
      benches.set(tab, { loads: tab.loads, doubts, judges })
    }
    return benches.get(tab)!
  }

  return {
    see(turns) {
      scene.open().forEach(benchOf)
      for (const turn of turns) {
        const { doubts, judges } = benchOf(turn.tab)
        doubts.see(turn)
        for (const [index, judge] of judges.entries()) {
          const found = judge.see(turn)
          if (found) return faultOf(rules.judges[index], found, turn.tab)
        }
      }
    },
    *probe(isLast) {
      for (const tab of scene.open()) {
        for (const [index, { probe }] of benchOf(tab).judges.entries()) {
          const found = probe && (yield* probe(isLast))
          if (found) return faultOf(rules.judges[index], found, tab)
        }
      }
    },
  }
}
