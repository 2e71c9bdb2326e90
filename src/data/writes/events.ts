// Changes that the server tells of by itself, as over a socket.
import type { Effect } from '../../index'
import { ask, sameValue } from '../../part'
import { dataAction, entryAt, neededIn, type Pushed, readAt } from '../state/cache'
import {
  type Changes,
  checkName,
  type Defined,
  DEFINITION,
  type Edit,
  type EventDefinition,
  flatten,
  type Target,
} from '../definitions/definition'
import type { Stale } from '../definitions/write'
import { amend, definitionOf, type Draft } from '../state/draft'
import { afterEvents, confirm, idsOf, type Work } from './edits'
import { release } from '../reads/eviction'
import { overlaySoon, SHORT_QUEUE } from './overlay'
import { withValue } from '../state/table'
import { MAX_KEPT, noteMissed, startRead } from '../reads/reads'

/** One kind of event from the server, made by `serverEvent`. */
export interface ServerEvent<Input> extends Defined<unknown> {
  /** The effect that applies its changes to the confirmed data, beneath any pending writes. */
  readonly apply: (input: Input) => Effect<never>
}

/** The cache finds these through an event, so an app with none does not ship them. */
export interface Applied extends EventDefinition {
  readonly apply: typeof applyEvent
  readonly applyEarly: typeof applyEarlyEvents
}

/**
 * Describes what an event of the server's means for the data. A change must do no harm when it is
 * applied twice, as a reply may hold it already. `invalidates` names what to read again, as for a write.
 *
 * @example
 * const renamed = serverEvent('renamed', ({ id, title }: Renamed) =>
 *   post.change(id, (old) => ({ ...old, title })),
 * )
 */
export function serverEvent<Input>(
  name: string,
  changes: (input: Input) => Changes,
  { invalidates }: { readonly invalidates?: (input: NoInfer<Input>) => Stale } = {},
): ServerEvent<Input> {
  if (process.env.NODE_ENV !== 'production') checkName(name)
  const definition: Applied = {
    name,
    apply: applyEvent,
    applyEarly: applyEarlyEvents,
    changes: (input) => flatten<Edit>(changes(input as Input)),
    invalidates: (input) => flatten<Target>(invalidates?.(input as Input)),
  }
  return {
    name,
    [DEFINITION]: definition as object,
    apply: (input) =>
      ask({
        type: 'data',
        topic: name,
        toAction: (time) => dataAction({ type: 'pushed', name, input, time }),
      }),
  }
}

/** Marks entries as stale. Those that are needed are read after the burst, or after the read in flight. */
function invalidateSoon(draft: Draft, ids: Iterable<string>): void {
  for (const id of ids) if (markStale(draft, id)) draft.isInBurst = true
}

function applyEvent(work: Work, { name, input, time }: Pushed & { time: number }): void {
  const { catalog, draft } = work
  const { changes, invalidates } = definitionOf<EventDefinition>(catalog, name)
  const edits = changes(input)
  const event = { name, input }
  const ids = [...confirm(draft, edits, time)]
  if (draft.writes.length && (draft.early?.length ?? 0) < MAX_KEPT)
    draft.early = [...(draft.early ?? []), event]
  overlaySoon(work, ids)
  for (const id of ids) {
    noteMissed(draft, id, event)
    if (!draft.writes.length) continue
    const { since = [] } = entryAt(draft, id)!
    amend(draft, id, since.length < MAX_KEPT ? { since: [...since, event] } : { doubted: true })
  }
  invalidateSoon(draft, idsOf(draft, invalidates(input)))
  release(
    catalog,
    draft,
    edits.flatMap(({ id }) => id ?? []),
    time,
  )
}

/**
 * Applies to an entry that a reply has just made the events that came before that reply. Returns
 * whether they have changed it, or may have.
 */
function applyEarlyEvents(work: Work, id: string): boolean {
  const { early = [] } = work.draft
  const { confirmed } = entryAt(work.draft, id)!
  if (work.readsLater && early.length > SHORT_QUEUE) return true
  const pushed = afterEvents(work, id, confirmed, early)
  if (sameValue(pushed, confirmed)) return early.length >= MAX_KEPT
  amend(work.draft, id, { confirmed: pushed })
  return true
}

/**
 * Returns whether the entry needs a read to be started. A read in flight is not restarted, or a steady
 * run of events or of lost connections would never let it end. It is followed by one more.
 */
function markStale(draft: Draft, id: string): boolean {
  const { confirmed, stale } = entryAt(draft, id)!
  if (confirmed?.removed) return false
  const read = readAt(draft, id)
  if (read) draft.reads = withValue(draft.reads, id, { ...read, again: true })
  if (!stale) amend(draft, id, { stale: true })
  return !read && neededIn(draft).has(id)
}

/** Reads these entries again: now if they are needed, and otherwise when they are. */
export function refreshEach(draft: Draft, ids: Iterable<string>): void {
  for (const id of ids) if (markStale(draft, id)) startRead(draft, id)
}
