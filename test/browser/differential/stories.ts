import type { BrowserTab } from 'ulmus/playwright'
import { loadCode } from '../../../src/program/inspect'
import { configOf } from '../../../src/testing/explore/options'
import { createStoryGenerator } from '../../../src/testing/explore/search/generate'
import { play } from '../../../src/testing/explore/play/play'
import { openTabMoves } from '../../../src/testing/explore/moves/users'
import { apply } from '../../../src/testing/program/apply'
import { createRandom } from '../../../src/testing/program/random'
import type { Move } from '../../../src/testing/program/moves'
import { runCoroutine } from '../../../src/testing/program/coroutine'
import { simulate } from '../../../src/testing/program/simulation'
import { controlsFor } from '../../../src/testing/program/test-program'

/** The stories that `explore` makes up with these options, each brought to rest. */
export async function storiesOf(program, options): Promise<Move[][]> {
  await loadCode(program)
  const rules = configOf(program, options)
  const start = openTabMoves(rules)
  const first = simulate(program, [], rules.first)
  for (const move of start) await runCoroutine(apply(first, move))
  const tabs = Object.fromEntries(
    first.simulation.tabs.map((tab) => [tab.name, controlsFor(tab, start)]),
  )
  await options.starts?.[0](tabs[first.name], tabs)

  const storyOf = createStoryGenerator(rules, createRandom(options.seed), [start])
  const stories: Move[][] = []
  while (stories.length < options.stories) {
    const { nextMove } = storyOf()
    let moves: readonly Move[] = []
    await runCoroutine(play(rules, (tab, made) => nextMove(tab, (moves = made))))
    if (moves.length >= options.steps) stories.push([...moves])
  }
  return stories
}

const firstStates = new WeakSet<object>()
const firstActions = new WeakSet<object>()

/** The program, which notes the first action of each load. */
export const marking = (program) => ({
  ...program,
  init() {
    const first = program.init()
    firstStates.add(first[0])
    return first
  },
  update(state, action) {
    if (firstStates.delete(state)) firstActions.add(action)
    return program.update(state, action)
  },
})

/** The actions of a marked program since its page was loaded, which is all that a real page knows. */
export const sinceLoad = ({ simulated: { actions } }: BrowserTab): unknown[] =>
  actions.slice(actions.findLastIndex((action) => firstActions.has(action as object)))
