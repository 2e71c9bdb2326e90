import { type Box, type Cache, type Entry, entryAt, type Read } from './cache'
import { unknownName } from './commands'
import type { Edit, ResourceDefinition, Target, WriteDefinition } from './definition'
import { nameIn } from './key'
import { shareParts } from './share'
import { pairsOf, type Table, withValue } from './table'

/** The resources and the writes of one cache, by name. */
export type Catalog = ReadonlyMap<string, ResourceDefinition | WriteDefinition>

/** A copy of the cache that one action may change, and then stores. */
export type Draft = { -readonly [Name in keyof Cache]: Cache[Name] } & {
  entries: Record<string, Table<Entry>>
  reads: Record<string, Read>
}

export const draftOf = (cache: Cache): Draft => ({
  ...cache,
  entries: { ...cache.entries },
  reads: { ...cache.reads },
})

export function definitionOf<Kind extends ResourceDefinition | WriteDefinition>(
  catalog: Catalog,
  name: string,
): Kind {
  if (!catalog.has(name)) throw unknownName(name)
  return catalog.get(name) as Kind
}

export const resourceAt = (catalog: Catalog, id: string): ResourceDefinition =>
  definitionOf(catalog, nameIn(id))

export function put(draft: Draft, id: string, entry: Entry | undefined): void {
  const name = nameIn(id)
  draft.size += +!!entry - +!!entryAt(draft, id)
  draft.entries[name] = withValue(draft.entries[name] ?? {}, id, entry)
}

export const amend = (draft: Draft, id: string, fields: Partial<Entry>): void =>
  put(draft, id, { ...entryAt(draft, id)!, ...fields })

/** The ids of the entries that the targets name, and that the cache has. */
export const idsOf = (cache: Cache, targets: readonly Target[]): Set<string> =>
  new Set(
    targets.flatMap(({ name, id }) =>
      id === undefined
        ? pairsOf(cache.entries[name]).map(([id]) => id)
        : entryAt(cache, id)
          ? [id]
          : [],
    ),
  )

/** A value after the edits that concern its entry, with the identity of what they leave equal. */
function edited(id: string, { input, confirmed }: Entry, edits: readonly Edit[]): Box | undefined {
  const name = nameIn(id)
  let box = confirmed
  for (const edit of edits) {
    if ((edit.id ?? id) !== id || edit.name !== name || !(box || edit.creates)) continue
    box = { value: edit.apply(box?.value, input) }
  }
  return box === confirmed ? box : sharing(confirmed, box)
}

export function sharing(old: Box | undefined, next: Box | undefined): Box | undefined {
  if (!old || !next) return next
  const value = shareParts(old.value, next.value)
  return Object.is(value, old.value) ? old : { value }
}

/** Lays the pending writes over these entries again. */
export function overlay(catalog: Catalog, draft: Draft, ids: Iterable<string>): void {
  const edits = draft.writes.flatMap(({ name, input }) =>
    definitionOf<WriteDefinition>(catalog, name).optimistic(input),
  )
  for (const id of ids) {
    const entry = entryAt(draft, id)!
    const shown = edited(id, entry, edits)
    const optimistic = shown === entry.confirmed ? undefined : sharing(entry.optimistic, shown)
    if (optimistic !== entry.optimistic) amend(draft, id, { optimistic })
  }
}

/** Changes what the server is known to have. */
export function confirm(draft: Draft, edits: readonly Edit[], time: number | undefined): void {
  for (const { creates, id, input } of edits) {
    if (creates) put(draft, id!, { input, ...entryAt(draft, id!), failure: undefined, time })
  }
  for (const id of idsOf(draft, edits)) {
    const entry = entryAt(draft, id)!
    // What was shown is kept where it is equal, so that a confirmation draws nothing again.
    const confirmed = sharing(entry.optimistic, edited(id, entry, edits))
    if (confirmed !== entry.confirmed) amend(draft, id, { confirmed })
  }
}
