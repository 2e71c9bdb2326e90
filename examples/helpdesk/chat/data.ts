import type { EffectContext } from 'ulmus'
import { pagedList, type PageRequest, serverEvent, write } from 'ulmus/data'
import { base, type Call, request } from '../data'
import type { Draft, Message, MessagePage } from './model'

const getMessages = ({ input: id, cursor }: PageRequest<number, number>, call: Call) =>
  request<MessagePage>({ url: '/messages/:id', params: { id }, query: { before: cursor } }, call)
const postMessage = (json: Draft, call: Call) => request<Message>({ url: '/messages', json }, call)

export const messages = pagedList('messages', getMessages, {
  rows: (page) => page.messages,
  id: (message) => message.id,
  previous: (page) => page.before,
  staleAfter: 60_000,
})

/** What the server has yet to number comes last. */
const placeOf = ({ number = Number.MAX_SAFE_INTEGER }: Message) => number
const add = (message: Message) =>
  messages.add(message.ticket, message, (a, b) => placeOf(a) - placeOf(b))

export const send = write('send', postMessage, {
  optimistic: add,
  confirmed: add,
  subject: ({ ticket }) => ['messages', ticket],
})

export const posted = serverEvent('posted', add)

const SUGGESTION_DEADLINE = 30_000

/** Gives a suggested reply piece by piece, as the server writes it. */
export async function* streamSuggestion(ticket: number, { signal }: EffectContext) {
  const { ok, body } = await fetch(`${base}/api/suggestions/${ticket}`, {
    signal: AbortSignal.any([signal, AbortSignal.timeout(SUGGESTION_DEADLINE)]),
  })
  if (!ok || !body) throw new Error('The server gave no suggestion.')
  const reader = body.pipeThrough(new TextDecoderStream()).getReader()
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) yield piece.value
}
