import { type Children, type Dispatch, Effect, m } from 'ulmus'
import type { Route } from '../routes'

export const title = 'Sign in · Ulmus'

export const update = (route: Route<'signIn'>, _: 'continued') =>
  [route, Effect.tell({ type: 'signedIn' })] as const

export const view = (_: unknown, dispatch: Dispatch<'continued'>): Children => [
  m('h1', 'Sign in'),
  m(
    '.card',
    m('p', 'Only editors may change a contact. This sample asks for no password.'),
    m('button.primary', { onclick: () => dispatch('continued') }, 'Continue as an editor'),
  ),
]
