// How a durable write leaves the outbox.
import {
  definitionOf,
  finish,
  plainError,
  reportOutcome,
  type Settings,
  type Step,
  update,
  withValue,
} from '../data/extension'
import type { Key } from '../index'
import { type Outcome, report } from '../part'
import type { DurableDefinition } from './durable'
import { lifeAfter } from './life'
import {
  askerOf,
  fold,
  isQueued,
  lifeAt,
  type OfflineNext,
  type OfflineCache,
  offlineIn,
  oldestIn,
  type Queued,
  queuedAt,
  withLife,
  withOffline,
} from './state'
import type { Ending } from './storage/messages'
import { command } from './storage/commands'

/** Ends a write in this tab's cache. Without an outcome, what it showed is taken back and read again. */
export function leave<Action>(
  settings: Settings<Action>,
  cache: OfflineCache,
  { key, outcome, isRepeated }: Ending,
): OfflineNext<Action> {
  const write = queuedAt(cache, key)
  if (!write || lifeAfter(lifeAt(cache, key), outcome ? 'answered' : 'removed')) return [cache, []]
  const { unstored, isUnsure } = offlineIn(cache)
  const ticket = askerOf(cache, key)
  const isLast = !cache.writes.some((other) => other !== write && isQueued(other))
  const isDoubtful = isUnsure || !!isRepeated || !!write.isUnknown

  const taken = outcome ?? { ok: false, value: new Error('The write was discarded.'), time: 0 }
  const work = finish(settings, cache, write, taken, !isLast)
  const { draft, errors, outcome: final } = work
  settings.spread?.(work, cache, { type: 'written', ok: final.ok })
  // A sender that still waits has a ticket of its own. A write that only left the outbox is no failure.
  const told =
    (outcome && !write.isUnknown) || ticket !== undefined
      ? reportOutcome(settings, { ...write, ticket: ticket ?? key }, final, final !== outcome)
      : []
  const effect = told.concat(...errors.map((error) => report(error)))

  const next = withOffline(withLife(draft, key, undefined), {
    unstored: ticket === undefined ? unstored : withValue(unstored, key, undefined),
    isUnsure: !isLast && isDoubtful,
  })
  // What was left unread while the outbox drained is read now.
  const closing: Step[] = isLast ? [{ type: isDoubtful ? 'reconnected' : 'drained' }] : []
  return fold([next, effect], closing, (cache, step) => update(settings, cache, step))
}

/** Ends writes here, in the storage and in the other tabs. */
function end<Action>(
  settings: Settings<Action>,
  cache: OfflineCache,
  endings: readonly Ending[],
): OfflineNext<Action> {
  if (!endings.length) return [cache, []]
  const [next, effect] = fold([cache, []], endings, (cache, one) => leave(settings, cache, one))
  const told = endings.map((one) => ({
    ...one,
    outcome: one.outcome && { ...one.outcome, value: plainError(one.outcome.value) },
  }))
  return [next, [...effect, ...command(offlineIn(cache).session, 'end', told)]]
}

interface Ids {
  readonly creates: readonly Key[]
  readonly dependsOn: readonly Key[]
}

const known = /* @__PURE__ */ new WeakMap<Queued, Ids>()

/** What a write makes and needs. Its functions are asked once. */
function idsOf({ catalog }: Settings, write: Queued): Ids {
  let ids = known.get(write)
  if (ids) return ids
  const definition = write.isUnknown
    ? undefined
    : definitionOf<DurableDefinition>(catalog, write.name)
  const named = (option: keyof Ids): Key[] =>
    [definition?.[option]?.(write.input)].flat().filter((id) => id === 0 || id) as Key[]
  known.set(write, (ids = { creates: named('creates'), dependsOn: named('dependsOn') }))
  return ids
}

/** The later writes that depend on this one, directly or through others. */
function dependantsOf(settings: Settings, { writes }: OfflineCache, failed: Queued): Queued[] {
  const lost = new Set(idsOf(settings, failed).creates)
  const isLost = (id: Key): boolean => lost.has(id)
  const dependants: Queued[] = []
  for (let index = writes.indexOf(failed) + 1; lost.size && index < writes.length; index++) {
    const write = writes[index]
    if (!isQueued(write)) continue
    const { creates, dependsOn } = idsOf(settings, write)
    if (!dependsOn.some(isLost)) continue
    for (const id of creates) lost.add(id)
    dependants.push(write)
  }
  return dependants
}

/** Ends a write that was refused or discarded. Those that depend on it fail. */
function endWithDependants<Action>(
  settings: Settings<Action>,
  cache: OfflineCache,
  write: Queued,
  ending: Ending,
): OfflineNext<Action> {
  const how = ending.outcome ? 'refused' : 'discarded'
  try {
    const failures = dependantsOf(settings, cache, write).map(({ ticket }): Ending => {
      const value = new Error(`It depends on the write "${write.name}", which was ${how}.`)
      return { key: ticket, outcome: { ok: false, value, time: ending.outcome?.time ?? 0 } }
    })
    return end(settings, cache, [ending, ...failures])
  } catch (error) {
    const [next, effect] = end(settings, cache, [ending])
    return [next, [...effect, ...report(error)]]
  }
}

/** Ends a write that the server has accepted or refused. */
export function endAnswered<Action>(
  settings: Settings<Action>,
  cache: OfflineCache,
  write: Queued,
  outcome: Outcome,
): OfflineNext<Action> {
  const { tries, restarts } = lifeAt(cache, write.ticket)
  const isRepeated = tries > 0 || !!restarts || offlineIn(cache).isUnsure
  const ending = { key: write.ticket, outcome, isRepeated }
  return outcome.ok
    ? end(settings, cache, [ending])
    : endWithDependants(settings, cache, write, ending)
}

/** Discards one write, or with no key all of them. */
export function discard<Action>(
  settings: Settings<Action>,
  cache: OfflineCache,
  key: string | undefined,
): OfflineNext<Action> {
  if (key === undefined)
    return end(
      settings,
      cache,
      cache.writes.filter(isQueued).map(({ ticket }) => ({ key: ticket })),
    )
  const write = queuedAt(cache, key)
  // One that is not here may be in the storage, as the write of a user who has just signed out.
  return write
    ? endWithDependants(settings, cache, write, { key })
    : end(settings, cache, [{ key }])
}

/**
 * Ends the writes that these newer ones replace. Only the sender does so, since it alone knows
 * that no write but the oldest is on its way.
 */
export function endReplaced<Action>(
  settings: Settings<Action>,
  cache: OfflineCache,
  newer: readonly Queued[],
): OfflineNext<Action> {
  const replaces = ({ name, ticket, isUnknown }: Queued): boolean =>
    !isUnknown &&
    !!definitionOf<DurableDefinition>(settings.catalog, name).replaces &&
    askerOf(cache, ticket) === undefined
  const replacing = offlineIn(cache).isSender ? newer.filter(replaces) : []
  if (!replacing.length) return [cache, []]

  const placeOf = ({ name, subjects }: Queued): string => `${name} ${subjects[0]}`
  const newest = new Map(replacing.map((write) => [placeOf(write), write]))
  const oldest = oldestIn(cache)
  const endings: Ending[] = []
  try {
    for (const write of cache.writes.filter(isQueued)) {
      const replacer = newest.get(placeOf(write))
      if (replacer === write) newest.delete(placeOf(write))
      else if (
        replacer &&
        write !== oldest &&
        replaces(write) &&
        !idsOf(settings, write).creates.length
      )
        endings.push({ key: write.ticket })
    }
  } catch (error) {
    return [cache, report(error)]
  }
  return end(settings, cache, endings)
}
