// After a step has changed some entries' confirmed values, brings the other copies of their records
// into agreement, and tells the reads in flight whose replies may be older.
import { sameValue } from '../../part'
import { walkOf } from '../lists/walk'
import { invalidate, MAX_KEPT, noteMissed } from '../reads/reads'
import { type Cache, entryAt, readAt, shownIn } from '../state/cache'
import { amend } from '../state/draft'
import { nameIn } from '../state/key'
import { tableChanges } from '../state/table'
import type { Cause } from '../steps'
import { editsOf, idsOf, sharing, type Work } from '../writes/edits'
import { catchUp, overlaySoon } from '../writes/overlay'
import { NEWER, type Newer, readsOf } from './catalog'
import { holdersIn, type Shapes } from './holders'
import { readsBefore } from './order'
import { addPatch, fieldsWhere, type Patches, patchesIn, patching } from './patch'
import {
  type ByRecord,
  compare,
  type Copy,
  idIn,
  type Kind,
  ofKind,
  type Revisions,
  rewrite,
} from './shape'

interface Spreading extends Work {
  readonly shapes: Shapes
  readonly before: Cache
}

const valueAt = (cache: Cache, id: string): unknown => entryAt(cache, id)?.confirmed?.value

const changedEntries = ({ shapes, before, draft }: Spreading): string[] =>
  [...shapes.keys()]
    .flatMap((name) => tableChanges(before.entries[name], draft.entries[name] ?? {}))
    .flatMap(([id, entry]) => (entry && valueAt(draft, id) !== valueAt(before, id) ? id : []))

function missingId(kind: Kind, copy: Copy, entry: string): unknown {
  try {
    return new TypeError(
      `${entry} holds a record "${kind.name}" whose id is ${String(kind.idOf(copy))}. An id is a string or a number. Check holds, and the function given to record.`,
    )
  } catch (error) {
    return error
  }
}

/** Adds to the patches the fields of an entry's records that the step has changed or brought. */
function collect(work: Spreading, entry: string, patches: Patches): Patches {
  const { shapes, before, draft, errors } = work
  const gone: ByRecord<Copy> = new Map()
  const come: [Kind, Copy][] = []
  compare(
    shapes.get(nameIn(entry))!,
    valueAt(before, entry),
    valueAt(draft, entry),
    (kind, copy) => ofKind(gone, kind).set(idIn(kind, copy)!, copy),
    (kind, copy) => come.push([kind, copy]),
  )
  let fault: unknown
  for (const [kind, copy] of come) {
    const id = idIn(kind, copy)
    const old = gone.get(kind)?.get(id!)
    if (id === undefined) fault ??= missingId(kind, copy, entry)
    else if (!old) addPatch(patches, kind, id, copy)
    else if (old !== copy) {
      const changed = fieldsWhere(copy, (field) => !sameValue(copy[field], old[field]))
      addPatch(patches, kind, id, changed)
    }
  }
  if (fault) errors.push(fault)
  return patches
}

/** Applies patches to the entries that hold their records, other than `source`. Returns those that have changed. */
function applyPatches(work: Spreading, patches: Patches, source?: string): string[] {
  const { shapes, draft } = work
  const holders = holdersIn(shapes, draft)
  const revisions: Revisions = new Map()
  const ids = new Set<string>()
  for (const [kind, own] of patches) {
    for (const [key, patch] of own) {
      let isHeld = false
      for (const id of holders(kind, key)) if (id !== source) isHeld = !!ids.add(id)
      if (isHeld) ofKind(revisions, kind).set(key, patching(kind, patch))
    }
  }
  const changed = [...ids].filter((id) => {
    const entry = entryAt(draft, id)!
    const value = rewrite(shapes.get(nameIn(id))!, entry.confirmed?.value, revisions)
    if (value === entry.confirmed?.value) return false
    amend(draft, id, { confirmed: sharing(shownIn(entry), { value }) })
    return true
  })
  overlaySoon(work, changed)
  return changed
}

/** The reads that the step has neither started nor restarted. */
const continuing = ({ shapes, before, draft }: Spreading): string[] =>
  readsOf(draft, shapes).filter((id) => readAt(before, id)?.round === readAt(draft, id)!.round)

function tell({ draft }: Work, reads: readonly string[], patches: Patches): void {
  if (!reads.length || !patches.size) return
  const input: Newer = [...patches].flatMap(([{ name }, own]) =>
    Array.from(own, ([id, fields]) => [name, id, fields] as const),
  )
  for (const id of reads) noteMissed(draft, id, { name: NEWER, input })
}

/** What came while a write was pending may or may not hold that write, so it is read again after it. */
function doubt({ draft }: Work, ids: readonly string[]): void {
  if (draft.writes.length) for (const id of ids) amend(draft, id, { doubted: true })
}

/** For entries that may be older than all the others: the others' copies win. */
function yieldToOthers(work: Spreading, ids: readonly string[]): void {
  const { shapes, draft } = work
  const patches: Patches = new Map()
  for (const id of ids) collect(work, id, patches)
  const holders = holdersIn(shapes, draft)
  const others = new Set<string>()
  for (const [kind, own] of patches)
    for (const key of own.keys()) for (const id of holders(kind, key)) others.add(id)
  for (const id of ids) others.delete(id)
  for (const id of others) patchesIn(shapes.get(nameIn(id))!, valueAt(draft, id), patches)
  applyPatches(work, patches)
}

function spreadReply(work: Spreading, source: string): void {
  const { shapes, before, draft } = work
  const read = readAt(before, source)
  const shape = shapes.get(nameIn(source))
  // A paged list has no new value until its last request has succeeded.
  if (!read || !shape || walkOf(readAt(draft, source)) || entryAt(draft, source)?.failure) return
  // The reply has missed more than could be noted, and is being read again.
  if ((read.missed?.length ?? 0) >= MAX_KEPT) return yieldToOthers(work, [source])
  const walk = walkOf(read)
  const changed = collect(work, source, new Map())
  // The pages of a list come at different times, so its own copies may disagree too.
  doubt(work, applyPatches(work, changed, walk ? undefined : source))
  // The reply has had the pending writes laid over it, so no other entry may lag behind.
  catchUp(work)
  const older = readsBefore(draft, read)
  if (older.length) {
    // One more page says nothing new of the rows that were there.
    const isGrowth = walk?.isRefresh === false
    tell(work, older, isGrowth ? changed : patchesIn(shape, valueAt(draft, source)))
  }
  // A read that started among several requests is newer than some pages, and older than others.
  if (walk?.pages && changed.size)
    invalidate(
      work,
      continuing(work).filter((id) => !older.includes(id)),
    )
}

/** A change to one entry, by an event or a confirmed write, may have changed records in it. */
function spreadChanges(work: Spreading, isWrite: boolean): void {
  const { before, draft } = work
  const patches: Patches = new Map()
  for (const id of changedEntries(work)) collect(work, id, patches)
  if (!patches.size) return
  const changed = applyPatches(work, patches)
  if (isWrite) {
    // Only the server knows whether the write came before or after what overlapped it.
    const unsure = changed.filter((id) => entryAt(draft, id)!.doubted || entryAt(draft, id)!.since)
    const untold = continuing(work).filter((id) => readAt(before, id) === readAt(draft, id))
    invalidate(work, new Set([...unsure, ...untold]))
  } else doubt(work, changed)
  tell(work, continuing(work), patches)
}

/**
 * A write that has failed may have removed a record that only an earlier pending write had added. No
 * value holds that record, so its entries are found through the earlier writes.
 */
function restoreAdded(work: Spreading): void {
  const { catalog, shapes, before, draft } = work
  const ended = before.writes.findIndex((write, at) => write !== draft.writes[at])
  const edits = before.writes
    .slice(0, Math.max(ended, 0))
    .flatMap((write) => editsOf(catalog, write))
    .filter(({ name, find }) => shapes.has(name) && !find)
  overlaySoon(work, [...idsOf(draft, edits)])
}

export function spread(shapes: Shapes, given: Work, before: Cache, cause: Cause): void {
  const work = { ...given, shapes, before }
  if (cause.type === 'read') {
    if (cause.ok) spreadReply(work, cause.id)
  } else if (cause.type === 'restored') yieldToOthers(work, changedEntries(work))
  else if (cause.type === 'pushed') spreadChanges(work, false)
  else if (cause.type === 'written') {
    if (cause.ok) spreadChanges(work, true)
    else restoreAdded(work)
  }
}
