// How a visit gets past the guards, and becomes the page.
import { Effect, type Next } from '../index'
import { CodeNotLoaded, report } from '../part'
import {
  contextInside,
  countKept,
  isSamePlace,
  levelsOf,
  placesOf,
  routesOf,
  type PagesConfig,
  withinLayouts,
  withLevels,
  withParked,
} from './levels'
import { type Current, type Pending, type Shown, stepAction } from './state'
import type { AnyTarget } from './table'

export type PagesNext = Next<Shown, unknown, unknown>

const MAX_REDIRECTS = 20

const cancel = (config: PagesConfig, levels: readonly Current[]): Effect<unknown, unknown> =>
  levels.flatMap((level) => config.childrenOf(level.name).cancel(level))

/** Takes away the levels from `depth` inwards. `pending` says why there is no page. */
export function removeLevels(
  config: PagesConfig,
  shown: Shown,
  depth: number,
  why: Partial<Pending>,
  effect: Effect<unknown>,
): PagesNext {
  const { route, url, wanted } = (shown.pending ?? shown.current)!
  const pending: Pending = { route, url, wanted, status: 'evicted', via: [], ...why }
  const levels = levelsOf(shown)
  return [
    withLevels({ ...shown, pending, leaving: null }, levels.slice(0, depth), null),
    [...cancel(config, levels.slice(depth)), ...effect],
  ]
}

/** Ends the visit in the crash view of the level at `depth`. The layouts around that stay. */
function crash(config: PagesConfig, shown: Shown, depth: number, error: unknown): PagesNext {
  if (error instanceof CodeNotLoaded) throw error
  return removeLevels(config, shown, depth, { status: 'failed', crash: { error } }, report(error))
}

function enter(config: PagesConfig, shown: Shown, context: unknown): PagesNext {
  const { route: visited, url, wanted } = shown.pending!
  const routes = routesOf(config, visited)
  const [old, places] = [levelsOf(shown), placesOf(shown)]
  const kept = countKept(config, places, visited, url)
  const levels: Current[] = []
  let { parked = [] } = shown
  let effect = cancel(config, old.slice(kept))
  try {
    for (const [index, route] of routes.entries()) {
      const { name } = route
      const page = config.table.get(name)
      const before = index < kept ? old[index] : undefined
      const isLayout = index < routes.length - 1
      // A layout does not hear of what changes only inside it.
      const isUntouched =
        before &&
        (isLayout || places[index].isLayout) &&
        isSamePlace(places[index], { route, url, isLayout })
      const waiting = !before && parked.find((one) => one.name === name && one.url === url)
      parked = parked.filter((one) => one !== waiting)
      const unchanged = isUntouched ? before : waiting
      const [state, own] = unchanged
        ? [unchanged.state, []]
        : before
          ? (page.revisit?.(before.state, route, context) ?? [page.init ? before.state : route, []])
          : (page.init?.(route, context) ?? [route, []])
      const id = before?.id ?? url
      const level: Current = {
        name,
        route,
        url,
        wanted,
        state,
        id,
        followsAnother: old.length > 0,
        ...((waiting || before?.isPersonal) && { isPersonal: true }),
      }
      if (isLayout) context = contextInside({ level, page, context })
      const asParents = config.childrenOf(name)[before ? 'effect' : 'start'](level, own)
      effect = effect.concat(withinLayouts(config, levels, asParents))
      levels.push(level)
    }
  } catch (error) {
    const [failed, more] = crash(
      config,
      withLevels(shown, [...levels, ...old.slice(levels.length, kept)], null),
      levels.length,
      error,
    )
    return [failed, effect.concat(more)]
  }
  const entered = withParked({ ...shown, pending: null }, parked)
  return [withLevels(entered, levels.slice(0, -1), levels.at(-1)!), effect]
}

/** A URL may come from a query that anyone can write. One that is not the app's leads to `/`. */
function withinApp({ router }: PagesConfig, target: AnyTarget): AnyTarget {
  try {
    router.href(target)
    return target
  } catch (error) {
    if ('url' in target) return { url: '/' }
    throw error
  }
}

function redirect(config: PagesConfig, shown: Shown, target: AnyTarget): PagesNext {
  const pending = shown.pending!
  const via = [...pending.via, { name: pending.route.name, url: pending.url }]
  if (via.length > MAX_REDIRECTS || pending.via.some(({ url }) => url === pending.url)) {
    throw new Error(
      process.env.NODE_ENV !== 'production'
        ? `The guards redirect in a loop: ${via.map(({ name }) => name).join(' → ')}. Let one of them say 'enter' or 'wait'.`
        : `The guards redirect in a loop at "${pending.route.name}".`,
    )
  }
  // The wanted URL travels in the history entry, so it survives a reload.
  const input = { ...withinApp(config, target), state: { wanted: via[0].url } }
  return [
    { ...shown, pending: { ...pending, status: 'redirecting', via } },
    Effect.from({ func: config.router.replace, input }),
  ]
}

/** Takes away the outermost level that its guard no longer allows, if there is one. */
function evict(config: PagesConfig, shown: Shown, context: unknown): PagesNext | undefined {
  for (const [depth, level] of levelsOf(shown).entries()) {
    try {
      if (typeof config.table.guard(level.route, context, level) !== 'object') continue
    } catch (error) {
      return crash(config, shown, depth, error)
    }
    // The redirect waits for its turn in the queue, so that a `push` in the same step goes first.
    const retry = Effect.from({ action: stepAction({ type: 'retry' }) })
    return removeLevels(config, shown, depth, { ...shown.pending }, retry)
  }
}

/**
 * Asks the guards, from the outside in, and takes the pending visit as far as it can go. It follows
 * every action. If a guard or a page's start throws, the visit ends in the crash view.
 */
export function arrive(config: PagesConfig, shown: Shown, context: unknown): PagesNext {
  const { table } = config
  const { current, pending } = shown
  const evicted = evict(config, shown, context)
  if (evicted) return evicted
  if (!pending || pending.crash || pending.status === 'evicted' || pending.status === 'redirecting')
    return [shown, []]

  const become = (status: Pending['status']): PagesNext => [
    status === pending.status ? shown : { ...shown, pending: { ...pending, status } },
    [],
  ]
  const routes = routesOf(config, pending.route)
  for (const [depth, route] of routes.entries()) {
    try {
      const verdict = table.guard(route, context, pending)
      if (verdict === 'wait') return become('waiting')
      if (verdict !== 'enter') return redirect(config, shown, verdict)
    } catch (error) {
      const kept = countKept(config, placesOf(shown), pending.route, pending.url)
      return crash(config, shown, Math.min(depth, kept), error)
    }
  }
  if (pending.url === current?.url) {
    return [{ ...shown, current: { ...current, wanted: pending.wanted }, pending: null }, []]
  }
  if (pending.status === 'failed') return [shown, []]
  // A lazy page goes this way even when it is loaded, so that a replay gives the same states.
  const prepares = routes.some(({ name }) => table.loaderOf(name)) || isTransition(config, shown)
  return prepares && pending.status !== 'ready' ? become('loading') : enter(config, shown, context)
}

export const isTransition = ({ transitions }: PagesConfig, { current, pending }: Shown): boolean =>
  transitions && !!current && current.name !== pending!.route.name
