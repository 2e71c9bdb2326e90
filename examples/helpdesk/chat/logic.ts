// The chat's share of the program: the reply form, the messages that failed, and the suggestion.
import { Effect, type Sub } from 'ulmus'
import { type IterableEvent, onIterable } from 'ulmus/browser'
import { newId } from 'ulmus/data'
import { createForm } from 'ulmus/form'
import type { Session } from '../data'
import { messageOf } from '../messages'
import { send, streamSuggestion } from './data'
import { type Draft, Reply } from './model'

interface Suggestion {
  readonly ticket: number
  readonly text: string
  readonly status: 'writing' | 'ended' | 'failed'
}

export interface Chat {
  /** Neither the server's reply nor its event has come for these. */
  readonly sending: readonly Draft[]
  /** They stay until they are sent or discarded. */
  readonly unsent: readonly { readonly draft: Draft; readonly reason: string }[]
  readonly suggestion: Suggestion | null
}

export type ChatAction =
  | { type: 'replied'; draft: Draft }
  | { type: 'replyFailed'; draft: Draft; reason: string }
  | { type: 'replyDiscarded' | 'replyArrived'; id: string }
  | { type: 'suggestionWanted'; ticket: number }
  | { type: 'suggestionCame'; event: IterableEvent<string> }
  | { type: 'suggestionStopped' }
  | { type: 'suggestionDropped' }

export const NO_CHAT: Chat = { sending: [], unsent: [], suggestion: null }

const withNewId = (fields: { text: string }) => ({ ...fields, id: newId() })

/** The field is emptied at once, and the message shows in the log while it is sent. */
export const reply = createForm('reply', {
  schema: Reply,
  values: { text: '' },
  clears: true,
  submit: withNewId,
  done: (fields, { key, user }: Session & { key: number }) =>
    Effect.tell({ type: 'replied', draft: { ...fields, ticket: key, author: user ?? '' } }),
})

export const withoutUnsent = (chat: Chat, id: string): Chat => ({
  ...chat,
  sending: chat.sending.filter((draft) => draft.id !== id),
  unsent: chat.unsent.filter(({ draft }) => draft.id !== id),
})

/** What one user could not send waits for their return, and is not for the next. */
export const chatFor = ({ sending, unsent }: Chat, user: Session['user']): Chat => ({
  sending: sending.filter(({ author }) => author === user),
  unsent: unsent.filter(({ draft }) => draft.author === user),
  suggestion: null,
})

function withPiece(suggestion: Suggestion, event: IterableEvent<string>): Suggestion {
  if (event.type === 'value') return { ...suggestion, text: suggestion.text + event.value }
  return { ...suggestion, status: event.type === 'done' ? 'ended' : 'failed' }
}

export function updateChat(chat: Chat, action: ChatAction): [Chat, Effect<ChatAction>?] {
  const { suggestion } = chat
  switch (action.type) {
    case 'replied': {
      const { draft } = action
      return [
        { ...withoutUnsent(chat, draft.id), sending: [...chat.sending, draft] },
        send.send(draft, {
          then: () => ({ type: 'replyArrived', id: draft.id }),
          error: (error) => ({ type: 'replyFailed', draft, reason: messageOf(error) }),
        }),
      ]
    }
    case 'replyFailed': {
      const { draft, reason } = action
      // The server's event may have shown that only its reply was lost.
      if (!chat.sending.some(({ id }) => id === draft.id)) return [chat]
      return [{ ...withoutUnsent(chat, draft.id), unsent: [...chat.unsent, { draft, reason }] }]
    }
    case 'replyArrived':
    case 'replyDiscarded':
      return [withoutUnsent(chat, action.id)]
    case 'suggestionWanted':
      return [{ ...chat, suggestion: { ticket: action.ticket, text: '', status: 'writing' } }]
    case 'suggestionCame':
      return [{ ...chat, suggestion: suggestion && withPiece(suggestion, action.event) }]
    case 'suggestionStopped':
      return [{ ...chat, suggestion: suggestion && { ...suggestion, status: 'ended' } }]
    case 'suggestionDropped':
      return [{ ...chat, suggestion: null }]
  }
}

/** Stopping the subscription aborts the request. */
export const watchSuggestion = ({ suggestion }: Chat): Sub<ChatAction> =>
  suggestion?.status === 'writing' &&
  onIterable(
    { key: 'suggestion', iterate: streamSuggestion, input: suggestion.ticket },
    (event) => ({
      type: 'suggestionCame',
      event,
    }),
  )
