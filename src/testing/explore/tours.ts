// Calm stories, in which each step is answered before the next, so that every check can judge it.
import type { Dice } from '../program/dice'
import type { Move } from '../program/moves'
import { callAddress } from '../program/pending'
import { addressOf } from '../program/browser/documents'
import { findControl } from '../program/screen/address'
import { closest } from '../program/screen/tags'
import type { Simulation } from '../program/simulation'
import type { WaitingCall } from '../program/virtual-world'
import {
  type Consequence,
  createAtlas,
  type Failure,
  isToFail,
  type Lore,
  type Trial,
  type Way,
} from './atlas'
import { circumstancesOf, NO_PAST } from './circumstances'
import type { Guide } from './guide'
import { keyOffers } from './key-offers'
import { isServed, movesFor, offersOf } from './offers'
import type { Rules } from './options'
import type { Races } from './races'
import { restingMove } from './rest'
import type { Teller } from './story'

/** The way to a place, and the tour from there. */
export interface Tour {
  readonly moves: readonly Move[]
  readonly tell: Teller
  /** How many of those moves an earlier story has checked, and how many may follow them. */
  readonly from: number
  readonly length: number
}

/**
 * After a failure, or a change that only this page knows of, the reload check cannot judge. The tour
 * then takes this many more steps, and leaves the rest for another.
 */
const AFTER_DOUBT = 3

/** The first tours take only a few steps, so that the ways that later ones follow have few detours. */
const FIRST_REACH = 2
const GROWTH = 0.2

/** The share of its steps whose reads a tour lets fail, among those that have not failed yet. */
const FAILING_READS = 0.12

/** Several tries fail in a row, so that an app that tries again gives up. After a lost reply, the next try is the test. */
const FAILURES_IN_A_ROW: Record<Failure, number> = { 'request lost': 4, 'reply lost': 1 }

interface Attempt {
  readonly consequence: Consequence
  readonly hasFailed: boolean
}

function textsIn(move: Move): string[] {
  const texts = move.type === 'submit' ? Object.values(move.texts) : []
  return (move.type === 'type' ? [move.text] : texts).filter(Boolean)
}

function isInForm({ screen }: Simulation, move: Move): boolean {
  const control = 'on' in move && move.on && findControl(screen!.drawing(), move.on)
  return !!control && !!closest(control.tag, ({ name }) => name === 'form')
}

/**
 * Each tour goes by the shortest known way to a place with something left to try, and goes on by
 * the steps that are newest: those never taken, and those not yet taken in such circumstances.
 */
export function createTours(
  rules: Rules,
  dice: Dice,
  guide: Guide,
  races: Races,
  starts: readonly Move[][],
): () => Tour {
  const atlas = createAtlas(dice)

  /** Brings the tab to rest. `doom` picks a call to fail, and the result says whether it did. */
  function* answer(
    tab: Simulation,
    doom?: (waiting: WaitingCall) => Failure | undefined,
  ): Generator<Move, boolean> {
    const { world } = tab
    const failOf = (waiting: WaitingCall): Move | undefined =>
      movesFor(rules, tab, waiting).find(({ type }) => type === 'fail' || type === 'reject')
    let doomed: WaitingCall | undefined
    let failuresLeft = 0
    for (let move; (move = restingMove(rules, tab));) {
      for (const waiting of doom && !doomed ? world.calls.filter(failOf) : []) {
        const failure = doom!(waiting)
        if (!failure) continue
        doomed = waiting
        failuresLeft = FAILURES_IN_A_ROW[failure]
        if (failure === 'reply lost' && isServed(rules, tab, waiting))
          yield { type: 'handle', ...callAddress(world, waiting) }
        break
      }
      const retry = world.calls.find(({ call }) => call.run === doomed?.call.run)
      const fail = retry && failuresLeft > 0 && failOf(retry)
      if (fail) failuresLeft--
      // `settle` would also answer the calls that follow from these, and the doomed one may be among them.
      const isAwaiting = doom && !doomed && world.calls.length > 0
      yield fail || (isAwaiting ? movesFor(rules, tab, world.calls[0])[0] : move)
    }
    return !!doomed
  }

  function doomAfter(lore: Lore): Parameters<typeof answer>[1] {
    if (isToFail(lore))
      return ({ call }) => (guide.writes(call.run) ? lore.failuresLeft.shift() : undefined)
    if (lore.tries === 1 || !dice.chance(FAILING_READS)) return
    return ({ call: { run } }) =>
      lore.failedReads.size < lore.failedReads.add(run).size ? 'request lost' : undefined
  }

  /** Takes one step and its answers, and says what came of it. */
  function* attempt(
    tab: Simulation,
    made: readonly Move[],
    { offer, move, lore }: Trial,
  ): Generator<Move, Attempt> {
    const { server, actions } = tab
    const [address, count, state, writes] = [
      addressOf(tab),
      actions.length,
      server?.state,
      server?.log.length,
    ]
    const last = { key: `${tab.host!.page?.name} ${offer.sort}`, offer, move }
    yield move
    const calls = guide.learn(tab, last)
    for (const { run, input } of calls) races.note({ moves: made, last, run, input })
    const hasFailed = yield* answer(tab, doomAfter(lore))
    guide.noteWrites(tab)
    if (server?.state !== state || server?.log.length !== writes)
      return { consequence: 'writes', hasFailed }
    if (calls.length || addressOf(tab) !== address) return { consequence: 'moves', hasFailed }
    return {
      consequence:
        actions.length > count || !('on' in move) || textsIn(move).length ? 'local' : 'nothing',
      hasFailed,
    }
  }

  function* tour(
    tab: Simulation,
    made: readonly Move[],
    from: Way,
    reach: number,
  ): Generator<Move, void> {
    yield* answer(tab)
    const { start } = from
    let way: Way = { ...from, moves: [...made] }
    for (let left = reach; left > 0; left--) {
      const page = tab.host!.page?.name
      const offers = [
        ...offersOf(rules, tab, made.length + 1),
        ...keyOffers(tab),
        ...(rules.has('visit') ? guide.bookmarks(tab) : []),
      ]
      const place = { ...way, page, offers, circumstances: circumstancesOf(tab, way.past) }
      // A tour from there must have room for a step and its answer.
      if (way.moves.length + 2 <= start.length + rules.steps) atlas.note(place)
      const trial = atlas.take(place)
      if (!trial) return

      const [length, loads, isDraft] = [made.length, tab.loads, isInForm(tab, trial.move)]
      const { consequence, hasFailed } = yield* attempt(tab, made, trial)
      trial.end(consequence, tab.host!.page?.name)
      if (hasFailed || (consequence === 'local' && !isDraft)) left = Math.min(left, AFTER_DOUBT + 1)
      if (consequence === 'nothing') continue
      const { wrote, typed, pages } = way.past
      const past = {
        wrote: consequence === 'writes' ? [...wrote, trial.offer.sort] : wrote,
        typed: [...typed, ...textsIn(trial.move)],
        pages: [...pages, page],
      }
      const moves = [...way.moves, ...made.slice(length)]
      way = { start, moves, past: tab.loads > loads ? NO_PAST : past }
    }
  }

  let count = 0
  return () => {
    const isNew = count < starts.length
    const start = starts[count++ % starts.length]
    const way = (!isNew && atlas.destination()) || { start, moves: start, past: NO_PAST }
    const reach = FIRST_REACH + count * GROWTH
    let moves: Generator<Move, void> | undefined
    return {
      moves: way.moves,
      from: isNew ? 0 : way.moves.length,
      length: way.start.length + rules.steps - way.moves.length,
      tell: (tab, made) => (moves ??= tour(tab, made, way, reach)).next().value ?? undefined,
    }
  }
}
