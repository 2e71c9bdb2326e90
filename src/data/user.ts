// What becomes of the cache when its user changes.
import { type Change, type Outcome, sameValue } from '../part'
import { type Cache, EMPTY, entryAt } from './cache'
import { draftOf, put } from './draft'
import { tableChanges } from './table'

export const droppedOutcome = (): Omit<Outcome, 'time'> => ({
  ok: false,
  value: new Error('The data was dropped before the write was confirmed.'),
})

/** The cache itself if its user is the same. Otherwise it is emptied of all but what told of the new user. */
export function forNewUser(
  userOf: (context: unknown) => unknown,
  cache: Cache,
  { before, field, parent, parentBefore, contextOf }: Change<Cache>,
): Cache {
  if (parent === parentBefore) return cache
  const user = userOf(contextOf(parent))
  if (sameValue(userOf(contextOf(parentBefore)), user)) return cache
  if (sameValue(userOf(contextOf({ ...parent, [field]: EMPTY })), user)) return EMPTY

  // The user comes from a resource, and this very action has brought the entry that names them.
  const draft = draftOf(EMPTY)
  for (const [name, table] of Object.entries(cache.entries)) {
    for (const [id, entry] of tableChanges(before.entries[name], table)) {
      if (entry?.confirmed && entry.confirmed !== entryAt(before, id)?.confirmed)
        put(draft, id, { input: entry.input, confirmed: entry.confirmed, time: entry.time })
    }
  }
  return draft
}
