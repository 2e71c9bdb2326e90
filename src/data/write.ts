import type { Need } from '../program/children/parent'
import type { AnyAction, Dispatched, Effect, Progress, WithContext } from '../program/effect'
import type { Cache } from './cache'
import { ask } from './commands'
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
import { idOf } from './key'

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
}

/** An entry, or a resource for all of its entries. */
type Stale = Need | Defined<never> | false | null | undefined | readonly Stale[]

interface WriteOptions<Input, Value, Some> {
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
 * Describes a change on the server. Its function is called as `run(input, { signal, context })`.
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
): Write<Input, ValueOf<Returned, Some>, ErrorOf<Returned, Some>, Context>
export function write(
  name: string,
  run: (input: unknown, context: never) => unknown,
  options: WriteOptions<unknown, unknown, Strategy> = {},
): Write<unknown, unknown> {
  const { confirmed, invalidates, subject } = options
  const optimistic = (input: unknown): Edit[] => flatten(options.optimistic?.(input))
  const definition: WriteDefinition = {
    ...callable(name, run as never, options.strategy),
    optimistic,
    confirmed: (value, input) => (confirmed ? flatten(confirmed(value, input)) : optimistic(input)),
    invalidates: (input) => flatten<Target>(invalidates?.(input)),
    subjects: (input) =>
      subject
        ? [idOf('subject', subject(input))]
        : [...new Set([name, ...optimistic(input).map((edit) => edit.name)])],
  }
  return {
    name,
    [DEFINITION]: definition as object,
    send: (input, handlers = {}) => ask(name, definition.call(input), handlers),
    pending: ({ writes }) => writes.filter((one) => one.name === name).map(({ input }) => input),
  }
}
