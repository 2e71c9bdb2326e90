import type { Departure, Visit } from '../router/index'
import type { AnyRoute } from './table'
import type { Arrival } from './types'

/** The page that is shown. */
export interface Current<Route extends AnyRoute = AnyRoute, State = unknown> extends Arrival {
  readonly name: Route['name']
  readonly route: Route
  readonly state: State
  /** The URL at which it started, which tells its actions from those of the page before. */
  readonly id: string
  /** Whether another page was shown before it. */
  readonly followsAnother: boolean
  /** It was shown to a user who has since left, so it starts again if another user comes. */
  readonly isPersonal?: true
}

/** The page that the URL names, and that is not shown yet. */
export interface Pending<Route = AnyRoute> extends Arrival {
  readonly route: Route
  /** Only `waiting` (for a guard), `loading` and `failed` last long enough to be drawn. */
  readonly status:
    'waiting' | 'loading' | 'failed' | 'arrived' | 'ready' | 'evicted' | 'redirecting'
  /** What a guard or the page's start threw, if that is why it has `failed`. */
  readonly crash?: { readonly error: unknown }
  /** The pages whose guards redirected on the way here. */
  readonly via: readonly { readonly name: string; readonly url: string }[]
}

export type Parked = Pick<Current, 'name' | 'url' | 'state'>

export interface Shown<SomeCurrent = Current, Route = AnyRoute> {
  readonly current: SomeCurrent | null
  /** The layouts around it, outermost first, if it has any. */
  readonly layouts?: readonly SomeCurrent[]
  readonly pending: Pending<Route> | null
  /** A navigation away from unsaved work, which waits for `leave` or `stay`. */
  readonly leaving: Departure | null
  /** The levels with unsaved work that a guard took away when their user left. They wait for that user. */
  readonly parked?: readonly Parked[]
  /** How often one user has replaced another. The pages are drawn anew each time. */
  readonly restarts?: number
}

/** What happens to the pages, apart from what happens inside one. */
export type Step<Route = AnyRoute> =
  | { readonly type: 'visited'; readonly visit: Visit<Route> }
  | { readonly type: 'held'; readonly departure: Departure }
  | {
      readonly type: 'left'
      readonly seen: readonly Pick<Current, 'name' | 'id'>[]
      readonly unsaved: readonly Parked[]
    }
  | { readonly type: 'restarted' }
  | { readonly type: 'failed'; readonly error?: unknown }
  | { readonly type: 'loaded' | 'ready' | 'retry' | 'leave' | 'stay' }

export const stepAction = <Route = AnyRoute>(
  action: Step<Route>,
): { readonly type: 'pages'; readonly action: Step<Route> } => ({ type: 'pages', action })
