import type { EffectFunction } from '../../history/describe-effect'
import { sameValue } from '../../program/same-value'
import { callAddress } from '../program/pending'
import { type Move, printMove } from '../program/moves'
import type { Simulation } from '../program/simulation'
import type { WaitingCall } from '../program/virtual-world'
import type { Dice } from '../program/dice'
import type { Guide, Taken } from './guide'
import { isServed, movesFor, type Offer, offersOf, sameSpot } from './offers'
import type { Rules } from './options'
import type { Teller } from './story'

/** A story so far, whose last step has just called `run`. */
export interface Opening {
  readonly moves: readonly Move[]
  readonly last: Taken
  readonly run: EffectFunction
  readonly input: unknown
}

export interface Races {
  readonly note: (opening: Opening) => void
  /** An opening's moves, and what follows them. */
  readonly next: () => { readonly moves: readonly Move[]; readonly tell: Teller } | undefined
}

/** How much a step is worth trying while a call is held back, by what it is known to do. */
const INTEREST = {
  /** It makes the same call, so the two answers can change places: the commonest race. */
  sameCall: 4,
  /** A second click, a refresh on focus and Back are what people do while they wait. */
  impatient: 3,
  /** One of the two writes, so the other may see the server before or after it. */
  clashing: 1,
  /** Two reads, or a step that calls nothing, seldom affect each other. */
  unrelated: 0.4,
}

/** How many steps are taken while the call is held. Nearly every race needs only one. */
const RIVALS = [1, 1, 2]
/** How often the rival of a read is another question to the same function. */
const OTHER_QUESTION = 0.4
/** How often the rival is the first of its list, which is likeliest to be about the held call's data. */
const FIRST_OF_LIST = 0.5
/** How often the held call ends well. The rest try its rollback. */
const ENDS_WELL = 0.8
/** A write gets more races than a read, as it can be slow both on its way there and on its way back. */
const WRITE_SHARE = 1.5
/** With so steep a power, the function that has had the fewest races nearly always gets the next. */
const FAIRNESS = 4

/** What is known of one function: the shortest story for each step that calls it, and its races so far. */
interface Entry {
  readonly openings: Map<string, Opening>
  /** The last input that each step has given it, on whatever page. */
  readonly inputs: Map<string, unknown>
  readonly tried: Map<string, number>
  races: number
}

/**
 * Short stories that go straight to a call, hold it back, and take a step meanwhile. Steps that make
 * the same calls count as one, so a few hundred stories let each call meet each kind of step, which
 * walks leave to chance.
 */
export function createRaces(rules: Rules, dice: Dice, guide: Guide): Races {
  const known = new Map<EffectFunction, Entry>()

  /** The step that this call has met least, for how likely they are to clash. */
  function rival(
    simulation: Simulation,
    { last, run }: Opening,
    offered: readonly Offer[],
    phase: string,
  ): Move | undefined {
    const { tried } = known.get(run)!
    // A reload ends a read, and leaves nothing to race.
    const offers = offered.filter(({ sort }) => sort !== 'reload' || guide.writes(run))
    const again = guide.writes(run) && sameSpot(last, offers)
    const describe = ({ sort }: Offer): [kind: string, interest: number] => {
      const calls = guide.callsOf(simulation, sort)
      if (/^(again|refocus|back)$/.test(sort)) return [sort, INTEREST.impatient]
      if (!calls?.length) return [`${calls}`, INTEREST.unrelated]
      const clashes = guide.writes(run) || calls.some(guide.writes)
      return [
        `${calls.map(({ name }) => name).sort()}`,
        calls.includes(run) ? INTEREST.sameCall : clashes ? INTEREST.clashing : INTEREST.unrelated,
      ]
    }
    const count = (key: string): number => tried.get(`${phase} ${key}`) ?? 0
    const [best] = [...offers, ...(again ? [{ sort: 'again', moves: [again] }] : [])]
      .map((offer) => {
        const [kind, interest] = describe(offer)
        // The roll breaks ties. With the half, it is 1 on average, so an untried step is ranked by its interest.
        const wear = (count(kind) + 0.5 + dice.roll()) / interest + count(`by ${offer.sort}`)
        return { offer, kind, wear }
      })
      .sort((a, b) => a.wear - b.wear)
    if (!best) return
    for (const key of [best.kind, `by ${best.offer.sort}`])
      tried.set(`${phase} ${key}`, count(key) + 1)
    return dice.chance(FIRST_OF_LIST) ? best.offer.moves[0] : dice.any(best.offer.moves)
  }

  /** A step that asks the same function another question. Answers in the wrong order are the commonest race. */
  function otherQuestion({ run, input }: Opening, offers: readonly Offer[]): Move | undefined {
    const { inputs } = known.get(run)!
    const others = offers
      .flatMap((offer) => offer.moves)
      .filter((move) => {
        const step = printMove(move)
        return inputs.has(step) && !sameValue(inputs.get(step), input)
      })
    return others.length ? dice.any(others) : undefined
  }

  function* race(simulation: Simulation, opening: Opening, isLate: boolean): Generator<Move, void> {
    const { world } = simulation
    const held = world.calls.findLast(({ call }) => call.run === opening.run)
    if (!held) return
    const serves = (one: WaitingCall): boolean => isServed(rules, simulation, one)
    if (isLate && serves(held)) yield { type: 'handle', ...callAddress(world, held) }

    for (let steps = dice.any(RIVALS); ; steps--) {
      if (simulation.orphans.includes(held) && serves(held) && !held.reply)
        yield { type: 'handle', ...callAddress(world, held) }
      const others = world.calls.filter((one) => one !== held)
      const isHeld = world.calls.includes(held)
      if (others.length && others.every(serves) && (!isHeld || callAddress(world, held).isOldest))
        yield { type: 'settle', except: isHeld ? held.call.run : undefined }
      else
        for (const other of others) {
          if (world.calls.includes(other)) yield movesFor(rules, simulation, other)[0]
        }
      if (!steps) break
      const offers = offersOf(rules, simulation, opening.moves.length + 1)
      const question =
        !guide.writes(opening.run) && dice.chance(OTHER_QUESTION) && otherQuestion(opening, offers)
      if (question) steps = 1
      const move = question || rival(simulation, opening, offers, `${isLate} ${steps}`)
      if (!move) break
      yield move
    }
    const isThere = world.calls.includes(held) || (serves(held) && world.cancelled.includes(held))
    const fates = isThere ? movesFor(rules, simulation, held) : []
    if (fates.length) yield dice.chance(ENDS_WELL) ? fates[0] : fates.at(-1)!
  }

  return {
    note(opening) {
      const { moves, last, run, input } = opening
      const entry = known.get(run) ?? {
        openings: new Map(),
        inputs: new Map(),
        tried: new Map(),
        races: 0,
      }
      known.set(run, entry)
      if (/^(click|type|submit|send)$/.test(last.move.type))
        entry.inputs.set(printMove(last.move), input)
      if (moves.length <= (entry.openings.get(last.key)?.moves.length ?? rules.steps - 1))
        entry.openings.set(last.key, { ...opening, moves: [...moves] })
    },

    next() {
      const entries = [...known].filter(([, { openings }]) => openings.size)
      if (!entries.length) return
      const [run, entry] = dice.weighted(
        entries,
        ([run, { races }]) => ((guide.writes(run) ? WRITE_SHARE : 1) / (1 + races)) ** FAIRNESS,
      )
      const openings = [...entry.openings.values()]
      // Many steps may give one input, and should not crowd out the others.
      const alike = (input: unknown): number =>
        openings.filter((one) => sameValue(one.input, input)).length
      const opening = dice.weighted(openings, ({ moves, input }) => 1 / moves.length / alike(input))
      // A read does most harm when it is handled early and answered late. A write may be slow either way.
      const isLate = entry.races++ % 2 === 1 || !guide.writes(run)
      let moves: Generator<Move, void> | undefined
      return {
        moves: opening.moves,
        tell: (simulation) =>
          (moves ??= race(simulation, opening, isLate)).next().value ?? undefined,
      }
    },
  }
}
