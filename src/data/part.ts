import { type AnyNext, type Change, type Fields, type Part, Phase } from '../program/children/embed'
import type { AnyEffect } from '../program/effect'
import { sameValue } from '../program/same-value'
import { during, Sub } from '../program/subscription'
import {
  type Cache,
  type DataAction,
  dataAction,
  EMPTY,
  entryAt,
  type Outcome,
  type PendingWrite,
  type Step,
} from './cache'
import { answer, callFor, toCache, withinCache } from './commands'
import { flatten, type Target } from './definition'
import { amend, type Catalog, definitionOf, type Draft, draftOf, resourceAt } from './draft'
import { limitSize, release, sweep } from './eviction'
import { idOf, nameIn } from './key'
import { endRead, ensure, failedNeeds, followNeeds, isStale, startRead } from './reads'
import { readingAt } from './resource'
import { watchReturns } from './returns'
import { endWrite, sendable, startWrite } from './writes'

/** A read or a write that failed. `handled` says that the write's sender got the error too. */
export interface Failure {
  readonly kind: 'read' | 'write'
  readonly name: string
  readonly input: unknown
  readonly error: unknown
  readonly handled: boolean
}

export interface Settings {
  readonly userOf: (context: unknown) => unknown
  readonly onFailure: ((failure: Failure) => unknown) | undefined
  readonly maxEntries: number
}

function cacheIn({ data }: Fields): Cache {
  if (data) return data as Cache
  throw new TypeError('The state has no field "data". Start it with data: data.init().')
}

/** The cache's share of its parent. */
export function createPart(catalog: Catalog, { userOf, onFailure, maxEntries }: Settings): Part {
  const intervalOf = (cache: Cache, id: string): number | false | undefined =>
    resourceAt(catalog, id).refreshEvery?.(readingAt(cache, id))

  const conclude = (
    { ticket, name, input }: PendingWrite,
    outcome: Omit<Outcome, 'time'>,
  ): AnyEffect =>
    answer(ticket, outcome, (handled) => {
      const error = outcome.value
      if (!onFailure && !handled) throw error
      return onFailure ? [onFailure({ kind: 'write', name, input, error, handled })] : []
    })

  const refreshStale = (draft: Draft, ids: readonly string[], now: number): void => {
    for (const id of ids) {
      const entry = entryAt(draft, id)!
      if (isStale(catalog, id, entry, now)) startRead(draft, id)
      else if (entry.time === undefined) amend(draft, id, { time: now })
    }
  }

  const step = (draft: Draft, action: Step): AnyEffect | void => {
    switch (action.type) {
      case 'needs': {
        const needed = new Set(draft.needed)
        const gained = action.gained.filter((id) => needed.has(id))
        refreshStale(draft, gained, action.time)
        return release(catalog, draft, action.lost, action.time)
      }
      case 'refresh':
      case 'prefetch': {
        const id = idOf(action.name, action.input)
        const entry = ensure(catalog, draft, id, action.input)
        const again = action.type === 'refresh'
        const isAhead = !again || !draft.needed.includes(id)
        if (again || isStale(catalog, id, entry, action.time)) startRead(draft, id, again, isAhead)
        return
      }
      case 'returned':
        return refreshStale(draft, draft.needed, action.time)
      case 'interval':
        for (const id of draft.needed) if (intervalOf(draft, id) === action.ms) startRead(draft, id)
        return
      case 'resumed':
        for (const id of failedNeeds(draft)) startRead(draft, id)
        return
      case 'sweep':
        return sweep(catalog, draft, action.time)
      case 'read': {
        const { id, ok, value: error } = action
        if (!draft.reads[id]) return
        const { input } = entryAt(draft, id)!
        endRead(catalog, draft, id, action)
        release(catalog, draft, [id], action.time)
        if (ok || !onFailure) return
        const failure: Failure = { kind: 'read', name: nameIn(id), input, error, handled: false }
        return [{ type: 'action', action: onFailure(failure) }]
      }
      case 'write':
        return startWrite(catalog, draft, action)
      case 'written': {
        const write = draft.writes.find(({ ticket }) => ticket === action.ticket)
        if (!write) return
        endWrite(catalog, draft, write, action)
        return conclude(write, action)
      }
    }
  }

  const forget = (parent: Fields, { before, handled, contextOf }: Change): AnyNext => {
    const isSame =
      parent === before || sameValue(userOf(contextOf(before)), userOf(contextOf(parent)))
    // The parent may have put a new cache in place itself, such as one that has the new user.
    const data = parent.data === handled.data ? (isSame ? parent.data : EMPTY) : parent.data
    if (data === handled.data) return [parent, []]
    const value = new Error('The data was dropped before the write was confirmed.')
    const dropped = cacheIn(handled).writes.filter((one) => !(data as Cache).writes.includes(one))
    return [{ ...parent, data }, dropped.flatMap((write) => conclude(write, { ok: false, value }))]
  }

  const load = (parent: Fields, { needsOf }: Change): AnyNext => {
    const cache = cacheIn(parent)
    const needs = new Map<string, Target>()
    for (const need of flatten<Target>(needsOf(parent))) {
      if (need.id) needs.set(need.id, need)
      else
        throw new TypeError('needs returned what is not a need. Make each with resource.of(input).')
    }
    if (needs.size === cache.needed.length && cache.needed.every((id) => needs.has(id))) {
      return [parent, []]
    }
    const draft = draftOf(cache)
    const { gained, lost } = followNeeds(catalog, draft, needs)
    // A need may depend on a value that is shown only now, and any action has that looked at.
    const timed = gained.length || lost.length
    return [
      { ...parent, data: draft },
      timed ? toCache(undefined, [], (time) => ({ type: 'needs', gained, lost, time })) : [],
    ]
  }

  // Requests follow the state, so what nobody needs is aborted, and a restored state goes on loading.
  const subscriptions = (cache: Cache, context: unknown): Sub<Step> => {
    const user = userOf(context)
    const intervals = new Set(cache.needed.map((id) => intervalOf(cache, id) || 0))
    return [
      Object.entries(cache.reads).map(([id, { round }]) => {
        const call = resourceAt(catalog, id).call(entryAt(cache, id)!.input, context)
        const effect = callFor(call, (outcome) => ({ type: 'read', id, ...outcome }))
        return during(id, [user, round], effect)
      }),
      sendable(cache.writes).map(({ ticket, name, input }) => {
        const call = definitionOf(catalog, name).call(input, context)
        const effect = callFor(call, (outcome) => ({ type: 'written', ticket, ...outcome }), ticket)
        return during(ticket, user, effect)
      }),
      [...intervals].map((ms) => ms && Sub.every(ms, (): Step => ({ type: 'interval', ms }))),
      cache.sweep &&
        Sub.scope(
          'eviction',
          Sub.every(cache.sweep.wait, (time): Step => ({ type: 'sweep', time })),
        ),
      Sub.map(
        (time: number): Step => ({ type: 'returned', time }),
        Sub.from({ key: 'focus', start: watchReturns }),
      ),
    ]
  }

  return {
    types: ['data'],
    inventory: () => ({
      functions: Array.from(catalog.values(), ({ call }) => call(undefined).run),
    }),
    update(parent, { action }: DataAction) {
      const draft = draftOf(cacheIn(parent))
      const effect = step(draft, action) ?? []
      limitSize(draft, maxEntries)
      return [{ ...parent, data: draft }, effect]
    },
    follow: [
      [Phase.Forget, forget],
      [Phase.Load, load],
    ],
    subscriptions: (parent, context) =>
      Sub.scope('data', Sub.map(dataAction, subscriptions(cacheIn(parent), context))),
    enclose: (effect) => withinCache((name) => catalog.has(name), effect),
  }
}
