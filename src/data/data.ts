import { type AnyParent, embed } from '../program/children/embed'
import type { Embed } from '../program/children/parent'
import type { AnyAction } from '../program/effect'
import { type Cache, type DataAction, dataAction, EMPTY } from './cache'
import {
  type Changes,
  type Defined,
  DEFINITION,
  type Edit,
  flatten,
  type ResourceDefinition,
  type WriteDefinition,
} from './definition'
import { confirm, definitionOf, draftOf } from './draft'
import { createPart, type Failure, type Settings } from './part'
import { failedNeeds } from './reads'

export type { Failure }

/** The server's data of an app, made by `createData`. It lives in the field `data` of its parent. */
export interface Data<Context, Action = never> {
  /** A cache with nothing in it but what these `set` changes give. */
  readonly init: (...changes: Changes[]) => Cache
  /** Returns the parent with the data built in. It loads what the parent and its children need. */
  readonly embed: Embed<{ readonly data: Cache }, DataAction | Action, Context, never>
}

interface DataOptions<Context, Action> {
  /** Whose data it is. When that changes, the data is dropped, with the replies on their way. */
  readonly userOf?: (context: Context) => unknown
  /** Makes the parent's action for every failure. Without it, a write's that no sender takes goes to `onError`. */
  readonly onFailure?: (failure: Failure) => Action
  /** How many entries that nobody needs are kept: 1,000 by default. */
  readonly maxEntries?: number
}

type ContextOf<Members> = [Extract<Members, Defined<never>>] extends [Defined<infer Context>]
  ? Context
  : unknown

/**
 * Makes the cache for some resources and writes: a list of them, or a module that exports them.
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
  options?: DataOptions<Context, Action>,
): Data<Context & ContextOf<Definitions[keyof Definitions]>, Action>
export function createData(definitions: object, options: Partial<Settings> = {}): unknown {
  const { userOf = () => null, onFailure, maxEntries = 1000 } = options
  if (!(maxEntries >= 0)) throw new RangeError(`maxEntries is ${maxEntries}. Give a count, from 0.`)

  const catalog = new Map<string, ResourceDefinition | WriteDefinition>()
  for (const member of Object.values(definitions)) {
    const definition = (member as Partial<Defined<never>> | null)?.[DEFINITION] as
      ResourceDefinition | undefined
    if (!definition) continue
    if ((catalog.get(definition.name) ?? definition) !== definition) {
      throw new TypeError(`Two resources or writes are named "${definition.name}". Rename one.`)
    }
    catalog.set(definition.name, definition)
  }

  const part = createPart(catalog, { userOf, onFailure, maxEntries })
  return {
    init(...changes: Changes[]) {
      const edits = flatten<Edit>(changes)
      for (const { name } of edits) definitionOf(catalog, name)
      const draft = draftOf(EMPTY)
      confirm(draft, edits, undefined)
      return draft
    },
    embed: (parent: AnyParent) => ({
      ...embed(parent, part),
      // `resume` calls this: what failed on the server is tried again from the browser.
      onResume: ({ data }: { data: Cache }) =>
        failedNeeds(data).length
          ? [{ type: 'action', action: dataAction({ type: 'resumed' }) }]
          : [],
    }),
  }
}
