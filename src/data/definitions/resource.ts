import type { Effect, WithContext } from '../../index'
import { ask, type Need } from '../../part'
import { type Cache, dataAction } from '../state/cache'
import {
  callable,
  type Change,
  checkTime,
  type Defined,
  DEFINITION,
  type Edit,
  type ErrorOf,
  type ResourceDefinition,
  type Strategy,
  type Target,
  type ValueOf,
} from './definition'
import type { Stale } from './write'
import { gather, type Gathered, type Listed } from '../reads/gather'
import type { Holds } from '../records/holds'
import { idOf } from '../state/key'
import { cacheIn, type Reading, readingAt, type WithCache } from '../state/reading'

/** One kind of server data, made by `resource`. It has an entry for each value of `Input`. */
export interface Resource<
  Input,
  Value,
  Failure = unknown,
  Context = unknown,
> extends Defined<Context> {
  /** The need for an entry, to list in `reads`, or in a write's `invalidates`. */
  readonly of: (input: Input) => Need<Reading<Value, Failure>, WithCache>
  /**
   * For `reads`: up to `count` pages as one list. `next` gives the input of the page after, or
   * `null` at the end. Raise `count` to load more.
   *
   * @deprecated It counts pages, so new rows push loaded ones out. Use `pagedList`.
   */
  readonly pages: (
    first: Input,
    count: number,
    next: (page: Value, input: Input) => Input | null | undefined,
  ) => Need<Gathered<Value, Failure>, WithCache>
  /** What the cache has for an input. It loads nothing: list the entry in `needs` as well. */
  readonly read: (data: Cache, input: Input) => Reading<Value, Failure>
  /**
   * What `pages` reads, from the cache itself. List the result's `needs`.
   *
   * @deprecated Use `pagedList`.
   */
  readonly gather: (
    data: Cache,
    first: Input,
    count: number,
    next: (page: Value, input: Input) => Input | null | undefined,
  ) => Gathered<Value, Failure>
  /** The effect that reads an entry again. */
  readonly refresh: (input: Input) => Effect<never>
  /** The effect that reads again its entries that are needed, and marks the rest as stale. */
  readonly refreshAll: () => Effect<never>
  /** The effect that loads an entry ahead of its need, unless it is fresh. */
  readonly prefetch: (input: Input) => Effect<never>
  /** For `invalidates`: the entries whose input passes the test. */
  readonly where: (test: (input: Input) => unknown) => Stale
  /** For a write: gives an entry this value. */
  readonly set: (input: Input, value: Value) => Change
  /** For a write: changes an entry's value, if it has one. */
  readonly change: (input: Input, change: (value: Value) => Value) => Change
  /** For a write: changes the value of every entry. */
  readonly changeAll: (change: (value: Value, input: Input) => Value) => Change
  /** For a write: removes an entry. While it is still needed it reads as `removed`, and is not loaded. */
  readonly remove: (input: Input) => Change
}

/** Every time is in milliseconds. */
interface ResourceOptions<Value, Failure, Some> {
  /** For a function that returns a Result: the `Effect` of its strategy. */
  readonly strategy?: Some
  /** How long a value is fresh: 0 by default. A stale one is refreshed on a new need, on focus and on reconnection. */
  readonly staleAfter?: number
  /** Refreshes what is needed at this interval. A function decides for each entry. */
  readonly refreshEvery?: number | ((reading: Reading<Value, Failure>) => number | false)
  /** How long an entry that nobody needs is kept: five minutes by default. */
  readonly keepFor?: number
  /** Shows the value that was needed last while the next one loads. */
  readonly keepPrevious?: boolean
  /** Where its value holds records, such as `{ posts: [postRecord] }`. */
  readonly holds?: Holds<Value>
}

/** One function for all needs, so that equal needs are equal objects. */
function readEntry(this: { readonly id: string }, context: WithCache): never {
  return readingAt(cacheIn(context), this.id) as never
}

function readList(this: Listed, context: WithCache): never {
  return gather(cacheIn(context), this) as never
}

/**
 * Describes one kind of server data. List it in `createData`, and ask for an entry by listing
 * `of(input)` in a program's `reads`. The function that loads an entry is called as
 * `run(input, { signal, context })`.
 *
 * @example
 * const article = resource('article', getArticle, { staleAfter: 30_000 })
 */
export function resource<Returned, Input = void, Context = unknown, Some extends Strategy = never>(
  name: string,
  run: (input: Input, context: WithContext<Context>) => Returned,
  options: ResourceOptions<ValueOf<Returned, Some>, ErrorOf<Returned, Some>, Some> = {},
): Resource<Input, ValueOf<Returned, Some>, ErrorOf<Returned, Some>, Context> {
  const { staleAfter = 0, keepFor = 300_000, keepPrevious = false, refreshEvery } = options
  const isFixed = refreshEvery !== undefined && typeof refreshEvery !== 'function'
  checkTime(name, { staleAfter, keepFor, ...(isFixed && { refreshEvery }) })
  const definition: ResourceDefinition = {
    ...callable(name, run as never, options.strategy),
    staleAfter,
    keepFor,
    keepPrevious,
    holds: options.holds,
    refreshEvery: refreshEvery as ResourceDefinition['refreshEvery'],
  }

  const of = (input: unknown): Need<never, WithCache> & Required<Target> => ({
    name,
    id: idOf(name, input),
    input,
    read: readEntry,
  })
  const edit = (fields: Omit<Edit, 'name'>): Change => ({ name, ...fields }) as unknown as Change
  const request = (type: 'refresh' | 'prefetch') => (input: unknown) =>
    ask({
      type: 'data',
      topic: name,
      toAction: (time) => dataAction({ type, name, input, time }),
      call: definition.call(input),
    })
  const pages = (
    first: unknown,
    count: number,
    next: unknown,
  ): Listed & Need<never, WithCache> => ({
    ...of(first),
    list: { of, count, next: next as Listed['list']['next'] },
    read: readList,
  })

  return {
    name,
    [DEFINITION]: definition as object,
    of,
    pages,
    read: (data, input) => readingAt(data, idOf(name, input)) as never,
    gather: (data, first, count, next) => gather(data, pages(first, count, next)) as never,
    refresh: request('refresh'),
    refreshAll: () =>
      ask({ type: 'data', topic: name, toAction: () => dataAction({ type: 'refreshAll', name }) }),
    prefetch: request('prefetch'),
    where: (test) => ({ name, test }) as unknown as Stale,
    set: (input, value) => edit({ ...of(input), apply: () => value, creates: true }),
    change: (input, apply) => edit({ ...of(input), apply: (value) => apply(value as never) }),
    changeAll: (apply) => edit({ apply: apply as Edit['apply'] }),
    remove: (input) => edit(of(input)),
  }
}
