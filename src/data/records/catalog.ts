// Turns a change of a record into ordinary edits, one for each resource that can hold it. So the
// cache's writes, events and outbox treat it as they do any other, and know nothing of records.
import type { Key } from '../../index'
import { remember } from '../../part'
import {
  type Changes,
  type Definition,
  type Edit,
  flatten,
  type Target,
} from '../definitions/definition'
import type { Cache } from '../state/cache'
import type { Catalog } from '../state/draft'
import { nameIn } from '../state/key'
import { pairsOf } from '../state/table'
import { holdersIn, type Shapes } from './holders'
import { addPatch, type Patches, patchesIn, revisionsOf } from './patch'
import { type Copy, isRemoved, type Kind, kindsIn, type Revisions, rewrite, shapeOf } from './shape'

/** What a record's `set`, `change` and `remove` make. */
export interface RecordEdit extends Edit {
  readonly revisions: Revisions
}

/** The event by which a read in flight is told of newer copies. No app's event can have this name. */
export const NEWER = '(newer copies)'

/** Its input. */
export type Newer = readonly (readonly [kind: string, id: Key, fields: Copy])[]

export function shapesIn(catalog: Catalog): Shapes {
  // The order reaches the state, and that of a module's exports differs from one bundler to the next.
  const sorted = [...catalog.keys()].sort().map((name) => catalog.get(name)!)
  return new Map(
    sorted.flatMap((one) =>
      'holds' in one && one.holds !== undefined ? [[one.name, shapeOf(one.name, one.holds)]] : [],
    ),
  )
}

/** The ids of the entries with a read in flight, of these resources. */
export const readsOf = (cache: Cache, names: Pick<Set<string>, 'has'>): string[] =>
  pairsOf(cache.reads).flatMap(([id]) => (names.has(nameIn(id)) ? id : []))

export function withRecords(catalog: Catalog, shapes: Shapes): Catalog {
  const resources = new Map<Kind, string[]>()
  for (const [name, shape] of shapes)
    for (const kind of kindsIn(shape)) resources.set(kind, [...(resources.get(kind) ?? []), name])
  const kinds = new Map([...resources.keys()].map((kind) => [kind.name, kind]))
  if (kinds.size < resources.size) {
    const twin = [...resources.keys()].find((kind) => kinds.get(kind.name) !== kind)!
    throw new TypeError(`Two kinds of record are named "${twin.name}". Rename one.`)
  }

  function resourcesOf(kind: Kind): string[] {
    if (resources.has(kind)) return resources.get(kind)!
    throw new TypeError(`No resource holds the record "${kind.name}". Name it in one's holds.`)
  }

  /** A reply on its way may hold any record, so its entry counts as a holder. */
  function holdersOf(cache: Cache, name: string, revisions: Revisions): string[] {
    const holders = holdersIn(shapes, cache)
    const ids = new Set(readsOf(cache, new Set([name])))
    for (const [kind, own] of revisions)
      for (const key of own.keys())
        for (const id of holders(kind, key)) if (nameIn(id) === name) ids.add(id)
    return [...ids]
  }

  const editsOf = (revisions: Revisions): Edit[] =>
    Array.from(new Set([...revisions.keys()].flatMap(resourcesOf)), (name) => ({
      name,
      find: (cache) => holdersOf(cache, name, revisions),
      removes: (value) => isRemoved(shapes.get(name)!, value, revisions),
      apply: (value) => rewrite(shapes.get(name)!, value, revisions),
    }))

  const expand = (edits: readonly (Edit | RecordEdit)[]): Edit[] =>
    edits.flatMap((edit) => {
      if ('revisions' in edit) return editsOf(edit.revisions)
      const shape = edit.creates && shapes.get(edit.name)
      if (!shape) return edit
      // A resource's `set` also sets the records in its value.
      const patches = patchesIn(shape, edit.apply!(undefined, edit.input))
      return [...editsOf(revisionsOf(patches)), edit]
    })

  const expandStale = (targets: readonly Target[]): Target[] =>
    targets.flatMap((target) =>
      'kind' in target ? resourcesOf(target.kind as Kind).map((name) => ({ name })) : target,
    )

  function extended(definition: Definition): Definition {
    if (!('invalidates' in definition)) return definition
    const invalidates = (input: unknown): Target[] => expandStale(definition.invalidates(input))
    if ('changes' in definition)
      return { ...definition, invalidates, changes: (input) => expand(definition.changes(input)) }
    const { optimistic, confirmed } = definition
    return {
      ...definition,
      invalidates,
      optimistic: (input) => expand(optimistic(input)),
      confirmed:
        confirmed &&
        ((value, input) => expand(flatten(confirmed(value, input))) as unknown as Changes),
    }
  }

  // Several reads may be told of one reply.
  const changes = remember((newer: Newer): Edit[] => {
    const patches: Patches = new Map()
    for (const [name, id, fields] of newer)
      if (kinds.has(name)) addPatch(patches, kinds.get(name)!, id, fields)
    return editsOf(revisionsOf(patches))
  })

  return new Map<string, Definition>([
    ...Array.from(catalog, ([name, definition]) => [name, extended(definition)] as const),
    [NEWER, { name: NEWER, changes } as unknown as Definition],
  ])
}
