import type { AnyAction, Effect, Progress, WithContext } from '../../index'
import { ask, type Dispatched, type Need } from '../../part'
import { type Cache, dataAction } from '../state/cache'
import {
  callable,
  type Changes,
  type Defined,
  DEFINITION,
  type Edit,
  type ErrorOf,
  flatten,
  type Strategy,
  type Target,
  type ValueOf,
  type WriteDefinition,
} from './definition'
import { cacheIn, watched, type WithCache } from '../state/reading'

/** One way to change the server's data, made by `write`. */
export interface Write<
  Input,
  Value,
  Failure = unknown,
  Context = unknown,
> extends Defined<Context> {
  /**
   * The effect that hands the write to the cache. It is sent even if the caller is removed; the
   * handlers are called only while the caller is there.
   */
  readonly send: <
    Done extends AnyAction = never,
    Failed extends AnyAction = never,
    Progressed extends AnyAction = never,
    Expected = never,
  >(
    input: Input,
    handlers?: {
      readonly then?: (value: Value) => Done
      readonly error?: (error: Failure) => Failed
      readonly progress?: (progress: Progress) => Progressed
    },
  ) => Effect<Dispatched<Done | Failed | Progressed, Expected>>
  /** The inputs of those that the server has yet to answer, oldest first. */
  readonly pending: (data: Cache) => readonly Input[]
  /** The same list, for `reads`. */
  readonly waiting: Need<readonly Input[], WithCache>
}

/** An entry, or a resource for all of its entries. */
export type Stale = Need | Defined<never> | false | null | undefined | readonly Stale[]

export interface WriteOptions<Input, Value, Some> {
  /** For a function that returns a Result: the `Effect` of its strategy. */
  readonly strategy?: Some
  /** What to show until the server answers. A change must do no harm when it is applied twice. */
  readonly optimistic?: (input: Input) => Changes
  /** What the reply confirms: by default, the optimistic changes. */
  readonly confirmed?: (value: Value, input: Input) => Changes
  /** What to read again when it has ended. */
  readonly invalidates?: (input: Input) => Stale
  /**
   * The thing that it changes. Writes with an equal subject are sent in order. By default a write
   * waits for those of its own name, and those whose optimistic changes share a resource with it.
   */
  readonly subject?: (input: Input) => unknown
}

/**
 * Describes a change on the server. List it in `createData`, and return its `send` from `update`.
 * Its function is called as `run(input, { signal, context })`, with the context of the cache and
 * not that of the sender.
 *
 * @example
 * const rename = write('rename', putTitle, {
 *   optimistic: ({ slug, title }) => article.change(slug, (old) => ({ ...old, title })),
 * })
 */
export function write<Returned, Input = void, Context = unknown, Some extends Strategy = never>(
  name: string,
  run: (input: Input, context: WithContext<Context>) => Returned,
  options?: WriteOptions<NoInfer<Input>, ValueOf<Returned, Some>, Some>,
): Write<Input, ValueOf<Returned, Some>, ErrorOf<Returned, Some>, Context> {
  const { strategy, optimistic, confirmed, invalidates, subject } = (options ?? {}) as WriteOptions<
    unknown,
    unknown,
    Strategy
  >
  const definition: WriteDefinition = {
    ...callable(name, run as never, strategy),
    optimistic: (input) => flatten<Edit>(optimistic?.(input)),
    confirmed,
    invalidates: (input) => flatten<Target>(invalidates?.(input)),
    subject,
  }
  const pending = (data: Cache): Input[] =>
    watched(data, name, ({ writes }) =>
      writes.filter((one) => one.name === name).map(({ input }) => input as Input),
    )
  return {
    name,
    [DEFINITION]: definition as object,
    send: (input, { then: done, error: failed, progress } = {}) =>
      ask({
        type: 'data',
        topic: name,
        toAction: (_, ticket) => dataAction({ type: 'write', name, input, ticket }),
        call: { ...definition.call(input), done, failed, progress },
        waits: true,
      }),
    pending,
    waiting: { read: (context) => pending(cacheIn(context)) },
  }
}
