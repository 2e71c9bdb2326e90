// A ticket's messages, and the reply that the server suggests.
import type { Clients } from 'ulmus/testing'
import { type Draft, type Message, type MessagePage, MESSAGES_PER_PAGE } from '../chat/model'
import type { Ticket } from '../model'
import { type Db, sampleMessages } from './samples'

const messagesOf = (db: Db, ticket: Ticket): Message[] => [
  ...sampleMessages(db, ticket),
  ...db.messages.filter((message) => message.ticket === ticket.id),
]

/** The newest messages, or those before the one with this number. */
export function pageOf(db: Db, ticket: Ticket, before: number): MessagePage {
  const older = messagesOf(db, ticket).filter(({ number }) => number! < before)
  const messages = older.slice(-MESSAGES_PER_PAGE)
  return { messages, before: older.length > messages.length ? messages[0].number! : null }
}

export function post(db: Db, ticket: Ticket, draft: Draft, clients: Clients): Message {
  const all = messagesOf(db, ticket)
  const repeated = all.find(({ id }) => id === draft.id)
  if (repeated) return repeated
  const message = { ...draft, number: all.length + 1 }
  db.messages.push(message)
  clients.push('edits', JSON.stringify(message), 'posted')
  return message
}

const WORD_EVERY = 70

/** A fixed text, sent word by word as a language model would. */
export function suggestionFor({ requester, subject }: Ticket, user: string): Response {
  const words =
    `Hello ${requester}, thank you for writing about “${subject}”. I have asked one of our growers to look into it, and will tell you what they find by tomorrow. Until then, water the tree as usual and do not move it. Kind regards, ${user}`.split(
      /(?<= )/,
    )
  let timer: ReturnType<typeof setInterval>
  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      timer = setInterval(() => {
        controller.enqueue(new TextEncoder().encode(words.shift()))
        if (words.length) return
        clearInterval(timer)
        controller.close()
      }, WORD_EVERY)
    },
    cancel: () => clearInterval(timer),
  })
  // A browser holds back the start of a text whose type it may have to guess.
  const headers = {
    'content-type': 'text/plain; charset=utf-8',
    'x-content-type-options': 'nosniff',
    'cache-control': 'no-store, no-transform',
  }
  return new Response(body, { headers })
}
