import { type EffectFunction, functionName } from '../../history/describe-effect'
import { printBriefly, printValue } from '../../history/print-value'
import { type Call, combinators } from '../../program/effect'
import { sameValue } from '../../program/same-value'
import { simulate, type Simulation, type TestedProgram } from '../program/simulation'
import type { PendingCall } from '../program/test-program'
import type { WaitingCall } from '../program/virtual-world'

/** What an invariant knows besides the state. */
export interface StoryContext<Action> {
  /** The effects in flight: the calls, then each delay as `{ run: Effect.delay, input: ms }`. */
  readonly pending: readonly PendingCall[]
  /** Every action that has reached `update`. */
  readonly actions: readonly Action[]
}

export interface Rules<State, Action> {
  readonly program: TestedProgram<State, Action>
  readonly outcomes: ReadonlyMap<EffectFunction, (input: never) => readonly unknown[]>
  readonly invariant: (state: State, context: StoryContext<Action>) => boolean | void
}

/** One line of a story. A call is known by its function, its input and its place among its twins. */
export type Move<Action> =
  | { readonly type: 'send'; readonly action: Action }
  | { readonly type: 'advance'; readonly ms: number }
  | {
      readonly type: 'settle'
      readonly run: EffectFunction
      readonly input: unknown
      readonly index: number
      readonly value: unknown
      /** Whether `testProgram` would pick this call unasked. */
      readonly oldest: boolean
    }

export interface Violation<Action> {
  readonly moves: readonly Move<Action>[]
  readonly state: unknown
  readonly culprit: 'invariant' | 'program'
  /** Present if the culprit threw. */
  readonly thrown?: { readonly error: unknown }
}

/** What can happen next, apart from an action. */
export interface Options<Action> {
  /** A synchronous function is running, so nothing else can come first. */
  readonly blocked: boolean
  readonly calls: readonly WaitingCall[]
  readonly repliesTo: (waiting: WaitingCall) => Move<Action>[]
  readonly waits: readonly Move<Action>[]
}

function outcomesOf<State, Action>(rules: Rules<State, Action>, call: Call): readonly unknown[] {
  const name = functionName(call.run)
  const list = rules.outcomes.get(call.run)
  if (!list) {
    // Nothing reads the value of such a call.
    if (!call.done && !call.reader) return [undefined]
    throw new Error(
      `The program called ${name}, and explore does not know what it may give. Add [${name}, (input) => [value]] to outcomes.`,
    )
  }
  const values = list(call.input as never)
  if (Array.isArray(values) && values.length) return values
  throw new TypeError(
    `The outcomes of ${name} for ${printBriefly(call.input)} are ${printBriefly(values)}. Return a list of one or more values.`,
  )
}

function optionsOf<State, Action>(
  rules: Rules<State, Action>,
  { world }: Simulation<State, Action>,
): Options<Action> {
  const running = world.calls.find(({ call }) => call.type === 'func')
  const gap = world.timers.length && !running ? world.timers[0].due - world.now() : -1
  return {
    blocked: !!running,
    calls: running ? [running] : world.calls,
    repliesTo(waiting) {
      const { run, input } = waiting.call
      const calls = world.calls.filter(({ call }) => call.run === run)
      const index = calls.filter(({ call }) => sameValue(call.input, input)).indexOf(waiting)
      const oldest = calls[0] === waiting
      return outcomesOf(rules, waiting.call).map((value) => ({
        type: 'settle',
        run,
        input,
        index,
        value,
        oldest,
      }))
    },
    // Stopping just short of a timer lets a later, shorter delay end after it.
    waits: (gap < 0 ? [] : gap > 1 ? [gap, gap - 1] : [gap]).map((ms) => ({ type: 'advance', ms })),
  }
}

function apply<State, Action>(
  { store, world }: Simulation<State, Action>,
  move: Move<Action>,
): void {
  if (move.type === 'send') return store.dispatch(move.action)
  if (move.type === 'advance') return world.advance(move.ms)
  const twins = world.calls.filter(
    ({ call }) => call.run === move.run && sameValue(call.input, move.input),
  )
  twins[move.index].settle(!(move.value instanceof Error), move.value)
}

/** Starts the program afresh and makes moves until `next` has none, or something goes wrong. */
export function play<State, Action>(
  rules: Rules<State, Action>,
  next: (options: Options<Action>, step: number) => Move<Action> | undefined,
): Violation<Action> | undefined {
  const simulation = simulate(rules.program, [])
  const { store, world, actions, perform } = simulation
  const moves: Move<Action>[] = []
  const blame = (
    culprit: 'invariant' | 'program',
    thrown?: { error: unknown },
  ): Violation<Action> => ({
    moves,
    state: store.getState(),
    culprit,
    thrown,
  })

  for (;;) {
    const options = optionsOf(rules, simulation)
    if (!options.blocked) {
      const pending: PendingCall[] = world.calls.map(({ call: { run, input } }) => ({ run, input }))
      for (const { repeats, ms } of world.timers) {
        if (!repeats) pending.push({ run: combinators.delay, input: ms })
      }
      let verdict: unknown
      try {
        verdict = rules.invariant(store.getState(), { pending, actions })
      } catch (error) {
        return blame('invariant', { error })
      }
      if (verdict instanceof Promise) {
        throw new TypeError(
          'The invariant returned a promise. Stories are synchronous: remove async.',
        )
      }
      if (!verdict && verdict !== undefined) return blame('invariant')
    }

    const move = next(options, moves.length)
    if (!move) return
    moves.push(move)
    try {
      perform(() => apply(simulation, move))
    } catch (error) {
      return blame('program', { error })
    }
  }
}

/** The move as a line of a `testProgram` test. */
export function printMove(move: Move<unknown>): string {
  if (move.type === 'send') return `app.send(${printValue(move.action)})`
  if (move.type === 'advance') return `app.advance(${move.ms})`
  const { run, input, index, value, oldest } = move
  const which = oldest ? [] : [index ? { input, index } : { input }]
  const args = [run, value, ...which].map((arg) => printValue(arg))
  return `app.${value instanceof Error ? 'reject' : 'resolve'}(${args.join(', ')})`
}
