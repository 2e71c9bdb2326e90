import type { Effect, Key, WithContext } from '../../index'
import { ask, type Need } from '../../part'
import {
  type Change,
  type Defined,
  DEFINITION,
  type ErrorOf,
  type ResourceDefinition,
  type Strategy,
  type ValueOf,
} from '../definitions/definition'
import { resource, type Resource } from '../definitions/resource'
import type { Holds } from '../records/holds'
import { type Cache, dataAction, type End, readAt, type Step } from '../state/cache'
import { idOf } from '../state/key'
import { cacheIn, type Reading, readingAt, watched, type WithCache } from '../state/reading'
import {
  hasBeyond,
  type Loaded,
  mapPages,
  type Placement,
  rowsIn,
  type Rules,
  withoutRow,
  withRow,
} from './pages'
import { pagingOf, walkOf } from './walk'

/** What the function of a `pagedList` is asked for. The first page has no `cursor`, or the offset 0. */
export interface PageRequest<Input, Cursor> {
  readonly input: Input
  readonly cursor?: Cursor | undefined
}

/** The loaded rows of a `pagedList`, and what lies beyond each end. */
export type ListReading<Row, Failure = unknown> = Reading<readonly Row[], Failure> & {
  readonly hasNext: boolean
  readonly hasPrevious: boolean
  readonly loadingNext: boolean
  readonly loadingPrevious: boolean
}

/** What `useRead` adds to the reading of a list. */
interface Controls {
  readonly loadNext: () => void
  readonly loadPrevious: () => void
}

/** A list that the server gives in pages, made by `pagedList`. There is one for each value of `Input`. */
export interface PagedList<Input, Row, Failure = unknown, Context = unknown>
  extends
    Defined<Context>,
    Pick<Resource<Input, unknown>, 'refresh' | 'refreshAll' | 'prefetch' | 'where'> {
  /** The need for a list, to list in `reads`, or in a write's `invalidates`. */
  readonly of: (input: Input) => Need<ListReading<Row, Failure>, WithCache> & {
    readonly controls: (send: (step: Step) => void) => Controls
  }
  /** What the cache has for an input. It loads nothing. */
  readonly read: (data: Cache, input: Input) => ListReading<Row, Failure>
  /** The effect that loads one more page after the rows, unless there is none or it is on its way. */
  readonly loadNext: (input: Input) => Effect<never>
  /** The same before the rows. */
  readonly loadPrevious: (input: Input) => Effect<never>
  /**
   * For a write or an event: adds a row, or replaces the one with its id. It goes at the `'start'`,
   * at the `'end'`, or where a comparison sorts it. A row beyond what is loaded is left out.
   */
  readonly add: (input: Input, row: Row, placement: Placement<Row>) => Change
  /** For a write or an event: changes the row with this id. */
  readonly changeRow: (input: Input, id: Key, change: (row: Row) => Row) => Change
  /** For a write or an event: removes the row with this id. */
  readonly removeRow: (input: Input, id: Key) => Change
}

/** Every time is in milliseconds, and means what it does for a `resource`. */
interface ListOptions<Reply, Row, Some> {
  /** The rows in a reply, in the order of the list. */
  readonly rows: (reply: Reply) => readonly Row[]
  readonly id: (row: Row) => Key
  /** The kind of record that a row is, or where a row holds records. */
  readonly holds?: NoInfer<Holds<Row>>
  /** When a page is loaded at one end, those past this many are dropped at the other. */
  readonly maxPages?: number
  /** For a function that returns a Result: the `Effect` of its strategy. */
  readonly strategy?: Some
  readonly staleAfter?: number
  readonly refreshEvery?: number
  readonly keepFor?: number
  readonly keepPrevious?: boolean
}

type Beyond<Reply, Cursor> = (reply: Reply, cursor: Cursor | undefined) => Cursor | null | undefined

type Cursors<Reply, Cursor> =
  | {
      /** The cursor of the page after a reply's, or nothing at the end. */
      readonly next?: Beyond<Reply, Cursor>
      /** The same for the page before. */
      readonly previous?: Beyond<Reply, Cursor>
      readonly pageSize?: undefined
    }
  | {
      /** For a server that takes an offset: how many rows a full page has. The cursor is then the offset. */
      readonly pageSize: number extends Cursor ? number : never
      readonly next?: undefined
      readonly previous?: undefined
    }

function checkRules(name: string, { rows, id, next, previous, pageSize, maxPages }: Rules): void {
  const isCount = (count: number | undefined): boolean =>
    count === undefined || (Number.isInteger(count) && count >= 2)
  const missing = [
    (typeof rows !== 'function' || typeof id !== 'function') && 'the functions rows and id',
    !isCount(pageSize) && 'a pageSize from 2, since pages by offset overlap by a row',
    !isCount(maxPages) && 'a maxPages from 2, so that the page being read stays',
    !pageSize === !(next ?? previous) && 'either cursors, from next or previous, or a pageSize',
    maxPages &&
      !pageSize &&
      !(next && previous) &&
      'next and previous, to undo what maxPages drops',
  ].find(Boolean)
  if (missing) throw new TypeError(`The list ${name} needs ${missing}.`)
}

function listAt(data: Cache, id: string): ListReading<unknown> {
  const reading = readingAt(data, id)
  const pages = (reading.value as Loaded | undefined)?.pages
  const [wanted, isGrowth] = watched(data, `${id} ends`, (cache) => {
    const read = readAt(cache, id)
    return [read?.wanted ?? [], walkOf(read)?.isRefresh === false] as const
  })
  return {
    ...reading,
    value: pages && rowsIn(pages),
    refreshing: reading.refreshing && !isGrowth,
    hasNext: !!pages && hasBeyond(pages, 'next'),
    hasPrevious: !!pages && hasBeyond(pages, 'previous'),
    loadingNext: wanted.includes('next'),
    loadingPrevious: wanted.includes('previous'),
  } as ListReading<unknown>
}

// One function of each kind for all needs, so that equal needs are equal objects.
function read(this: { readonly id: string }, context: WithCache): ListReading<unknown> {
  return listAt(cacheIn(context), this.id)
}

function controls(
  this: { readonly name: string; readonly input: unknown },
  send: (step: Step) => void,
): Controls {
  const load = (end: End) => () => send({ type: 'extend', name: this.name, input: this.input, end })
  return { loadNext: load('next'), loadPrevious: load('previous') }
}

/**
 * Describes a list that the server gives in pages. List it in `createData`, and `of(input)` in a
 * program's `reads`. A page is loaded by `run({ input, cursor }, { signal, context })`.
 *
 * @example
 * const feed = pagedList('feed', getFeed, {
 *   rows: (page) => page.posts,
 *   id: (post) => post.id,
 *   next: (page) => page.next,
 * })
 */
export function pagedList<
  Returned,
  Row,
  Input = void,
  Cursor = unknown,
  Context = unknown,
  Some extends Strategy = never,
>(
  name: string,
  run: (request: PageRequest<Input, Cursor>, context: WithContext<Context>) => Returned,
  options: ListOptions<ValueOf<Returned, Some>, Row, Some> &
    Cursors<ValueOf<Returned, Some>, NoInfer<Cursor>>,
): PagedList<Input, Row, ErrorOf<Returned, Some>, Context> {
  const rules = Object(options) as Rules
  if (process.env.NODE_ENV !== 'production') checkRules(name, rules)
  const holds = options?.holds && { pages: [{ rows: [options.holds] }] }
  const entries = resource(name, run as never, { ...options, holds } as object) as Resource<
    Input,
    Loaded
  >
  const paging = pagingOf(rules)
  const load = (end: End) => (input: Input) =>
    ask({
      type: 'data',
      topic: name,
      toAction: () => dataAction({ type: 'extend', name, input, end }),
    })
  return {
    name,
    [DEFINITION]: { ...(entries[DEFINITION] as ResourceDefinition), paging } as object,
    of: (input) => ({ ...entries.of(input), read, controls }) as never,
    read: (data, input) => listAt(data, idOf(name, input)) as never,
    refresh: entries.refresh,
    refreshAll: entries.refreshAll,
    prefetch: entries.prefetch,
    where: entries.where,
    loadNext: load('next'),
    loadPrevious: load('previous'),
    add: (input, row, placement) =>
      entries.change(input, (list) => withRow(rules, list, row, placement as Placement<unknown>)),
    changeRow: (input, id, change) =>
      entries.change(input, (list) =>
        mapPages(rules, list, ({ rows }) =>
          rows.map((row) => (rules.id(row) === id ? change(row as Row) : row)),
        ),
      ),
    removeRow: (input, id) => entries.change(input, (list) => withoutRow(rules, list, id)),
  }
}
