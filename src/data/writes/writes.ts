import { type Outcome, sameValue } from '../../part'
import {
  type Cache,
  type Entry,
  entryAt,
  neededIn,
  type PendingWrite,
  readAt,
  shownIn,
} from '../state/cache'
import { type Edit, flatten, type WriteDefinition } from '../definitions/definition'
import { amend, type Catalog, definitionOf, draftOf } from '../state/draft'
import {
  afterEvents,
  attempt,
  concerns,
  confirm,
  edited,
  editsOf,
  idsOf,
  show,
  type Work,
} from './edits'
import { release } from '../reads/eviction'
import { idOf } from '../state/key'
import { addAllowance, overlaySoon, SHORT_QUEUE } from './overlay'
import type { Applied } from './events'
import { invalidate, startRead } from '../reads/reads'

/** Throws if the write is not in the catalog, or if its functions cannot take the input. */
export function pendingOf(
  catalog: Catalog,
  { ticket, name, input }: Omit<PendingWrite, 'subjects'>,
): PendingWrite {
  const { subject } = definitionOf<WriteDefinition>(catalog, name)
  const write = { ticket, name, input, subjects: [] as string[] }
  const edits = editsOf(catalog, write)
  write.subjects = subject
    ? [idOf('subject', subject(input))]
    : [...new Set([name, ...edits.map((edit) => edit.name)])]
  return write
}

export function startWrite({ catalog, draft }: Work, given: Omit<PendingWrite, 'subjects'>): void {
  const write = pendingOf(catalog, given)
  const edits = editsOf(catalog, write)
  draft.writes = [...draft.writes, write]
  addAllowance(draft)
  for (const id of idsOf(draft, edits)) {
    const entry = entryAt(draft, id)!
    show(draft, id, edited(id, entry, shownIn(entry), edits))
  }
}

const hasValue = (entry: Entry | undefined): boolean =>
  !!entry?.confirmed && !entry.confirmed.removed

/** Throws if what the reply confirms cannot be worked out. A failure never throws. */
function endWrite(work: Work, write: PendingWrite, { ok, value, time }: Outcome): void {
  const { catalog, draft } = work
  const { input } = write
  const { confirmed, invalidates }: Partial<WriteDefinition> = write.isUnknown
    ? {}
    : definitionOf<WriteDefinition>(catalog, write.name)
  const shown = attempt(work, () => editsOf(catalog, write)) ?? []
  const edits = !ok ? [] : confirmed ? flatten<Edit>(confirmed(value, input)) : shown
  const before = { entries: { ...draft.entries } }
  const index = draft.writes.indexOf(write)
  const earlier = draft.writes.slice(0, index)
  draft.writes = draft.writes.toSpliced(index, 1)
  addAllowance(draft)
  const ids = [...confirm(draft, edits, time)]
  const early = draft.early?.[0]
  const overruled = ids.filter(
    (id) =>
      !hasValue(entryAt(before, id)) &&
      hasValue(entryAt(draft, id)) &&
      early &&
      definitionOf<Applied>(catalog, early.name).applyEarly(work, id),
  )
  if (!draft.writes.length) draft.early = undefined

  // If the server confirms what the oldest write on an entry showed, the later writes need not be applied again.
  const isAsShown = (id: string): boolean => {
    const old = entryAt(before, id)
    return (
      !!old &&
      !old.isWithheld &&
      ok &&
      !overruled.includes(id) &&
      !earlier.some((other) => editsOf(catalog, other).some((edit) => concerns(edit, id))) &&
      (edits === shown ||
        sameValue(edited(id, old, old.confirmed, shown), entryAt(draft, id)!.confirmed))
    )
  }
  const touched = new Set([...idsOf(draft, shown), ...ids])
  const changed: string[] = []
  for (const id of touched) {
    if (attempt(work, () => isAsShown(id))) show(draft, id, shownIn(entryAt(before, id)))
    else changed.push(id)
  }
  overlaySoon(work, changed)

  // A read that overlaps the write may be from before it. And a failure may be only a lost reply.
  const unsure = [...touched].filter((id) => {
    const { doubted, since, confirmed } = entryAt(draft, id)!
    if (since && !draft.writes.length) amend(draft, id, { since: undefined })
    // Where the write and an event of the same time disagree, only the server knows which came last.
    return (
      !ok ||
      readAt(draft, id) ||
      doubted ||
      // One read after a long queue costs less than going through the events for each of its writes.
      (work.readsLater && since && since.length > SHORT_QUEUE) ||
      !sameValue(afterEvents(work, id, confirmed, since), confirmed)
    )
  })
  const stale = attempt(work, () => idsOf(draft, invalidates?.(input) ?? [])) ?? []
  const reply = ok ? { name: write.name, input, reply: { value } } : undefined
  invalidate(work, new Set([...unsure, ...stale, ...overruled]), reply)
  // An event that has removed the entry may be older than this write, so the server is asked.
  for (const id of overruled)
    if (entryAt(draft, id)!.confirmed?.removed && neededIn(draft).has(id)) startRead(draft, id)
  release(
    catalog,
    draft,
    edits.flatMap(({ id }) => id ?? []),
    time,
  )
}

/** The cache after a write has ended. If its `confirmed` throws, it ends as a failure, and the queue goes on. */
export function finish(
  { catalog }: { readonly catalog: Catalog },
  cache: Cache,
  write: PendingWrite,
  outcome: Outcome,
  readsLater = false,
  errors: unknown[] = [],
): Work & { readonly outcome: Outcome } {
  const work = { catalog, draft: draftOf(cache), errors, readsLater, outcome }
  try {
    endWrite(work, write, outcome)
    return work
  } catch (value) {
    if (!outcome.ok) throw value
    return finish(work, cache, write, { ...outcome, ok: false, value }, readsLater, [value])
  }
}
