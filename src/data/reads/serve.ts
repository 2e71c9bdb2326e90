// After each action, the cache starts and stops reads to match what the app now needs.
import type { Effect, Needs } from '../../index'
import { ask, type Change, report } from '../../part'
import { type Cache, dataAction } from '../state/cache'
import { DEFINITION, flatten, type Target } from '../definitions/definition'
import { type Catalog, type Draft, draftOf } from '../state/draft'
import type { Work } from '../writes/edits'
import { followList, type Listed } from './gather'
import { followNeeds } from './reads'
import { standInFor } from '../state/reading'

/** For each list of needed ids: the needs that it was made from, and the stand-in that they were computed with. */
const served = /* @__PURE__ */ new WeakMap<object, { standIn: Cache; needs: Needs }>()

/** An unchanged child gives the very same list again, so only the changed ones are walked. */
function sameNeeds(a: Needs, b: Needs): boolean {
  if (a === b || !a || !b) return a === b || !a === !b
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((one, index) => sameNeeds(one, b[index]))
  const { id } = a as Partial<Target>
  return !!id && id === (b as Partial<Target>).id && !('list' in a || 'list' in b)
}

export function serve(
  catalog: Catalog,
  cache: Cache,
  { needsWith }: Change<Cache>,
): readonly [Cache, Effect<never>] {
  const last = served.get(cache.needed)
  const standIn = standInFor(cache, last?.standIn)
  const needs = needsWith(standIn)
  if (last?.standIn === standIn && sameNeeds(last.needs, needs)) {
    last.needs = needs
    return [cache, []]
  }

  const wanted = new Map<string, Target>()
  const changes: ((draft: Draft) => void)[] = []
  for (const need of flatten<Listed>(needs)) {
    if (process.env.NODE_ENV !== 'production' && (!need.read || DEFINITION in need)) {
      throw new TypeError('needs returned what is not a need. Make each with resource.of(input).')
    }
    const list = need.list && followList(standIn, need)
    if (list?.change) changes.push(list.change)
    // The need for a write's `waiting` names no entry.
    for (const one of list?.needs ?? [need]) if (one.id) wanted.set(one.id, one)
  }

  const isServed = wanted.size === cache.needed.length && cache.needed.every((id) => wanted.has(id))
  const work: Work = { catalog, draft: draftOf(cache), errors: [] }
  for (const change of changes) change(work.draft)
  const { gained, lost } = isServed ? { gained: [], lost: [] } : followNeeds(work, wanted)
  // An entry can lead to an older cache, whose own entry would then keep every earlier one in memory.
  served.delete(cache.needed)
  served.set(work.draft.needed, { standIn, needs })

  const effects = work.errors.map((error) => report(error))
  // Whether a value is stale depends on the time, which only an effect can tell.
  const toAction = (time: number): unknown => dataAction({ type: 'needs', gained, lost, time })
  if (gained.length || lost.length) effects.push(ask({ type: 'data', toAction }))
  return [isServed && !changes.length ? cache : work.draft, effects.flat()]
}
