import { compose, m } from 'ulmus'
import { createData } from 'ulmus/data'
import { createPages } from 'ulmus/pages'
import * as server from './data'
import { Detail } from './pages/detail'
import { List } from './pages/list'
import { viewMissing } from './pages/loaded'
import { SignIn } from './pages/sign-in'
import { router } from './routes'

type Context = { readonly signedIn: boolean }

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

export const program = compose({
  parts: { data: createData(server), page: pages },
  init: () => [{ signedIn: false }],
  provide: ({ signedIn }): Context => ({ signedIn }),
  hears: ['signedIn'],
  update: (state, _: { type: 'signedIn' }) => [{ ...state, signedIn: true }],
  view: ({ page }, dispatch, { parts }) => [
    page.current?.name !== 'list' &&
      m('a.back', { href: router.href({ name: 'list' }) }, '← Contacts'),
    page.pending?.status === 'failed' &&
      m(
        'p[role=alert]',
        m('button', { onclick: () => dispatch(pages.retry) }, 'Load the page again'),
      ),
    parts.page,
  ],
})
