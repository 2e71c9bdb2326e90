import { type Children, type ElmishAttrs, m } from 'ulmus'
import { type Context, provide } from './context'
import { pages } from './pages'
import { viewErrors } from './parts/errors'
import { avatar, icon, link, tab } from './parts/links'
import type { Action, State } from './program'
import { profileOf } from './routes'

function viewNavigation({ auth, user }: Context, here: string | undefined): Children {
  const own = user && [
    tab({ name: 'create' }, here === '/editor', icon('compose'), 'New Article'),
    tab({ name: 'settings' }, here === '/settings', icon('gear-a'), 'Settings'),
    tab(
      profileOf(user.username),
      here === `/profile/${encodeURIComponent(user.username)}`,
      avatar('.user-pic', user),
      user.username,
    ),
  ]
  return m(
    'ul.nav.navbar-nav',
    tab({ name: 'home' }, here === '/', 'Home'),
    own,
    auth === 'unavailable' && m('li.nav-item', m('span.nav-link[role=status]', 'Connecting…')),
    auth === 'unauthenticated' && [
      tab({ name: 'login' }, here === '/login', 'Sign in'),
      tab({ name: 'register' }, here === '/register', 'Sign up'),
    ],
  )
}

export function view({ dispatch, ...state }: ElmishAttrs<State, Action>): Children {
  const { page, notice } = state
  const context = provide(state)
  const alert = (messages: readonly string[], label: string, action: Action): Children =>
    m('.notice', viewErrors(messages), m('button.btn', { onclick: () => dispatch(action) }, label))

  return [
    m(
      'nav.navbar.navbar-light[aria-label=Site]',
      m(
        '.container',
        link('.navbar-brand', { name: 'home' }, 'conduit'),
        viewNavigation(context, page.current?.url.split(/[?#]/)[0]),
      ),
    ),
    m(
      'main',
      { 'aria-busy': page.pending?.status === 'loading' },
      notice.length > 0 && alert(notice, 'Dismiss', { type: 'dismissed' }),
      page.pending?.status === 'failed' &&
        alert(['The page could not be loaded.'], 'Try again', pages.retry),
      pages.view(page, dispatch, context),
    ),
    m(
      'footer',
      m(
        '.container',
        link('.logo-font', { name: 'home' }, 'conduit'),
        m('span.attribution', 'The RealWorld demo app, built with Ulmus. Its content is made up.'),
      ),
    ),
  ]
}
