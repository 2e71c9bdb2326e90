// A control that has never done anything may only need the right state, as "Clear" needs typed
// text.
import type { Coroutine } from '../../program/coroutine'
import type { Move } from '../../program/moves'
import { candidatesOf } from '../moves/candidates'
import { restingMove } from '../moves/resting'
import { inTab } from '../moves/users'
import { idleControlsIn } from '../observe/control-usage'
import type { SearchConfig } from '../options'
import { fromMoves, type MoveSource, play } from '../play/play'

/** How many of the search's own stories the click is tried after. */
const MAX_STORIES = 50
const MAX_RESTING = 20

/** Brings the story to rest, and then makes the move. */
function settleThen(config: SearchConfig, last: Move): MoveSource {
  let count = 0
  return (tab) => {
    if (count++ > MAX_RESTING) return
    const move = restingMove(config, tab)
    if (!move) count = Infinity
    return move ?? last
  }
}

/**
 * Tries each idle control after every other step of its page, and after whole stories. The results
 * go to `config.usage`.
 */
export function* retryIdleControls(
  config: SearchConfig,
  played: readonly (readonly Move[])[],
): Coroutine {
  const only: SearchConfig = { ...config, checkers: ['dead control'] }
  for (const [category, moves] of idleControlsIn(config.usage, 1)) {
    const [path, click] = [moves.slice(0, -1), moves.at(-1)!]
    const stories = played.slice(0, MAX_STORIES)
    const note: MoveSource = ({ simulation }) => {
      const tab = simulation.tab(click.who)!
      const steps = candidatesOf(config, tab, moves.length).map((candidate) =>
        inTab(tab, candidate.moves[0]),
      )
      stories.unshift(...steps.map((step) => [...path, step]))
      return undefined
    }
    yield* play(only, fromMoves(path, note), { rests: false })
    for (const story of stories) {
      if (config.usage.idle.get(category) === 'alive') break
      yield* play(only, fromMoves(story, settleThen(config, click)), { rests: false })
    }
  }
}
