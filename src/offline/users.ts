// What a kept cache does when its user becomes known, or changes.
import { type Cache, EMPTY, entryAt } from '../data/cache'
import { conclude } from '../data/steps'
import { withValue } from '../data/table'
import { droppedOutcome, followUser, succession } from '../data/user'
import { type Change, sameValue } from '../part'
import { match, relaid } from './joining'
import { keptChanges } from './kept'
import {
  askerOf,
  isQueued,
  lifeAt,
  type Moved,
  type OfflineCache,
  offlineIn,
  type OfflineSettings,
  START,
  withOffline,
} from './state'
import { order } from './storage/orders'
import { noteDeferred } from './tries'

/** Puts another user's cache in the place of one. Its stored writes stay stored, for their user's return. */
export function replace<Action>(
  settings: OfflineSettings<Action>,
  old: OfflineCache,
  next: Cache,
): Moved<Action> {
  const { session, status, problem, lives = {} } = offlineIn(old)
  let { unstored } = offlineIn(old)
  const carried = new Set(next.writes)
  const failed = old.writes.flatMap((write) => {
    if (carried.has(write)) return []
    if (!isQueued(write)) return write
    const ticket = askerOf(old, write.ticket)
    // The sender of one that is on its way to the storage is answered when it gets there.
    const isStoring = status === 'ready' && lifeAt(old, write.ticket).phase === 'storing'
    if (ticket === undefined || isStoring) return []
    unstored = withValue(unstored, write.ticket, undefined)
    return { ...write, ticket, key: write.ticket }
  })
  const lost = failed.flatMap((write) => ('key' in write ? { key: write.key as string } : []))
  const fields = {
    session,
    problem,
    unstored,
    lives: carried.size ? lives : {},
    status: status === 'off' && !session ? status : START.status,
  }
  return [
    { ...next, offline: { ...START, ...fields } },
    [
      ...failed.flatMap((write) => conclude(settings, write, droppedOutcome(write.name))),
      ...(lost.length ? order(session, 'end', lost) : []),
    ],
  ]
}

/** Goes on with what the storage has, now that it is known to be this user's. `before` had none of it. */
function adopt<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  before: Cache,
): Moved<Action> {
  const { session, found } = offlineIn(cache)
  const { writes, problem, pause, isAway } = found!
  const ready = withOffline(cache, { found: undefined, status: 'ready', problem, isAway })
  const [next, effect] = match(settings, relaid(settings, ready), writes)
  const newer = keptChanges(settings.kept, EMPTY, before).filter(
    ([id]) => entryAt(before, id) === entryAt(cache, id),
  )
  const early = cache.writes
    .filter(isQueued)
    .filter(({ ticket }) => askerOf(cache, ticket) !== undefined)
  return [
    pause ? noteDeferred(next, { ...pause, event: 'throttled' }) : next,
    [
      ...effect,
      ...(newer.length ? order(session, 'keep', newer) : []),
      ...early.flatMap(({ ticket: key, name, input }) =>
        order(session, 'add', { key, name, input }, lifeAt(cache, key).phase === 'storing'),
      ),
    ],
  ]
}

export function forget<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  change: Change<OfflineCache>,
): Moved<Action> {
  const { before, handled, parent, contextOf } = change
  const userIn = (own: Cache): unknown =>
    settings.userOf(contextOf({ ...parent, [change.field]: own }))
  const { found, session } = offlineIn(handled)
  if (found) {
    // The user may be known only from one of the entries that have just come back.
    if (found.user === undefined || !sameValue(found.user, userIn(cache))) return [before, []]
    const [adopted, effect] = adopt(settings, cache, before)
    const { lastUser, effect: told } = succession(
      settings.userOf(contextOf(change.parentBefore)),
      found.user,
      change,
    )
    return [{ ...adopted, lastUser }, [...effect, ...told]]
  }
  const followed = followUser(settings.userOf, cache, change)
  if (!followed.isNew) return [followed.cache, []]
  const [replaced, effect] = replace(settings, handled, followed.cache)
  return [replaced, [...effect, ...order(session, 'open', userIn(replaced)), ...followed.effect]]
}
