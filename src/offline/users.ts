// What a kept cache does when its user becomes known, or changes.
import {
  type Cache,
  droppedOutcome,
  EMPTY,
  entryAt,
  followUser,
  reportOutcome,
  type UserChange,
  userChangeOf,
  withValue,
} from '../data/extension'
import { type Change, sameValue } from '../part'
import { match, overlayAgain } from './joining'
import { keptChanges } from './kept'
import type { Life } from './life'
import {
  askerOf,
  fold,
  isQueued,
  lifeAt,
  type OfflineNext,
  type Offline,
  type OfflineCache,
  offlineIn,
  type OfflineSettings,
  START,
  withLife,
  withOffline,
} from './state'
import { command } from './storage/commands'
import { noteDeferred } from './tries'

/**
 * Puts another user's cache in the place of one. Its stored writes stay stored, for their user's
 * return, and its unstored ones are set aside.
 */
export function replace<Action>(
  settings: OfflineSettings<Action>,
  old: OfflineCache,
  next: Cache,
): OfflineNext<Action> {
  const { session, status, problem, unstored, lives = {}, setAside = [] } = offlineIn(old)
  const carried = new Set(next.writes)
  const dropped = old.writes.filter((write) => !carried.has(write))
  const offline: Offline = {
    ...START,
    session,
    problem,
    unstored,
    lives: carried.size ? lives : {},
    setAside: [
      ...setAside,
      ...dropped.filter(isQueued).filter(({ ticket }) => askerOf(old, ticket) !== undefined),
    ],
    status: status === 'off' && !session ? status : 'loading',
  }
  const failed = dropped.filter((write) => !isQueued(write))
  return [
    { ...next, offline },
    failed.flatMap((write) => reportOutcome(settings, write, droppedOutcome(write.name))),
  ]
}

/** The writes that were set aside go on if their user is back, and fail if another has come. */
function settle<Action>(
  settings: OfflineSettings<Action>,
  moved: OfflineNext<Action>,
  { successor }: UserChange,
): OfflineNext<Action> {
  const [before, effect] = moved
  const { session, status, setAside = [] } = offlineIn(before)
  if (successor === 'nobody' || !setAside.length) return moved
  const cache = withOffline(before, { setAside: [] })
  const life: Life = { phase: status === 'off' ? 'due' : 'storing', tries: 0 }
  if (successor === 'same') {
    const back = overlayAgain(settings, { ...cache, writes: [...setAside, ...cache.writes] })
    return fold([back, effect], setAside, (cache, { ticket }) => [
      withLife(cache, ticket, life),
      [],
    ])
  }
  return fold([cache, effect], setAside, (cache, { ticket: key, name, input }) => [
    withOffline(cache, { unstored: withValue(offlineIn(cache).unstored, key, undefined) }),
    [
      ...reportOutcome(
        settings,
        { ticket: askerOf(cache, key)!, name, input },
        droppedOutcome(name),
      ),
      ...command(session, 'end', [{ key }]),
    ],
  ])
}

/** Takes in the stored data, now that it is known to be this user's. `before` is the cache without it. */
function adopt<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  before: Cache,
): OfflineNext<Action> {
  const { session, found } = offlineIn(cache)
  const { writes, problem, pause, isAway } = found!
  const ready = withOffline(cache, { found: undefined, status: 'ready', problem, isAway })
  const [next, effect] = match(settings, overlayAgain(settings, ready), writes)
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
      ...(newer.length ? command(session, 'keep', newer) : []),
      ...early.flatMap(({ ticket: key, name, input }) =>
        command(
          session,
          'add',
          { key, name, input },
          !!lifeAt(cache, key).isUntried && lifeAt(cache, key).phase === 'storing',
        ),
      ),
    ],
  ]
}

export function forget<Action>(
  settings: OfflineSettings<Action>,
  cache: OfflineCache,
  change: Change<OfflineCache>,
): OfflineNext<Action> {
  const { before, handled, parent, contextOf } = change
  const userIn = (own: Cache): unknown =>
    settings.userOf(contextOf({ ...parent, [change.field]: own }))
  const { found, session } = offlineIn(handled)
  if (found) {
    // The user may be known only from one of the entries that have just come back.
    if (found.user === undefined || !sameValue(found.user, userIn(cache))) return [before, []]
    const was = settings.userOf(contextOf(change.parentBefore))
    const turn = userChangeOf(was, found.user, change)
    // What was written while the user was not known may be the last user's.
    const [own, dropped]: OfflineNext<Action> =
      turn.successor === 'same' || sameValue(was, found.user)
        ? [cache, []]
        : replace(settings, cache, overlayAgain(settings, { ...cache, writes: [] }, cache.writes))
    const [settled, told] = settle(settings, [withOffline(own, { found }), dropped], turn)
    const [adopted, effect] = adopt(settings, settled, before)
    return [{ ...adopted, lastUser: turn.lastUser }, [...told, ...effect, ...turn.effect]]
  }
  const followed = followUser(settings.userOf, cache, change)
  if (!followed.isNew) return [followed.cache, []]
  const [next, effect] = settle(settings, replace(settings, handled, followed.cache), followed)
  return [next, [...effect, ...command(session, 'open', userIn(next)), ...followed.effect]]
}
