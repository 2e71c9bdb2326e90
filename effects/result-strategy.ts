import { checkRun } from '../src/program/checks'
import {
  type AnyAction,
  type Call,
  type Combinators,
  combinators,
  type Dispatched,
  type Effect,
  type EffectContext,
  type InputOf,
  type Progress,
  type ResultReader,
} from '../src/program/effect'
import type { Having, UnlessInputIsMissing } from './mistakes'

/** `failure` is required, unless the error type is `never`: then it is forbidden. */
type FailureHandler<Failure, Failed> = {
  readonly failure?: (error: Failure) => Failed
} & ([Failure] extends [never] ? { readonly failure?: never } : { readonly failure: unknown })

/** What the Result in `Returned` holds in a field. It may be inside a promise, or a task. */
export type Held<Returned, Field extends string> = Extract<
  Awaited<Returned extends () => infer Inner ? Inner : Returned>,
  Record<Field, unknown>
>[Field]

/** A strategy whose functions give `Some` Result, with its two sides in these fields. */
export interface ResultStrategy<
  Some,
  Success extends string,
  Failure extends string,
> extends Combinators {
  /**
   * An effect that dispatches `action`, or calls `result(input, { signal })` and dispatches what a
   * handler makes of the Result. `failure` is required unless the error type is `never`. An
   * exception is not a failure: it goes to the program's `onError`.
   */
  readonly from: <
    Action extends AnyAction = never,
    Returned extends Some = Some,
    Input = unknown,
    Done extends AnyAction = Action,
    Failed extends AnyAction = Action,
    Progressed extends AnyAction = Action,
    Expected = never,
    Fields extends PropertyKey = PropertyKey,
  >(
    this: NoInfer<UnlessInputIsMissing<Fields, Input>>,
    options: Having<Fields> &
      (
        | { readonly action: Action }
        | ({
            readonly result: (input: Input, context: EffectContext) => Returned
            readonly success?: (value: Held<Returned, Success>) => Done
            readonly progress?: (progress: Progress) => Progressed
          } & FailureHandler<Held<Returned, Failure>, Failed> &
            InputOf<Input>)
      ),
  ) => Effect<Dispatched<Action | Done | Failed | Progressed, Expected>>
}

interface Options {
  readonly action?: unknown
  readonly result: Call['run']
  readonly input?: unknown
  readonly success?: Call['done']
  readonly failure?: Call['failed']
  readonly progress?: Call['progress']
}

/** The `Effect` object of a strategy whose functions return their errors. */
export function createResultStrategy<Some, Success extends string, Failure extends string>(
  reader: ResultReader,
): ResultStrategy<Some, Success, Failure> {
  const from = (options: Options): Effect<unknown> => {
    if ('action' in options) return [{ type: 'action', action: options.action }]
    const { result: run, input, success: done, failure: failed, progress } = options
    if (process.env.NODE_ENV !== 'production') checkRun(run, 'result')
    return [{ type: 'result', run, input, done, failed, progress, reader }]
  }
  return { ...combinators, from } as ResultStrategy<Some, Success, Failure>
}
