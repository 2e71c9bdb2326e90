// A change of user: how it is noticed, what it leaves of the cache, and how the other parts hear of it.
import { isHttpError } from '../../effects/http/index'
import type { Effect } from '../index'
import { type Change, type Outcome, sameValue } from '../part'
import { type Cache, EMPTY, entriesOf } from './state/cache'
import { amend, draftOf, put } from './state/draft'
import { idOf } from './state/key'
import { hashOf, tableChanges } from './state/table'

export const droppedOutcome = (name: string): Omit<Outcome, 'time'> => ({
  ok: false,
  value: new Error(
    `The user changed, or the app replaced its data, before the write "${name}" was confirmed.`,
  ),
})

/** `undefined` is a user who is not known yet. The other empty values are a visitor. */
const isSignedIn = (user: unknown): boolean => !!user || user === 0

/** The user may be a token, which must not stay in the state after a sign-out. */
function hashOfUser(user: unknown): number {
  try {
    return hashOf(idOf('user', user))
  } catch {
    // An instance of a class cannot be told from another by its value. NaN equals no hash, so such a
    // user counts as a new one.
    return NaN
  }
}

export const noteExpiry = <Some extends Cache>(cache: Some, { ok, value }: Outcome): Some =>
  !ok && isHttpError(value) && value.kind === 'status' && value.status === 401
    ? { ...cache, isExpired: true }
    : cache

type UserIn = (cache: Cache) => unknown

/** Takes back the optimistic changes that would make someone else the user. Only the server can. */
function withConfirmedUser(userIn: UserIn, cache: Cache): Cache {
  const shown = entriesOf(cache).filter(([, { optimistic }]) => optimistic)
  let confirmed = draftOf(cache)
  for (const [id] of shown) amend(confirmed, id, { optimistic: undefined, isWithheld: true })
  const user = userIn(confirmed)
  if (sameValue(user, userIn(cache))) return cache
  for (const [id, entry] of shown) {
    const trial = draftOf(confirmed)
    put(trial, id, entry)
    if (sameValue(userIn(trial), user)) confirmed = trial
  }
  return confirmed
}

/** A cache with nothing but the entries that tell who the new user is. */
function entriesOfUser(userIn: UserIn, before: Cache, cache: Cache): Cache {
  const user = userIn(cache)
  if (sameValue(userIn(EMPTY), user)) return EMPTY
  let kept = draftOf(EMPTY)
  for (const [name, table] of Object.entries(cache.entries)) {
    for (const [id, entry] of tableChanges(before.entries[name], table))
      if (entry?.confirmed)
        put(kept, id, { input: entry.input, confirmed: entry.confirmed, time: entry.time })
  }
  if (!sameValue(userIn(kept), user)) return EMPTY
  for (const [id] of entriesOf(kept)) {
    const trial = draftOf(kept)
    put(trial, id, undefined)
    if (sameValue(userIn(trial), user)) kept = trial
  }
  return kept
}

export interface UserChange {
  /** Who is here now: the `same` user as wrote the pending writes, `another`, or `nobody` after a member. */
  readonly successor: 'same' | 'another' | 'nobody'
  /** For the cache's field of that name. */
  readonly lastUser?: number | undefined
  /** Tells the other parts. */
  readonly effect: Effect<never>
}

export function userChangeOf(
  was: unknown,
  user: unknown,
  { handled, announce = () => [] }: Change<Cache>,
): UserChange {
  if (sameValue(was, user)) {
    const { lastUser } = handled
    return { successor: lastUser === undefined ? 'same' : 'nobody', lastUser, effect: [] }
  }
  const last = isSignedIn(was) ? hashOfUser(was) : handled.lastUser
  // Writes that were made before any user was known belong to the first user.
  if (last === undefined) return { successor: was === undefined ? 'same' : 'another', effect: [] }
  if (!isSignedIn(user)) return { successor: 'nobody', lastUser: last, effect: announce('left') }
  if (!isSignedIn(was) && last === hashOfUser(user)) return { successor: 'same', effect: [] }
  const left = isSignedIn(was) ? announce('left') : []
  return { successor: 'another', effect: [...left, ...announce('replaced')] }
}

/** The cache after an action of its parent's. */
export interface Followed extends UserChange {
  readonly cache: Cache
  /** Whether it replaces the old cache, whose entries and pending replies are dropped. */
  readonly isNew: boolean
}

export function followUser(
  userOf: (context: unknown) => unknown,
  given: Cache,
  change: Change<Cache>,
): Followed {
  const { before, handled, field, parent, parentBefore, contextOf } = change
  // The parent may have put a new cache in place itself, such as one that has the new user.
  const isOwn = given !== handled
  const same = (cache: Cache): Followed => {
    const { lastUser, ...rest } = userChangeOf(null, null, change)
    const kept = isOwn && lastUser !== undefined ? { ...cache, lastUser } : cache
    return { ...rest, cache: kept, isNew: isOwn }
  }
  if (parent === parentBefore) return same(given)
  const was = userOf(contextOf(parentBefore))
  if (sameValue(was, userOf(contextOf(parent)))) return same(given)

  const userIn: UserIn = (cache) => userOf(contextOf({ ...parent, [field]: cache }))
  const confirmed = withConfirmedUser(userIn, given)
  const user = userIn(confirmed)
  if (sameValue(was, user)) return same(confirmed)

  const { successor, lastUser, effect } = userChangeOf(was, user, change)
  const keepsWrites = !isOwn && was === undefined && successor === 'same'
  const cache: Cache = {
    ...(isOwn ? given : entriesOfUser(userIn, before, confirmed)),
    ...(keepsWrites && { writes: handled.writes }),
    ...(lastUser !== undefined && { lastUser }),
  }
  // With a token as the user, a parent that brings data after a 401 is renewing that session.
  const isRenewed =
    isOwn && handled.isExpired && given.size > 0 && isSignedIn(was) && isSignedIn(user)
  return { cache, isNew: true, successor, effect: isRenewed ? [] : effect }
}
