import {
  type ActionOf,
  type Children,
  Effect,
  type ElmishAttrs,
  m,
  type Next,
  type StateOf,
} from 'ulmus'
import { type Cache, createData, type DataAction } from 'ulmus/data'
import { createPages } from 'ulmus/pages'
import type { Context } from './context'
import * as server from './data'
import * as Detail from './pages/detail'
import { viewMissing } from './pages/loaded'
import * as List from './pages/list'
import * as SignIn from './pages/sign-in'
import { router } from './routes'

export const pages = createPages(
  router,
  {
    list: List,
    signIn: {
      page: SignIn,
      guard: (_, { signedIn }: Context, { wanted }) =>
        signedIn ? { url: wanted ?? '/' } : 'enter',
    },
    detail: Detail,
    edit: {
      load: () => import('./pages/edit'),
      guard: (_, { signedIn }: Context) => (signedIn ? 'enter' : { name: 'signIn' }),
    },
    notFound: { title: 'Not found · Ulmus', view: viewMissing },
  },
  { transitions: true },
)
const data = createData(server)

type State = { signedIn: boolean; page: StateOf<typeof pages>; data: Cache }
type Action = { type: 'signedIn' } | ActionOf<typeof pages> | DataAction

const init = (): Next<State, Action> => [
  { signedIn: false, page: pages.init(), data: data.init() },
  Effect.none(),
]

const update = (state: State, action: Action): Next<State, Action> => [
  action.type === 'signedIn' ? { ...state, signedIn: true } : state,
  Effect.none(),
]

const provide = ({ signedIn, data }: State): Context => ({ signedIn, data })

const view = ({ dispatch, ...state }: ElmishAttrs<State, Action>): Children => [
  state.page.current?.name !== 'list' &&
    m('a.back', { href: router.href({ name: 'list' }) }, '← Contacts'),
  state.page.pending?.status === 'failed' &&
    m(
      'p[role=alert]',
      m('button', { onclick: () => dispatch(pages.retry) }, 'Load the page again'),
    ),
  pages.view(state.page, dispatch, provide(state)),
]

export const program = data.embed(pages.embed({ init, update, view, provide, hears: ['signedIn'] }))
