import { boundary } from 'ulmus'
import { createPages, type Verdict } from 'ulmus/pages'
import type { Context } from './context'
import { ArticlePage } from './pages/article'
import { Login, Register } from './pages/auth'
import { Home } from './pages/home'
import { Profile } from './pages/profile'
import { viewMessage } from './parts/loaded'
import { type Route, router } from './routes'

function signedIn(_: unknown, { auth }: Context): Verdict<typeof router> {
  if (auth === 'unauthenticated') return { name: 'login' }
  return auth === 'authenticated' ? 'enter' : 'wait'
}

const ownFeed = (route: Route<'home'>, context: Context) =>
  route.query.feed === 'following' ? signedIn(route, context) : 'enter'

const editor = { load: () => import('./pages/editor'), guard: signedIn }

export const pages = createPages(
  router,
  {
    home: { page: Home, guard: ownFeed },
    tag: Home,
    login: Login,
    register: Register,
    create: editor,
    edit: editor,
    settings: { load: () => import('./pages/settings'), guard: signedIn },
    profile: Profile,
    favorites: Profile,
    article: ArticlePage,
    notFound: {
      title: 'Not found · Conduit',
      view: () => viewMessage('Page not found', 'There is nothing at this address.'),
    },
  },
  { boundary, crashed: () => viewMessage('This page has failed', 'Try another.') },
)
