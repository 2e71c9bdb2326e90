// Several entries as one list. While its pages are read again, a copy of the old list is shown.
import type { Need } from '../../part'
import { type Cache, entryAt } from '../state/cache'
import type { Target } from '../definitions/definition'
import { type Draft, put } from '../state/draft'
import { type Reading, readingAt } from '../state/reading'

/** The pages of a list that have come, and whether the last of them leads to another. */
export type Gathered<Value, Failure = unknown> = Reading<readonly Value[], Failure> & {
  readonly needs: readonly Need[]
  readonly hasMore: boolean
}

type Entry = Required<Target> & Need

/** The need for a list, which is also the need for its first page. */
export interface Listed extends Entry {
  readonly list: {
    readonly of: (input: unknown) => Entry
    readonly count: number
    readonly next: (page: unknown, input: unknown) => unknown
  }
}

/** The copies are entries too, so that writes change them like any other. */
export const HELD = ' held'

interface Chain {
  readonly needs: Entry[]
  readonly pages: Reading<unknown>[]
  readonly values: unknown[]
  hasMore: boolean
}

/** Follows `next` from the first page, as far as the pages are ready. */
function chainOf(cache: Cache, first: Listed, suffix = ''): Chain {
  const { of, count, next } = first.list
  const chain: Chain = { needs: [], pages: [], values: [], hasMore: true }
  for (let need: Entry = first; ;) {
    const page = readingAt(cache, need.id + suffix, false)
    chain.needs.push(need)
    chain.pages.push(page)
    if (page.status !== 'ready') return chain
    const input = next(page.value, need.input)
    chain.hasMore = input != null
    if (chain.values.push(page.value) >= count || !chain.hasMore) return chain
    need = of(input)
  }
}

export function gather(cache: Cache, first: Listed): Gathered<unknown> {
  const live = chainOf(cache, first)
  const held = chainOf(cache, first, HELD)
  const { values, hasMore, pages } = held.values.length ? held : live
  const { status } = pages[0]
  return {
    status,
    value: status === 'ready' ? values : undefined,
    error: live.pages.find(({ error }) => error !== undefined)?.error,
    refreshing: live.pages.some(
      (page, index) => page.refreshing || (index && page.status === 'loading'),
    ),
    needs: live.needs,
    hasMore,
  } as Gathered<unknown>
}

/** The entries that a list needs. While it is read again, a change makes a copy of it, and afterwards drops that. */
export function followList(
  cache: Cache,
  first: Listed,
): { readonly needs: Entry[]; readonly change: ((draft: Draft) => void) | false } {
  const live = chainOf(cache, first)
  const held = chainOf(cache, first, HELD)
  const isRefreshing = live.pages.some((page) => page.refreshing)
  const isWhole = !isRefreshing && (!live.hasMore || live.values.length >= held.values.length)
  const take = (draft: Draft): void => {
    for (const { id } of live.needs.slice(0, live.values.length))
      put(draft, id + HELD, entryAt(draft, id))
  }
  const drop = (draft: Draft): void => {
    for (const { id } of held.needs) put(draft, id + HELD, undefined)
  }
  return {
    needs: live.needs,
    change: held.values.length ? isWhole && drop : isRefreshing && live.values.length > 1 && take,
  }
}
