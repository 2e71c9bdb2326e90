// A control that has never done anything may only have lacked its moment, as "Clear" with nothing typed.
import type { Move } from '../program/moves'
import type { Run } from '../program/run'
import { idleControlsIn } from './judges/dead-control'
import { offersOf } from './offers'
import type { Rules } from './options'
import { restingMove } from './rest'
import { play, retell, type Teller } from './story'
import { by } from './users'

/** How many of the search's own stories the click is tried after. */
const MAX_TALES = 50
const MAX_RESTING = 20

/** Brings the story to rest, and then makes the move. */
function lastly(rules: Rules, last: Move): Teller {
  let count = 0
  return (simulation) => {
    if (count++ > MAX_RESTING) return
    const move = restingMove(rules, simulation)
    if (!move) count = Infinity
    return move ?? last
  }
}

/** Tries each such control after every other step of its page, and after whole stories. The tally notes the result. */
export function* giveSecondChances(rules: Rules, tales: readonly (readonly Move[])[]): Run {
  const only: Rules = { ...rules, judges: ['dead control'] }
  for (const [sort, moves] of idleControlsIn(rules.tally, 1)) {
    const [way, click] = [moves.slice(0, -1), moves.at(-1)!]
    const stories = tales.slice(0, MAX_TALES)
    const note: Teller = ({ scene }) => {
      const tab = scene.tab(click.who)!
      const steps = offersOf(rules, tab, moves.length).map((offer) => by(tab, offer.moves[0]))
      stories.unshift(...steps.map((step) => [...way, step]))
      return undefined
    }
    yield* play(only, retell(way, note), { rests: false })
    for (const story of stories) {
      if (rules.tally.idle.get(sort) === 'alive') break
      yield* play(only, retell(story, lastly(rules, click)), { rests: false })
    }
  }
}
