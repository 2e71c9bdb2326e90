import { entriesOf, type Entry, entryAt, neededIn, readAt } from '../state/cache'
import { amend, type Catalog, type Draft, put, resourceAt } from '../state/draft'

/** A sweep looks at every entry, so the next waits at least this long. */
const MIN_SWEEP = 1000

function sweepAt(draft: Draft, time: number, now: number): void {
  if (time < (draft.sweep?.time ?? Infinity)) draft.sweep = { time, wait: time - now }
}

const idleEntries = (draft: Draft): [string, Entry][] => {
  const needed = neededIn(draft)
  return entriesOf(draft).filter(([id]) => !needed.has(id) && !readAt(draft, id))
}

/** Sets when each of these entries expires, unless it is needed. */
export function release(catalog: Catalog, draft: Draft, ids: Iterable<string>, now: number): void {
  const needed = neededIn(draft)
  for (const id of ids) {
    const entry = entryAt(draft, id)
    if (!entry || needed.has(id) || readAt(draft, id)) continue
    const { keepFor } = resourceAt(catalog, id)
    if (!keepFor || !entry.confirmed || entry.confirmed.removed) put(draft, id, undefined)
    else {
      // JSON has no Infinity.
      amend(draft, id, { expires: Math.min(now + keepFor, Number.MAX_SAFE_INTEGER) })
      sweepAt(draft, now + keepFor, now)
    }
  }
}

export function sweep(catalog: Catalog, draft: Draft, now: number): void {
  // A timer may fire a little early by the clock.
  const due = Math.max(now, draft.sweep?.time ?? now)
  draft.sweep = null
  for (const [id, { expires }] of idleEntries(draft)) {
    if (expires === undefined) release(catalog, draft, [id], now)
    else if (expires <= due) put(draft, id, undefined)
    else if (expires < Number.MAX_SAFE_INTEGER)
      sweepAt(draft, Math.max(expires, now + MIN_SWEEP), now)
  }
}

/** Over the limit, evicts the entries that expire first. It evicts a tenth at once, so that the search is rare. */
export function limitSize(draft: Draft, limit: number): void {
  if (draft.size - draft.needed.length <= limit) return
  const idle = idleEntries(draft).sort(([, a], [, b]) => (a.expires ?? 0) - (b.expires ?? 0))
  if (idle.length <= limit) return
  for (const [id] of idle.slice(0, idle.length - Math.ceil(limit * 0.9))) put(draft, id, undefined)
}
