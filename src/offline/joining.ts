// How a durable write joins the outbox: from this tab, from another, or from the storage.
import {
  attempt,
  draftOf,
  editsOf,
  idsOf,
  overlay,
  pendingOf,
  type PendingWrite,
  reportOutcome,
  type Settings,
  startWrite,
  withValue,
  type Work,
} from '../data/extension'
import type { Effect } from '../index'
import { answer, report } from '../part'
import { endReplaced, leave } from './ending'
import { lifeAfter } from './life'
import {
  askerOf,
  fold,
  isQueued,
  lifeAt,
  type OfflineNext,
  type OfflineCache,
  offlineIn,
  type OfflineSettings,
  type OfflineStep,
  type Queued,
  queuedAt,
  withLife,
  withOffline,
} from './state'
import type { KeptWrite } from './storage/format'
import { command } from './storage/commands'

function withPendingWrite(
  { catalog }: Settings,
  cache: OfflineCache,
  write: Omit<PendingWrite, 'subjects'>,
): OfflineCache {
  const draft = draftOf(cache)
  startWrite({ catalog, draft, errors: [] }, write)
  return draft
}

/** Takes a new write of this tab's. */
export function queue<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  { key, ticket, name, input }: Extract<OfflineStep, { type: 'queued' }>,
): OfflineNext<Action> {
  const refuse = (value: unknown, isFault: boolean): Effect<Action> =>
    reportOutcome(settings, { ticket, name, input }, { ok: false, value }, isFault)
  const { maxWaiting } = settings
  if (cache.writes.length >= maxWaiting)
    return [
      cache,
      refuse(new RangeError(`The outbox is full: ${maxWaiting} writes are waiting.`), false),
    ]
  try {
    const { session, status, unstored } = offlineIn(cache)
    const next = withOffline(withPendingWrite(settings, cache, { ticket: key, name, input }), {
      unstored: withValue(unstored, key, { ticket }),
    })
    // While the storage is loading, the write is stored once its user is known to it.
    const phase = status === 'off' || !session ? 'due' : 'storing'
    return [
      withLife(next, key, { phase, tries: 0, isUntried: true }),
      status === 'ready' ? command(session, 'add', { key, name, input }, true) : [],
    ]
  } catch (error) {
    return [cache, [...refuse(error, true), ...report(error)]]
  }
}

/** The sender hears of a write that is stored. One that is not stays in the queue, and is sent from this tab. */
export function noteStored<Action>(
  settings: Settings<Action>,
  before: OfflineCache,
  { key, problem, copy }: Extract<OfflineStep, { type: 'stored' }>,
): OfflineNext<Action> {
  const ticket = askerOf(before, key)
  if (ticket === undefined) return [before, []]
  const { unstored, setAside, problem: earlier } = offlineIn(before)
  const isLasting = earlier === 'damaged' || earlier === 'newer'
  let cache = withOffline(before, { problem: problem ?? (isLasting ? earlier : undefined) })
  if (!problem)
    cache = withOffline(cache, {
      unstored: withValue(unstored, key, undefined),
      ...(setAside && { setAside: setAside.filter((write) => write.ticket !== key) }),
    })
  const told = problem ? [] : answer<Action>(ticket, { ok: true, value: undefined })
  const index = cache.writes.findLastIndex((write) => write.ticket === key)
  if (index < 0) return [cache, told]

  cache = withLife(cache, key, lifeAfter(lifeAt(cache, key), 'stored'))
  if (copy)
    cache = { ...cache, writes: cache.writes.with(index, { ...cache.writes[index], ...copy }) }
  const [next, effect] = endReplaced(settings, cache, [cache.writes[index] as Queued])
  return [next, [...told, ...effect]]
}

/** The write, if this version has its name and can take its input. */
function known(
  { catalog }: Settings,
  write: Omit<PendingWrite, 'subjects'>,
): PendingWrite | undefined {
  try {
    return pendingOf(catalog, write)
  } catch {
    return undefined
  }
}

/** Adds a stored write to the cache. If it cannot be shown, it still waits to be sent. */
function withStored<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  { key, name, input, version }: KeptWrite,
): OfflineNext<Action> {
  const write = { ticket: key, name, input }
  const adding = (pending: PendingWrite): OfflineCache => ({
    ...cache,
    writes: [...cache.writes, pending],
  })
  const isNewer = version > settings.link.version
  const pending = isNewer ? undefined : known(settings, write)
  if (!pending) {
    const message = `This version of the app does not know the write "${name}", or its input.`
    const unknown = withLife(adding({ ...write, subjects: [], isUnknown: true }), key, {
      phase: 'unknown',
      tries: 0,
      error: { name: 'Error', message },
    })
    return [isNewer ? withOffline(unknown, { problem: 'newer' }) : unknown, []]
  }
  try {
    return [withPendingWrite(settings, cache, write), []]
  } catch (error) {
    return [adding(pending), report(error)]
  }
}

/** Takes a write that another tab has just stored. */
export function join<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  { write, isUntried }: Extract<OfflineStep, { type: 'joined' }>,
): OfflineNext<Action> {
  if (offlineIn(cache).status !== 'ready' || queuedAt(cache, write.key)) return [cache, []]
  const [added, effect] = withStored(settings, cache, write)
  const joined = withLife(added, write.key, { ...lifeAt(added, write.key), isUntried: !!isUntried })
  return fold([joined, effect], [joined.writes.at(-1) as Queued], (cache, newer) =>
    endReplaced(settings, cache, [newer]),
  )
}

/** Makes the cache's stored writes those of the storage. */
export function match<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  writes: readonly KeptWrite[],
): OfflineNext<Action> {
  const places = new Map<unknown, number>(writes.map(({ key }, index) => [key, index]))
  const present = new Set(cache.writes.map(({ ticket }) => ticket))
  const gone = cache.writes
    .filter(isQueued)
    .filter(({ ticket }) => !places.has(ticket) && askerOf(cache, ticket) === undefined)
  const left = fold([cache, []], gone, (cache, { ticket }) =>
    leave(settings, cache, { key: ticket }),
  )
  const added = writes.filter(({ key }) => !present.has(key))
  const [joined, effect] = fold(left, added, (cache, write) => withStored(settings, cache, write))
  if (!added.length) return [joined, effect]
  // Whoever stored them may have sent them already.
  const unsure = withOffline(joined, { isUnsure: true })
  if (!present.size) return [unsure, effect]

  // A write that is not stored keeps its place before the next one that is, or else goes last.
  let next = writes.length
  for (const { ticket } of cache.writes.toReversed()) {
    if (typeof ticket === 'number') places.set(ticket, -1)
    else places.set(ticket, (next = places.get(ticket) ?? next))
  }
  const sorted = joined.writes.toSorted((a, b) => places.get(a.ticket)! - places.get(b.ticket)!)
  return [overlayAgain(settings, { ...unsure, writes: sorted }), effect]
}

/** Lays the pending writes again over the entries that `writes` change. A change that throws is reported when its write ends. */
export function overlayAgain(
  { catalog }: Settings,
  cache: OfflineCache,
  writes = cache.writes,
): OfflineCache {
  const work: Work = { catalog, draft: draftOf(cache), errors: [] }
  const edits = writes.flatMap((write) => attempt(work, () => editsOf(catalog, write)) ?? [])
  for (const id of idsOf(work.draft, edits)) overlay(work, id)
  return work.draft
}
