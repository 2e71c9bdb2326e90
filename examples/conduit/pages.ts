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

/** A user who is signed in never sees the forms, and goes on to where they wanted to be. */
function visitor(
  _: unknown,
  { auth }: Context,
  { wanted }: { wanted: string | null },
): Verdict<typeof router> {
  if (auth === 'authenticated') return { url: wanted ?? '/' }
  return auth === 'loading' ? 'wait' : 'enter'
}

const ownFeed = (route: Route<'home'>, context: Context) =>
  route.query.feed === 'following' ? signedIn(route, context) : 'enter'

const editor = { load: () => import('./pages/editor'), guard: signedIn }

export const pages = createPages(
  router,
  {
    home: { page: Home, guard: ownFeed },
    tag: Home,
    login: { page: Login, guard: visitor },
    register: { page: Register, guard: visitor },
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
