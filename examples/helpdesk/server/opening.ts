// Opening a ticket.
import type { Clients } from 'ulmus/testing'
import type { Ticket } from '../model'
import { type NewTicket, TOPICS } from '../new-ticket/model'
import type { Db } from './samples'

export const isOrder = (order: unknown): boolean =>
  Number(order) > 10_000 && Number(order) <= 15_000

/** A refusal is a 409, with a message for each field at fault. */
export function openTicket(db: Db, fields: NewTicket, clients: Clients): Response {
  const { requester, order, category, topic, subject, trees } = fields
  const twin = db.tickets.find((one) => one.subject === subject && one.requester === requester)
  const isTopic = Object.hasOwn(TOPICS, category) && TOPICS[category].includes(topic)
  const refusals = {
    ...(!isOrder(order) && { order: 'There is no such order.' }),
    ...(!isTopic && { topic: 'Choose a topic of this category.' }),
    ...(twin && { subject: `Ticket ${twin.id} of this customer has the same subject.` }),
  }
  if (Object.keys(refusals).length) return Response.json(refusals, { status: 409 })

  const about = trees.map(({ name, count }) => `${count} × ${name}`).join(', ')
  const ticket: Ticket = {
    id: db.tickets.length + 1,
    subject,
    description: `${category}: ${topic}. Order ${order}, ${about}. ${fields.description}`.trim(),
    status: 'open',
    priority: 'normal',
    assignee: null,
    requester,
    opened: new Date().toISOString().slice(0, 10),
  }
  db.tickets.push(ticket)
  clients.push('edits', String(ticket.id), 'opened')
  return Response.json(ticket)
}
