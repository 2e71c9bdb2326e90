import { compose } from 'ulmus'
import { createForm } from 'ulmus/form'
import * as z from 'zod/mini'
import { signIn } from '../data'
import { messageOf } from '../parts/messages'

const form = createForm('login', {
  schema: z.object({ name: z.string().check(z.trim(), z.minLength(1, 'Give your name.')) }),
  values: { name: '' },
  submit: signIn,
  errors: (error) => ({ name: messageOf(error) }),
})

export const Login = compose({
  parts: { form },
  title: 'Sign in',
  view(_, __, { parts: { form } }) {
    const { attrs, errors, errorId } = form.field('name')
    return (
      <main class="login">
        <h1>Welcome to the board</h1>
        <form {...form.attrs}>
          <label>
            Name <input {...attrs} autocomplete="name" />
          </label>
          <p id={errorId} role="alert">
            {errors}
          </p>
          <button class="primary">Sign in</button>
        </form>
      </main>
    )
  },
})
