import type { BrowserTab } from 'ulmus/playwright'
import { loadCode } from '../../../src/program/inspect'
import { rulesOf } from '../../../src/testing/explore/options'
import { createStoryteller } from '../../../src/testing/explore/random'
import { play } from '../../../src/testing/explore/story'
import { openings } from '../../../src/testing/explore/users'
import { apply } from '../../../src/testing/program/apply'
import { createDice } from '../../../src/testing/program/dice'
import type { Move } from '../../../src/testing/program/moves'
import { drive } from '../../../src/testing/program/run'
import { simulate } from '../../../src/testing/program/scene'
import { controlsFor } from '../../../src/testing/program/test-program'

/** The stories that `explore` makes up with these options, each brought to rest. */
export async function storiesOf(program, options): Promise<Move[][]> {
  await loadCode(program)
  const rules = rulesOf(program, options)
  const start = openings(rules)
  const first = simulate(program, [], rules.first)
  for (const move of start) await drive(apply(first, move))
  const tabs = Object.fromEntries(
    first.scene.tabs.map((tab) => [tab.name, controlsFor(tab, start)]),
  )
  await options.starts?.[0](tabs[first.name], tabs)

  const storyOf = createStoryteller(rules, createDice(options.seed), [start])
  const stories: Move[][] = []
  while (stories.length < options.stories) {
    const { tell } = storyOf()
    let moves: readonly Move[] = []
    await drive(play(rules, (simulation, made) => tell(simulation, (moves = made))))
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
