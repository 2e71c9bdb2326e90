import type { Coroutine } from '../../program/coroutine'
import type { Move } from '../../program/moves'
import { controlsOf } from '../../program/screen/controls'
import { generated, sendOf } from '../moves/arbitrary'
import type { SearchConfig } from '../options'
import { loosely } from '../play/loosely'
import { fromMoves, play, type Violation } from '../play/play'
import { searchBreadthFirst } from './exhaustive'

/** How many stories the search for a shorter one may try. */
const BUDGET = 20_000

/** Stories that are simpler than this one, with the largest cuts first. */
function* simplerStories(
  { arbitrary, program }: SearchConfig,
  moves: readonly Move[],
): Generator<Move[]> {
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

function* shrink(config: SearchConfig, first: Violation): Coroutine<Violation> {
  let violation = first
  for (let tries = 0, isShorter = true; isShorter;) {
    isShorter = false
    for (const moves of simplerStories(config, violation.moves)) {
      if (tries++ === BUDGET) return violation
      const found = yield* play(config, loosely(moves))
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

/** Where a story is after one of its moves, and the moves that go straight from there to an address. */
interface Stop {
  readonly url: string | undefined
  readonly waysTo: (url: string) => Move[]
}

function stopOf(config: SearchConfig, { host, driver }: Violation['tab']): Stop {
  const { spelling, navigation } = host?.router ?? {}
  const controls = driver ? controlsOf(driver.snapshot()) : []
  return {
    url: navigation && spelling!.write(navigation.current().url),
    waysTo(text) {
      const ways: Move[] = config.has('visit') ? [{ type: 'visit', text }] : []
      // A visit loads the page again, so what is only in memory needs a link.
      const link = controls.find(({ role, tag }) => role === 'link' && tag.attrs.href === text)
      if (!link) return ways
      const { role, name, index } = link
      return [...ways, { type: 'click', on: { kind: 'click', role, name, index } }]
    },
  }
}

/** Replaces each run of moves that only leads to an address with one move that goes there. */
function* withShortcuts(config: SearchConfig, violation: Violation): Coroutine<Violation> {
  const { moves } = violation
  const stops: Stop[] = []
  yield* play(config, fromMoves(moves), { watch: (tab) => void stops.push(stopOf(config, tab)) })
  // The moves to the last address are kept, since with nothing done there they must be the cause.
  const lastStep = moves.findLastIndex((move) => !('run' in move) && move.type !== 'settle')
  for (let size = lastStep; size > 0; size--) {
    for (let end = size; end <= lastStep; end++) {
      const url = stops[end]?.url
      if (!url?.startsWith('/') || url === stops[end - 1].url) continue
      // Back and Forward need the moves that made their entry, and a link does not.
      if (size === 1 && !/^(back|forward)$/.test(moves[end - 1].type)) continue
      for (const way of stops[end - size].waysTo(url)) {
        const found = yield* play(config, loosely(moves.toSpliced(end - size, size, way)))
        if (!found || (size > 1 && found.moves.length >= moves.length)) continue
        const shorter = yield* shrink(config, found)
        if (shorter.moves.length < moves.length) return yield* withShortcuts(config, shorter)
      }
    }
  }
  return violation
}

/**
 * The shortest violation that can be found from this one. Without a page, the search includes
 * stories of the same length, so that most seeds tell the same story.
 */
export function* shorten(config: SearchConfig, violation: Violation): Coroutine<Violation> {
  const short = yield* shrink(config, violation)
  if (config.users) return short
  if (config.program.browser) {
    const straight = yield* withShortcuts(config, short)
    // This is enough for a small app, whose shortest story may share few moves with the first.
    const limits = { steps: straight.moves.length - 1, maxStates: 60, merges: true }
    const found = !config.arbitrary && (yield* searchBreadthFirst(config, [[]], limits))
    return found && 'moves' in found && found.moves.length <= limits.steps ? found : straight
  }
  const sent = short.moves.flatMap((move) => (move.type === 'send' ? [move.action] : []))
  const found = yield* searchBreadthFirst(
    config.arbitrary ? { ...config, actions: [...new Set(sent)] } : config,
    [[]],
    {
      steps: short.moves.length,
      maxStates: config.program.server?.fetch ? BUDGET / 20 : BUDGET,
      merges: false,
    },
  )
  return 'moves' in found && found.moves.length <= short.moves.length ? found : short
}
