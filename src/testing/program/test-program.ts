import { type EffectFunction, functionName } from '../../history/describe-effect'
import { printBriefly } from '../../history/print-value'
import type { AnyAction, Key } from '../../program/effect'
import { sameValue } from '../../program/same-value'
import { simulate, type TestedProgram } from './simulation'
import type { Listener, WaitingCall } from './virtual-world'

/** A call that an effect asked for, and that has not been settled. */
export interface PendingCall {
  readonly run: EffectFunction
  readonly input: unknown
}

/** What an effect function gives in the end: its promise or TaskEither is opened. */
export type Outcome<Run extends EffectFunction> =
  ReturnType<Run> extends () => infer Inner
    ? Awaited<Inner> extends { readonly _tag: 'Left' | 'Right' }
      ? Awaited<Inner>
      : ReturnType<Run>
    : Awaited<ReturnType<Run>>

/** Picks among several calls of one function, or subscriptions with one key. */
interface Which<Input> {
  /** Only those whose input has this value. */
  readonly input?: Input
  /** How many older ones to pass over. */
  readonly index?: number
}

/** A program whose outside world is played by the test. Its methods work unbound. */
export interface TestProgram<State, Action> {
  readonly state: State
  /** Every action that reached `update`, in order. */
  readonly actions: readonly Action[]
  /** The calls that wait for `resolve` or `reject`, oldest first. A cancelled call leaves the list. */
  readonly pending: readonly PendingCall[]
  /** The running subscriptions, oldest first. `scope` is there only inside a scope or a child. */
  readonly subscriptions: readonly {
    readonly key: Key
    readonly input: unknown
    readonly scope?: readonly Key[]
  }[]
  /** Dispatches an action. */
  readonly send: (action: Action) => void
  /** Gives the oldest pending call of `run` its value: a Result, under the Result strategies. */
  readonly resolve: <Run extends EffectFunction>(
    run: Run,
    value: Outcome<Run>,
    which?: Which<Parameters<Run>[0]>,
  ) => void
  /** Makes the oldest pending call of `run` throw. */
  readonly reject: <Run extends EffectFunction>(
    run: Run,
    error: unknown,
    which?: Which<Parameters<Run>[0]>,
  ) => void
  /** Acts as the oldest subscription with this key: `value` is what its `start` would dispatch. */
  readonly emit: (key: Key, value: unknown, which?: Which<unknown>) => void
  /** Moves the clock, which starts at 0. Delays end and `Sub.every` ticks, in order. */
  readonly advance: (ms: number) => void
  /** Stops the program. Throws, naming them, if calls or delays are still pending. */
  readonly finish: () => void
}

const printCall = (name: string, input: unknown): string =>
  `${name}(${input === undefined ? '' : printBriefly(input)})`

const printList = (title: string, lines: readonly string[]): string =>
  lines.length ? [`${title}:`, ...lines].join('\n  ') : `${title}: none.`

function pick<Member>(
  members: readonly Member[],
  inputOf: (member: Member) => unknown,
  which: Which<unknown>,
): Member | undefined {
  const fits = (member: Member): boolean =>
    !('input' in which) || sameValue(inputOf(member), which.input)
  return members.filter(fits)[which.index ?? 0]
}

const printWhich = (which: Which<unknown>): string =>
  ('input' in which ? ` with the input ${printBriefly(which.input)}` : '') +
  (which.index ? ` at index ${which.index}` : '')

/**
 * Runs a program in the real store, with a virtual clock and without calling any effect function or
 * starting any subscription. `args` go to `init`. An error in the program is thrown by the method
 * that caused it.
 *
 * @example
 * const app = testProgram({ init, update })
 * app.send({ type: 'opened', id: 7 })
 * app.resolve(loadUser, { name: 'Ada' })
 * app.finish()
 */
export function testProgram<State, Action extends AnyAction, Args extends readonly unknown[] = []>(
  program: TestedProgram<State, Action, Args>,
  ...args: NoInfer<Args>
): TestProgram<State, Action> {
  const { store, world, actions, perform } = simulate<State, Action, Args>(program, args)
  let finished = false

  const act = (work: () => void): void => {
    if (finished) throw new Error('This program has finished. Start another with testProgram.')
    perform(work)
  }

  const outstanding = (): string[] => [
    ...world.calls.map(({ call }) => printCall(functionName(call.run), call.input)),
    ...world.timers
      .filter(({ repeats }) => !repeats)
      .map(({ ms, due }) => `a delay of ${ms} ms, which advance(${due - world.now()}) ends`),
  ]

  const findCall = (run: EffectFunction, which: Which<unknown> = {}): WaitingCall => {
    if (typeof run !== 'function') {
      throw new TypeError(
        `Expected the function that the effect calls, and got ${printBriefly(run)}.`,
      )
    }
    const calls = world.calls.filter(({ call }) => call.run === run)
    const found = pick(calls, ({ call }) => call.input, which)
    if (found) return found
    const namesake = !calls.length && world.calls.some(({ call }) => call.run.name === run.name)
    const hint = namesake
      ? '\nOne has the same name but is another function. Define it once, outside update, and give it its argument as input.'
      : ''
    throw new Error(
      `Expected a pending call of ${functionName(run)}${printWhich(which)}.\n${printList('Pending', outstanding())}${hint}`,
    )
  }

  const findListener = (key: Key, which: Which<unknown> = {}): Listener => {
    const listeners = world.listeners.filter(({ source }) => source.key === key)
    const found = pick(listeners, ({ source }) => source.input, which)
    if (found) return found
    const running = world.listeners.map(({ source }) => printCall(String(source.key), source.input))
    throw new Error(
      `Expected a subscription with the key ${printBriefly(key)}${printWhich(which)}.\n${printList('Running', running)}`,
    )
  }

  return {
    get state() {
      return store.getState()
    },
    get actions() {
      return [...actions]
    },
    get pending() {
      return world.calls.map(({ call: { run, input } }) => ({ run, input }))
    },
    get subscriptions() {
      return world.listeners.map(({ source: { key, input, scopes } }) =>
        scopes.length ? { key, input, scope: scopes } : { key, input },
      )
    },
    send: (action) => act(() => store.dispatch(action)),
    resolve: (run, value, which) => act(() => findCall(run, which).settle(true, value)),
    reject: (run, error, which) => act(() => findCall(run, which).settle(false, error)),
    emit: (key, value, which) => act(() => findListener(key, which).emit(value)),
    advance(ms) {
      if (!Number.isFinite(ms) || ms < 0) {
        throw new RangeError(`advance takes 0 or more milliseconds, and got ${printBriefly(ms)}.`)
      }
      act(() => world.advance(ms))
    },
    finish() {
      const left = outstanding()
      if (left.length) {
        throw new Error(`Expected every effect to have ended.\n${printList('Pending', left)}`)
      }
      finished = true
      perform(store.stop)
    },
  }
}
