// The `update` of a cache that is kept, and what it does when its user changes.
import { type Cache, EMPTY, entryAt, type Step } from '../data/cache'
import { conclude, update as updateCache } from '../data/steps'
import { lookUp, pairsOf } from '../data/table'
import { droppedOutcome, forNewUser } from '../data/user'
import { Effect } from '../index'
import { type Change, sameValue } from '../part'
import { isOutage } from './durable'
import { keptChanges, restore } from './kept'
import { type LinkOptions, order } from './link'
import {
  end,
  join,
  leave,
  match,
  type Moved,
  noteSent,
  noteStored,
  type OutboxSettings,
  queue,
  durableAt,
  relaid,
} from './outbox'
import type { Problem } from './platform'
import {
  isDurable,
  offlineAction,
  type OfflineCache,
  offlineIn,
  type OfflineStep,
  START,
  withOffline,
} from './state'

export interface OfflineSettings<Action> extends OutboxSettings<Action> {
  readonly link: LinkOptions
  /** The names of the resources that are kept. */
  readonly kept: ReadonlySet<string>
  readonly onSwitch: (() => Action) | undefined
}

/** A network can return with no `online` event, so a read that found none is tried again this often. */
const REREAD_AFTER = 10_000

const reread = (): Effect<unknown> =>
  Effect.latest(
    'offline reread',
    Effect.delay(REREAD_AFTER, Effect.from({ action: offlineAction({ type: 'resumed' }) })),
  )

/** Puts another user's cache in the place of one. Its stored writes stay stored, for their user's return. */
function replace<Action>(
  settings: OfflineSettings<Action>,
  old: OfflineCache,
  next: Cache,
): Moved<Action> {
  const { session, status, problem, unstored } = offlineIn(old)
  const lost = pairsOf(unstored)
  const failed = [
    ...old.writes.filter((write) => !isDurable(write)),
    ...lost.map(([key, { ticket }]) => ({ ...durableAt(old, key)!, ticket })),
  ]
  return [
    withOffline(next, {
      ...START,
      session,
      problem,
      status: status === 'off' ? status : 'loading',
    }),
    [
      ...failed.flatMap((write) => conclude(settings, write, droppedOutcome())),
      ...(lost.length
        ? order(
            session,
            'end',
            lost.map(([key]) => ({ key })),
          )
        : []),
    ],
  ]
}

/** From here on the app works online. Its stored writes are left to another tab, or to the next start. */
function turnOff<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  problem: Problem,
): Moved<Action> {
  const unstored = Object.fromEntries(
    pairsOf(offlineIn(cache).unstored).map(([key, { ticket }]) => [
      key,
      { ticket, hasFailed: true as const },
    ]),
  )
  const off = withOffline(cache, {
    status: 'off',
    problem,
    session: undefined,
    isSender: false,
    unstored,
  })
  return match(settings, off, [])
}

function step<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  action: OfflineStep,
  context: unknown,
): Moved<Action> {
  const offline = offlineIn(cache)
  const { session, status } = offline
  const isReady = status === 'ready'
  switch (action.type) {
    case 'linked':
      return [
        withOffline(cache, { session: action.session, status: 'loading', isSender: false }),
        order(action.session, 'open', settings.userOf(context)),
      ]
    case 'loaded': {
      if (status !== 'loading') return [cache, []]
      const { user, entries, writes, problem } = action
      return [
        withOffline(restore(settings.kept, cache, entries), { found: { user, writes, problem } }),
        [],
      ]
    }
    case 'synced': {
      if (!isReady) return [cache, []]
      const { isSender, writes } = action
      // A tab that takes over cannot know which writes the last sender had on their way.
      const isUnsure = offline.isUnsure || (isSender && !offline.isSender && writes.length > 0)
      return match(settings, withOffline(cache, { isSender, isUnsure }), writes)
    }
    case 'queued':
      return queue(settings, cache, action)
    case 'stored':
      return noteStored(cache, action)
    case 'joined':
      return isReady && !durableAt(cache, action.write.key)
        ? join(settings, cache, action.write)
        : [cache, []]
    case 'sent':
      return noteSent(settings, cache, action.key, {
        ok: action.ok,
        value: action.value,
        time: action.time,
      })
    case 'ended':
      return leave(settings, cache, action)
    case 'discarded':
      return end(
        settings,
        cache,
        cache.writes.filter(isDurable).map(({ ticket }) => ({ key: ticket })),
      )
    case 'rested':
      return [withOffline(cache, { isResting: false }), []]
    case 'troubled':
      return action.isFinal
        ? turnOff(settings, cache, action.problem)
        : [withOffline(cache, { problem: action.problem }), []]
    case 'switched': {
      const [next, effect] = replace(settings, cache, EMPTY)
      const { onSwitch } = settings
      return [next, onSwitch ? [...effect, { type: 'action', action: onSwitch() }] : effect]
    }
    case 'returned':
    case 'reconnected': {
      // The network may be back, so the oldest write need not wait out its rest.
      const [next, effect] = updateCache(settings, withOffline(cache, { isResting: false }), action)
      return [next, isReady ? [...effect, ...order(session, 'sync')] : effect]
    }
    case 'read': {
      const [next, effect] = updateCache(settings, cache, action)
      const isCutOff = !action.ok && isOutage(action.value)
      return [next, isCutOff ? [...effect, ...(reread() as Effect<Action>)] : effect]
    }
    default:
      return updateCache(settings, cache, action as Step)
  }
}

export function update<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  action: OfflineStep,
  context: unknown,
): Moved<Action> {
  const [next, effect] = step(settings, cache, action, context)
  const { status, session } = offlineIn(next)
  const changes = status === 'ready' ? keptChanges(settings.kept, cache, next) : []
  return [next, changes.length ? [...order(session, 'keep', changes), ...effect] : effect]
}

/** Goes on with what the storage has, now that it is known to be this user's. `before` had none of it. */
function adopt<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  before: Cache,
): Moved<Action> {
  const { session, unstored, found } = offlineIn(cache)
  const { writes, problem } = found!
  const ready = withOffline(cache, { found: undefined, status: 'ready', problem })
  const [next, effect] = match(settings, relaid(settings, ready), writes)
  const newer = keptChanges(settings.kept, EMPTY, before).filter(
    ([id]) => entryAt(before, id) === entryAt(cache, id),
  )
  const early = cache.writes.filter(isDurable).filter(({ ticket }) => {
    const own = lookUp(unstored, ticket)
    return own && !own.hasFailed
  })
  return [
    next,
    [
      ...effect,
      ...(newer.length ? order(session, 'keep', newer) : []),
      ...early.flatMap(({ ticket: key, name, input }) =>
        order(session, 'add', { key, name, input }),
      ),
      ...order(session, 'lead'),
    ],
  ]
}

export function forget<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  change: Change<OfflineCache>,
): Moved<Action> {
  const { before, handled, parent, contextOf } = change
  const userNow = (): unknown => settings.userOf(contextOf(parent))
  const { found, session } = offlineIn(handled)
  if (found) {
    // The user may be known only from one of the entries that have just come back.
    const isTheirs = found.user !== undefined && sameValue(found.user, userNow())
    return isTheirs ? adopt(settings, cache, before) : [before, []]
  }
  const next = cache === handled ? forNewUser(settings.userOf, cache, change) : cache
  if (next === handled) return [next, []]
  const [replaced, effect] = replace(settings, handled, next)
  return [replaced, [...effect, ...order(session, 'open', userNow())]]
}
