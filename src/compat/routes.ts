import { matchPath, normalizePath } from '../url/match'
import type { Children, ComponentType, Params, Vnode } from './types'
import { parsePathname, separateTokensOf } from './urls'

/** Decides about a route before it is shown, or wraps it in a layout. */
export interface RouteResolver {
  /** Gives the component, `route.SKIP`, or a promise of either. */
  onmatch?(params: Params, url: string, template: string): unknown
  render?(vnode: Vnode): Children
}

export type Routes = Readonly<Record<string, ComponentType | RouteResolver>>

export interface Match {
  readonly template: string
  readonly target: ComponentType | RouteResolver
  readonly params: Params
}

export function checkRoutes(routes: Routes, fallback: string | undefined): void {
  for (const template in routes) {
    if (template[0] !== '/') throw new SyntaxError(`The route "${template}" must start with "/".`)
    separateTokensOf(template, `the route "${template}"`)
  }
  if (fallback != null && !matchesOf(routes, fallback).length) {
    throw new ReferenceError(
      `The default route "${fallback}" matches none of the routes. Add it to them.`,
    )
  }
}

/** The routes that fit a URL, in order. A template's own query must be in the URL too. */
export function matchesOf(routes: Routes, url: string, state?: unknown): Match[] {
  const { path, params } = parsePathname(url)
  const normalized = normalizePath(path)
  Object.assign(params, state)
  return Object.entries(routes).flatMap(([template, target]) => {
    const wanted = parsePathname(template)
    const inPath = matchPath(wanted.path, normalized)
    const fits =
      inPath && Object.entries(wanted.params).every(([name, value]) => params[name] === value)
    // As in Mithril, a route keeps the params of those that matched before it and were skipped.
    return fits ? [{ template, target, params: { ...Object.assign(params, inPath) } }] : []
  })
}
