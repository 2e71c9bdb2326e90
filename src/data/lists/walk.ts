// One read of a paged list is a walk of one request or several, and the list changes only at its end.
// A refresh starts from one page, and goes on in each direction until it has passed the loaded rows.
// Growth starts from the loaded pages, or follows a refresh.
import type { Outcome } from '../../part'
import type { Paging } from '../definitions/definition'
import { endRead, startRead } from '../reads/reads'
import { type End, type Entry, entryAt, type Read, readAt } from '../state/cache'
import type { Draft } from '../state/draft'
import { withValue } from '../state/table'
import type { Work } from '../writes/edits'
import { capped, cursorBeyond, join, pageOf } from './join'
import { atEnd, hasBeyond, type Loaded, type Page, rowsIn, type Rules } from './pages'

export interface Walk {
  /** Of the request in flight. */
  readonly cursor: unknown
  /** The end that its page joins. The first page of a refresh has none. */
  readonly end?: End
  /** Whether that page is one more than the list had. */
  readonly grows?: boolean
  /** What has come so far. */
  readonly pages?: readonly Page[]
  readonly isRefresh: boolean
  /** The ends that the refresh is done with. */
  readonly passed: readonly End[]
  /** The ends that have grown. */
  readonly grown: readonly End[]
  /** How many requests in a row have not brought what they were for. */
  readonly misses: number
  readonly restarts: number
}

/** The row that a refresh looks for may be deleted, and the search must not read the whole list. */
const MAX_MISSES = 10
/** A list by offsets may shift under every walk. */
const MAX_RESTARTS = 5
const ENDS = ['next', 'previous'] as const

export const walkOf = (read: Read | undefined): Walk | undefined => read?.walk as Walk | undefined

const loadedIn = ({ confirmed }: Entry): readonly Page[] | undefined =>
  (confirmed?.value as Loaded | undefined)?.pages

const topOf = ({ pageSize }: Rules): unknown => (pageSize ? 0 : undefined)

/** It starts from the first request's page, unless the cap has dropped that. */
function refreshOf(rules: Rules, entry: Entry): Walk {
  const pages = loadedIn(entry) ?? []
  const hasTop = pages.some(({ cursor }) => cursor === topOf(rules))
  const start = hasTop ? undefined : pages.find(({ rows }) => rows.length)
  const cursor = start ? start.cursor : topOf(rules)
  return { cursor, isRefresh: true, passed: [], grown: [], misses: 0, restarts: 0 }
}

function restarted(rules: Rules, entry: Entry, { restarts }: Walk): Walk {
  if (restarts >= MAX_RESTARTS) throw new Error('The list changes faster than it can be read.')
  return { ...refreshOf(rules, entry), restarts: restarts + 1 }
}

/** The walk with one more page, or a new walk if that page cannot be used. */
function advance(rules: Rules, entry: Entry, walk: Walk, page: Page): Walk {
  const { end } = walk
  const loaded = loadedIn(entry)
  if (!end) {
    const isPastList = !page.rows.length && walk.cursor !== topOf(rules)
    return isPastList ? { ...walk, cursor: topOf(rules) } : { ...walk, pages: [page] }
  }
  const before = walk.pages ?? loaded
  const pages = before && join(rules, before, page, end)
  if (!pages) return restarted(rules, entry, walk)
  const misses = walk.misses + 1
  if (walk.grows) {
    const isDone = pages.length > before.length || !hasBeyond(pages, end) || misses >= MAX_MISSES
    if (!isDone) return { ...walk, pages, misses }
    return { ...walk, pages: capped(rules, pages, end), misses: 0, grown: [...walk.grown, end] }
  }

  const old = new Set(rowsIn(loaded ?? []).map(rules.id))
  const hasOld = ({ rows }: Page): boolean => rows.some((row) => old.has(rules.id(row)))
  if (pages.length > before.length && hasOld(atEnd(pages, end)))
    return { ...walk, pages, misses: 0 }
  if (misses < MAX_MISSES) return { ...walk, pages, misses }
  // The pages of a search that found nothing were not asked for.
  const kept =
    end === 'next'
      ? pages.slice(0, Math.max(pages.findLastIndex(hasOld), 0) + 1)
      : pages.slice(pages.findIndex(hasOld))
  return { ...walk, pages: kept, misses: 0, passed: [...walk.passed, end] }
}

/** The walk with its next request, or nothing when it is over. */
function onward(rules: Rules, entry: Entry, walk: Walk, wanted: readonly End[]): Walk | undefined {
  const { pages } = walk
  if (!pages) return walk
  const loaded = loadedIn(entry)
  const isBehind = (end: End): boolean => {
    if (!loaded || !walk.isRefresh || walk.passed.includes(end) || walk.grown.length) return false
    // A list that was loaded up to an end stays so, and goes on taking the rows that are pushed there.
    if (!hasBeyond(loaded, end)) return true
    const old = rowsIn(loaded)
    const id = old.length ? rules.id(atEnd(old, end)) : undefined
    return id !== undefined && !rowsIn(pages).some((row) => rules.id(row) === id)
  }
  const open = ENDS.filter((end) => hasBeyond(pages, end))
  const behind = open.find(isBehind)
  const end = behind ?? open.find((end) => wanted.includes(end) && !walk.grown.includes(end))
  if (!end) return
  const misses = end === walk.end && !behind === walk.grows ? walk.misses : 0
  return { ...walk, end, grows: !behind, misses, cursor: cursorBeyond(rules, pages, end) }
}

function amendRead(draft: Draft, id: string, fields: Partial<Read>): void {
  draft.reads = withValue(draft.reads, id, { ...readAt(draft, id)!, ...fields })
}

function takeReply(rules: Rules, work: Work, id: string, reply: Outcome): Outcome | undefined {
  const { draft } = work
  const [entry, read] = [entryAt(draft, id)!, readAt(draft, id)!]
  let outcome = reply
  try {
    if (reply.ok) {
      const before = walkOf(read) ?? refreshOf(rules, entry)
      const walk = advance(rules, entry, before, pageOf(rules, reply.value, before.cursor))
      const next = onward(rules, entry, walk, read.wanted ?? [])
      if (next) return void amendRead(draft, id, { walk: next, round: read.round + 1 })
      // One more page makes the others no fresher.
      const time = walk.isRefresh ? reply.time : (entry.time ?? reply.time)
      outcome = { ok: true, value: { pages: walk.pages }, time }
    }
  } catch (value) {
    work.errors.push(value)
    outcome = { ...reply, ok: false, value }
  }
  amendRead(draft, id, { wanted: undefined })
  endRead(work, id, outcome)
  return outcome
}

function extend(rules: Rules, { draft }: Work, id: string, end: End): void {
  const entry = entryAt(draft, id)
  const pages = entry && loadedIn(entry)
  const read = readAt(draft, id)
  if (!pages || !hasBeyond(pages, end) || read?.wanted?.includes(end)) return
  startRead(draft, id)
  amendRead(draft, id, { wanted: [...(read?.wanted ?? []), end] })
  if (read || entry.stale) return
  const cursor = cursorBeyond(rules, pages, end)
  const walk: Walk = { ...refreshOf(rules, entry), cursor, end, grows: true, isRefresh: false }
  amendRead(draft, id, { walk })
}

export const pagingOf = (rules: Rules): Paging<Work> => ({
  inputOf: (entry, read) => ({
    input: entry.input,
    cursor: (walkOf(read) ?? refreshOf(rules, entry)).cursor,
  }),
  takeReply: (work, id, reply) => takeReply(rules, work, id, reply),
  extend: (work, id, end) => extend(rules, work, id, end),
})
