import type { Need } from '../program/children/parent'
import type { Effect, WithContext } from '../program/effect'
import { type Cache, type Entry, entryAt } from './cache'
import { toCache } from './commands'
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
  type ValueOf,
} from './definition'
import { idOf } from './key'

/**
 * What there is to show. After a failed refresh, a ready value has the `error` beside it.
 * `refreshing` says that a request is on its way for what is ready, or has failed.
 */
export type Reading<Value, Failure = unknown> = { readonly refreshing: boolean } & (
  | { readonly status: 'loading'; readonly value: undefined; readonly error: undefined }
  | { readonly status: 'failed'; readonly value: undefined; readonly error: Failure }
  | { readonly status: 'ready'; readonly value: Value; readonly error: Failure | undefined }
)

/** One kind of server data, made by `resource`. It has an entry for each value of `Input`. */
export interface Resource<
  Input,
  Value,
  Failure = unknown,
  Context = unknown,
> extends Defined<Context> {
  /** The need for an entry, to list in `needs` or in a write's `invalidates`. */
  readonly of: (input: Input) => Need
  readonly read: (data: Cache, input: Input) => Reading<Value, Failure>
  /**
   * Reads up to `count` pages as one list. `next` gives the input of the page after, or `null` at
   * the end. List the result's `needs`, and raise `count` to load more.
   */
  readonly gather: (
    data: Cache,
    first: Input,
    count: number,
    next: (page: Value, input: Input) => Input | null | undefined,
  ) => Reading<readonly Value[], Failure> & {
    readonly needs: readonly Need[]
    readonly hasMore: boolean
  }
  /** The effect that reads an entry again. */
  readonly refresh: (input: Input) => Effect<never>
  /** The effect that loads an entry ahead of its need, unless it is fresh. */
  readonly prefetch: (input: Input) => Effect<never>
  /** For a write: gives an entry this value. */
  readonly set: (input: Input, value: Value) => Change
  /** For a write: changes an entry's value, if it has one. */
  readonly change: (input: Input, change: (value: Value) => Value) => Change
  /** For a write: changes the value of every entry. */
  readonly changeAll: (change: (value: Value, input: Input) => Value) => Change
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
}

const shownIn = (entry: Entry | undefined): Entry['confirmed'] =>
  entry?.optimistic ?? entry?.confirmed

export function readingAt(data: Cache, id: string, withPrevious = true): Reading<unknown> {
  if (!data?.entries) {
    throw new TypeError(`${id} is read from the cache: pass the state's field "data" first.`)
  }
  const entry = entryAt(data, id)
  const previous = withPrevious && entry?.previous
  const shown = shownIn(entry) ?? (previous ? shownIn(entryAt(data, previous)) : undefined)
  const status = shown ? 'ready' : entry?.failure ? 'failed' : 'loading'
  const refreshing = status !== 'loading' && id in data.reads
  return {
    status,
    value: shown?.value,
    error: entry?.failure?.value,
    refreshing,
  } as Reading<unknown>
}

/**
 * Describes data that a function loads. It is called as `run(input, { signal, context })`.
 *
 * @example
 * const article = resource('article', getArticle, { staleAfter: 30_000 })
 */
export function resource<Returned, Input = void, Context = unknown, Some extends Strategy = never>(
  name: string,
  run: (input: Input, context: WithContext<Context>) => Returned,
  options?: ResourceOptions<ValueOf<Returned, Some>, ErrorOf<Returned, Some>, Some>,
): Resource<Input, ValueOf<Returned, Some>, ErrorOf<Returned, Some>, Context>
export function resource(
  name: string,
  run: (input: unknown, context: never) => unknown,
  options: ResourceOptions<unknown, unknown, Strategy> = {},
): Resource<unknown, unknown> {
  const { staleAfter = 0, keepFor = 300_000, keepPrevious = false, refreshEvery } = options
  const isFixed = refreshEvery !== undefined && typeof refreshEvery !== 'function'
  checkTime(name, { staleAfter, keepFor, ...(isFixed && { refreshEvery }) })
  const definition: ResourceDefinition = {
    ...callable(name, run as never, options.strategy),
    staleAfter,
    keepFor,
    keepPrevious,
    refreshEvery: isFixed ? () => refreshEvery : refreshEvery,
  }

  const of = (input: unknown): Need => ({ name, id: idOf(name, input), input }) as unknown as Need
  const edit = (fields: Omit<Edit, 'name'>): Change => ({ name, ...fields }) as unknown as Change
  const request = (type: 'refresh' | 'prefetch') => (input: unknown) =>
    toCache(name, [definition.call(input)], (time) => ({ type, name, input, time }))

  return {
    name,
    [DEFINITION]: definition as object,
    of,
    read: (data, input) => readingAt(data, idOf(name, input)),
    gather(data, first, count, next) {
      const needs: Need[] = []
      const pages: Reading<unknown>[] = []
      let input = first
      let hasMore = true
      while (
        hasMore &&
        pages.length < Math.max(count, 1) &&
        (pages.at(-1)?.status ?? 'ready') === 'ready'
      ) {
        const page = readingAt(data, idOf(name, input), false)
        needs.push(of(input))
        pages.push(page)
        if (page.status === 'ready') hasMore = (input = next(page.value, input)) != null
      }
      const { status } = pages[0]
      const values = pages.flatMap((page) => (page.status === 'ready' ? [page.value] : []))
      return {
        status,
        value: status === 'ready' ? values : undefined,
        error: pages.find(({ error }) => error !== undefined)?.error,
        refreshing: pages.some(
          (page, index) => page.refreshing || (index && page.status === 'loading'),
        ),
        needs,
        hasMore,
      } as ReturnType<Resource<unknown, unknown>['gather']>
    },
    refresh: request('refresh'),
    prefetch: request('prefetch'),
    set: (input, value) => edit({ ...of(input), apply: () => value, creates: true }),
    change: (input, apply) => edit({ ...of(input), apply: (value) => apply(value) }),
    changeAll: (apply) => edit({ apply }),
  }
}
