import { entryAt, type Outcome, type PendingWrite } from './cache'
import type { WriteDefinition } from './definition'
import { type Catalog, confirm, definitionOf, type Draft, idsOf, overlay } from './draft'
import { release } from './eviction'
import { invalidate } from './reads'

export function startWrite(
  catalog: Catalog,
  draft: Draft,
  { ticket, name, input }: Omit<PendingWrite, 'subjects'>,
): void {
  const { optimistic, subjects } = definitionOf<WriteDefinition>(catalog, name)
  draft.writes = [...draft.writes, { ticket, name, input, subjects: subjects(input) }]
  overlay(catalog, draft, idsOf(draft, optimistic(input)))
}

/** The writes that wait for no earlier one. */
export function sendable(writes: readonly PendingWrite[]): PendingWrite[] {
  const taken = new Set<string>()
  return writes.filter(({ subjects }) => {
    const isFree = !subjects.some((subject) => taken.has(subject))
    for (const subject of subjects) taken.add(subject)
    return isFree
  })
}

export function endWrite(
  catalog: Catalog,
  draft: Draft,
  write: PendingWrite,
  { ok, value, time }: Outcome,
): void {
  const { input } = write
  const definition = definitionOf<WriteDefinition>(catalog, write.name)
  const edits = ok ? definition.confirmed(value, input) : []
  draft.writes = draft.writes.filter((other) => other !== write)
  confirm(draft, edits, time)

  const touched = idsOf(draft, [...definition.optimistic(input), ...edits])
  overlay(catalog, draft, touched)
  // A read that overlaps the write may be from before it. And a failure may be only a lost reply.
  const unsure = [...touched].filter((id) => !ok || draft.reads[id] || entryAt(draft, id)!.doubted)
  invalidate(draft, new Set([...unsure, ...idsOf(draft, definition.invalidates(input))]))
  release(
    catalog,
    draft,
    edits.flatMap(({ id }) => id ?? []),
    time,
  )
}
