import {
  type ActionOf,
  type Children,
  type Dispatch,
  Effect,
  m,
  type Next,
  type StateOf,
} from 'ulmus'
import { createForm } from 'ulmus/form'
import * as v from 'valibot'
import type { Context, Message } from '../context'
import { saveSettings } from '../data'
import { errorsOf } from '../parts/errors'
import { control, required, submitButton, viewFormErrors } from '../parts/forms'
import { goTo, profileOf } from '../routes'

const settings = createForm('settings', {
  schema: v.object({
    image: v.string(),
    username: required('username'),
    bio: v.string(),
    email: required('email'),
    password: v.pipe(
      v.string(),
      v.transform((text) => text || undefined),
    ),
  }),
  values: { image: '', username: '', bio: '', email: '', password: '' },
  submit: saveSettings,
  errors: errorsOf,
  done: (user) =>
    Effect.batch(Effect.tell({ type: 'signedIn', user }), goTo(profileOf(user.username))),
})

type State = StateOf<typeof settings>
type Action = ActionOf<typeof settings> | { type: 'signedOut' }

export const title = 'Settings · Conduit'

export function init(_: unknown, { user }: Context): Next<State, Action> {
  const { image, username, bio, email } = user!
  return settings.init({ image: image ?? '', username, bio: bio ?? '', email })
}

export const update = (state: State, action: Action): Next<State, Action, Message> =>
  action.type === 'signedOut' ? [state, Effect.tell(action)] : settings.update(state, action)

export function view(state: State, dispatch: Dispatch<Action>): Children {
  const form = settings.bind(state, dispatch)
  const password = 'input[type=password][autocomplete=new-password]'
  const onclick = () => dispatch({ type: 'signedOut' })
  return m(
    '.settings-page.container.page',
    m('h1', 'Your Settings'),
    viewFormErrors(form),
    m(
      'form',
      form.attrs,
      control('input[type=text]', 'URL of profile picture', form.field('image')),
      control('input[type=text]', 'Your Name', form.field('username')),
      control('textarea[rows=6]', 'Short bio about you', form.field('bio')),
      control('input[type=email]', 'Email', form.field('email')),
      control(password, 'New Password', form.field('password')),
      submitButton('Update Settings', form),
    ),
    m('hr'),
    m('button.btn.btn-outline-danger', { onclick }, 'Or click here to logout.'),
  )
}
