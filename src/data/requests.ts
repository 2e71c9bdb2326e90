// The cache's subscriptions. Requests follow the state, so what nobody needs is aborted, and a
// restored state goes on loading. Only the reads and writes that an action has changed are looked at.
import { Effect, Sub } from '../index'
import { during, outcomeOf, subscribeApart, subscribeEach } from '../part'
import {
  type Cache,
  entryAt,
  neededIn,
  type PendingWrite,
  type Read,
  type Step,
} from './state/cache'
import type { ResourceDefinition, WriteDefinition } from './definitions/definition'
import { type Catalog, definitionOf, resourceAt } from './state/draft'
import { MAX_LAG } from './writes/overlay'
import { readingAt } from './state/reading'
import { watchReturns } from './reads/returns'
import { tableChanges } from './state/table'
import { isSendable, writeChanges } from './writes/queue'

/** How long an event's invalidation waits for others, in milliseconds. It is too short to be noticed. */
const BURST = 50

export function intervalOf(catalog: Catalog, cache: Cache, id: string): number | false | undefined {
  const { refreshEvery } = resourceAt(catalog, id)
  if (!refreshEvery || entryAt(cache, id)!.confirmed?.removed) return
  return typeof refreshEvery === 'number' ? refreshEvery : refreshEvery(readingAt(cache, id))
}

const polled = /* @__PURE__ */ new WeakMap<object, readonly string[]>()

/** The needed ids that decide which timers run: one is enough for a resource with a fixed interval. */
function polledIn(catalog: Catalog, { needed }: Cache): readonly string[] {
  if (!polled.has(needed)) {
    const fixed = new Map<ResourceDefinition, string>()
    const varying = needed.filter((id) => {
      const resource = resourceAt(catalog, id)
      if (typeof resource.refreshEvery === 'number') fixed.set(resource, id)
      return typeof resource.refreshEvery === 'function'
    })
    polled.set(needed, [...fixed.values(), ...varying])
  }
  return polled.get(needed)!
}

export function requestsOf(
  catalog: Catalog,
  cache: Cache,
  context: unknown,
  user: unknown,
): Sub<Step> {
  const placeOf = ([id]: readonly [string, ...unknown[]]): number =>
    neededIn(cache).get(id) ?? cache.needed.length
  return [
    subscribeEach({
      key: 'reads',
      members: cache.reads,
      // What was needed first is asked for first.
      changes: (before, after) =>
        tableChanges(before, after)
          .sort((a, b) => placeOf(a) - placeOf(b))
          .map(([id, read]) => (read ? [id, { ...read, id }] : [id])),
      dependsOn: user,
      subscriptions(read: Read & { readonly id: string }) {
        const { id, round } = read
        const { call, paging } = resourceAt(catalog, id)
        const entry = entryAt(cache, id)!
        const input = paging ? paging.inputOf(entry, read) : entry.input
        const effect = outcomeOf(call(input, context), (outcome): Step => ({
          type: 'read',
          id,
          ...outcome,
        }))
        return during(id, [user, round], effect)
      },
    }),
    subscribeEach({
      key: 'writes',
      members: cache.writes,
      changes: writeChanges,
      subscriptions(write: PendingWrite) {
        const { ticket, name, input } = write
        if (typeof ticket === 'string' || !isSendable(cache.writes, write)) return
        const call = definitionOf<WriteDefinition>(catalog, name).call(input, context)
        return during(
          ticket,
          null,
          outcomeOf(call, (outcome): Step => ({ type: 'written', ticket, ...outcome }), ticket),
        )
      },
    }),
    subscribeApart('intervals', () =>
      Array.from(
        new Set(polledIn(catalog, cache).map((id) => intervalOf(catalog, cache, id))),
        (ms) => ms && Sub.every(ms, (): Step => ({ type: 'interval', ms })),
      ),
    ),
    cache.sweep &&
      Sub.scope(
        'eviction',
        Sub.every(cache.sweep.wait, (time): Step => ({ type: 'sweep', time })),
      ),
    cache.lagging &&
      during('lag', null, Effect.delay(MAX_LAG, Effect.from({ action: { type: 'caughtUp' } }))),
    cache.isInBurst &&
      during('burst', null, Effect.delay(BURST, Effect.from({ action: { type: 'burstEnded' } }))),
    Sub.from({ key: 'focus', start: watchReturns }),
  ]
}
