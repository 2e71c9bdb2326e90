import { isHttpError } from '../../effects/http/index'
import {
  DEFINITION,
  type ErrorOf,
  type Strategy,
  type ValueOf,
  type WriteDefinition,
} from '../data/definition'
import { newId } from '../data/new-id'
import { type Write, write, type WriteOptions } from '../data/write'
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
  /** Whether an error means that the write should wait and be tried again. Any other is a refusal. */
  readonly shouldWait?: (error: unknown) => boolean
}

export interface DurableDefinition extends WriteDefinition, OutboxOptions<unknown> {}

/** These statuses say nothing against the write itself. After a 401 the user may sign in again. */
const PASSING = [401, 408, 425, 429]

/** Whether the server was out of reach, or out of order. */
export const isOutage = (error: unknown): boolean =>
  isHttpError(error) && (error.kind === 'status' ? error.status >= 500 : error.kind !== 'body')

const isPassing = (error: unknown): boolean =>
  isOutage(error) ||
  (isHttpError(error) && error.kind === 'status' && PASSING.includes(error.status))

export const shouldWait = (
  { shouldWait = isPassing }: DurableDefinition,
  error: unknown,
): boolean => shouldWait(error)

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
): Write<Input, void, ErrorOf<Returned, Some>, Omit<Context, keyof Idempotent>> {
  const plain = write(name, run, options)
  const { creates, dependsOn, shouldWait } = options
  const definition = { ...(plain[DEFINITION] as WriteDefinition), creates, dependsOn, shouldWait }
  return {
    ...plain,
    [DEFINITION]: definition as object,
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
