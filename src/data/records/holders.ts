// Which entries hold a record. This index is not state: it is worked out from whichever cache is
// asked about, by the difference from the last one, so it is right after a jump in time too.
import type { Key } from '../../index'
import { type Cache, type Entry, entryAt } from '../state/cache'
import { tableChanges } from '../state/table'
import {
  type ByRecord,
  compare,
  idIn,
  ignore,
  type Kind,
  ofKind,
  type Shape,
  type Visit,
} from './shape'

/** By name, the shapes of the resources that hold records. */
export type Shapes = ReadonlyMap<string, Shape>

/** Most records have one copy, and then this is its entry's id. Otherwise it counts each entry's copies. */
type Held = string | Map<string, number>

interface Index {
  readonly shapes: Shapes
  readonly entries: Cache['entries']
  readonly held: ByRecord<Held>
}

/** By the `lineage` of a cache, so that an index is freed with its program, or its user's data. */
const indexes = /* @__PURE__ */ new WeakMap<object, Index>()

const counting =
  (held: ByRecord<Held>, entry: string, by: 1 | -1): Visit =>
  (kind, copy) => {
    const id = idIn(kind, copy)
    if (id === undefined) return
    const own = ofKind(held, kind)
    const old = own.get(id)
    if (old === undefined) return void own.set(id, entry)
    if (old === entry && by < 0) return void own.delete(id)
    const counts = typeof old === 'string' ? new Map([[old, 1]]) : old
    const count = (counts.get(entry) ?? 0) + by
    if (count) counts.set(entry, count)
    else counts.delete(entry)
    const [[first, copies]] = counts
    own.set(id, counts.size === 1 && copies === 1 ? first : counts)
  }

/** An entry holds its confirmed copies, and those that pending writes have added. */
function recount(held: ByRecord<Held>, shape: Shape, id: string, old?: Entry, next?: Entry): void {
  if (old?.confirmed === next?.confirmed && old?.optimistic === next?.optimistic) return
  const [gone, come] = [counting(held, id, -1), counting(held, id, 1)]
  if (old?.optimistic) compare(shape, old.confirmed?.value, old.optimistic.value, ignore, gone)
  compare(shape, old?.confirmed?.value, next?.confirmed?.value, gone, come)
  if (next?.optimistic) compare(shape, next.confirmed?.value, next.optimistic.value, ignore, come)
}

/** Gives the ids of the entries that hold a record. It is good until this is next called. */
export function holdersIn(
  shapes: Shapes,
  { entries, lineage = {} }: Cache,
): (kind: Kind, id: Key) => Iterable<string> {
  const known = indexes.get(lineage)
  // After a hot reload, the shapes are new.
  const last: Index = known?.shapes === shapes ? known : { shapes, entries: {}, held: new Map() }
  const { held } = last
  // If a walk throws, no half-changed index is left.
  indexes.delete(lineage)
  for (const [name, shape] of shapes) {
    for (const [id, entry] of tableChanges(last.entries[name], entries[name] ?? {}))
      recount(held, shape, id, entryAt(last, id), entry)
  }
  indexes.set(lineage, { shapes, entries: { ...entries }, held })
  return (kind, id) => {
    const found = held.get(kind)?.get(id)
    return typeof found === 'object' ? found.keys() : found ? [found] : []
  }
}
