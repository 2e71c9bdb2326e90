// How an app reads the cache, and how the cache learns what a `needs` function has looked at.
import { sameValue } from '../../part'
import { type Cache, entryAt, readAt, shownIn } from './cache'

/**
 * What there is to show. After a failed refresh, a ready value has the `error` beside it.
 * `refreshing` says that a request is on its way for what is ready, or has failed. An entry that a
 * write has removed is `failed` and `removed`.
 */
export type Reading<Value, Failure = unknown> = {
  readonly refreshing: boolean
  readonly removed?: true
} & (
  | { readonly status: 'loading'; readonly value: undefined; readonly error: undefined }
  | { readonly status: 'failed'; readonly value: undefined; readonly error: Failure }
  | { readonly status: 'ready'; readonly value: Value; readonly error: Failure | undefined }
)

export const CACHE = /* @__PURE__ */ Symbol('cache')

/** A context from which `reads` can be read. The data's part provides it. */
export interface WithCache {
  readonly [CACHE]: Cache
}

export function cacheIn(context: WithCache | undefined): Cache {
  if (context?.[CACHE]) return context[CACHE]
  throw new TypeError(
    process.env.NODE_ENV !== 'production'
      ? 'There is no cache to read. List what createData made in the parts of an ancestor, or in a test spread data.part.provide(data.init()) into the context.'
      : 'No cache',
  )
}

type Look = (cache: Cache) => unknown

/** For each stand-in, what has been read from it: by name, how to read it and what that gave. */
const watches = /* @__PURE__ */ new WeakMap<Cache, Map<string, readonly [Look, unknown]>>()

/** Every way for an app to read the cache goes through here. */
export function watched<Value>(cache: Cache, name: string, look: (cache: Cache) => Value): Value {
  if (process.env.NODE_ENV !== 'production' && !cache?.entries) {
    throw new TypeError(`${name} is read from the cache: pass the state's field "data" first.`)
  }
  const value = look(cache)
  watches.get(cache)?.set(name, [look, value])
  return value
}

/**
 * An object to give to `needs` in place of the cache. If every value that was read from the `last`
 * one is unchanged, that same object is updated and returned. So after a reply that no `needs` has
 * read, their arguments are the same and their cached results are used.
 */
export function standInFor(cache: Cache, last: Cache | undefined): Cache {
  if (last && [...watches.get(last)!.values()].every(([look, was]) => sameValue(look(cache), was)))
    return Object.assign(last, cache)
  const standIn = { ...cache }
  watches.set(standIn, new Map())
  return standIn
}

const REMOVED = { name: 'RemovedError', message: 'A write has removed this entry.' }

export const readingAt = (data: Cache, id: string, withPrevious = true): Reading<unknown> =>
  watched(data, withPrevious ? id : `${id} alone`, (cache) => {
    const entry = entryAt(cache, id)
    const previous = withPrevious && entry?.previous
    const shown = shownIn(entry) ?? (previous ? shownIn(entryAt(cache, previous)) : undefined)
    const status =
      shown && !shown.removed ? 'ready' : shown || entry?.failure ? 'failed' : 'loading'
    return {
      status,
      value: shown?.value,
      error: entry?.failure?.value,
      refreshing: status !== 'loading' && !!readAt(cache, id),
      ...(shown?.removed && { error: REMOVED, removed: true }),
    } as Reading<unknown>
  })
