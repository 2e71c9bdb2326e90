// The outbox's subscriptions. The try and the wait of the oldest write follow the state.
import { durableContext } from '../../effects/http/durable'
import { definitionOf } from '../data/extension'
import { Effect, Sub } from '../index'
import { during, host, outcomeOf } from '../part'
import type { DurableDefinition } from './durable'
import {
  askerOf,
  lifeAt,
  type OfflineCache,
  offlineIn,
  type OfflineSettings,
  type OfflineStep,
  oldestIn,
  type Queued,
} from './state'
import { startLink } from './storage/link'
import { linkOf, command, requestSenderLock } from './storage/commands'

/** The milliseconds that a try may go without progress. */
const TIMEOUT = 30_000

const just = (action: OfflineStep): Effect<OfflineStep> => Effect.from({ action })

/** Every write before the oldest durable one is an ordinary write. */
const isBehindPlain = ({ writes }: OfflineCache, oldest: Queued): boolean =>
  writes
    .slice(0, writes.indexOf(oldest))
    .some(({ subjects }) => subjects.some((subject) => oldest.subjects.includes(subject)))

function sending(
  { catalog }: OfflineSettings,
  cache: OfflineCache,
  context: unknown,
): Sub<OfflineStep> {
  const { session, isSender, isAway } = offlineIn(cache)
  const write = oldestIn(cache)
  if (!write || isAway) return
  const { ticket: key, name, input } = write
  const { phase, tries, restarts, wait = 0 } = lifeAt(cache, key)
  if (phase === 'resting' || phase === 'paused')
    return during('rest', [key, tries], Effect.delay(wait, just({ type: 'rested' })))
  const asker = askerOf(cache, key)
  if (phase !== 'due' || (asker === undefined && !isSender)) return
  // A state that was imported or travelled to may list a write that has ended since.
  if (asker === undefined && !linkOf(session)?.has(key))
    return during('sync', key, command(session, 'sync'))

  const { call, timeout = TIMEOUT } = definitionOf<DurableDefinition>(catalog, name)
  // It waits for this tab's earlier plain writes to the same thing, but no longer than for one try.
  if (!tries && !restarts && isBehindPlain(cache, write))
    return during('blocked', key, Effect.delay(timeout, just({ type: 'timedOut', key })))
  // A real browser repeats a request by itself if a connection that it has reused is reset.
  const mayBeDoubled = !host
  const effect = outcomeOf(
    call(input, { ...(context as object), idempotencyKey: key, ...durableContext() }),
    (outcome): OfflineStep => ({ type: 'tried', key, mayBeDoubled, ...outcome }),
    asker,
    { ms: timeout, action: { type: 'timedOut', key } },
  )
  return during(key, [tries, restarts], effect)
}

export function subscriptionsOf(
  settings: OfflineSettings,
  cache: OfflineCache,
  context: unknown,
): Sub<OfflineStep> {
  const { session, status, isAway } = offlineIn(cache)
  const link =
    (status !== 'off' || !!session) &&
    Sub.from({ key: 'storage', input: settings.link, start: startLink })
  // An imported state names another run's link. It must not store or send anything in this one.
  if (session && !linkOf(session))
    return [
      link,
      during('replaced', session, just({ type: 'troubled', problem: 'replaced', isFinal: true })),
    ]
  // A tab that cannot send the oldest write leaves the lock to those that can.
  const canSend = status === 'ready' && !isAway && !oldestIn(cache)?.isUnknown
  return [
    link,
    canSend && Sub.from({ key: 'lock', input: session, start: requestSenderLock }),
    sending(settings, cache, context),
    // Nothing is stored until the user is known, so a read that hangs must not hold that up for ever.
    status === 'loading' &&
      !!session &&
      oldestIn(cache) &&
      Sub.every(TIMEOUT, (time): OfflineStep => ({ type: 'returned', time, isOnline: true })),
  ]
}
