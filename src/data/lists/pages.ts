// The value of a paged list's entry, and the changes to its rows.
import type { Key } from '../../index'
import type { End } from '../state/cache'

export interface Page {
  readonly rows: readonly unknown[]
  /** What asks for it again. In a list by offsets, it is the offset of its first row. */
  readonly cursor: unknown
  /** What asks for the page beyond each end, or `null` if the list ends there. */
  readonly previous: unknown
  readonly next: unknown
}

/** There is at least one page, and no row is in two. */
export interface Loaded {
  readonly pages: readonly Page[]
}

/** A list's options, without their types. */
export interface Rules {
  readonly rows: (reply: unknown) => readonly unknown[]
  readonly id: (row: unknown) => Key
  readonly next?: (reply: unknown, cursor: unknown) => unknown
  readonly previous?: (reply: unknown, cursor: unknown) => unknown
  readonly pageSize?: number
  readonly maxPages?: number
}

/** Where a new row goes: at one end, or where a comparison of two rows sorts it. */
export type Placement<Row> = 'start' | 'end' | ((a: Row, b: Row) => number)

export const atEnd = <Member>(list: readonly Member[], end: End): Member =>
  list[end === 'next' ? list.length - 1 : 0]

export const hasBeyond = (pages: readonly Page[], end: End): boolean =>
  atEnd(pages, end)[end] !== null

const joined = /* @__PURE__ */ new WeakMap<object, readonly unknown[]>()

/** The same pages give the very same list. */
export function rowsIn(pages: readonly Page[]): readonly unknown[] {
  if (!joined.has(pages))
    joined.set(
      pages,
      pages.flatMap(({ rows }) => rows),
    )
  return joined.get(pages)!
}

/** In a list by offsets, a row that comes or goes moves the pages after it. */
export function mapPages(
  { pageSize }: Rules,
  { pages }: Loaded,
  change: (page: Page) => readonly unknown[],
): Loaded {
  let shift = 0
  return {
    pages: pages.map((page) => {
      const rows = change(page)
      const cursor = pageSize ? (page.cursor as number) + shift : page.cursor
      shift += rows.length - page.rows.length
      return { ...page, rows, cursor }
    }),
  }
}

export const withoutRow = (rules: Rules, list: Loaded, id: Key): Loaded =>
  mapPages(rules, list, ({ rows }) => rows.filter((row) => rules.id(row) !== id))

/**
 * A row that the list has is replaced. One that belongs beyond what is loaded is left out, since
 * it would hide the gap before it, and it comes with its page.
 */
export function withRow(
  rules: Rules,
  before: Loaded,
  row: unknown,
  placement: Placement<unknown>,
): Loaded {
  const id = rules.id(row)
  const isIt = (other: unknown): boolean => rules.id(other) === id
  const all = rowsIn(before.pages)
  const old = all.findIndex(isIt)
  const others = all.filter((_, index) => index !== old)
  const isSorted = typeof placement === 'function'
  const fitsAt = (index: number): boolean =>
    !isSorted ||
    ((index === 0 || placement(others[index - 1], row) <= 0) &&
      (index === others.length || placement(row, others[index]) <= 0))
  if (old >= 0 && fitsAt(old))
    return mapPages(rules, before, ({ rows }) => rows.map((one) => (isIt(one) ? row : one)))

  const list = old < 0 ? before : withoutRow(rules, before, id)
  const { pages } = list
  let index = placement === 'start' ? 0 : others.length
  if (isSorted) index = others.findLastIndex((other) => placement(other, row) <= 0) + 1
  const isFirst = index === 0 && placement !== 'end'
  const isLast = index === others.length && placement !== 'start'
  if ((isFirst && hasBeyond(pages, 'previous')) || (isLast && hasBeyond(pages, 'next'))) return list
  const target = isLast
    ? pages.at(-1)
    : isFirst
      ? pages[0]
      : pages.find(({ rows }) => rows.includes(others[index]))
  return mapPages(rules, list, (page) => {
    if (page !== target) return page.rows
    const at = isLast ? page.rows.length : isFirst ? 0 : page.rows.indexOf(others[index])
    return page.rows.toSpliced(at, 0, row)
  })
}
