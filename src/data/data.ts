import type { AnyAction, Effect } from '../index'
import { ask, type Embed, embedPart } from '../part'
import { type Cache, type DataAction, dataAction, EMPTY } from './state/cache'
import {
  type Changes,
  type Defined,
  DEFINITION,
  type Definition,
  type Edit,
  flatten,
} from './definitions/definition'
import { definitionOf, draftOf } from './state/draft'
import { confirm } from './writes/edits'
import { createPart, type DataPart } from './part'
import { serve } from './reads/serve'
import type { Failure, Settings } from './steps'

/** The server's data of an app, made by `createData`. List it in the `parts` of `compose`. */
export interface Data<Context, Action = never> {
  /** A cache with nothing in it but what these `set` changes give. */
  readonly init: (...changes: Changes[]) => Cache
  readonly part: DataPart<Context, Action>
  /** The resources, writes and events that it was made from. */
  readonly definitions: object
  /**
   * Returns a parent that keeps the cache in `data`, with the data built in.
   *
   * @deprecated List the data in the `parts` of `compose`.
   */
  readonly embed: Embed<{ readonly data: Cache }, DataAction | Action, Context, never>
}

export interface DataOptions<Context, Action> {
  /** Whose data it is. When that changes, the data is dropped, with the replies on their way. */
  readonly userOf?: (context: Context) => unknown
  /**
   * Makes the parent's action for every failure. Without it, a failed write that has no `error`
   * handler is reported to the program's `onError`.
   */
  readonly onFailure?: (failure: Failure) => Action
  /** How many entries that nobody needs are kept: 1,000 by default. */
  readonly maxEntries?: number
}

export type ContextOf<Members> = [Extract<Members, Defined<never>>] extends [Defined<infer Context>]
  ? Context
  : unknown

/** A record's definition brings the code that keeps records. */
interface Extending {
  readonly extend?: <Action>(settings: Settings<Action>) => Settings<Action>
}

export function settingsOf<Context, Action>(
  definitions: object,
  { userOf, onFailure, maxEntries = 1000 }: DataOptions<Context, Action>,
): Settings<Action> {
  if (!(maxEntries >= 0)) throw new RangeError(`maxEntries is ${maxEntries}. Give a count, from 0.`)

  const catalog = new Map<string, Definition>()
  let extend: Extending['extend']
  for (const member of Object.values(definitions)) {
    const definition = (member as Partial<Defined<never>> | null)?.[DEFINITION] as
      (Definition & Extending) | undefined
    if (!definition) continue
    if (
      process.env.NODE_ENV !== 'production' &&
      (catalog.get(definition.name) ?? definition) !== definition
    ) {
      throw new TypeError(`Two resources or writes are named "${definition.name}". Rename one.`)
    }
    catalog.set(definition.name, definition)
    extend ??= definition.extend
  }
  if (process.env.NODE_ENV !== 'production' && !extend) {
    const holder = [...catalog.values()].find((one) => 'holds' in one && one.holds)
    if (holder)
      throw new TypeError(
        `"${holder.name}" holds records, but createData was given none. List each kind of record that its holds names.`,
      )
  }

  const settings: Settings<Action> = {
    catalog,
    userOf: (context) => userOf?.(context as Context),
    onFailure,
    maxEntries,
    serve,
  }
  return extend?.(settings) ?? settings
}

export function cacheWith({ catalog }: Settings, changes: Changes): Cache {
  const edits = flatten<Edit>(changes)
  for (const { name } of edits) definitionOf(catalog, name)
  const draft = draftOf(EMPTY)
  confirm(draft, edits, undefined)
  return draft
}

/**
 * The effect that reads again whatever is needed, and marks the rest as stale. Use it when a
 * connection for the server's events opens, since some may have been missed.
 */
export const refreshAll = (): Effect<never> =>
  ask({ type: 'data', toAction: () => dataAction({ type: 'reconnected' }) })

/** The effect that reads again whatever is needed and has failed, as for a "Try again" button. */
export const refreshFailed = (): Effect<never> =>
  ask({ type: 'data', toAction: () => dataAction({ type: 'resumed' }) })

/**
 * The effect that tells the cache that the user is back, so that it reads again what is stale. A
 * browser tells it by itself. Use it where there is no window, as under React Native.
 */
export const focusReturned = (): Effect<never> =>
  ask({ type: 'data', toAction: (time) => dataAction({ type: 'returned', time }) })

/** The same for the network's return, which also makes an outbox try its writes now. */
export const networkReturned = (): Effect<never> =>
  ask({ type: 'data', toAction: (time) => dataAction({ type: 'returned', time, isOnline: true }) })

/**
 * Makes the cache for some resources, records, writes and events: a list of them, or a module that exports them.
 *
 * @example
 * const data = createData([article, favorite], { userOf: (context: Context) => context.token })
 */
export function createData<
  const Definitions extends object,
  Context = unknown,
  Action extends AnyAction = never,
>(
  definitions: Definitions,
  options: DataOptions<Context, Action> = {},
): Data<Context & ContextOf<Definitions[keyof Definitions]>, Action> {
  const settings = settingsOf(definitions, options)
  const part = createPart<Context & ContextOf<Definitions[keyof Definitions]>, Action>(settings)
  return {
    part,
    definitions,
    init: (...changes) => cacheWith(settings, changes),
    embed: (parent) => embedPart(parent, 'data', part) as never,
  }
}
