import type { EffectContext } from 'ulmus'
import { resource, write } from 'ulmus/data'
import { createClient } from 'ulmus/http'
import { Contact, Listing } from './contact'

const { request } = createClient({ baseUrl: '/api/contacts', timeout: 10_000, retry: 1 })

export const listContacts = (query: { q: string; page: number }, call: EffectContext) =>
  request({ url: '', query, schema: Listing }, call)

export const getContact = (id: string, call: EffectContext) =>
  request({ url: '/:id', params: { id }, schema: Contact }, call)

export const putContact = ({ id, ...draft }: Contact, call: EffectContext) =>
  request({ method: 'PUT', url: '/:id', params: { id }, json: draft, schema: Contact }, call)

export const listing = resource('listing', listContacts, { keepPrevious: true })
export const contact = resource('contact', getContact)

export const save = write('save', putContact, {
  confirmed: (saved) => contact.set(`${saved.id}`, saved),
  invalidates: () => listing,
})
