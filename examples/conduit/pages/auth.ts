import { type Children, compose, Effect, m } from 'ulmus'
import { createForm, type Field } from 'ulmus/form'
import * as v from 'valibot'
import type { Context } from '../context'
import { signIn, signUp } from '../data'
import type { User } from '../model'
import { errorsOf } from '../parts/errors'
import { control, required, type Status, submitButton, viewFormErrors } from '../parts/forms'
import { router } from '../routes'

const credentials = { email: required('email'), password: required('password') }
const values = { email: '', password: '' }
const signingIn = { schema: v.object(credentials), values, submit: signIn, errors: errorsOf }

const done = (user: User) => Effect.tell({ type: 'signedIn', user })

type Fields = { field(path: keyof typeof values): Field<string> }

function viewForm(label: string, form: Status & Fields, username?: Children): Children {
  const password = `input[type=password][autocomplete=${username ? 'new' : 'current'}-password]`
  const fields = [
    control('input[type=email][autocomplete=email]', 'Email', form.field('email')),
    control(password, 'Password', form.field('password')),
  ]
  return [viewFormErrors(form), m('form', form.attrs, username, fields, submitButton(label, form))]
}

/** The link between the two pages passes on where the visitor was going. */
const linkTo = (name: 'login' | 'register', text: string, { wanted }: Context): Children =>
  m('p', m('a', router.link({ name, state: { wanted } }), text))

const viewPage = (...content: Children[]): Children => m('.auth-page.container.page', content)

export const Login = compose({
  uses: {} as Context,
  parts: { form: createForm('login', { ...signingIn, done }) },
  title: 'Sign in · Conduit',
  view(_, __, { parts: { form }, context }) {
    const other = linkTo('register', 'Need an account?', context)
    return viewPage(m('h1', 'Sign in'), other, viewForm('Sign in', form))
  },
})

const register = createForm('register', {
  schema: v.object({ username: required('username'), ...credentials }),
  values: { username: '', ...values },
  submit: signUp,
  errors: errorsOf,
  done,
})

export const Register = compose({
  uses: {} as Context,
  parts: { form: register },
  title: 'Sign up · Conduit',
  view(_, __, { parts: { form }, context }) {
    const username = control('input[type=text]', 'Username', form.field('username'))
    const other = linkTo('login', 'Have an account?', context)
    return viewPage(m('h1', 'Sign up'), other, viewForm('Sign up', form, username))
  },
})

/** For a session that has ended under a page with a draft. That page stays as it is. */
export const SignInAgain = compose({
  init: () => [{ isOpen: false }],
  parts: { form: createForm('again', { ...signingIn, done }) },
  update: (state, _: 'opened') => [{ ...state, isOpen: true }],
  view({ isOpen }, dispatch, { parts }) {
    const opener = m('button.btn', { onclick: () => dispatch('opened') }, 'Sign in again')
    const status = m('p[role=status]', 'Your session has ended. Your text is still here.')
    return viewPage(status, isOpen ? viewForm('Sign in', parts.form) : opener)
  },
})
