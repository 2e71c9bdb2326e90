import { type Children, m } from 'ulmus'
import type { Reading } from 'ulmus/data'
import { isHttpError } from 'ulmus/http'
import type { Contact } from '../contact'

export const viewMissing = (): Children => [
  m('h1', 'Not found'),
  m('p', 'There is nothing at this address.'),
]

export const viewFailure = (onclick: () => void): Children =>
  m(
    '.card',
    m('p.error[role=alert]', 'The server gave no usable answer. Check that it is running.'),
    m('button', { onclick }, 'Try again'),
  )

/** Shows a contact, or why there is none. */
export function viewContact(
  { status, value, error }: Reading<Contact>,
  retry: () => void,
  view: (contact: Contact) => Children,
): Children {
  if (status === 'ready') return view(value)
  if (status === 'loading') return m('p.muted[role=status][aria-busy=true]', 'Loading…')
  const isMissing = isHttpError(error) && error.kind === 'status' && error.status === 404
  return isMissing ? viewMissing() : [m('h1', 'Contact'), viewFailure(retry)]
}
