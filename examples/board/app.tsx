import { boundary, compose, Effect, Sub } from 'ulmus'
import { onSocket, type SocketEvent } from 'ulmus/browser'
import { type Failure, refreshAll } from 'ulmus/data'
import { createOfflineData, discardWrite, outbox } from 'ulmus/offline'
import { createPages, prefetch, type Verdict } from 'ulmus/pages'
import * as api from './data'
import { BoardPage } from './pages/board'
import { Login } from './pages/login'
import { Shared } from './pages/shared'
import { Workspace } from './pages/workspace'
import { isExpiry, messageOf, nameOf, viewMissing } from './parts/messages'
import { base, type Route, router } from './routes'

type Said = Verdict<typeof router>

const toGarden = (): Said => ({ name: 'board', params: { board: 'garden' } })
const visitor = ({ query }: Route<'login'>, { user }: api.Session): Said =>
  user ? { url: query.next } : 'enter'
const member = (_: unknown, { user }: api.Session, { url }: { url: string }): Said =>
  user === null ? { name: 'login', query: { next: url } } : user ? 'enter' : 'wait'

const pages = createPages(
  router,
  {
    home: { page: { view: () => null }, guard: toGarden },
    login: { page: Login, guard: visitor },
    workspace: { page: Workspace, guard: member },
    board: BoardPage,
    card: { load: () => import('./pages/card') },
    shared: Shared,
    notFound: { title: 'Not found', view: () => <main>{viewMissing('page')}</main> },
  },
  { boundary, prefetch },
)

const data = createOfflineData(api, {
  name: 'board',
  version: 1,
  keep: [api.me, api.workspace, api.board],
  userOf: ({ user }: api.Session) => user,
  onFailure: (failure) => ({ type: 'failed', failure }),
})

type Action =
  | { type: 'failed'; failure: Failure }
  | { type: 'dismissed'; notice: Notice }
  | { type: 'sessionDoubted' }
  | { type: 'signOutConfirmed'; discards: string[] }
  | { type: 'signOutEnded'; discards: string[]; error?: unknown }
  | SocketEvent

/** It is shown only to the user whom it is about. */
type Notice = { text: string; user: api.Session['user'] }

function textOf(failure: Failure): string {
  const what = api.edit.owns(failure) ? nameOf(failure.input) : 'An upload'
  return `${what} was not saved. ${messageOf(failure.error)}`
}

const heartbeat = { every: 20_000, ping: 'ping', pong: 'pong' }
const events = onSocket({ url: `${base}/api/events`, heartbeat }, (event) => event)

export const app = compose({
  init: () => [{ notices: [] as Notice[] }],
  parts: { data, page: pages },
  reads: () => ({ me: api.me.of(), outbox }),
  provide: (_, { reads }): api.Session => ({ user: reads.me.value?.name }),
  hears: ['signOutConfirmed'],
  update(state, action: Action, { context: { user } }) {
    const without = (notice: Notice) =>
      state.notices.filter(({ text, user }) => text !== notice.text || user !== notice.user)
    const noting = (text: string) => ({
      ...state,
      notices: [...without({ text, user }), { text, user }],
    })
    switch (action.type) {
      case 'open':
        return [state, refreshAll()]
      case 'message':
        return [state, api.edited.apply(JSON.parse(action.data as string))]
      case 'close':
      case 'sessionDoubted':
        // The session may have ended.
        return [state, api.me.refresh()]
      case 'failed': {
        const { kind, name, handled, error } = action.failure
        const isUnheard = kind === 'write' && !handled && name !== api.signIn.name
        const isDoubted = isExpiry(error) && name !== api.me.name
        return [
          isUnheard ? noting(textOf(action.failure)) : state,
          isDoubted ? api.me.refresh() : Effect.none(),
        ]
      }
      case 'dismissed':
        return [{ ...state, notices: without(action.notice) }]
      case 'signOutConfirmed': {
        const ended = { type: 'signOutEnded', discards: action.discards } as const
        return [
          state,
          api.signOut.send(undefined, {
            then: () => ended,
            error: (error) => ({ ...ended, error }),
          }),
        ]
      }
      case 'signOutEnded':
        // The edits are given up only once the user is out.
        return user
          ? [
              noting(
                `You are still signed in, and no edit was discarded. ${messageOf(action.error)}`,
              ),
            ]
          : [state, Effect.batch(...action.discards.map(discardWrite))]
    }
  },
  subscriptions(_, { context: { user }, reads }): Sub<Action> {
    const [oldest] = reads.outbox
    return [
      user && Sub.scope(user, events),
      isExpiry(oldest?.error) && Sub.watch(oldest.tries, () => ({ type: 'sessionDoubted' })),
    ]
  },
  view: ({ notices, page }, dispatch, { parts, reads, context }) => (
    <>
      {parts.page}
      {!page.current && reads.me.status === 'failed' && (
        <main role="alert">{messageOf(reads.me.error)}</main>
      )}
      <aside class="notices" aria-label="Notices">
        {page.pending?.status === 'failed' && (
          <p role="alert">
            The page did not load. <button onclick={() => dispatch(pages.retry)}>Try again</button>
          </p>
        )}
        {notices
          .filter(({ user }) => user === context.user)
          .map((notice) => (
            <p key={notice.text} role="alert">
              {notice.text}{' '}
              <button onclick={() => dispatch({ type: 'dismissed', notice })}>Dismiss</button>
            </p>
          ))}
      </aside>
    </>
  ),
})
