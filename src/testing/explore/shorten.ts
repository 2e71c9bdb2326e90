import { sameValue } from '../../program/same-value'
import { type Move, type Options, play, type Rules, type Violation } from './story'

/** How many stories the search for a shorter one may try. */
const BUDGET = 20_000

/** The move as it would be now, when earlier moves have been left out, or nothing if it cannot be. */
function adapt<Action>(move: Move<Action>, options: Options<Action>): Move<Action> | undefined {
  if (move.type !== 'settle') return options.blocked ? undefined : move
  const twins = options.calls.filter(
    ({ call }) => call.run === move.run && sameValue(call.input, move.input),
  )
  const waiting = twins[move.index] ?? twins.at(-1)
  const reply = waiting && options.repliesTo(waiting)[0]
  return reply && ({ ...reply, value: move.value } as Move<Action>)
}

function retell<State, Action>(
  rules: Rules<State, Action>,
  moves: readonly Move<Action>[],
): Violation<Action> | undefined {
  let position = 0
  return play(rules, (options) => {
    while (position < moves.length) {
      const move = adapt(moves[position++], options)
      if (move) return move
    }
  })
}

/** Every way to leave out one or two moves, or to join two waits. */
function* abridgements<Action>(moves: readonly Move<Action>[]): Generator<Move<Action>[]> {
  for (const [first, move] of moves.entries()) {
    for (let second = first; second < moves.length; second++) {
      yield moves.filter((_, index) => index !== first && index !== second)
    }
    const next = moves[first + 1]
    if (move.type === 'advance' && next?.type === 'advance') {
      yield moves.toSpliced(first, 2, { type: 'advance', ms: move.ms + next.ms })
    }
  }
}

function abridge<State, Action>(
  rules: Rules<State, Action>,
  violation: Violation<Action>,
): Violation<Action> {
  for (const moves of abridgements(violation.moves)) {
    const shorter = retell(rules, moves)
    if (shorter) return abridge(rules, shorter)
  }
  return violation
}

/** Tries every story of up to `length` moves, shortest first, until the budget is spent. */
function search<State, Action>(
  rules: Rules<State, Action>,
  actions: readonly Action[],
  length: number,
): Violation<Action> | undefined {
  const sends = actions.map((action): Move<Action> => ({ type: 'send', action }))
  const queue: Move<Action>[][] = [[]]
  for (const moves of queue) {
    const violation = play(rules, ({ blocked, calls, repliesTo, waits }, step) => {
      if (step < moves.length) return moves[step]
      if (step === length || queue.length > BUDGET) return
      for (const move of [...(blocked ? [] : sends), ...calls.flatMap(repliesTo), ...waits]) {
        queue.push([...moves, move])
      }
    })
    if (violation) return violation
  }
}

/**
 * The shortest violation that can be found from this one. The search includes stories of the same
 * length, so that most seeds tell the same story.
 */
export function shorten<State, Action>(
  rules: Rules<State, Action>,
  violation: Violation<Action>,
  actions?: readonly Action[],
): Violation<Action> {
  const short = abridge(rules, violation)
  const sent = short.moves.flatMap((move) => (move.type === 'send' ? [move.action] : []))
  return search(rules, actions ?? [...new Set(sent)], short.moves.length) ?? short
}
