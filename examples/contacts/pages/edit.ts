import {
  type ActionOf,
  type Children,
  type Dispatch,
  Effect,
  m,
  type Next,
  type StateOf,
  Sub,
} from 'ulmus'
import { createForm } from 'ulmus/form'
import { isHttpError } from 'ulmus/http'
import { Contact, KINDS, Problems } from '../contact'
import type { Context } from '../context'
import { contact, save } from '../data'
import { type Route, router } from '../routes'
import { viewContact } from './loaded'

const editor = createForm('contact', {
  schema: Contact,
  values: { id: 0, name: '', email: '', kind: 'Garden', notes: '', favourite: false },
  submit: save,
  errors: (error) =>
    (isHttpError(error) &&
      error.kind === 'status' &&
      error.status === 422 &&
      Problems.safeParse(error.body).data) || {
      '': 'Your changes were not saved. They are still here, so try again.',
    },
  done: ({ id }) => Effect.from({ func: router.push, input: { name: 'detail', params: { id } } }),
})

type State = StateOf<typeof editor>
type Action = ActionOf<typeof editor> | { type: 'retried' }

const idOf = ({ values }: State): string => `${values.id}`

export const init = ({ params }: Route<'edit'>) => editor.init({ id: Number(params.id) || 0 })

export const update = (state: State, action: Action): Next<State, Action> =>
  action.type === 'retried' ? [state, contact.refresh(idOf(state))] : editor.update(state, action)

export const needs = (state: State) => contact.of(idOf(state))
export const unsaved = editor.dirty
export const title = ({ first }: State): string => `Edit ${first.name} · Ulmus`

export function subscriptions(state: State, { data }: Context): Sub<Action> {
  const { value } = contact.read(data, idOf(state))
  return value && Sub.watch(value, editor.fill)
}

export function view(state: State, dispatch: Dispatch<Action>, { data }: Context): Children {
  const { attrs, field, errors, submitting } = editor.bind(state, dispatch)

  function viewField(label: string, path: 'name' | 'email' | 'notes', selector: string): Children {
    const { attrs, errors, errorId } = field(path)
    return m(
      'div',
      m('label.field', label, m(selector, attrs)),
      errors.length > 0 && m('p.error', { id: errorId }, errors[0]),
    )
  }

  const kinds = KINDS.map((kind) => m('option', kind))
  const viewForm = ({ id, name }: Contact): Children => [
    m('h1', `Edit ${name}`),
    m(
      'form.card',
      attrs,
      viewField('Name', 'name', 'input'),
      viewField('Email', 'email', 'input[type=email]'),
      m('label.field', 'Kind', m('select', field('kind').attrs, kinds)),
      viewField('Notes', 'notes', 'textarea[rows=3]'),
      m('label.row', m('input', field('favourite').attrs), 'Favourite'),
      errors.map(({ path, message }) => !path && m('p.error[role=alert]', message)),
      m(
        '.row',
        m('button.primary', submitting ? 'Saving…' : 'Save'),
        m('a', { href: router.href({ name: 'detail', params: { id } }) }, 'Cancel'),
      ),
    ),
  ]
  return viewContact(contact.read(data, idOf(state)), () => dispatch({ type: 'retried' }), viewForm)
}
