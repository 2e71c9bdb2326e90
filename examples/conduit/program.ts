import { compose, Effect, Sub } from 'ulmus'
import { onWindow, readStorage, writeStorage } from 'ulmus/browser'
import { createData, type Failure } from 'ulmus/data'
import type { Context } from './context'
import * as server from './data'
import type { User } from './model'
import { pages } from './pages'
import { SignInAgain } from './pages/auth'
import { messagesOf, statusOf } from './parts/errors'
import { viewFrame, viewNotice } from './parts/frame'
import { router } from './routes'

type Action =
  | { type: 'restored'; token: string | null }
  | { type: 'signedIn'; user: User }
  | { type: 'signedOut' | 'signInWanted' | 'dismissed' }
  | { type: 'failed'; failure: Failure }
  | { type: 'drafted'; slug: string; body: string }

const data = createData(server, {
  userOf: ({ token }: Context) => token,
  onFailure: (failure) => ({ type: 'failed', failure }),
})

const key = 'jwtToken'
const restored = (token: string | null): Action => ({ type: 'restored', token: token || null })
const store = (text: string | null): Effect<never> =>
  Effect.from({ func: writeStorage, input: { key, text } })

/** What belongs to one session. `notice` says why a write failed that no form has answered for. */
const sessionOf = (token?: string | null) => ({
  token,
  isExpired: false,
  notice: [] as string[],
  drafts: {} as Context['drafts'],
})

/** Any other status says nothing against the token. */
const isRefusal = (status: number) =>
  status >= 400 && status < 500 && status !== 408 && status !== 429

const AUTH = { loading: 'loading', ready: 'authenticated', failed: 'unavailable' } as const
export const authOf = (token: unknown, status: keyof typeof AUTH = 'loading') =>
  token === null ? 'unauthenticated' : AUTH[status]

export const program = compose({
  // The token is `undefined` until storage has been read.
  init: () => [
    sessionOf(),
    Effect.from({ func: readStorage, input: { key }, done: restored, error: () => restored(null) }),
  ],
  parts: {
    data,
    page: pages,
    signIn: { program: SignInAgain, input: ({ isExpired }) => isExpired && {} },
  },
  reads: ({ token }) => ({ me: token && server.me.of() }),
  provide: ({ token, drafts, page }, { reads: { me } }): Context => ({
    auth: authOf(token, me?.status),
    token: token ?? null,
    user: me?.value,
    wanted: page.current?.wanted ?? null,
    drafts,
  }),
  hears: ['signedIn', 'signedOut', 'signInWanted', 'drafted'],
  update(state, action: Action, { context }) {
    switch (action.type) {
      case 'restored':
        return [action.token === state.token ? state : { ...state, ...sessionOf(action.token) }]
      case 'signedIn': {
        const { token } = action.user
        if (token === state.token) return [{ ...state, isExpired: false }]
        // After a 401, a cache that starts with the user keeps the page. Another user must not get it.
        const isOther = state.isExpired && action.user.username !== context.user?.username
        const fresh = data.init(!isOther && server.me.set(undefined, action.user))
        return [{ ...state, ...sessionOf(token), data: fresh }, store(token)]
      }
      case 'signedOut':
        return [
          { ...state, ...sessionOf(null) },
          Effect.batch(store(null), router.navigate({ name: 'home' })),
        ]
      case 'signInWanted':
        return [
          state,
          router.navigate({ name: 'login', state: { wanted: state.page.current?.url } }),
        ]
      case 'failed': {
        const { kind, name, error, handled } = action.failure
        if (name === 'me' && isRefusal(statusOf(error)))
          return [{ ...state, ...sessionOf(null) }, store(null)]
        const isExpired = statusOf(error) === 401 && !!state.token && name !== 'signIn'
        // A form keeps its page and its text, and the user can sign in again above it.
        if (handled) return [isExpired ? { ...state, isExpired } : state]
        const notice = kind === 'write' ? messagesOf(error) : state.notice
        return [{ ...state, notice }, isExpired ? server.me.refresh() : Effect.none()]
      }
      case 'drafted':
        return [{ ...state, drafts: { ...state.drafts, [action.slug]: action.body } }]
      case 'dismissed':
        return [{ ...state, notice: [] }]
    }
  },
  subscriptions: ({ token = null, page }) => [
    Sub.watch(page.current?.url, () => ({ type: 'dismissed' })),
    // Another tab has signed in or out. Clearing the whole storage names no key.
    onWindow('storage', (event) => restored((event.key ?? key) === key ? event.newValue : token)),
  ],
  view: ({ page, notice }, dispatch, { context, parts }) =>
    viewFrame(context, page.current?.url, page.pending?.status === 'loading', [
      notice.length > 0 && viewNotice(notice, 'Dismiss', () => dispatch({ type: 'dismissed' })),
      page.pending?.status === 'failed' &&
        viewNotice(['The page could not be loaded.'], 'Try again', () => dispatch(pages.retry)),
      parts.signIn,
      parts.page,
    ]),
})
