// The `update` of a cache that is kept.
import {
  draftOf,
  EMPTY,
  pairsOf,
  startRead,
  type Step,
  update as updateCache,
  withValue,
} from '../data/extension'
import { Effect } from '../index'
import { discard, endReplaced, leave } from './ending'
import { join, match, noteStored, queue } from './joining'
import { keptChanges, restore } from './kept'
import { lifeAfter, type LifeEvent } from './life'
import {
  fold,
  isQueued,
  lifeAt,
  type OfflineNext,
  offlineAction,
  type OfflineCache,
  offlineIn,
  type OfflineSettings,
  type OfflineStep,
  oldestIn,
  queuedAt,
  withLife,
  withOffline,
} from './state'
import { command } from './storage/commands'
import type { Problem } from './storage/platform'
import { hearDeferred, noteTimedOut, noteTried, noteWanted, toOldest } from './tries'
import { replace } from './users'
import { isOutage, statusOf } from './verdict'

/** A network can return with no `online` event, so a read that found none is tried again this often. */
const REREAD_AFTER = 10_000

const reread = (): Effect<unknown> =>
  Effect.latest(
    'offline reread',
    Effect.delay(REREAD_AFTER, Effect.from({ action: offlineAction({ type: 'resumed' }) })),
  )

/** A request that was made on the last network may never be answered. */
function withReadsRestarted(cache: OfflineCache): OfflineCache {
  const draft = draftOf(cache)
  for (const [id] of pairsOf(cache.reads)) startRead(draft, id, true)
  return draft
}

/** The app works online. What it has yet to store is sent from this tab, and what is stored is left there. */
function turnOff<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  problem: Problem,
  session?: string,
): OfflineNext<Action> {
  let off = withOffline(cache, { status: 'off', problem, session, isSender: false, isAway: false })
  // The senders that an imported state names are not in this run.
  if (problem === 'replaced') off = withOffline(off, { unstored: {}, setAside: [] })
  for (const [key] of pairsOf(offlineIn(off).unstored))
    off = withLife(off, key, lifeAfter(lifeAt(off, key), 'stored'))
  return match(settings, off, [])
}

function noteSynced<Action>(
  settings: OfflineSettings<Action>,
  before: OfflineCache,
  { isSender, isAway, writes, problem }: Extract<OfflineStep, { type: 'synced' }>,
): OfflineNext<Action> {
  const offline = offlineIn(before)
  // A tab that takes over cannot know which writes the last sender had on their way.
  const takesOver = isSender && !offline.isSender
  let { lives = {} } = offline
  for (const { key } of takesOver ? writes : []) {
    const life = lifeAt(before, key)
    if (life.isUntried) lives = withValue(lives, key, { ...life, isUntried: false })
  }
  const cache = withOffline(before, {
    isSender,
    isAway,
    lives,
    wanted: takesOver ? undefined : offline.wanted,
    isUnsure: offline.isUnsure || (takesOver && writes.length > 0),
    problem: problem ?? (offline.problem === 'blocked' ? undefined : offline.problem),
  })
  const [next, effect] = match(settings, cache, writes)
  return fold([next, effect], [next.writes.filter(isQueued)], (cache, all) =>
    endReplaced(settings, cache, all),
  )
}

/** This tab is in use: it asks to be the sender, or for a storage that has failed to be opened again. */
function inUse<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  context: unknown,
): Effect<Action> {
  const { session, status, isSender } = offlineIn(cache)
  if (status === 'off') return command(session, 'open', settings.userOf(context))
  return status === 'ready' && !isSender && oldestIn(cache) ? command(session, 'claim') : []
}

function step<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  action: OfflineStep,
  context: unknown,
): OfflineNext<Action> {
  const { session, status, isAway } = offlineIn(cache)
  const isReady = status === 'ready'
  switch (action.type) {
    case 'linked':
      return [
        withOffline(cache, { session: action.session, status: 'loading', isSender: false }),
        command(action.session, 'open', settings.userOf(context)),
      ]
    case 'loaded': {
      if (isReady || !session) return [cache, []]
      const { type: _, entries, ...found } = action
      return [withOffline(restore(settings, cache, entries), { found }), []]
    }
    case 'unavailable':
      return isReady ? [cache, []] : turnOff(settings, cache, action.problem, session)
    case 'troubled':
      return action.isFinal
        ? turnOff(settings, cache, action.problem)
        : [withOffline(cache, { problem: action.problem }), []]
    case 'erased':
      return [
        cache,
        isReady ? command(session, 'keep', keptChanges(settings.kept, EMPTY, cache)) : [],
      ]
    case 'synced':
      return isReady ? noteSynced(settings, cache, action) : [cache, []]
    case 'switched': {
      const [next, effect] = replace(settings, cache, { ...EMPTY, lastUser: cache.lastUser })
      const { onSwitch } = settings
      return [next, onSwitch ? [...effect, ...Effect.from({ action: onSwitch() })] : effect]
    }

    case 'queued': {
      const oldest = oldestIn(cache)
      // A user who writes again may have signed in again.
      const isExpired = oldest && statusOf(lifeAt(cache, oldest.ticket).error) === 401
      const [next, effect] = queue(settings, isExpired ? toOldest(cache, 'woken') : cache, action)
      return [next, [...inUse(settings, next, context), ...effect]]
    }
    case 'stored':
      return noteStored(settings, cache, action)
    case 'joined':
      return join(settings, cache, action)
    case 'tried':
    case 'sent':
      return noteTried(settings, cache, action)
    case 'timedOut':
      return noteTimedOut(cache, action.key)
    case 'deferred':
      return [hearDeferred(cache, action), []]
    case 'rested':
    case 'woken':
      return [toOldest(cache, action.type), []]
    case 'retried': {
      if (!queuedAt(cache, action.key)) return [cache, []]
      const effect = isAway ? command(session, 'own') : inUse(settings, cache, context)
      return [toOldest(cache, 'retried'), effect]
    }
    case 'ended':
      return leave(settings, cache, action)
    case 'discarded':
      return discard(settings, cache, action.key)
    case 'wanted':
      return noteWanted(cache, action)
    case 'deposed':
      return [withOffline(cache, { isSender: false }), []]

    case 'returned':
    case 'reconnected': {
      const isReturn = action.type === 'returned'
      const event: LifeEvent = isReturn && action.isOnline ? 'online' : 'woken'
      const [next, effect] = updateCache(
        settings,
        toOldest(event === 'online' ? withReadsRestarted(cache) : cache, event),
        action,
      )
      const synced = isReady ? command(session, 'sync') : []
      return [next, [...effect, ...synced, ...(isReturn ? inUse(settings, cache, context) : [])]]
    }
    case 'read': {
      const [next, effect] = updateCache(settings, cache, action)
      const isCutOff = !action.ok && isOutage(action.value)
      return [next, isCutOff ? [...effect, ...(reread() as Effect<Action>)] : effect]
    }
    default:
      return updateCache(settings, cache, action satisfies Step)
  }
}

export function update<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  action: OfflineStep,
  context: unknown,
): OfflineNext<Action> {
  const [next, effect] = step(settings, cache, action, context)
  const { status, session, problem } = offlineIn(next)
  // The entries in the storage of a newer version are left alone.
  const changes =
    status === 'ready' && problem !== 'newer' ? keptChanges(settings.kept, cache, next) : []
  return [next, changes.length ? [...command(session, 'keep', changes), ...effect] : effect]
}
