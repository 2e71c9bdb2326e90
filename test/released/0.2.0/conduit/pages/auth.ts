import { type Children, Effect, m } from 'ulmus'
import { createForm } from 'ulmus/form'
import * as v from 'valibot'
import { signIn, signUp } from '../data'
import type { User } from '../model'
import { errorsOf } from '../parts/errors'
import { control, required, submitButton, viewFormErrors } from '../parts/forms'
import { link } from '../parts/links'
import { goTo } from '../routes'

const credentials = { email: required('email'), password: required('password') }

const done = (user: User) =>
  Effect.batch(Effect.tell({ type: 'signedIn', user }), goTo({ name: 'home' }))

const viewPage = (heading: string, other: Children, ...content: Children[]): Children =>
  m('.auth-page.container.page', m('h1', heading), m('p', other), content)

const login = createForm('login', {
  schema: v.object(credentials),
  values: { email: '', password: '' },
  submit: signIn,
  errors: errorsOf,
  done,
})

export const Login = {
  init: () => login.init(),
  update: login.update,
  title: 'Sign in · Conduit',
  view(...args: Parameters<typeof login.bind>): Children {
    const form = login.bind(...args)
    return viewPage(
      'Sign in',
      link('', { name: 'register' }, 'Need an account?'),
      viewFormErrors(form),
      m(
        'form',
        form.attrs,
        control('input[type=email][autocomplete=email]', 'Email', form.field('email')),
        control(
          'input[type=password][autocomplete=current-password]',
          'Password',
          form.field('password'),
        ),
        submitButton('Sign in', form),
      ),
    )
  },
}

const register = createForm('register', {
  schema: v.object({ username: required('username'), ...credentials }),
  values: { username: '', email: '', password: '' },
  submit: signUp,
  errors: errorsOf,
  done,
})

export const Register = {
  init: () => register.init(),
  update: register.update,
  title: 'Sign up · Conduit',
  view(...args: Parameters<typeof register.bind>): Children {
    const form = register.bind(...args)
    const password = 'input[type=password][autocomplete=new-password]'
    return viewPage(
      'Sign up',
      link('', { name: 'login' }, 'Have an account?'),
      viewFormErrors(form),
      m(
        'form',
        form.attrs,
        control('input[type=text]', 'Username', form.field('username')),
        control('input[type=email][autocomplete=email]', 'Email', form.field('email')),
        control(password, 'Password', form.field('password')),
        submitButton('Sign up', form),
      ),
    )
  },
}
