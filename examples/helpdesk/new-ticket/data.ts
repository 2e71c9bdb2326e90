import type { EffectContext } from 'ulmus'
import { serverEvent, write } from 'ulmus/data'
import { type Call, counts, request, tickets } from '../data'
import type { Ticket } from '../model'
import type { NewTicket } from './model'

export async function checkOrder(order: string, call: EffectContext) {
  const exists = await request<boolean>({ url: '/orders', query: { order: order.trim() } }, call)
  return !exists && 'There is no such order.'
}

// Another tab may have changed the cookie, so the ticket says whose it is.
const postTicket = (fields: NewTicket, call: Call) =>
  request<Ticket>({ url: '/tickets', json: { ...fields, user: call.context.user } }, call)

const invalidates = () => [tickets, counts]

export const open = write('open', postTicket, { invalidates })
export const opened = serverEvent<void>('opened', () => [], { invalidates })
