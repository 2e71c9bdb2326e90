import { type Cache, type Entry, entryAt, type Outcome } from './cache'
import type { Target } from './definition'
import { amend, type Catalog, type Draft, overlay, put, resourceAt, sharing } from './draft'
import { nameIn } from './key'

/** Starts a read. One that is in flight goes on, unless it must start `again`. */
export function startRead(draft: Draft, id: string, again = false, ahead = false): void {
  const read = draft.reads[id]
  draft.reads[id] = { round: read ? read.round + +again : 0, ahead: ahead || !!read?.ahead }
}

export function isStale(catalog: Catalog, id: string, entry: Entry, now: number): boolean {
  const { confirmed, failure, stale, time = now } = entry
  // A clock that was set back, or a server's that is ahead, must not keep a value fresh for ever.
  return (
    !confirmed || !!failure || !!stale || Math.abs(now - time) >= resourceAt(catalog, id).staleAfter
  )
}

export const failedNeeds = (cache: Cache): string[] =>
  cache.needed.filter((id) => entryAt(cache, id)!.failure)

/** Reads the entries again that are needed or on their way, and marks all of them for later. */
export function invalidate(draft: Draft, ids: Iterable<string>): void {
  const needed = new Set(draft.needed)
  for (const id of ids) {
    if (needed.has(id) || draft.reads[id]) startRead(draft, id, true)
    amend(draft, id, { stale: true })
  }
}

export function ensure(catalog: Catalog, draft: Draft, id: string, input: unknown): Entry {
  resourceAt(catalog, id)
  if (!entryAt(draft, id)) {
    put(draft, id, { input })
    if (draft.writes.length) overlay(catalog, draft, [id])
  }
  return entryAt(draft, id)!
}

/** Makes the cache follow a new list of needs. Returns the ids whose fate depends on the time. */
export function followNeeds(
  catalog: Catalog,
  draft: Draft,
  needs: ReadonlyMap<string, Target>,
): { gained: string[]; lost: string[] } {
  const before = new Set(draft.needed)
  const lastShown = new Map<string, string>()
  const lost: string[] = []
  const gained: string[] = []

  for (const id of before) {
    if (needs.has(id)) continue
    const { confirmed, previous } = entryAt(draft, id)!
    if (confirmed ?? previous) lastShown.set(nameIn(id), confirmed ? id : previous!)
    if (!draft.reads[id]?.ahead) delete draft.reads[id]
    if (confirmed || draft.reads[id]) lost.push(id)
    else put(draft, id, undefined)
  }

  for (const [id, { name, input }] of needs) {
    if (before.has(id)) continue
    const { confirmed } = ensure(catalog, draft, id, input)
    if (confirmed) {
      amend(draft, id, { expires: undefined })
      gained.push(id)
    } else {
      const previous = resourceAt(catalog, id).keepPrevious ? lastShown.get(name) : undefined
      amend(draft, id, { expires: undefined, failure: undefined, previous })
      startRead(draft, id)
    }
  }
  draft.needed = [...needs.keys()]
  return { gained, lost }
}

/** An Error as plain data. `isHttpError` knows it still. */
const plainError = (error: unknown): unknown =>
  error instanceof Error ? { ...error, name: error.name, message: error.message } : error

export function endRead(
  catalog: Catalog,
  draft: Draft,
  id: string,
  { ok, value, time }: Outcome,
): void {
  delete draft.reads[id]
  if (!ok) return amend(draft, id, { failure: { value: plainError(value) }, previous: undefined })
  const { input, confirmed, optimistic } = entryAt(draft, id)!
  const doubted = draft.writes.length > 0 || undefined
  put(draft, id, { input, confirmed: sharing(confirmed, { value }), optimistic, time, doubted })
  overlay(catalog, draft, [id])
}
