import { type Cache, type Entry, entryAt } from './cache'
import { type Definition, type ResourceDefinition, unknownName } from '../definitions/definition'
import { nameIn } from './key'
import { type Table, withValue } from './table'

/** The resources, writes and events of one cache, by name. */
export type Catalog = ReadonlyMap<string, Definition>

/** A copy of the cache that one action may change, and then stores. */
export type Draft = { -readonly [Name in keyof Cache]: Cache[Name] } & {
  entries: Record<string, Table<Entry>>
}

export const draftOf = (cache: Cache): Draft => ({ ...cache, entries: { ...cache.entries } })

export function definitionOf<Kind extends Definition>(catalog: Catalog, name: string): Kind {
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
