// The kept cache: which entries go to the storage, and how they come back.
import {
  type Cache,
  draftOf,
  type Entry,
  entryAt,
  HELD,
  nameIn,
  put,
  tableChanges,
} from '../data/extension'
import type { OfflineSettings } from './state'
import type { KeptEntry } from './storage/format'
import type { Link } from './storage/commands'

type Changed = Parameters<Link['keep']>[0]

/** The entries of the kept resources whose confirmed value differs between two caches. */
export function keptChanges(kept: ReadonlySet<string>, before: Cache, after: Cache): Changed {
  return [...kept]
    .flatMap((name) => tableChanges<Entry>(before.entries[name], after.entries[name] ?? {}))
    .filter(
      ([id, entry]) => !id.endsWith(HELD) && entry?.confirmed !== entryAt(before, id)?.confirmed,
    )
    .map(([id, entry]) =>
      entry?.confirmed && !entry.confirmed.removed
        ? [id, { id, input: entry.input, value: entry.confirmed.value, time: entry.time }]
        : [id],
    )
}

/** The cache with the stored entries, except where it has a value, which has come since the start. They are shown while they refresh. */
export function restore(
  { kept, catalog, spread }: OfflineSettings,
  cache: Cache,
  entries: readonly KeptEntry[],
): Cache {
  const draft = draftOf(cache)
  for (const { id, input, value, time } of entries) {
    const own = entryAt(draft, id)
    if (kept.has(nameIn(id)) && !own?.confirmed)
      put(draft, id, { ...own, input, confirmed: { value }, time, stale: true })
  }
  // A fault in a kept value was reported when that value came from the server.
  spread?.({ catalog, draft, errors: [] }, cache, { type: 'restored' })
  return draft
}
