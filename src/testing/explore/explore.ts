import * as fc from 'fast-check'
import type { EffectFunction } from '../../history/describe-effect'
import { messageOf, printBriefly } from '../../history/print-value'
import type { AnyAction } from '../../program/effect'
import { shorten } from './shorten'
import type { TestedProgram } from '../program/simulation'
import {
  type Move,
  type Options,
  play,
  printMove,
  type Rules,
  type StoryContext,
  type Violation,
} from './story'
import type { Outcome } from '../program/test-program'

/** What `explore` may do to a program, and what must stay true. */
export interface ExploreOptions<State, Action, Runs extends readonly EffectFunction[]> {
  /** What a person might send at any moment. */
  readonly actions: readonly Action[] | fc.Arbitrary<Action>
  /** For each effect function, the values it might give for an input. An `Error` rejects. */
  readonly outcomes?: {
    readonly [Index in keyof Runs]: readonly [
      run: Runs[Index],
      values: NoInfer<
        (input: Parameters<Runs[Index]>[0]) => readonly (Outcome<Runs[Index]> | Error)[]
      >,
    ]
  }
  /** Checked at the start and after every step. It fails by returning false or by throwing. */
  readonly invariant: (state: State, context: StoryContext<Action>) => boolean | void
  /** Repeats an earlier search. By default fast-check picks one. */
  readonly seed?: number
  /** How many stories to try: 1,000 by default. */
  readonly stories?: number
  /** The length of each story: 20 by default. */
  readonly steps?: number
}

/** The dice of one step. They get their meaning from what is possible at that moment. */
type Roll<Action> = readonly [kind: number, pick: number, action: Action]

function choose<Action>(
  [kind, pick, action]: Roll<Action>,
  { blocked, calls, repliesTo, waits }: Options<Action>,
): Move<Action> {
  if (calls.length && (blocked || kind % 5 >= 3)) {
    const replies = repliesTo(calls[pick % calls.length])
    return replies[Math.floor(pick / calls.length) % replies.length]
  }
  if (waits.length && kind % 5 >= 2) return waits[pick % 4 ? 0 : waits.length - 1]
  return { type: 'send', action }
}

function report({ moves, state, culprit, thrown }: Violation<unknown>, seed: number): Error {
  const what = culprit === 'program' ? 'The program threw' : 'The invariant failed'
  const when = moves.length
    ? `after ${moves.length} step${moves.length > 1 ? 's' : ''}`
    : 'at the start'
  const lines = [
    `${what} ${when} (seed ${seed})${thrown ? `: ${messageOf(thrown.error)}` : '.'}`,
    '',
    '  const app = testProgram(program)',
    ...moves.map((move) => `  ${printMove(move)}`),
    '',
    `The state is then ${printBriefly(state, 2000)}`,
  ]
  return new Error(lines.join('\n'), thrown && { cause: thrown.error })
}

/**
 * Tries orders of actions, replies, failures and time. If the invariant fails or the program
 * throws, it throws the shortest such story it can find, as `testProgram` calls.
 *
 * @example
 * explore(program, {
 *   actions: [{ type: 'typed', text: 'a' }, { type: 'typed', text: 'ab' }],
 *   outcomes: [[search, (text) => [`hits for ${text}`]]],
 *   invariant: (state, { pending }) => pending.length > 0 || state.hits === `hits for ${state.text}`,
 * })
 */
export function explore<
  State,
  Action extends AnyAction,
  const Runs extends readonly EffectFunction[] = [],
>(
  program: TestedProgram<State, Action>,
  options: ExploreOptions<NoInfer<State>, NoInfer<Action>, Runs>,
): void {
  const { actions, outcomes = [], invariant, seed, stories = 1000, steps = 20 } = options
  const list = Array.isArray(actions) ? (actions as readonly Action[]) : undefined
  if (list ? !list.length : !(actions as fc.Arbitrary<Action> | undefined)?.generate) {
    throw new TypeError('explore needs actions: a list of one or more, or a fast-check Arbitrary.')
  }
  if (typeof invariant !== 'function') {
    throw new TypeError(
      'explore needs an invariant: a function that says whether a state is right.',
    )
  }
  for (const [name, count] of Object.entries({ stories, steps })) {
    if (!Number.isInteger(count) || count < 1) {
      throw new RangeError(`${name} must be a whole number from 1, and is ${printBriefly(count)}.`)
    }
  }

  const rules: Rules<State, Action> = {
    program,
    invariant,
    outcomes: new Map(outcomes as Iterable<[EffectFunction, () => unknown[]]>),
  }
  const tell = (rolls: readonly Roll<Action>[]): Violation<Action> | undefined =>
    play(rules, (possible, step) => rolls[step] && choose(rolls[step], possible))

  // Only an Arbitrary's actions are worth fast-check's shrinking: `shorten` does the rest.
  const dice = (max: number): fc.Arbitrary<number> => fc.noShrink(fc.noBias(fc.nat(max)))
  const action = list ? dice(list.length - 1).map((index) => list[index]) : actions
  const roll = fc.tuple(dice(4), dice(2 ** 20), action as fc.Arbitrary<Action>)
  const story = fc.array(roll, { minLength: steps, maxLength: steps })
  const result = fc.check(
    fc.property(story, (rolls) => !tell(rolls)),
    { numRuns: stories, ...(seed !== undefined && { seed }) },
  )
  if (!result.counterexample) return

  // A mistake in the options is thrown from here.
  const violation = tell(result.counterexample[0])
  if (!violation) {
    throw new Error(
      `A story failed once and passed when told again (seed ${result.seed}). Make init, update, outcomes and the invariant pure: no clock, random number or outer variable.`,
    )
  }
  throw report(shorten(rules, violation, list), result.seed)
}
