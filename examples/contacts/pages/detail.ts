import { type Children, compose, m } from 'ulmus'
import type { Contact } from '../contact'
import { contact } from '../data'
import { type Route, router } from '../routes'
import { viewContact } from './loaded'

const fact = (term: string, value: Children): Children => [m('dt', term), m('dd', value)]

const viewFacts = ({ id, name, email, kind, notes, favourite }: Contact): Children => [
  m('h1', name),
  m(
    'dl.card',
    fact('Email', email),
    fact('Kind', kind),
    fact('Favourite', favourite ? 'Yes' : 'No'),
    fact('Notes', notes || 'None'),
  ),
  m('.row', m('a.button', { href: router.href({ name: 'edit', params: { id } }) }, 'Edit')),
]

/** A page without `init` has its route for a state. */
export const Detail = compose({
  reads: ({ params }: Route<'detail'>) => ({ shown: contact.of(params.id) }),
  update: (route, _: 'retried') => [route, contact.refresh(route.params.id)],
  title: (_, { reads }) => `${reads.shown.value?.name ?? 'Contact'} · Ulmus`,
  view: (_, dispatch, { reads }) => viewContact(reads.shown, () => dispatch('retried'), viewFacts),
})
