// The server's data: what can be read, what can be written, and what the server tells by itself.
import type { WithContext } from 'ulmus'
import { record, resource, serverEvent, write } from 'ulmus/data'
import { createClient } from 'ulmus/http'
import { type Edit, type Listing, type Query, type Status, type Ticket, writeQuery } from './model'

/** Alone the app is served at the root, and among the other examples in a folder. */
export const base = /^\/helpdesk(\/|$)/.test(globalThis.location?.pathname) ? '/helpdesk' : ''

export interface Session {
  /** `null` for a visitor, and `undefined` until that is known. */
  readonly user: string | null | undefined
  /** Tells this tab's own edits from those of others, when the server passes them on. */
  readonly tab: string
}

export type Call = WithContext<Session>
type Me = { name: string | null }

export const { request } = createClient({ baseUrl: `${base}/api`, timeout: 15_000 })

const getMe = (_: void, call: Call) => request<Me>({ url: '/session' }, call)
const postSession = (json: { name: string }, call: Call) =>
  request<Me>({ url: '/session', json }, call)
const deleteSession = (_: void, call: Call) => request({ method: 'DELETE', url: '/session' }, call)
const getTicket = (id: number, call: Call) =>
  request<Ticket>({ url: '/tickets/:id', params: { id } }, call)
const getTickets = (query: Query, call: Call) =>
  request<Listing>({ url: '/tickets', query: Object.fromEntries(writeQuery(query)) }, call)
const getAssigned = (to: string, call: Call) =>
  request<Ticket[]>({ url: '/assigned', query: { to } }, call)
const getCounts = (_: void, call: Call) => request<Record<Status, number>>({ url: '/counts' }, call)

async function patchTickets(edit: Edit, call: Call) {
  // A form that is saved with no changes, as by a second click, has nothing to send.
  if (!Object.keys(edit.fields).length) return
  // Another tab may have changed the cookie, so the edit says whose it is.
  const { user, tab } = call.context
  await request({ method: 'PATCH', url: '/tickets', json: { ...edit, user, tab } }, call)
}

// The server's events keep these fresh, so they are seldom read again.
const staleAfter = 60_000

export const ticketRecord = record('ticket', ({ id }: Ticket) => id)

export const me = resource('me', getMe, { staleAfter: 5000 })
export const ticket = resource('ticket', getTicket, { staleAfter, holds: ticketRecord })
export const tickets = resource('tickets', getTickets, {
  staleAfter,
  keepPrevious: true,
  holds: { tickets: [ticketRecord] },
})
export const assigned = resource('assigned', getAssigned, { staleAfter, holds: [ticketRecord] })
export const counts = resource('counts', getCounts, { staleAfter })

const changesOf = ({ ids, fields }: Edit) => [
  ids.map((id) => ticketRecord.change(id, (old) => ({ ...old, ...fields }))),
  // A ticket leaves its last assignee's list at once, with no read.
  'assignee' in fields &&
    assigned.changeAll((old, name) => old.filter(({ assignee }) => assignee === name)),
]

/** Which tickets a list holds, and in what order, is the server's to say. */
const staleBy = ({ fields }: Edit) => [
  tickets.where(
    ({ q, status, sort }) =>
      sort in fields || (q && 'subject' in fields) || (status && 'status' in fields),
  ),
  'status' in fields && counts,
  fields.assignee ? assigned.of(fields.assignee) : null,
]

export const edit = write('edit', patchTickets, { optimistic: changesOf, invalidates: staleBy })

export const edited = serverEvent<Edit & { isOwn: boolean }>('edited', changesOf, {
  invalidates: (event) => !event.isOwn && staleBy(event),
})

export const signIn = write('signIn', postSession, { confirmed: (user) => me.set(undefined, user) })
export const signOut = write('signOut', deleteSession, {
  confirmed: () => me.set(undefined, { name: null }),
  invalidates: () => me,
})
