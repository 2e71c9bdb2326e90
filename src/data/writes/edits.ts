// How the changes of writes are applied to entries: over the confirmed data, or to it.
import { sameValue } from '../../part'
import {
  type Box,
  type Cache,
  type Confirmed,
  type Entry,
  entryAt,
  type PendingWrite,
  type Pushed,
  shownIn,
} from '../state/cache'
import {
  type Edit,
  type EventDefinition,
  flatten,
  type Narrowed,
  type Target,
  type WriteDefinition,
} from '../definitions/definition'
import { amend, type Catalog, definitionOf, type Draft, put } from '../state/draft'
import { HELD } from '../reads/gather'
import { nameIn } from '../state/key'
import { shareParts } from '../state/share'
import { pairsOf } from '../state/table'

/** What one action of the cache works with. */
export interface Work {
  readonly catalog: Catalog
  readonly draft: Draft
  /** What the app's functions have thrown, where the work could go on without them. */
  readonly errors: unknown[]
  /** More writes are about to be sent, so entries that may be stale are read once, after the last. */
  readonly readsLater?: boolean
}

export function attempt<Value>({ errors }: Work, work: () => Value): Value | undefined {
  try {
    return work()
  } catch (error) {
    errors.push(error)
  }
}

/** The ids of the entries that the targets name, and that the cache has. */
export const idsOf = (cache: Cache, targets: readonly Narrowed[]): Set<string> =>
  new Set(
    targets.flatMap(({ name, id, find, test }) =>
      id === undefined
        ? (find?.(cache) ??
          pairsOf(cache.entries[name]).flatMap(([id, { input }]) =>
            !test || test(input) ? id : [],
          ))
        : [id, id + HELD].filter((id) => entryAt(cache, id)),
    ),
  )

export const concerns = ({ name, id: named }: Target, id: string): boolean =>
  named === undefined ? name === nameIn(id) : id === named || id === named + HELD

const known = /* @__PURE__ */ new WeakMap<PendingWrite, readonly Edit[]>()

/** The optimistic changes of a pending write. Its function is asked once. */
export function editsOf(catalog: Catalog, write: PendingWrite): readonly Edit[] {
  if (write.isUnknown) return []
  if (!known.has(write))
    known.set(write, definitionOf<WriteDefinition>(catalog, write.name).optimistic(write.input))
  return known.get(write)!
}

/** Applies to a value those edits that concern its entry. */
export function edited(
  id: string,
  { input }: Entry,
  box: Box | undefined,
  edits: readonly Edit[],
): Box | undefined {
  for (const edit of edits) {
    if (!concerns(edit, id)) continue
    if (!edit.apply || edit.removes?.(box?.value)) box = { value: undefined, removed: true }
    else if (edit.creates || (box && !box.removed)) box = { value: edit.apply(box?.value, input) }
  }
  return box
}

/** What the reply to a write confirms. */
function confirmedEdits(catalog: Catalog, { name, input, reply }: Confirmed): Edit[] {
  const { confirmed, optimistic } = definitionOf<WriteDefinition>(catalog, name)
  return confirmed ? flatten<Edit>(confirmed(reply.value, input)) : optimistic(input)
}

/** An entry's value after some events and confirmed writes. One whose change throws is left out. */
export function afterEvents(
  work: Work,
  id: string,
  box: Box | undefined,
  events: readonly (Pushed | Confirmed)[] = [],
): Box | undefined {
  const { catalog, draft } = work
  for (const one of events) {
    attempt(work, () => {
      const edits =
        'reply' in one
          ? confirmedEdits(catalog, one)
          : definitionOf<EventDefinition>(catalog, one.name).changes(one.input)
      box = edited(id, entryAt(draft, id)!, box, edits)
    })
  }
  return box
}

/** A value equal to `next`, which reuses the objects of `old` wherever they are equal. */
export function sharing(old: Box | undefined, next: Box | undefined): Box | undefined {
  if (!old || !next || old === next || old.removed !== next.removed) return next
  const value = shareParts(old.value, next.value)
  return Object.is(value, old.value) ? old : { value }
}

/** Shows a value in place of the confirmed one, unless the two are equal. */
export function show(draft: Draft, id: string, box: Box | undefined): void {
  const entry = entryAt(draft, id)!
  const optimistic = sameValue(box, entry.confirmed) ? undefined : sharing(shownIn(entry), box)
  if (optimistic !== entry.optimistic) amend(draft, id, { optimistic })
}

/** Changes what the server is known to have. Returns the ids of the entries that the edits concern. */
export function confirm(
  draft: Draft,
  edits: readonly Edit[],
  time: number | undefined,
): Set<string> {
  for (const { creates, id, input } of edits) {
    if (creates) put(draft, id!, { input, ...entryAt(draft, id!), failure: undefined, time })
  }
  const ids = idsOf(draft, edits)
  for (const id of ids) {
    const entry = entryAt(draft, id)!
    // What was shown is kept where it is equal, so that a confirmation draws nothing again.
    const confirmed = sharing(shownIn(entry), edited(id, entry, entry.confirmed, edits))
    if (confirmed !== entry.confirmed) amend(draft, id, { confirmed })
  }
  return ids
}
