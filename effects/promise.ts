import { checkRun } from '../src/program/checks'
import {
  type AnyAction,
  type Call,
  type Combinators,
  combinators,
  type Effect as EffectData,
  type EffectContext,
  type Dispatched,
  type InputOf,
  type Progress,
} from '../src/program/effect'
import type { Having, UnlessInputIsMissing } from './mistakes'

/**
 * Work that `init` or `update` asks for, as plain data. It may dispatch an `Action`, and tell an
 * ancestor a `Message`.
 */
export type Effect<Action, Message = never> = EffectData<Action, Message>

/** A union would let one form have the fields of another, which it then ignores. */
type Without<Field extends string> = { readonly [Name in Field]?: never }

/** The type of `this`: a sentence if these fields do not go together. */
type UnlessMistaken<Fields, Input, Promised> = PropertyKey extends Fields
  ? unknown
  : 'func' | 'promise' extends Fields
    ? unknown
    : 'promise' | 'done' extends Fields
      ? 'then' extends Fields
        ? unknown
        : 'The handler of a promise is then, and not done'
      : 'func' | 'then' extends Fields
        ? 'done' extends Fields
          ? unknown
          : 'The handler of a func is done, and not then'
        : [Promised] extends [never]
          ? UnlessInputIsMissing<Fields, Input>
          : [Extract<Fields, 'done' | 'error'>] extends [never]
            ? UnlessInputIsMissing<Fields, Input>
            : 'An async function goes in promise, with then, and not in func'

interface PromiseStrategy extends Combinators {
  /**
   * An effect that dispatches `action`, or calls `func` (synchronous) or `promise` with
   * `(input, { signal })` and dispatches what a handler makes of the outcome. A failure without an
   * `error` handler goes to the program's `onError`.
   *
   * @example
   * Effect.from({ promise: loadUser, input: 7, then: (user) => ({ type: 'loaded', user }) })
   */
  readonly from: <
    Action extends AnyAction = never,
    Value = unknown,
    Input = unknown,
    Done extends AnyAction = Action,
    Failed extends AnyAction = Action,
    Progressed extends AnyAction = Action,
    Expected = never,
    Fields extends PropertyKey = PropertyKey,
    Promised = never,
    Started = never,
  >(
    this: NoInfer<
      [Started] extends [never]
        ? UnlessMistaken<Fields, Input, Promised>
        : 'Give promise the function, and its argument as input. This promise has started already'
    >,
    options: Having<Fields, { readonly promise?: PromiseLike<Started> }> &
      (
        | ({ readonly action: Action } & Without<'func' | 'promise'>)
        | ({
            readonly func: (input: Input, context: EffectContext) => Value | PromiseLike<Promised>
            readonly done?: (value: Value) => Done
            readonly error?: (error: unknown) => Failed
          } & InputOf<Input> &
            Without<'then'>)
        | ({
            readonly promise: (input: Input, context: EffectContext) => PromiseLike<Value>
            readonly then?: (value: Value) => Done
            readonly error?: (error: unknown) => Failed
            readonly progress?: (progress: Progress) => Progressed
          } & InputOf<Input> &
            Without<'done'>)
      ),
  ) => Effect<Dispatched<Action | Done | Failed | Progressed, Expected>>
}

interface Options {
  readonly action?: unknown
  readonly func?: Call['run']
  readonly promise?: Call['run']
  readonly input?: unknown
  readonly done?: Call['done']
  readonly then?: Call['done']
  readonly error?: Call['failed']
  readonly progress?: Call['progress']
}

function from(options: Options): Effect<unknown> {
  if ('action' in options) return [{ type: 'action', action: options.action }]
  const { func, promise, input, done, then, error, progress } = options
  const run = (func ?? promise)!
  if (process.env.NODE_ENV !== 'production') checkRun(run, 'func or promise')
  return [
    {
      type: func ? 'func' : 'promise',
      run,
      input,
      done: func ? done : then,
      failed: error,
      progress,
    },
  ]
}

/** Builds effects from actions, functions and promises. */
export const Effect = /* @__PURE__ */ Object.assign({ from }, combinators) as PromiseStrategy
