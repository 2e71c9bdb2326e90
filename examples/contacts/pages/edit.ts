import { type Children, compose, Effect, m, Sub } from 'ulmus'
import { createForm } from 'ulmus/form'
import { isHttpError } from 'ulmus/http'
import { Contact, KINDS, Problems } from '../contact'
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

export default compose({
  init: ({ params }: Route<'edit'>) => [{ id: params.id }],
  parts: { form: editor },
  reads: ({ id }) => ({ saved: contact.of(id) }),
  update: (state, _: 'retried') => [state, contact.refresh(state.id)],
  subscriptions: (_, { reads: { saved } }) =>
    saved.value &&
    Sub.watch(saved.value, (values) => ({ type: 'form', action: editor.fill(values) })),
  unsaved: ({ form }) => editor.dirty(form),
  title: ({ form }) => `Edit ${form.first.name} · Ulmus`,
  view(_, dispatch, { reads, parts }) {
    const { attrs, field, errors, submitting } = parts.form

    function viewField(
      label: string,
      path: 'name' | 'email' | 'notes',
      selector: string,
    ): Children {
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
    return viewContact(reads.saved, () => dispatch('retried'), viewForm)
  },
})
