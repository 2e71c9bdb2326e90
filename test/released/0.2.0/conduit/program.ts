import { type ActionOf, Effect, type Next, type StateOf } from 'ulmus'
import { readStorage, writeStorage } from 'ulmus/browser'
import { type Cache, createData, type DataAction, type Failure } from 'ulmus/data'
import { type Context, type Message, provide } from './context'
import * as server from './data'
import { pages } from './pages'
import { messagesOf, statusOf } from './parts/errors'
import { goTo } from './routes'

export interface State {
  readonly token?: string | null
  readonly page: StateOf<typeof pages>
  readonly data: Cache
  /** Why a write failed that no form has answered for. */
  readonly notice: readonly string[]
}

export type Action =
  | { type: 'restored'; token: string | null }
  | { type: 'failed'; failure: Failure }
  | { type: 'dismissed' }
  | Message
  | ActionOf<typeof pages>
  | DataAction

const data = createData(server, {
  userOf: ({ token }: Context) => token,
  onFailure: (failure) => ({ type: 'failed', failure }),
})

const key = 'jwtToken'
const restored = (token: string | null): Action => ({ type: 'restored', token: token || null })
const store = (token: string | null): Effect<Action> =>
  Effect.from({ func: writeStorage, input: { key, text: token } })

const init = (): Next<State, Action> => [
  { page: pages.init(), data: data.init(), notice: [] },
  Effect.from({ func: readStorage, input: { key }, done: restored, error: () => restored(null) }),
]

function fail(state: State, { kind, name, error, handled }: Failure): Next<State, Action> {
  const status = statusOf(error)
  if (name === 'me' && status >= 400 && status < 500)
    return [{ ...state, token: null }, store(null)]
  if (handled) return [state, Effect.none()]
  const notice = kind === 'write' ? messagesOf(error) : state.notice
  return [{ ...state, notice }, status === 401 && state.token ? server.me.refresh() : Effect.none()]
}

function update(state: State, action: Action): Next<State, Action> {
  switch (action.type) {
    case 'restored':
      return [{ ...state, token: action.token }, Effect.none()]
    case 'signedIn': {
      const { user } = action
      if (user.token === state.token) return [state, Effect.none()]
      const fresh = data.init(server.me.set(undefined, user))
      return [{ ...state, token: user.token, data: fresh }, store(user.token)]
    }
    case 'signedOut':
      return [{ ...state, token: null }, Effect.batch(store(null), goTo({ name: 'home' }))]
    case 'failed':
      return fail(state, action.failure)
    case 'dismissed':
    case 'pages':
      return [{ ...state, notice: [] }, Effect.none()]
    default:
      return [state, Effect.none()]
  }
}

const needs = ({ token }: State) => token && server.me.of()

export const program = data.embed(
  pages.embed({ init, update, needs, provide, hears: ['signedIn', 'signedOut'] }),
)
