import type { EffectFunction } from '../../../history/describe-effect'
import { sameValue } from '../../../program/same-value'
import { type Move, printMove } from '../../program/moves'
import { callAddress } from '../../program/pending'
import type { Random } from '../../program/random'
import type { Tab } from '../../program/state'
import type { WaitingCall } from '../../program/virtual-world'
import type { Candidate } from '../moves/candidate'
import { candidatesOf, isServed, movesFor, samePosition } from '../moves/candidates'
import type { SearchConfig } from '../options'
import type { MoveSource } from '../play/play'
import { maxLengthOf } from './frontier'
import type { Guide, Taken } from './guide'

/** A story so far, whose last step has just called `run`. */
export interface RacePrefix {
  readonly moves: readonly Move[]
  readonly last: Taken
  readonly run: EffectFunction
  readonly input: unknown
}

export interface Races {
  readonly note: (prefix: RacePrefix) => void
  /** The moves of a prefix, and the source of the race that follows them. */
  readonly next: () =>
    { readonly moves: readonly Move[]; readonly nextMove: MoveSource } | undefined
}

/** How much a step is worth trying while a call is held back, by what it is known to do. */
const PRIORITY = {
  /**
   * It calls the same function, so the two answers can arrive out of order. This is the commonest
   * race.
   */
  sameCall: 4,
  /** A second click, a refresh on focus and Back are what people do while they wait. */
  impatient: 3,
  /** One of the two writes, so the other may see the server before or after it. */
  clashing: 1,
  /** Two reads, or a step that calls nothing, seldom affect each other. */
  unrelated: 0.4,
}

/** How many steps are taken while the call is held. Nearly every race needs only one. */
const COMPETING_STEPS = [1, 1, 2]
/**
 * The probability that a held read competes with a call of the same function with another input.
 */
const OTHER_INPUT = 0.4
/**
 * The probability of picking the first control of a list, which is likeliest to concern the held
 * call's data.
 */
const FIRST_OF_LIST = 0.5
/** The probability that the held call succeeds. The other races test its rollback. */
const ENDS_WELL = 0.8
/** A write gets more races than a read, as it can be slow both on its way there and on its way back. */
const WRITE_SHARE = 1.5
/** With so steep a power, the function that has had the fewest races nearly always gets the next. */
const FAIRNESS = 4

/** What is known of one function: the shortest story for each step that calls it, and its races so far. */
interface Entry {
  readonly prefixes: Map<string, RacePrefix>
  /** The last input that each step has given it, on whatever page. */
  readonly inputs: Map<string, unknown>
  readonly tried: Map<string, number>
  races: number
}

/**
 * Generates short stories that go straight to a call, hold it back, and take a step meanwhile.
 * Steps that make the same calls count as one kind, so a few hundred stories pair each call with
 * each kind of step. Random walks leave that to chance.
 */
export function createRaces(config: SearchConfig, random: Random, guide: Guide): Races {
  const known = new Map<EffectFunction, Entry>()

  /**
   * Picks the step that has been tried least against this call, weighted by how likely they are to
   * conflict.
   */
  function competingMove(
    tab: Tab,
    { last, run }: RacePrefix,
    available: readonly Candidate[],
    phase: string,
  ): Move | undefined {
    const { tried } = known.get(run)!
    // A reload ends a read, and leaves nothing to race.
    const candidates = available.filter(
      ({ category }) => category !== 'reload' || guide.writes(run),
    )
    const again = guide.writes(run) && samePosition(last, candidates)
    const describe = ({ category }: Candidate): [kind: string, priority: number] => {
      const calls = guide.callsOf(tab, category)
      if (/^(again|refocus|back)$/.test(category)) return [category, PRIORITY.impatient]
      if (!calls?.length) return [`${calls}`, PRIORITY.unrelated]
      const clashes = guide.writes(run) || calls.some(guide.writes)
      return [
        `${calls.map(({ name }) => name).sort()}`,
        calls.includes(run) ? PRIORITY.sameCall : clashes ? PRIORITY.clashing : PRIORITY.unrelated,
      ]
    }
    const count = (key: string): number => tried.get(`${phase} ${key}`) ?? 0
    const [best] = [...candidates, ...(again ? [{ category: 'again', moves: [again] }] : [])]
      .map((candidate) => {
        const [kind, priority] = describe(candidate)
        // The random part breaks ties. With 0.5 added it averages 1, so an untried step is ranked
        // by its priority.
        const cost =
          (count(kind) + 0.5 + random.next()) / priority + count(`by ${candidate.category}`)
        return { candidate, kind, cost }
      })
      .sort((a, b) => a.cost - b.cost)
    if (!best) return
    for (const key of [best.kind, `by ${best.candidate.category}`])
      tried.set(`${phase} ${key}`, count(key) + 1)
    return random.chance(FIRST_OF_LIST)
      ? best.candidate.moves[0]
      : random.pick(best.candidate.moves)
  }

  /**
   * Picks a step that calls the same function with another input, so that the answers can arrive
   * out of order.
   */
  function otherInput(
    { run, input }: RacePrefix,
    candidates: readonly Candidate[],
  ): Move | undefined {
    const { inputs } = known.get(run)!
    const others = candidates
      .flatMap((candidate) => candidate.moves)
      .filter((move) => {
        const step = printMove(move)
        return inputs.has(step) && !sameValue(inputs.get(step), input)
      })
    return others.length ? random.pick(others) : undefined
  }

  function* race(tab: Tab, prefix: RacePrefix, isLate: boolean): Generator<Move, void> {
    const { world } = tab
    const held = world.calls.findLast(({ call }) => call.run === prefix.run)
    if (!held) return
    const serves = (one: WaitingCall): boolean => isServed(config, tab, one)
    if (isLate && serves(held)) yield { type: 'handle', ...callAddress(world, held) }

    for (let steps = random.pick(COMPETING_STEPS); ; steps--) {
      if (tab.cancelledBeforeReload.includes(held) && serves(held) && !held.reply)
        yield { type: 'handle', ...callAddress(world, held) }
      const others = world.calls.filter((one) => one !== held)
      const isHeld = world.calls.includes(held)
      if (others.length && others.every(serves) && (!isHeld || callAddress(world, held).isOldest))
        yield { type: 'settle', except: isHeld ? held.call.run : undefined }
      else
        for (const other of others) {
          if (world.calls.includes(other)) yield movesFor(config, tab, other)[0]
        }
      if (!steps) break
      const candidates = candidatesOf(config, tab, prefix.moves.length + 1)
      const variant =
        !guide.writes(prefix.run) && random.chance(OTHER_INPUT) && otherInput(prefix, candidates)
      if (variant) steps = 1
      const move = variant || competingMove(tab, prefix, candidates, `${isLate} ${steps}`)
      if (!move) break
      yield move
    }
    const isThere = world.calls.includes(held) || (serves(held) && world.cancelled.includes(held))
    const outcomes = isThere ? movesFor(config, tab, held) : []
    if (!outcomes.length) return
    const failures = outcomes.filter(({ type }) => type === 'fail')
    if (random.chance(ENDS_WELL)) yield outcomes[0]
    else yield failures.length > 1 ? random.pick(failures) : outcomes.at(-1)!
  }

  return {
    note(prefix) {
      const { moves, last, run, input } = prefix
      const entry = known.get(run) ?? {
        prefixes: new Map(),
        inputs: new Map(),
        tried: new Map(),
        races: 0,
      }
      known.set(run, entry)
      if (/^(click|type|submit|send)$/.test(last.move.type))
        entry.inputs.set(printMove(last.move), input)
      if (moves.length <= (entry.prefixes.get(last.key)?.moves.length ?? maxLengthOf(config) - 1))
        entry.prefixes.set(last.key, { ...prefix, moves: [...moves] })
    },

    next() {
      const entries = [...known].filter(([, { prefixes }]) => prefixes.size)
      if (!entries.length) return
      const [run, entry] = random.weighted(
        entries,
        ([run, { races }]) => ((guide.writes(run) ? WRITE_SHARE : 1) / (1 + races)) ** FAIRNESS,
      )
      const prefixes = [...entry.prefixes.values()]
      // Many steps may give one input, and should not crowd out the others.
      const alike = (input: unknown): number =>
        prefixes.filter((one) => sameValue(one.input, input)).length
      const prefix = random.weighted(
        prefixes,
        ({ moves, input }) => 1 / moves.length / alike(input),
      )
      // A read does most harm when it is handled early and answered late. A write may be slow either way.
      const isLate = entry.races++ % 2 === 1 || !guide.writes(run)
      let moves: Generator<Move, void> | undefined
      return {
        moves: prefix.moves,
        nextMove: (tab) => (moves ??= race(tab, prefix, isLate)).next().value ?? undefined,
      }
    },
  }
}
