import { type Outcome, sameValue } from '../part'
import { type Cache, entryAt, type PendingWrite, readAt, shownIn } from './cache'
import { type Edit, flatten, type WriteDefinition } from './definition'
import { amend, type Catalog, definitionOf, draftOf } from './draft'
import {
  afterEvents,
  attempt,
  concerns,
  confirm,
  edited,
  editsOf,
  idsOf,
  overlay,
  show,
  type Work,
} from './edits'
import { release } from './eviction'
import { idOf } from './key'
import { invalidate } from './reads'

export function startWrite(
  { catalog, draft }: Work,
  { ticket, name, input }: Omit<PendingWrite, 'subjects'>,
): void {
  const { subject } = definitionOf<WriteDefinition>(catalog, name)
  const write = { ticket, name, input, subjects: [] as string[] }
  const edits = editsOf(catalog, write)
  write.subjects = subject
    ? [idOf('subject', subject(input))]
    : [...new Set([name, ...edits.map((edit) => edit.name)])]
  draft.writes = [...draft.writes, write]
  for (const id of idsOf(draft, edits)) {
    const entry = entryAt(draft, id)!
    show(draft, id, edited(id, entry, shownIn(entry), edits))
  }
}

/** Throws if what the reply confirms cannot be worked out. A failure never throws. */
function endWrite(work: Work, write: PendingWrite, { ok, value, time }: Outcome): void {
  const { catalog, draft } = work
  const { input } = write
  const { confirmed, invalidates } = definitionOf<WriteDefinition>(catalog, write.name)
  const shown = attempt(work, () => editsOf(catalog, write)) ?? []
  const edits = !ok ? [] : confirmed ? flatten<Edit>(confirmed(value, input)) : shown
  const before = { entries: { ...draft.entries } }
  const index = draft.writes.indexOf(write)
  const earlier = draft.writes.slice(0, index)
  draft.writes = draft.writes.toSpliced(index, 1)
  confirm(draft, edits, time)

  // If the oldest write on an entry did as it showed, the later ones need not be laid over it again.
  const isAsShown = (id: string): boolean => {
    const old = entryAt(before, id)
    return (
      !!old &&
      ok &&
      !earlier.some((other) => editsOf(catalog, other).some((edit) => concerns(edit, id))) &&
      (edits === shown ||
        sameValue(edited(id, old, old.confirmed, shown), entryAt(draft, id)!.confirmed))
    )
  }
  const touched = idsOf(draft, [...shown, ...edits])
  for (const id of touched) {
    if (attempt(work, () => isAsShown(id))) show(draft, id, shownIn(entryAt(before, id)))
    else overlay(work, id)
  }

  // A read that overlaps the write may be from before it. And a failure may be only a lost reply.
  const unsure = [...touched].filter((id) => {
    const { doubted, since, confirmed } = entryAt(draft, id)!
    if (since && !draft.writes.length) amend(draft, id, { since: undefined })
    // Where the write and an event of the same time disagree, only the server knows which came last.
    return (
      !ok ||
      readAt(draft, id) ||
      doubted ||
      !sameValue(afterEvents(work, id, confirmed, since), confirmed)
    )
  })
  const stale = attempt(work, () => idsOf(draft, invalidates(input))) ?? []
  invalidate(work, new Set([...unsure, ...stale]))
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
  faults: unknown[] = [],
): Work & { readonly outcome: Outcome } {
  const work = { catalog, draft: draftOf(cache), faults, readsLater, outcome }
  try {
    endWrite(work, write, outcome)
    return work
  } catch (value) {
    if (!outcome.ok) throw value
    return finish(work, cache, write, { ...outcome, ok: false, value }, readsLater, [value])
  }
}
