// The checks of `checks: 'all'`. They judge a story by its pages and its requests, and know nothing of the app.
import type { Run } from '../../program/run'
import type { Scene } from '../../program/scene'
import type { Simulation } from '../../program/simulation'
import type { Fault } from '../checks'
import type { Turn } from '../journal'
import type { Rules } from '../options'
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
        for (const judge of judges) {
          const fault = judge.see(turn)
          if (fault) return { ...fault, tab: turn.tab, isExemptable: true }
        }
      }
    },
    *probe(isLast) {
      for (const tab of scene.open()) {
        for (const { probe } of benchOf(tab).judges) {
          const fault = probe && (yield* probe(isLast))
          if (fault) return { ...fault, tab, isExemptable: true }
        }
      }
    },
  }
}
