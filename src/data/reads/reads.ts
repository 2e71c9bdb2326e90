import type { Outcome } from '../../part'
import {
  type Cache,
  type Confirmed,
  type Entry,
  entryAt,
  neededIn,
  type Pushed,
  readAt,
} from '../state/cache'
import type { Target } from '../definitions/definition'
import { amend, type Catalog, type Draft, put, resourceAt } from '../state/draft'
import { afterEvents, sharing, type Work } from '../writes/edits'
import { nameIn } from '../state/key'
import { overlay } from '../writes/overlay'
import { withValue } from '../state/table'

/** Starts a read. One that is in flight goes on, unless it must start `again`. */
export function startRead(draft: Draft, id: string, again = false, ahead = false): void {
  const read = readAt(draft, id)
  const round = read ? read.round + +again : 0
  const next = {
    ...(again ? read?.wanted && { wanted: read.wanted } : read),
    round,
    ahead: ahead || !!read?.ahead,
  }
  draft.reads = withValue(draft.reads, id, next)
}

function stopRead(draft: Draft, id: string): void {
  if (readAt(draft, id)) draft.reads = withValue(draft.reads, id, undefined)
}

export function isStale(catalog: Catalog, id: string, entry: Entry, now: number): boolean {
  const { confirmed, failure, stale, time = now } = entry
  if (confirmed?.removed) return false
  // A clock that was set back, or a server's that is ahead, must not keep a value fresh for ever.
  return (
    !confirmed || !!failure || !!stale || Math.abs(now - time) >= resourceAt(catalog, id).staleAfter
  )
}

export const failedNeeds = (cache: Cache): string[] =>
  cache.needed.filter((id) => entryAt(cache, id)!.failure)

/** Past this many events during a write or a read, the entry is simply read again afterwards. */
export const MAX_KEPT = 1000

/** Tells a read in flight of a change that its reply may lack. */
export function noteMissed(draft: Draft, id: string, change: Pushed | Confirmed): void {
  const read = readAt(draft, id)
  if (!read) return
  const { missed = [] } = read
  const more = missed.length < MAX_KEPT ? { missed: [...missed, change] } : { again: true as const }
  draft.reads = withValue(draft.reads, id, { ...read, ...more })
}

/** A read starts again for one write only, or a steady run of writes would never let it end. */
function overtake(draft: Draft, id: string, write: Confirmed | undefined): void {
  const { overtaken } = readAt(draft, id)!
  if (!overtaken) startRead(draft, id, true)
  else if (write) noteMissed(draft, id, write)
  const read = readAt(draft, id)!
  draft.reads = withValue(draft.reads, id, {
    ...read,
    overtaken: overtaken ? 'outdated' : 'restarted',
  })
}

/**
 * After a write or an event, reads the entries again that are needed or on their way, and marks all of
 * them for later. `write` is given if the server has confirmed it.
 */
export function invalidate(
  { draft, readsLater }: Work,
  ids: Iterable<string>,
  write?: Confirmed,
): void {
  for (const id of ids) {
    const { confirmed } = entryAt(draft, id)!
    if (confirmed && (confirmed.removed || readsLater)) stopRead(draft, id)
    else if (readAt(draft, id)) overtake(draft, id, write)
    else if (neededIn(draft).has(id)) startRead(draft, id)
    amend(draft, id, { stale: true })
  }
}

export function ensure(work: Work, id: string, input: unknown): Entry {
  const { catalog, draft } = work
  resourceAt(catalog, id)
  if (!entryAt(draft, id)) {
    put(draft, id, { input })
    overlay(work, id)
  }
  return entryAt(draft, id)!
}

/** Makes the cache follow a new list of needs. Returns the ids gained and lost, whose refresh or expiry depends on the time. */
export function followNeeds(
  work: Work,
  needs: ReadonlyMap<string, Target>,
): { gained: string[]; lost: string[] } {
  const { catalog, draft } = work
  const before = neededIn(draft)
  const lastShown = new Map<string, string>()
  const lost: string[] = []
  const gained: string[] = []

  for (const id of draft.needed) {
    if (needs.has(id)) continue
    const { confirmed, previous } = entryAt(draft, id)!
    if (confirmed ?? previous) lastShown.set(nameIn(id), confirmed ? id : previous!)
    if (!readAt(draft, id)?.ahead) stopRead(draft, id)
    if (confirmed || readAt(draft, id)) lost.push(id)
    else put(draft, id, undefined)
  }

  for (const [id, { name, input }] of needs) {
    if (before.has(id)) continue
    const { confirmed } = ensure(work, id, input)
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

/** An Error as plain data, which `isHttpError` still recognises. */
export const plainError = (error: unknown): unknown =>
  error instanceof Error ? { ...error, name: error.name, message: error.message } : error

export function endRead(work: Work, id: string, { ok, value, time }: Outcome): void {
  const { draft } = work
  const { missed, again, overtaken } = readAt(draft, id)!
  if (again && neededIn(draft).has(id)) startRead(draft, id, true)
  else stopRead(draft, id)
  if (!ok) return amend(draft, id, { failure: { value: plainError(value) }, previous: undefined })
  const { input, confirmed, optimistic } = entryAt(draft, id)!
  const doubted = draft.writes.length > 0 || undefined
  const box = sharing(confirmed, afterEvents(work, id, { value }, missed))
  put(draft, id, {
    input,
    confirmed: box,
    optimistic,
    time,
    doubted,
    ...((again || overtaken === 'outdated') && { stale: true }),
  })
  overlay(work, id)
}
