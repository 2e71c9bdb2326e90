import { type Children, m } from 'ulmus'
import type { Context } from '../context'
import { profileOf } from '../routes'
import { viewErrors } from './errors'
import { avatar, icon, link, tab } from './links'

function viewNavigation({ auth, user, wanted }: Context, here: string): Children {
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
      tab({ name: 'login', state: { wanted } }, here === '/login', 'Sign in'),
      tab({ name: 'register', state: { wanted } }, here === '/register', 'Sign up'),
    ],
  )
}

export const viewNotice = (messages: readonly string[], label: string, onclick: () => void) =>
  m('.notice', viewErrors(messages), m('button.btn', { onclick }, label))

/** What is around every page. */
export function viewFrame(context: Context, url = '', isBusy: boolean, content: Children) {
  const home = (classes: string) => link(classes, { name: 'home' }, 'conduit')
  const bar = m('.container', home('.navbar-brand'), viewNavigation(context, url.split(/[?#]/)[0]))
  const credit = 'The RealWorld demo app, built with Ulmus. Its content is made up.'
  return [
    m('nav.navbar.navbar-light[aria-label=Site]', bar),
    m('main', { 'aria-busy': isBusy }, content),
    m('footer', m('.container', home('.logo-font'), m('span.attribution', credit))),
  ]
}
