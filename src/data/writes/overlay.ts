// Lays the pending writes over an entry whose confirmed value has changed.
//
// That costs a step for each pending write, so doing it after each write of a long queue would be
// quadratic. Each write therefore earns an allowance of steps. When that is used up, the entry keeps
// showing what it did, until there is enough again or `MAX_LAG` has passed.
import { entryAt } from '../state/cache'
import { amend, type Draft } from '../state/draft'
import { attempt, edited, editsOf, show, type Work } from './edits'

/** The longest that an entry lags, in milliseconds. */
export const MAX_LAG = 500
/** With a queue up to this long, nothing is put off. */
export const SHORT_QUEUE = 32
/** The steps that a write earns by starting, and again by ending. */
const ALLOWANCE_PER_STEP = 2

export function addAllowance(draft: Draft): void {
  draft.allowance =
    draft.writes.length > SHORT_QUEUE ? (draft.allowance ?? 0) + ALLOWANCE_PER_STEP : undefined
}

/** A write whose change throws is left out. */
export function overlay(work: Work, id: string): void {
  const entry = entryAt(work.draft, id)!
  if (entry.isWithheld) amend(work.draft, id, { isWithheld: undefined })
  let box = entry.confirmed
  for (const write of work.draft.writes)
    attempt(work, () => (box = edited(id, entry, box, editsOf(work.catalog, write))))
  show(work.draft, id, box)
}

export function catchUp(work: Work): void {
  const { draft } = work
  for (const id of draft.lagging ?? []) if (entryAt(draft, id)) overlay(work, id)
  draft.lagging = undefined
}

/** Overlays these entries and those that lag, now if the allowance covers it, and otherwise soon. */
export function overlaySoon(work: Work, ids: readonly string[]): void {
  const { draft } = work
  const { lagging = [], allowance = 0, writes } = draft
  const added = ids.filter((id) => !lagging.includes(id))
  if (added.length) draft.lagging = [...lagging, ...added]
  if (!draft.lagging) return
  if (writes.length <= SHORT_QUEUE) return catchUp(work)
  const cost = draft.lagging.length * writes.length
  if (cost > allowance) return
  draft.allowance = allowance - cost
  catchUp(work)
}
