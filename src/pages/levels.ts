// The pages that are shown: the layouts from the outside in, and then the page of the URL's own route.
import type { Effect } from '../index'
import { type Children, hearing, sameValue } from '../part'
import type { Current, Parked, Shown } from './state'
import type { AnyPage, AnyRoute, AnyTarget, PageTable } from './table'

/** What the pages of one `createPages` share. */
export interface PagesConfig {
  readonly table: PageTable
  /** What runs the page of a route. */
  readonly childrenOf: (name: string) => Children<Current>
  readonly router: {
    readonly parse: (url: string) => AnyRoute
    readonly href: (target: AnyTarget) => string
    readonly replace: (target: AnyTarget) => void
    readonly layoutsOf: (route: AnyRoute) => readonly AnyRoute[]
  }
  readonly transitions: boolean
}

export const levelsOf = ({ layouts = [], current }: Shown): readonly Current[] =>
  current ? [...layouts, current] : layouts

export const routesOf = ({ router }: PagesConfig, route: AnyRoute): AnyRoute[] => [
  ...router.layoutsOf(route),
  route,
]

/** The state with these levels. A flat table's has no `layouts`. */
export function withLevels(
  shown: Shown,
  layouts: readonly Current[],
  current: Current | null,
): Shown {
  const { layouts: _, ...rest } = shown
  return { ...rest, current, ...(layouts.length > 0 && { layouts }) }
}

/** A state has `parked` only while that lists something. */
export function withParked(shown: Shown, parked: readonly Parked[]): Shown {
  const { parked: _, ...rest } = shown
  return parked.length ? { ...rest, parked } : rest
}

/** A level whose code is here, with the context that the layouts around it give it. */
export interface Running {
  readonly level: Current
  readonly page: AnyPage
  readonly context: unknown
}

/** The context for the page inside a layout. */
export const contextInside = ({ level, page, context }: Running): unknown =>
  page.provide ? { ...(context as object), ...page.provide(level.state, context) } : context

/** The levels, as far in as their code has been loaded. */
export function runningOf(
  { table }: PagesConfig,
  levels: readonly Current[],
  context: unknown,
): Running[] {
  const running: Running[] = []
  for (const level of levels) {
    const page = table.find(level.name)
    if (!page) break
    running.push({
      level,
      page,
      context: running.length ? contextInside(running.at(-1)!) : context,
    })
  }
  return running
}

export const pageAction = ({ name, id }: Current, action: unknown): object => ({
  type: 'page',
  name,
  id,
  action,
})

/** Lets the layouts around a page hear its messages. The effect is already the parent's. */
export const withinLayouts = (
  { table }: PagesConfig,
  layouts: readonly Current[],
  effect: Effect<unknown, unknown>,
): Effect<unknown, unknown> =>
  layouts.reduceRight(
    (inner, layout) =>
      hearing(table.get(layout.name).hears, (message) => pageAction(layout, message), inner),
    effect,
  )

/** The route and the URL of a level, now or after a navigation. */
export interface Place {
  readonly route: AnyRoute
  readonly url: string
  readonly isLayout: boolean
}

/** A page that is alone at both URLs compares them. A layout compares its own share of the route. */
export const isSamePlace = (from: Place, to: Place): boolean =>
  from.isLayout || to.isLayout
    ? sameValue({ ...from.route, hash: '' }, { ...to.route, hash: '' })
    : from.url.split('#')[0] === to.url.split('#')[0]

/** How many of the levels that are shown go on at another URL. Those further in are left. */
export function countKept(
  config: PagesConfig,
  from: readonly Place[],
  route: AnyRoute,
  url: string,
): number {
  const routes = routesOf(config, route)
  const left = from.findIndex((place, index) => {
    if (place.route.name !== routes[index]?.name) return true
    const { init, revisit } = config.table.get(place.route.name)
    const to = { route: routes[index], url, isLayout: index < routes.length - 1 }
    return !!init && !revisit && !isSamePlace(place, to)
  })
  return left < 0 ? from.length : left
}

export const placesOf = (shown: Shown): Place[] =>
  levelsOf(shown).map((level) => ({
    route: level.route,
    url: level.url,
    isLayout: level !== shown.current,
  }))
