// How a reply becomes a page, and how that joins the pages beside it.
//
// An offset names another row once one before it has come or gone. So a page by offset is asked to
// overlap its neighbour by one row, which proves that no row lies between them.
import type { End } from '../state/cache'
import { atEnd, hasBeyond, type Page, rowsIn, type Rules } from './pages'

export function pageOf(rules: Rules, reply: unknown, cursor: unknown): Page {
  const { pageSize } = rules
  const rows = rules.rows(reply)
  if (!Array.isArray(rows)) throw new TypeError('The option rows of a paged list gave no array.')
  if (pageSize)
    return { rows, cursor, previous: !!cursor || null, next: rows.length >= pageSize || null }
  const beyond = (end: End): unknown => rules[end]?.(reply, cursor) ?? null
  return { rows, cursor, previous: beyond('previous'), next: beyond('next') }
}

export function cursorBeyond({ pageSize }: Rules, pages: readonly Page[], end: End): unknown {
  const page = atEnd(pages, end)
  if (!pageSize) return page[end]
  return Math.max(
    (page.cursor as number) + (end === 'next' ? page.rows.length - 1 : 1 - pageSize),
    0,
  )
}

/** The pages with one more, less the rows that they have. Nothing if an offset has missed the overlap. */
export function join(
  { id, pageSize }: Rules,
  pages: readonly Page[],
  page: Page,
  end: End,
): readonly Page[] | undefined {
  const isNext = end === 'next'
  const all = rowsIn(pages)
  const edge = atEnd(pages, end)
  let { rows, cursor } = page
  let edgeCursor = edge.cursor
  if (pageSize) {
    const overlap = all.length ? rows.findIndex((row) => id(row) === id(atEnd(all, end))) : -1
    if (overlap < 0) return
    const offset = (cursor as number) + overlap
    edgeCursor = isNext ? offset + 1 - edge.rows.length : offset
    if (isNext) cursor = offset + 1
    rows = isNext ? rows.slice(overlap + 1) : rows.slice(0, overlap)
  }
  const known = new Set(all.map(id))
  rows = rows.filter((row) => !known.has(id(row)))
  if (!rows.length)
    return pages.with(isNext ? -1 : 0, { ...edge, cursor: edgeCursor, [end]: page[end] })
  // By offsets, the side that the page was asked from has rows, even if the page is short.
  const inner = isNext ? 'previous' : 'next'
  const added = { ...page, rows, cursor, ...(pageSize && { [inner]: true }) }
  return isNext ? [...pages, added] : [added, ...pages]
}

/** After growth at one end, drops pages at the other. */
export function capped(
  { maxPages = Infinity }: Rules,
  pages: readonly Page[],
  grown: End,
): readonly Page[] {
  if (pages.length <= maxPages) return pages
  const kept = grown === 'next' ? pages.slice(-maxPages) : pages.slice(0, maxPages)
  // Without a cursor that leads back to them, the dropped rows would seem not to exist.
  return hasBeyond(kept, grown === 'next' ? 'previous' : 'next') ? kept : pages
}
