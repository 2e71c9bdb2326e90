import { type Children, type Dispatch, m, type Next } from 'ulmus'
import type { Contact } from '../contact'
import type { Context } from '../context'
import { contact } from '../data'
import { type Route, router } from '../routes'
import { viewContact } from './loaded'

/** A page without `init` has its route for a state. */
type State = Route<'detail'>

export const needs = ({ params }: State) => contact.of(params.id)

export const update = (state: State, _: 'retried'): Next<State, 'retried'> => [
  state,
  contact.refresh(state.params.id),
]

export const title = ({ params }: State, { data }: Context): string =>
  `${contact.read(data, params.id).value?.name ?? 'Contact'} · Ulmus`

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

export const view = ({ params }: State, dispatch: Dispatch<'retried'>, { data }: Context) =>
  viewContact(contact.read(data, params.id), () => dispatch('retried'), viewFacts)
