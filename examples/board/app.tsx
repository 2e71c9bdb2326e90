import { boundary, compose, Sub } from 'ulmus'
import { onSocket, type SocketEvent } from 'ulmus/browser'
import { type Failure, refreshAll } from 'ulmus/data'
import { createOfflineData } from 'ulmus/offline'
import { createPages, type Verdict } from 'ulmus/pages'
import * as api from './data'
import { BoardPage } from './pages/board'
import { Login } from './pages/login'
import { Shared } from './pages/shared'
import { Workspace } from './pages/workspace'
import { messageOf, viewMissing } from './parts/messages'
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
  { boundary },
)

const data = createOfflineData(api, {
  name: 'board',
  version: 1,
  keep: [api.me, api.workspace, api.board],
  userOf: ({ user }: api.Session) => user,
  onFailure: (failure) => ({ type: 'failed', failure }),
})

type Action = { type: 'failed'; failure: Failure } | { type: 'dismissed' } | SocketEvent

const events = onSocket({ url: `${base}/api/events` }, (event) => event)

export const app = compose({
  init: () => [{ notice: '' }],
  parts: { data, page: pages },
  reads: () => ({ me: api.me.of() }),
  provide: (_, { reads }): api.Session => ({ user: reads.me.value?.name }),
  update(state, action: Action) {
    switch (action.type) {
      case 'open':
        return [state, refreshAll()]
      case 'message':
        return [state, api.edited.apply(JSON.parse(action.data as string))]
      case 'close':
        // The session may have ended.
        return [state, api.me.refresh()]
      case 'failed': {
        const { kind, handled, error } = action.failure
        const notice = `A change was not saved. ${messageOf(error)}`
        return [kind === 'write' && !handled ? { ...state, notice } : state]
      }
      case 'dismissed':
        return [{ ...state, notice: '' }]
    }
  },
  subscriptions: (_, { context: { user } }) => user && Sub.scope(user, events),
  view: ({ notice, page }, dispatch, { parts, reads }) => (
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
        {notice && (
          <p role="alert">
            {notice} <button onclick={() => dispatch({ type: 'dismissed' })}>Dismiss</button>
          </p>
        )}
      </aside>
    </>
  ),
})
