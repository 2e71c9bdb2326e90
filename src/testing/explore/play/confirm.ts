import type { Coroutine } from '../../program/coroutine'
import { canUseDom } from '../../program/dom/dom-driver'
import { NeedsDom } from '../../program/screen/driver'
import { simulate } from '../../program/simulation'
import type { Tab } from '../../program/state'
import type { SearchConfig } from '../options'
import { fromMoves, play, type Violation } from './play'

/** The same search with no DOM, which is many times faster. */
export const withoutDom = (config: SearchConfig): SearchConfig => ({
  ...config,
  program: { ...config.program, browser: { ...config.program.browser, dom: false } },
})

export function hasDom({ program }: SearchConfig): boolean {
  const tab = simulate(withoutDom({ program } as SearchConfig).program, [])
  return canUseDom(tab)
}

/** Ends a search with no DOM as soon as it would have to guess. */
export function throwIfNeedsDom({ simulation }: Tab): void {
  for (const { driver } of simulation.open()) {
    const { domOnly } = driver!.snapshot()
    if (domOnly) throw new NeedsDom(domOnly)
  }
}

/**
 * Replays a failing story on a DOM. If it passes there, nothing that was found without one can be
 * trusted.
 */
export function* confirm(config: SearchConfig, { moves }: Violation): Coroutine<Violation> {
  const confirmed = yield* play(config, fromMoves(moves))
  if (!confirmed) throw new NeedsDom('This view')
  return confirmed
}
