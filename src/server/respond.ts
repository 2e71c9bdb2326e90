import { viewOf } from '../../adapters/bundled'
import { hasView, type NoAttrs, type ViewAttrs } from '../../adapters/root-program'
import { shareOf, shareOfStarts } from '../../effects/browser/storage-effects'
import type { AnyAction, Dispatch } from '../program/effect'
import { withHost } from '../program/host'
import { runningParts } from '../program/inspect'
import type {
  Lacking,
  Next,
  Program,
  ProgramConfig,
  Store,
  UnlessLacking,
} from '../program/program'
import { viewReporter } from '../program/reporters'
import type { Transport } from '../program/world'
import type { AnyComponent } from '../view/vnode/types'
import { handOverScript } from './hand-over'
import { headOf, langOf, wantsScript } from './head'
import { createHost, type Profile } from './host'
import { type Loaded, run } from './load'
import { admit, type Post, type PostOptions, settingsOf } from './posts/admit'
import { watchCalls } from './posts/calls'
import { formFinder } from './posts/drawn'
import { once } from './posts/once'
import { REPOST_SCRIPT, withStamps } from './posts/page'
import { type Taken, take } from './posts/take'
import { renderWatched, type Watcher } from './render-to-string'
import { pageResponse, withCookies } from './page-response'
import { transportFor } from './transport'

/** What goes into the page. `head` and `body` are HTML. */
interface Parts<State> {
  /** The title, the page's own tags, and the state for `resume`. */
  readonly head: string
  readonly body: string
  /** The page's language, if its `head` gives one. It is escaped for an attribute. */
  readonly lang?: string | undefined
  /** It is `false` for a page that needs no script. `head` then has no state, and the document leaves its scripts out. */
  readonly script?: boolean
  readonly state: State
  /** The pages, layouts and other programs that run inside it. The Vite plugin finds their files. */
  readonly programs: readonly object[]
  /** The page's own `status`, or else 200, 404 for the not-found page, or 500 for a crash view or an error that left no page. */
  readonly status: number
}

/** How `respond` runs a program, and what it makes of the result. */
export interface RespondOptions<State, Action, Attrs = NoAttrs> {
  /** For `init`, such as the session from a cookie. */
  readonly attrs?: Attrs
  /** Puts the parts into a whole page. */
  readonly document: (parts: Parts<State>) => string | Response | Promise<string | Response>
  /** Answers the requests of `ulmus/http` for relative URLs, such as the app's own API. */
  readonly fetch?: Transport['fetch']
  /** After this many milliseconds it renders what it has: 3,000 by default. */
  readonly deadline?: number
  /** The names of the fields, at any depth of the state, that stay on the server. */
  readonly private?: readonly string[]
  /** The `Cache-Control` header of a page that has loaded whole and sets no cookie. Any other is `no-store`. */
  readonly cacheControl?: string
  /** Lets the forms of `ulmus/form` work with no script, by taking their posts. */
  readonly posts?: boolean | PostOptions
  /** Draws the body with another view layer, in place of the program's `view`. */
  readonly render?: (attrs: ViewAttrs<State, Action, Attrs>) => string
}

/** The most characters in a path and its query. Node's own server takes no more in a request's head. */
const MAX_URL = 16_384

const DEADLINE = 3000

const NOT_STORED = { 'cache-control': 'no-store' }

/**
 * Runs a program at the request's URL until what it needs has loaded, and answers with its page. A
 * guard's redirect is a 302. If the client goes away, the effects are aborted and it rejects.
 *
 * @example
 * respond(request, { ...program, view }, {
 *   document: ({ head, body }) => `<!doctype html><head>${head}</head><div id="app">${body}</div>`,
 * })
 */
export async function respond<
  State extends object,
  Action extends AnyAction,
  Attrs extends object = NoAttrs,
  Lacks = never,
>(
  this: UnlessLacking<Lacks>,
  request: Request,
  program: Program<State, Action, [attrs: Attrs]> &
    Lacking<Lacks> &
    Pick<ProgramConfig<State, Action>, 'onError'> & {
      readonly view?: AnyComponent<ViewAttrs<State, Action, Attrs>>
    },
  options: NoInfer<
    RespondOptions<State, Action, Attrs> &
      (NoAttrs extends Attrs ? unknown : { readonly attrs: Attrs })
  >,
): Promise<Response> {
  const { deadline = DEADLINE, render, posts } = options ?? {}
  if (typeof options?.document !== 'function' || !(hasView(program) || render)) {
    throw new TypeError(
      'respond needs a program with a view, and options with a document function.',
    )
  }
  if (!(deadline >= 0)) throw new RangeError(`deadline is ${deadline}. Give milliseconds, from 0.`)
  if (posts && render)
    throw new TypeError(
      "respond takes posts only for Ulmus's own renderer. Leave out posts or render.",
    )
  const settings = posts && settingsOf(posts)
  request.signal.throwIfAborted()

  const address = new URL(request.url)
  if (address.pathname.length + address.search.length > MAX_URL)
    return new Response(null, { status: 414, headers: NOT_STORED })

  if (!settings || request.method !== 'POST') return answer(request, address, program, options)
  const post = await admit(request, settings.limit)
  if (post instanceof Response) return post
  return once(
    request,
    post,
    () => answer(request, address, program, options, { ...post, deadline: settings.deadline }),
    () =>
      new Response(null, { status: 303, headers: { location: pathOf(address), ...NOT_STORED } }),
  )
}

/** A path that starts with two slashes would name another host. */
const pathOf = ({ pathname, search }: URL): string => pathname.replace(/^\/\//, '/.//') + search

async function answer<State extends object, Action, Attrs extends object>(
  request: Request,
  address: URL,
  program: Program<State, Action, [attrs: Attrs]> &
    Pick<ProgramConfig<State, Action>, 'onError'> & { readonly view?: unknown },
  options: RespondOptions<State, Action, Attrs>,
  post?: Post & { readonly deadline: number },
): Promise<Response> {
  const { init, update, subscriptions, onError } = program
  const { attrs = {} as Attrs, deadline = DEADLINE, render } = options
  let status = 200
  const tell = viewReporter(onError)
  const report = (error: unknown): void => {
    status = 500
    ;(tell ?? console.error)(error)
  }
  const profile: Profile = { address, storage: { local: new Map(), session: new Map() } }
  const host = createHost(profile, { now: Date.now, report })
  const redirect = (): string | undefined => {
    // A fragment never reaches the server, so a redirect to one would come back for ever.
    if (!host.router || host.router.spelling.usesHash) return
    const { spelling, navigation } = host.router
    const { url } = navigation.current()
    return url === (spelling.read(address, address) ?? address.href)
      ? undefined
      : spelling.write(url)
  }

  /** Without this work there is no page to send, so its error is thrown as well. */
  const heard = <Value>(work: () => Value): Value => {
    try {
      return work()
    } catch (error) {
      tell?.(error)
      throw error
    }
  }

  const start = (): Next<State, Action> => {
    const next = heard(() => init(attrs))
    // The store explains anything but [state, effect].
    if (!Array.isArray(next?.[1])) return next
    return [next[0], shareOf('server', next[1]) as never]
  }
  const step: typeof update = (state, action) => {
    const next = update(state, action)
    return Array.isArray(next?.[1]) ? [next[0], shareOfStarts('server', next[1]) as never] : next
  }
  const draw = (state: State, dispatch: Dispatch<Action>, watcher?: Watcher): string => {
    const store = { getState: () => state, dispatch } as Store<State, Action>
    const write = (): string =>
      render
        ? render({ ...attrs, ...state, dispatch } as ViewAttrs<State, Action, Attrs>)
        : renderWatched(viewOf(program, attrs, store, []), watcher)
    return heard(() => withHost(host, write))
  }
  const token = options.posts ? crypto.randomUUID() : ''
  const findForms = token ? formFinder(host, token) : undefined

  const cookies: string[] = []
  const transport = transportFor(address, options.fetch, (cookie) => cookies.push(cookie))
  const calls = post && watchCalls(transport)
  const running = run({ init: start, update: step, subscriptions, onError }, host, {
    // A browser drops the first request of a double click, and its write must still end.
    signal: post ? undefined : request.signal,
    transport,
    isOver: () => redirect() !== undefined,
    wrap: calls?.wrap,
  })
  let loaded: Loaded<State>
  let taken: Taken<State> | undefined
  try {
    loaded = await running.settle(deadline)
    if (post && redirect() === undefined) {
      const { getState, dispatch } = running.store
      taken = await take(post, running, host, {
        calls: calls!,
        isWhole: loaded.isWhole,
        draw: () => findForms!((watcher) => draw(getState(), dispatch, watcher)).forms,
      })
    }
  } finally {
    running.store.stop()
  }
  const { state, isWhole, isLate } = { ...loaded, ...taken }
  const location = taken && !taken.status ? (taken.location ?? pathOf(address)) : redirect()
  const isRead = request.method === 'GET' || request.method === 'HEAD'
  if (location !== undefined) {
    // Only a 303 makes every other method go on as a GET.
    const headers = withCookies({ location, ...NOT_STORED }, cookies)
    return new Response(null, { status: isRead ? 302 : 303, headers })
  }

  if (status === 200) status = host.page?.status ?? status
  if (taken?.status && status < 400) status = taken.status
  const ignore = (): void => {}
  const drawn = findForms?.((watcher) => draw(state, ignore, watcher))
  const body = drawn ? withStamps(drawn, token, taken) : draw(state, ignore)
  const hasStamps = !!drawn?.forms.length
  const programs = runningParts(program, state).flatMap(
    ([part, own]) => part.children?.(own).map((child) => child.program) ?? [],
  )
  // What has missed the deadline is left to the browser, which needs the script for that.
  const script = isLate || wantsScript([program as object, ...programs])
  const head =
    headOf(host.page) +
    (script ? handOverScript(state, options.private ?? []) + (hasStamps ? REPOST_SCRIPT : '') : '')
  const lang = langOf(host.page)
  const page = await options.document({ head, body, lang, script, state, status, programs })
  // A stamp is for one visitor, as a cookie is.
  const mayBeStored = isRead && isWhole && !hasStamps && status < 500
  const cacheControl = mayBeStored ? options.cacheControl : undefined
  return pageResponse(page, { method: request.method, status, cookies, cacheControl })
}
