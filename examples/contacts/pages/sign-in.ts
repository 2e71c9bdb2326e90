import { compose, Effect, m } from 'ulmus'

export const SignIn = compose({
  title: 'Sign in · Ulmus',
  update: (state, _: 'continued') => [state, Effect.tell({ type: 'signedIn' })],
  view: (_, dispatch) => [
    m('h1', 'Sign in'),
    m(
      '.card',
      m('p', 'Only editors may change a contact. This sample asks for no password.'),
      m('button.primary', { onclick: () => dispatch('continued') }, 'Continue as an editor'),
    ),
  ],
})
