import { compose, Effect, m } from 'ulmus'
import { createForm } from 'ulmus/form'
import * as v from 'valibot'
import type { Context } from '../context'
import { saveSettings } from '../data'
import { errorsOf } from '../parts/errors'
import { control, required, submitButton, viewFormErrors } from '../parts/forms'
import { profileOf, router } from '../routes'

const settings = createForm('settings', {
  schema: v.object({
    image: v.string(),
    username: required('username'),
    bio: v.string(),
    email: required('email'),
    password: v.string(),
  }),
  values: { image: '', username: '', bio: '', email: '', password: '' },
  submit: saveSettings,
  // Another tab may have changed the other fields.
  sends: 'changes',
  errors: errorsOf,
  done: (user) =>
    Effect.batch(
      Effect.tell({ type: 'signedIn', user }),
      router.navigate(profileOf(user.username)),
    ),
})

export default compose({
  uses: {} as Context,
  init(_, { context }) {
    const { image, username, bio, email } = context.user!
    return [{ account: { image: image ?? '', username, bio: bio ?? '', email } }]
  },
  parts: { form: { program: settings, input: ({ account }) => account } },
  update: (state, action: { type: 'signedOut' }) => [state, Effect.tell(action)],
  title: 'Settings · Conduit',
  view(_, dispatch, { parts: { form } }) {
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
  },
})
