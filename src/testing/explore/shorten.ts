import type { Move } from '../program/moves'
import type { Run } from '../program/run'
import { searchBreadthFirst } from './exhaustive'
import type { Rules } from './options'
import { generated, sendOf } from './arbitrary'
import { play, retell, type Violation } from './story'

/** How many stories the search for a shorter one may try. */
const BUDGET = 20_000

/** Stories that are simpler than this one, the boldest first. */
function* abridgements({ arbitrary, program }: Rules, moves: readonly Move[]): Generator<Move[]> {
  for (let size = moves.length >> 1; size > 0; size >>= 1) {
    for (let first = 0; first < moves.length; first += Math.ceil(size / 2))
      yield moves.toSpliced(first, size)
  }
  for (const [first, move] of moves.entries()) {
    for (let second = first; second < moves.length; second++) {
      yield moves.filter((_, index) => index !== first && index !== second)
    }
    const next = moves[first + 1]
    if (move.type === 'advance' && next?.type === 'advance') {
      yield moves.toSpliced(first, 2, { type: 'advance', ms: move.ms + next.ms })
    }
    if (program.server && next && ('run' in move || move.type === 'settle'))
      yield moves.toSpliced(first, 2, { type: 'settle', who: move.who })
  }
  for (const [index, move] of moves.entries()) {
    if (move.type === 'settle' && move.except)
      yield moves.with(index, { type: 'settle', who: move.who })
    if (move.type === 'submit') {
      for (const label of Object.keys(move.texts)) {
        const { [label]: _, ...texts } = move.texts
        yield moves.with(index, { ...move, texts })
      }
    }
    const value = generated.get(move)
    for (const smaller of value ? arbitrary!.shrink(value.value_, value.context) : []) {
      yield moves.with(index, sendOf(smaller))
    }
  }
}

const detailOf = (move: Move): number =>
  move.type === 'submit'
    ? Object.keys(move.texts).length
    : +(move.type === 'settle' && !!move.except)

const sizeOf = (moves: readonly Move[]): number =>
  moves.reduce((sum, move) => sum + 1000 + detailOf(move), 0)

function* abridge(rules: Rules, first: Violation): Run<Violation> {
  let violation = first
  for (let tries = 0, isShorter = true; isShorter;) {
    isShorter = false
    for (const moves of abridgements(rules, violation.moves)) {
      if (tries++ === BUDGET) return violation
      const found = yield* play(rules, retell(moves))
      // Bringing a story to rest adds moves, which may be those that were left out.
      const isValueSmaller =
        moves.length === violation.moves.length && sizeOf(moves) === sizeOf(violation.moves)
      if (!found || sizeOf(found.moves) > sizeOf(violation.moves) - +!isValueSmaller) continue
      violation = found
      isShorter = true
      break
    }
  }
  return violation
}

/** The story with each way round replaced by going straight to its address. */
function* goStraight(rules: Rules, violation: Violation): Run<Violation> {
  const { moves } = violation
  const urls: (string | undefined)[] = []
  const watch = ({ host }: Violation['simulation']): void => {
    const { spelling, navigation } = host?.router ?? {}
    urls.push(navigation && spelling!.write(navigation.current().url))
  }
  yield* play(rules, retell(moves), { watch })
  // If nothing is done at the last address, the way there is what went wrong.
  const lastStep = moves.findLastIndex((move) => !('run' in move) && move.type !== 'settle')
  for (let size = lastStep; size > 1; size--) {
    for (let end = size; end <= lastStep; end++) {
      const text = urls[end]
      if (!text || !text.startsWith('/') || text === urls[end - 1]) continue
      const found = yield* play(
        rules,
        retell(moves.toSpliced(end - size, size, { type: 'visit', text })),
      )
      if (found && found.moves.length < moves.length)
        return yield* goStraight(rules, yield* abridge(rules, found))
    }
  }
  return violation
}

/**
 * The shortest violation that can be found from this one. Without a page, the search includes
 * stories of the same length, so that most seeds tell the same story.
 */
export function* shorten(rules: Rules, violation: Violation): Run<Violation> {
  const short = yield* abridge(rules, violation)
  if (rules.users) return short
  if (rules.program.browser) {
    const straight = rules.has('visit') ? yield* goStraight(rules, short) : short
    // This is enough for a small app, whose shortest story may share few moves with the first.
    const limits = { steps: straight.moves.length - 1, maxStates: 60, merges: true }
    const found = !rules.arbitrary && (yield* searchBreadthFirst(rules, [[]], limits))
    return found && 'moves' in found && found.moves.length <= limits.steps ? found : straight
  }
  const sent = short.moves.flatMap((move) => (move.type === 'send' ? [move.action] : []))
  const found = yield* searchBreadthFirst(
    rules.arbitrary ? { ...rules, actions: [...new Set(sent)] } : rules,
    [[]],
    {
      steps: short.moves.length,
      maxStates: rules.program.server?.fetch ? BUDGET / 20 : BUDGET,
      merges: false,
    },
  )
  return 'moves' in found && found.moves.length <= short.moves.length ? found : short
}
