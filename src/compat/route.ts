import { callHandler } from '../view/dom/current-event'
import { reportUncaught } from '../view/dom/errors'
import type { Root } from '../view/render'
import { censor } from './attrs'
import { hyperscript } from './hyperscript'
import { decodeText, readRoute } from './location'
import { mount, redraw } from './mounting'
import { checkRoutes, type Match, matchesOf, type RouteResolver, type Routes } from './routes'
import type { Children, Component, Params, Vnode } from './types'
import { buildPathname } from './urls'

export interface RouteOptions {
  readonly replace?: boolean
  /** Kept in the history entry, and added to the route's params. */
  readonly state?: unknown
  readonly title?: string
}

export interface LinkAttrs {
  readonly href: string
  readonly params?: object
  readonly options?: RouteOptions
  /** The element to draw: `a` by default. */
  readonly selector?: string
  readonly disabled?: boolean
  readonly [name: string]: unknown
}

export interface Route {
  /** Shows the route of the address bar in `root`, or else goes to `fallback`. One for an app. */
  (root: Root, fallback: string, routes: Routes): void
  /** What comes before a route in the address: `#!` by default, or `#`, `?`, `''` or `/base`. */
  prefix: string
  /** Goes to a route. `params` fill its template and its query. */
  set(path: string, params?: object | null, options?: RouteOptions): void
  /** The route that is shown. */
  get(): string | undefined
  /** One of the shown route's params, or all of them. */
  param(name?: string): unknown
  /** A link to a route. */
  readonly Link: Component<LinkAttrs>
  /** From `onmatch`, passes the URL on to the next route. */
  readonly SKIP: object
}

interface Shown {
  readonly url: string
  readonly params: Params
  readonly component: unknown
  readonly resolver: RouteResolver | undefined
}

const SKIP = {}

let app:
  | { readonly root: Root; readonly fallback: string; readonly routes: Routes; mounted: boolean }
  | undefined
let shown: Shown | undefined
/** Stands for the navigation whose `onmatch` is being waited for. */
let waiting: object | undefined
let timer: ReturnType<typeof setTimeout> | undefined

const isComponent = (value: unknown): boolean =>
  typeof value === 'function' || typeof (value as Params | undefined)?.view === 'function'

/** For a resolver that gives no component. As a plain `div`, it would get the URL's params as its attrs. */
const Blank = { view: () => hyperscript('div') }

const Page = {
  view(): Children {
    const vnode = hyperscript(shown!.component, shown!.params) as unknown as Vnode
    return shown!.resolver?.render ? shown!.resolver.render(vnode) : vnode
  },
  onremove(): void {
    // A second `route` on the same root has taken over already.
    if (!app?.mounted) return
    app = waiting = undefined
    window.removeEventListener('popstate', resolveSoon)
  },
}

function show(next: Shown): void {
  shown = next
  waiting = undefined
  if (app!.mounted) return redraw()
  const current = app!
  try {
    mount(current.root, Page)
  } finally {
    current.mounted = true
  }
}

function giveUp(url: string, reason?: unknown): void {
  const { fallback } = app!
  if (url !== fallback && fallback != null) return set(fallback, null, { replace: true })
  throw new Error(`No route could show "${url}", which is the default. Check its onmatch.`, {
    cause: reason,
  })
}

function tryMatches(url: string, [match, ...others]: readonly Match[]): void {
  if (!match) return giveUp(url)
  const { target, params, template } = match
  if (isComponent(target)) return show({ url, params, component: target, resolver: undefined })
  const resolver = target as RouteResolver
  if (!resolver.onmatch) return show({ url, params, component: Blank, resolver })

  const turn = (waiting = {})
  Promise.resolve()
    .then(() => resolver.onmatch!(params, url, template))
    .then(
      (result) => {
        if (waiting !== turn) return
        if (result === SKIP) tryMatches(url, others)
        else show({ url, params, component: isComponent(result) ? result : Blank, resolver })
      },
      (error: unknown) => {
        console.error(error)
        if (waiting === turn) giveUp(url, error)
      },
    )
    .catch(reportUncaught)
}

function resolveNow(): void {
  timer = undefined
  if (!app) return
  const url = decodeText(readRoute(route.prefix))
  tryMatches(url, matchesOf(app.routes, url, window.history.state))
}

function resolveSoon(): void {
  timer ??= setTimeout(resolveNow)
}

function set(path: string, params?: object | null, options: RouteOptions = {}): void {
  // A redirect from `onmatch` takes the place of the address that led to it.
  const replace = options?.replace || waiting
  const address = route.prefix + buildPathname(path, params)
  waiting = undefined
  if (!app) return void (window.location.href = address)
  window.history[replace ? 'replaceState' : 'pushState'](
    options?.state ?? null,
    options?.title ?? '',
    address,
  )
  resolveSoon()
}

const Link: Component<LinkAttrs> = {
  view({ attrs, children }) {
    const { selector = 'a', params, options, onclick } = attrs
    const link = hyperscript(
      selector,
      censor(attrs, ['selector', 'params', 'options', 'onclick']),
      children,
    )
    const own = link.attrs as Record<string, unknown>
    if ((own.disabled = Boolean(own.disabled)))
      Object.assign(own, { href: null, 'aria-disabled': 'true' })
    else {
      const url = buildPathname(own.href as string, params)
      own.href = route.prefix + url
      own.onclick = function (this: Element, event: MouseEvent & { redraw?: boolean }) {
        const result = callHandler(onclick, this, event)
        const modified =
          event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey
        const target = this.getAttribute('target') || '_self'
        if (result === false || event.defaultPrevented || modified || target !== '_self') return
        event.preventDefault()
        event.redraw = false
        route.set(url, null, options)
      }
    }
    return link as unknown as Vnode
  },
}

function start(root: Root, fallback: string, routes: Routes): void {
  if (!root)
    throw new TypeError('m.route needs an element to render into. Check its id or selector.')
  checkRoutes(routes, fallback)
  app = { root, fallback, routes, mounted: false }
  window.addEventListener('popstate', resolveSoon)
  resolveNow()
}

/** Mithril's `m.route`: shows in a root element the component whose path fits the URL. */
export const route: Route = /* @__PURE__ */ Object.assign(start, {
  prefix: '#!',
  set,
  get: () => shown?.url,
  param: (name?: string) => (name == null ? shown?.params : shown?.params[name]),
  Link,
  SKIP,
})
