import { canUseDom } from '../program/dom/dom-screen'
import type { Run } from '../program/run'
import { simulate } from '../program/scene'
import { NeedsDom } from '../program/screen/screen'
import type { Simulation } from '../program/simulation'
import type { Rules } from './options'
import { play, retell, type Violation } from './story'

/** The same rules with no DOM, which is many times faster. */
export const withoutDom = (rules: Rules): Rules => ({
  ...rules,
  program: { ...rules.program, browser: { ...rules.program.browser, dom: false } },
})

export function hasDom({ program }: Rules): boolean {
  const tab = simulate(withoutDom({ program } as Rules).program, [])
  return canUseDom(tab)
}

/** Ends a search with no DOM as soon as it would have to guess. */
export function refuseDoubt({ scene }: Simulation): void {
  for (const { screen } of scene.open()) {
    const { doubt } = screen!.drawing()
    if (doubt) throw new NeedsDom(doubt)
  }
}

/** Tells a failing story on a DOM. If it passes there, nothing found without one can be trusted. */
export function* confirm(rules: Rules, { moves }: Violation): Run<Violation> {
  const confirmed = yield* play(rules, retell(moves))
  if (!confirmed) throw new NeedsDom('This view')
  return confirmed
}
