// How a durable write joins the cache, and how it leaves.
import type { Step } from '../data/cache'
import { definitionOf, draftOf } from '../data/draft'
import { attempt, editsOf, idsOf, overlay, type Work } from '../data/edits'
import { plainError } from '../data/reads'
import { conclude, type Settings, update } from '../data/steps'
import { lookUp, withValue } from '../data/table'
import { finish, startWrite } from '../data/writes'
import type { Effect, Key, Next } from '../index'
import { answer, type Outcome, report } from '../part'
import { type DurableDefinition, shouldWait } from './durable'
import type { KeptWrite } from './format'
import { order } from './link'
import {
  type Durable,
  type Ending,
  isDurable,
  type OfflineCache,
  offlineIn,
  type OfflineStep,
  withOffline,
} from './state'

export type Moved<Action> = Next<OfflineCache, Action>

export interface OutboxSettings<Action> extends Settings<Action> {
  readonly maxWaiting: number
}

/** Applies one change after another, and gathers their effects. */
function fold<Item, Action>(
  [cache, first]: Moved<Action>,
  items: Iterable<Item>,
  apply: (cache: OfflineCache, item: Item) => Moved<Action>,
): Moved<Action> {
  const effects = [first]
  for (const item of items) {
    const next = apply(cache, item)
    cache = next[0]
    effects.push(next[1])
  }
  return [cache, effects.flat()]
}

export const durableAt = ({ writes }: OfflineCache, key: string): Durable | undefined =>
  writes.find(({ ticket }) => ticket === key) as Durable | undefined

function laidOver(
  { catalog }: Settings,
  cache: OfflineCache,
  { key, name, input }: Omit<KeptWrite, 'user' | 'version'>,
): OfflineCache {
  const draft = draftOf(cache)
  startWrite({ catalog, draft, faults: [] }, { ticket: key, name, input })
  return draft
}

/** Takes a new write of this tab's. */
export function queue<Action>(
  settings: OutboxSettings<Action>,
  cache: OfflineCache,
  { key, ticket, name, input }: Extract<OfflineStep, { type: 'queued' }>,
): Moved<Action> {
  const refuse = (value: unknown, isFault: boolean): Effect<Action> =>
    conclude(settings, { ticket, name, input }, { ok: false, value }, isFault)
  const { maxWaiting } = settings
  if (cache.writes.length >= maxWaiting)
    return [
      cache,
      refuse(new RangeError(`The outbox is full: ${maxWaiting} writes are waiting.`), false),
    ]
  try {
    const { session, status, unstored } = offlineIn(cache)
    const next = laidOver(settings, cache, { key, name, input })
    // While the storage is loading, the write is stored once its user is known to it.
    const entry = { ticket, ...((status === 'off' || !session) && { hasFailed: true as const }) }
    return [
      withOffline(next, { unstored: withValue(unstored, key, entry) }),
      status === 'ready' ? order(session, 'add', { key, name, input }) : [],
    ]
  } catch (error) {
    return [cache, [...refuse(error, true), ...report(error)]]
  }
}

/** The sender hears of a write that is stored. One that is not stays in the queue, and is sent from this tab. */
export function noteStored<Action>(
  cache: OfflineCache,
  { key, problem }: Extract<OfflineStep, { type: 'stored' }>,
): Moved<Action> {
  const { unstored, problem: earlier } = offlineIn(cache)
  const { ticket } = lookUp(unstored, key) ?? {}
  if (ticket === undefined) return [cache, []]
  return [
    withOffline(cache, {
      unstored: withValue(unstored, key, problem && { ticket, hasFailed: true }),
      problem: problem ?? (earlier === 'damaged' ? earlier : undefined),
    }),
    problem ? [] : answer(ticket, { ok: true, value: undefined }),
  ]
}

/** Takes a stored write, from another tab or from before a reload. */
export function join<Action>(
  settings: Settings<Action>,
  cache: OfflineCache,
  write: KeptWrite,
): Moved<Action> {
  try {
    return [laidOver(settings, cache, write), []]
  } catch (value) {
    // This version of the app cannot make sense of it. The user is told, as of any refusal.
    const { key, name, input } = write
    const { session, isSender } = offlineIn(cache)
    const refusal = conclude(settings, { ticket: key, name, input }, { ok: false, value })
    return [cache, isSender ? [...refusal, ...order(session, 'end', [{ key }])] : []]
  }
}

/** Ends a write in this tab's cache. Without an outcome, what it showed is taken back and read again. */
export function leave<Action>(
  settings: Settings<Action>,
  cache: OfflineCache,
  { key, outcome, isRepeated }: Ending,
): Moved<Action> {
  const write = durableAt(cache, key)
  if (!write) return [cache, []]
  const { unstored, isUnsure, tries, isResting } = offlineIn(cache)
  const { ticket } = lookUp(unstored, key) ?? {}
  const isOldest = cache.writes.find(isDurable) === write
  const isLast = !cache.writes.some((other) => other !== write && isDurable(other))
  const isDoubtful = isUnsure || !!isRepeated

  const taken = outcome ?? { ok: false, value: new Error('The write was discarded.'), time: 0 }
  const { draft, faults, outcome: final } = finish(settings, cache, write, taken, !isLast)
  // A sender that still waits has a ticket of its own. A write that only left the outbox is no failure.
  const told =
    outcome || ticket !== undefined
      ? conclude(settings, { ...write, ticket: ticket ?? key }, final, final !== outcome)
      : []
  const effect = told.concat(...faults.map((error) => report(error)))

  const fields = {
    unstored: ticket === undefined ? unstored : withValue(unstored, key, undefined),
    tries: isOldest ? 0 : tries,
    isResting: !isOldest && isResting,
    isUnsure: !isLast && isDoubtful,
  }
  // What was left unread while the outbox drained is read now.
  const closing: Step[] = isLast ? [{ type: isDoubtful ? 'reconnected' : 'drained' }] : []
  return fold([withOffline(draft, fields), effect], closing, (cache, step) =>
    update(settings, cache, step),
  )
}

/** The writes that cannot succeed without this one, at any remove. */
function dependantsOf({ catalog }: Settings, cache: OfflineCache, refused: Durable): Durable[] {
  const named = ({ name, input }: Durable, option: 'creates' | 'dependsOn'): Key[] =>
    [definitionOf<DurableDefinition>(catalog, name)[option]?.(input)]
      .flat()
      .filter((id) => id === 0 || id) as Key[]
  const lost = new Set(named(refused, 'creates'))
  return cache.writes.filter(isDurable).filter((write) => {
    if (write === refused || !named(write, 'dependsOn').some((id) => lost.has(id))) return false
    for (const id of named(write, 'creates')) lost.add(id)
    return true
  })
}

/** Ends writes here, in the storage and in the other tabs. */
export function end<Action>(
  settings: Settings<Action>,
  cache: OfflineCache,
  endings: readonly Ending[],
): Moved<Action> {
  const [next, effect] = fold([cache, []], endings, (cache, one) => leave(settings, cache, one))
  const told = endings.map((one) => ({
    ...one,
    outcome: one.outcome && { ...one.outcome, value: plainError(one.outcome.value) },
  }))
  return [next, [...effect, ...order(offlineIn(cache).session, 'end', told)]]
}

/** Takes the outcome of this tab's own try. */
export function noteSent<Action>(
  settings: Settings<Action>,
  cache: OfflineCache,
  key: string,
  outcome: Outcome,
): Moved<Action> {
  const write = durableAt(cache, key)
  if (!write) return [cache, []]
  const { tries, isUnsure } = offlineIn(cache)
  const endings: Ending[] = [{ key, outcome, isRepeated: tries > 0 || isUnsure }]
  if (outcome.ok) return end(settings, cache, endings)
  try {
    if (shouldWait(definitionOf(settings.catalog, write.name), outcome.value))
      return [withOffline(cache, { tries: tries + 1, isResting: true }), []]
    const value = new Error(`It depends on the write "${write.name}", which was refused.`)
    for (const { ticket } of dependantsOf(settings, cache, write))
      endings.push({ key: ticket, outcome: { ...outcome, value } })
    return end(settings, cache, endings)
  } catch (error) {
    const [next, effect] = end(settings, cache, endings)
    return [next, [...effect, ...report(error)]]
  }
}

/** Makes the cache's stored writes those of the outbox. */
export function match<Action>(
  settings: Settings<Action>,
  cache: OfflineCache,
  writes: readonly KeptWrite[],
): Moved<Action> {
  const { unstored } = offlineIn(cache)
  const keys = new Set(writes.map(({ key }) => key))
  const known = new Set(cache.writes.map(({ ticket }) => ticket))
  const gone = cache.writes
    .filter(isDurable)
    .filter(({ ticket }) => !keys.has(ticket) && !lookUp(unstored, ticket))
  const left = fold([cache, []], gone, (cache, { ticket }) =>
    leave(settings, cache, { key: ticket }),
  )
  const added = writes.filter(({ key }) => !known.has(key))
  const [joined, effect] = fold(left, added, (cache, write) => join(settings, cache, write))
  if (!added.length) return [joined, effect]
  // Whoever stored them may have sent them already.
  const unsure = withOffline(joined, { isUnsure: true })
  if (!known.size) return [unsure, effect]

  // They are older than the writes that this tab has yet to store.
  const places = new Map<unknown, number>(writes.map(({ key }, index) => [key, index]))
  const placeOf = ({ ticket }: { ticket: unknown }): number =>
    typeof ticket === 'number' ? -1 : (places.get(ticket) ?? writes.length)
  return [
    relaid(settings, {
      ...unsure,
      writes: joined.writes.toSorted((a, b) => placeOf(a) - placeOf(b)),
    }),
    effect,
  ]
}

/** Lays the pending writes over their entries again. A change that throws is reported when its write ends. */
export function relaid({ catalog }: Settings, cache: OfflineCache): OfflineCache {
  const work: Work = { catalog, draft: draftOf(cache), faults: [] }
  const edits = cache.writes.flatMap((write) => attempt(work, () => editsOf(catalog, write)) ?? [])
  for (const id of idsOf(work.draft, edits)) overlay(work, id)
  return work.draft
}
