import {
  checkTime,
  DEFINITION,
  type ErrorOf,
  newId,
  type Strategy,
  type ValueOf,
  type Write,
  write,
  type WriteDefinition,
  type WriteOptions,
} from '../data/extension'
import type { Key, WithContext } from '../index'
import { ask } from '../part'
import { offlineAction } from './state'

/** What a durable write's function finds in its context, beside what the app provides. */
export interface Idempotent {
  /** The same on every try of one write, in any tab. The server must apply each key only once. */
  readonly idempotencyKey: string
}

type Ids = Key | false | undefined | readonly (Key | false | undefined)[]

interface OutboxOptions<Input> {
  /** The id of the thing that it makes. */
  readonly creates?: (input: Input) => Ids
  /** The ids of the things that it needs. If the write that `creates` one is refused, so is this. */
  readonly dependsOn?: (input: Input) => Ids
  /** Whether an error means that the write should wait and be tried again. If not, it is a refusal. */
  readonly shouldWait?: (error: unknown) => boolean
  /** The milliseconds that a try may go without progress: 30,000 by default. */
  readonly timeout?: number
  /** It takes the place of the earlier writes of its name and `subject` that have not been sent. */
  readonly replaces?: boolean
}

export interface DurableDefinition extends WriteDefinition, OutboxOptions<unknown> {}

/** A write that goes through the outbox, made by `durable`. */
export interface Durable<Input, Failure = unknown, Context = unknown> extends Write<
  Input,
  void,
  Failure,
  Context
> {
  /** Whether a failure, or a member of `outbox`, is of this write. Its `input` then has its type. */
  readonly owns: <Some extends { readonly name: string; readonly input: unknown }>(
    one: Some,
  ) => one is Some & { readonly input: Input }
}

/**
 * Describes a write that goes through the outbox of `createOfflineData`. It is stored before it is
 * sent, waits while the server cannot be reached, and outlives a reload. Its sender's `then` is
 * called as soon as it is stored, and a refusal goes to the data's `onFailure`.
 *
 * @example
 * const rename = durable('rename', putTitle, {
 *   optimistic: ({ id, title }) => card.change(id, (old) => ({ ...old, title })),
 *   dependsOn: ({ id }) => id,
 * })
 */
export function durable<Returned, Input = void, Context = unknown, Some extends Strategy = never>(
  name: string,
  run: (input: Input, context: WithContext<Context>) => Returned,
  options: WriteOptions<NoInfer<Input>, ValueOf<Returned, Some>, Some> &
    OutboxOptions<NoInfer<Input>> = {},
): Durable<Input, ErrorOf<Returned, Some>, Omit<Context, keyof Idempotent>> {
  const plain = write(name, run, options)
  const { creates, dependsOn, shouldWait, timeout, replaces } = options
  if (timeout !== undefined) checkTime(name, { timeout })
  if (replaces && !options.subject)
    throw new TypeError(`${name} replaces earlier writes, so it needs a subject to know them by.`)
  const definition = {
    ...(plain[DEFINITION] as WriteDefinition),
    creates,
    dependsOn,
    shouldWait,
    timeout,
    replaces,
  }
  return {
    ...plain,
    [DEFINITION]: definition as object,
    owns: (one): one is typeof one & { readonly input: Input } => one.name === name,
    send: (input, { then, error: failed } = {}) =>
      ask({
        type: 'data',
        topic: name,
        toAction: (_, ticket) =>
          offlineAction({ type: 'queued', key: newId(), ticket, name, input }),
        call: { ...definition.call(input), done: then && (() => then()), failed },
        waits: true,
      }),
  }
}
