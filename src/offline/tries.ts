// What the end of a try does to its write, and to this tab's turn as the sender.
import { definitionOf, noteExpiry, pairsOf, plainError, type Settings } from '../data/extension'
import { type Outcome, report } from '../part'
import type { DurableDefinition } from './durable'
import { endAnswered } from './ending'
import { lifeAfter, type LifeEvent } from './life'
import {
  askerOf,
  lifeAt,
  type OfflineNext,
  type OfflineCache,
  offlineIn,
  type OfflineStep,
  oldestIn,
  queuedAt,
  withLife,
  withOffline,
} from './state'
import type { Deferral } from './storage/messages'
import { command } from './storage/commands'
import { releasedVerdictOf, statusOf, type Verdict, verdictOf } from './verdict'

/** The wait before a write is tried again starts at a second, and doubles up to half a minute. */
const backoffAfter = (tries: number): number => Math.min(1000 * 2 ** (tries - 1), 30_000)

/**
 * A 409 to the first try may answer a repeat that the browser has made by itself. It counts as a
 * refusal once this many more tries, over seven seconds, have got the same.
 */
const CONFLICT_CHECKS = 3

/** Applies an event to the oldest write, which is the only one that is ever tried. */
export function toOldest(cache: OfflineCache, event: LifeEvent): OfflineCache {
  const key = oldestIn(cache)?.ticket
  return key ? withLife(cache, key, lifeAfter(lifeAt(cache, key), event)) : cache
}

/** Notes a failed try, of this tab's or of another's. */
export function noteDeferred(
  cache: OfflineCache,
  { key, event, ...facts }: Deferral,
): OfflineCache {
  if (!queuedAt(cache, key)) return cache
  const { tries, error, wait, conflicts } = facts
  return withLife(cache, key, {
    ...lifeAfter(lifeAt(cache, key), event)!,
    tries,
    error,
    wait,
    conflicts,
    isUntried: false,
  })
}

/**
 * Notes another tab's failed try. The message may arrive after this tab has become the sender, and
 * then must not cancel this tab's newer try. A pause that the server has asked for still applies.
 */
export function hearDeferred(cache: OfflineCache, deferral: Deferral): OfflineCache {
  const isTrying = offlineIn(cache).isSender && lifeAt(cache, deferral.key).phase === 'due'
  return isTrying && deferral.event === 'failed' ? cache : noteDeferred(cache, deferral)
}

/** Gives up the lock: to the tab that has asked for it, or else to the next in line. */
function handOver<Action>(cache: OfflineCache): OfflineNext<Action> {
  const { session, isSender, wanted, unstored, problem } = offlineIn(cache)
  // Another tab would send the later writes before one that only this tab has.
  if (!isSender || (problem && pairsOf(unstored).length)) return [cache, []]
  return [
    withOffline(cache, { isSender: false, wanted: undefined }),
    command(session, 'handOver', wanted?.by),
  ]
}

/** A sender that is in view and gets its writes through keeps the lock. */
export function noteWanted<Action>(
  cache: OfflineCache,
  { by, isHidden }: Extract<OfflineStep, { type: 'wanted' }>,
): OfflineNext<Action> {
  const oldest = oldestIn(cache)
  const isSending = oldest && lifeAt(cache, oldest.ticket).phase === 'due'
  const next = withOffline(cache, { wanted: { by, isHidden } })
  return isSending || (!oldest && !isHidden) ? [next, []] : handOver(next)
}

function defer<Action>(
  cache: OfflineCache,
  key: string,
  verdict: Verdict,
  cause: unknown,
): OfflineNext<Action> {
  const { session, wanted } = offlineIn(cache)
  const isThrottled = verdict.event === 'throttled'
  const life = lifeAt(cache, key)
  const tries = life.tries + 1
  const isConflict = statusOf(cause) === 409 && !isThrottled && (life.isUntried || life.conflicts)
  const deferral: Deferral = {
    key,
    // The tries after a 409 keep their delays, even if the tab is woken meanwhile.
    event: isThrottled || isConflict ? 'throttled' : 'failed',
    tries,
    conflicts: isConflict ? tries : undefined,
    error: plainError(cause instanceof Response ? { status: cause.status } : cause),
    wait: Math.max(backoffAfter(tries), isThrottled ? verdict.wait : 0),
  }
  const deferred = noteDeferred(cache, deferral)
  if (askerOf(cache, key) !== undefined) return [deferred, []]
  // Another tab may have better credentials.
  const [next, effect] =
    wanted || statusOf(cause) === 401 ? handOver<Action>(deferred) : [deferred, []]
  return [next, [...command(session, 'defer', deferral), ...effect]]
}

export function noteTimedOut<Action>(cache: OfflineCache, key: string): OfflineNext<Action> {
  const write = queuedAt(cache, key)
  if (!write) return [cache, []]
  const message = `A try of the write "${write.name}" made no progress before its deadline.`
  return defer(cache, key, { event: 'failed' }, { name: 'HttpError', kind: 'timeout', message })
}

/** Takes the outcome of this tab's own try. */
export function noteTried<Action>(
  settings: Settings<Action>,
  before: OfflineCache,
  step: Extract<OfflineStep, { type: 'tried' | 'sent' }>,
): OfflineNext<Action> {
  const { type, key, ok, value, time } = step
  const write = queuedAt(before, key)
  if (!write) return [before, []]
  const outcome: Outcome = { ok, value, time }
  const cache = noteExpiry(before, outcome)
  const definition = definitionOf<DurableDefinition>(settings.catalog, write.name)
  const { isUntried, conflicts = 0 } = lifeAt(cache, key)
  const isRepeated = step.mayBeDoubled ? conflicts < CONFLICT_CHECKS : !isUntried
  let verdict: Verdict
  try {
    verdict = (type === 'sent' ? releasedVerdictOf : verdictOf)(definition, outcome, isRepeated)
  } catch (error) {
    const [next, effect] = defer<Action>(cache, key, { event: 'failed' }, value)
    return [next, [...effect, ...report(error)]]
  }
  if (verdict.event !== 'answered') return defer(cache, key, verdict, value)

  const [ended, effect] = endAnswered(settings, cache, write, outcome)
  const [next, more] = offlineIn(ended).wanted?.isHidden ? handOver<Action>(ended) : [ended, []]
  return [next, [...effect, ...more]]
}
