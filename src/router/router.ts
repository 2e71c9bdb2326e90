import { type AnyAction, type Dispatch, type Effect, effectOf } from '../program/effect'
import { host, hosted } from '../program/host'
import { type Source, Sub } from '../program/subscription'
import { inHash, inPath, type Spelling } from './address-bar'
import { browserHistory } from './browser-history'
import { followedLink } from './clicks'
import {
  createStack,
  type Departure,
  type HistoryEntry,
  memoryHistory,
  type Move,
  moveOfLink,
} from './history'
import { type Blocker, createNavigation, type Navigation } from './navigation'
import { flatten, type Flattened, layersOf, layoutsOf } from './nesting'
import {
  checkTable,
  type Route,
  routeOf,
  type SomeRoute,
  type SomeTarget,
  type Table,
  type Target,
  urlOf,
} from './table'

/** The routes of an app, and where its URL lives. */
export interface RouterOptions<Routes extends Table> {
  /** Tried in order. A path is a template such as `/users/:id` or `/files/:path...`. */
  readonly routes: Routes
  /** `history` (the default) uses the path, `hash` the part after `#`, and `memory` no browser. */
  readonly mode?: 'history' | 'hash' | 'memory' | undefined
  /** In history mode, the path under which the app is served. */
  readonly base?: string | undefined
  /** In memory mode, the first URL: `/` by default. */
  readonly url?: string | undefined
}

/** The current entry of the history. `url` has no origin, base path or `#` prefix. */
export interface Visit<Route> {
  readonly route: Route
  readonly url: string
  /** The `state` that the entry was made with, or `null`. */
  readonly state: unknown
}

/** Kept with the history entry. It must survive `structuredClone`. */
interface WithState {
  readonly state?: unknown
}

interface WithKeep {
  /** Leaves the scroll and the focus where they are. */
  readonly keep?: boolean
}

/** Made by `createRouter`. `current`, `push`, `replace`, `back` and `forward` are effect functions. */
export interface Router<Routes extends Table> {
  /** What a URL of the app means. Pure, and never throws. */
  readonly parse: (url: string) => Route<Routes>
  /** The routes around a route, outermost first, each with its own params and query. Pure. */
  readonly layoutsOf: (route: Route<Routes>) => readonly Route<Routes>[]
  /** The `href` of a link to the target. Pure. */
  readonly href: (target: Target<Routes>) => string
  /** Attrs for a link that carries state, replaces the current entry, or is in memory mode. */
  readonly link: (
    target: Target<Routes> & WithState & WithKeep & { readonly replace?: boolean },
  ) => {
    readonly href: string
    readonly onclick: (event: MouseEvent) => void
  }
  /** Tells of the current visit at once, and then of each new one. While it runs, links to the app's routes load no page. */
  readonly onChange: <Action extends AnyAction>(
    toAction: (visit: Visit<Route<Routes>>) => Action,
  ) => Sub<Action, 'router'>
  /** The effect that goes to the target, with `push`, or with `replace` if the target says so. */
  readonly navigate: (
    target: Target<Routes> & WithState & WithKeep & { readonly replace?: boolean },
  ) => Effect<never>
  /** Reads the current visit. */
  readonly current: () => Visit<Route<Routes>>
  /** Adds a history entry. Scroll and focus start afresh, unless the target has `keep`. */
  readonly push: (target: Target<Routes> & WithState & WithKeep) => void
  /** Replaces the current entry. Scroll and focus stay. */
  readonly replace: (target: Target<Routes> & WithState) => void
  /** Does what the browser's back button does. */
  readonly back: () => void
  /** Does what the browser's forward button does. */
  readonly forward: () => void
  /** For a subscription's `start`: holds the navigations that `leaves` names, until the result is called. */
  readonly block: (blocker: Blocker) => () => void
  /** An effect function that makes a navigation which was held. */
  readonly proceed: (departure: Departure) => void
}

/** The union of a router's routes, `RouteOf<typeof router>`, or those of them with a `Name`. */
export type RouteOf<
  SomeRouter extends { readonly parse: (url: string) => unknown },
  Name extends NameOf<ReturnType<SomeRouter['parse']>> = never,
> = [Name] extends [never]
  ? ReturnType<SomeRouter['parse']>
  : Extract<ReturnType<SomeRouter['parse']>, { readonly name: Name }>

type NameOf<Route> = Route extends { readonly name: infer Name } ? Name : never

/**
 * Makes a router from one table of routes. It touches nothing until an effect or its subscription runs.
 *
 * @example
 * const router = createRouter({ routes: { list: { path: '/', query: { page: 1 } }, user: '/users/:id' } })
 */
export function createRouter<const Given extends Table>({
  routes: given,
  mode = 'history',
  base = '',
  url = '/',
}: RouterOptions<Given>): Router<Flattened<Given>> {
  type Routes = Flattened<Given>
  if (process.env.NODE_ENV !== 'production') {
    checkTable(given)
    if (!['history', 'hash', 'memory'].includes(mode)) {
      throw new TypeError(`A router's mode is history, hash or memory, and not "${mode}".`)
    }
  }

  const routes = flatten(given)
  const parse = (url: string): Route<Routes> => routeOf(routes as Routes, url)
  const bar = mode === 'hash' ? inHash() : inPath(mode === 'memory' ? '' : base)
  const spelling: Spelling = {
    ...bar,
    first: mode === 'memory' ? url : undefined,
    layersOf: (url) => layersOf(routes, url),
    readLink(address, here) {
      const url = bar.read(address, here)
      return url && parse(url).name !== 'notFound' ? url : undefined
    },
  }
  const own = createNavigation((owner) =>
    mode === 'memory' ? memoryHistory(createStack(url), owner) : browserHistory(spelling, owner),
  )
  const navigation = (): Navigation => (host?.navigation(spelling as never) as Navigation) ?? own

  const visitOf = (entry: HistoryEntry): Visit<Route<Routes>> => ({
    route: parse(entry.url),
    ...entry,
  })
  const href = (target: SomeTarget): string => bar.write(urlOf(routes, target))
  const navigate = (target: SomeTarget & WithState, move: Move): void =>
    navigation().navigate({ url: urlOf(routes, target), state: target.state ?? null }, move)

  const start = (listener: Dispatch<Visit<Route<Routes>>>): (() => void) =>
    navigation().listen((entry) => listener(visitOf(entry)))
  const effects = {
    current: () => visitOf(navigation().current()),
    push: (target: SomeTarget & WithKeep) => navigate(target, target.keep ? 'keep' : 'push'),
    replace: (target: SomeTarget) => navigate(target, 'replace'),
    back: () => navigation().go(-1),
    forward: () => navigation().go(1),
    block: (blocker: Blocker) => navigation().block(blocker),
    proceed: (departure: Departure) => navigation().proceed(departure),
  }
  ;[start, ...Object.values(effects)].forEach(hosted)

  return {
    ...effects,
    parse,
    href,
    layoutsOf: (route: SomeRoute) => layoutsOf(routes, route),
    link: (target: SomeTarget & WithState & WithKeep & { readonly replace?: boolean }) => ({
      href: href(target),
      onclick(event: MouseEvent) {
        if (!host && !followedLink(event)) return
        event.preventDefault()
        const here = urlOf(routes, target) === navigation().current().url
        navigate(target, target.replace ? 'replace' : moveOfLink(here, target.keep))
      },
    }),
    navigate: ({ replace, ...input }: SomeTarget & { readonly replace?: boolean }) =>
      effectOf({ type: 'func', run: effects[replace ? 'replace' : 'push'], input }),
    // The input tells one router's subscription from another's.
    onChange: (toAction: (visit: Visit<Route<Routes>>) => AnyAction) =>
      Sub.map(toAction, {
        ...(Sub.from({ key: 'router', input: effects.current, start }) as Source<
          Visit<Route<Routes>>
        >),
        restore: (url) => effects.proceed({ url, state: null, move: 'replace' }),
      }),
  } as unknown as Router<Routes>
}
