import { Effect } from 'ulmus'
import { createForm, type FormErrors, inSteps, withResets } from 'ulmus/form'
import { isHttpError } from 'ulmus/http'
import { messageOf } from '../messages'
import { checkOrder, open } from './data'
import { NewTicket } from './model'

/** With a 409, the API names the fields that it refuses. */
const errors = (error: unknown): FormErrors =>
  isHttpError(error) &&
  error.kind === 'status' &&
  error.status === 409 &&
  typeof error.body === 'object'
    ? (error.body as FormErrors)
    : { '': messageOf(error) }

const form = createForm('newTicket', {
  schema: NewTicket,
  values: {
    requester: '',
    order: '',
    category: '',
    topic: '',
    subject: '',
    description: '',
    trees: [{ name: '', count: 1 }],
  },
  checks: { order: checkOrder },
  submit: open,
  clears: true,
  errors,
  done: ({ id }) => Effect.tell({ type: 'ticketOpened', id }),
})

export const newTicket = inSteps(withResets(form, { category: { topic: '' } }), [
  ['requester', 'order'],
  ['category', 'topic', 'subject', 'description'],
  ['trees'],
])
