// The whole state of the app. It has no view, and knows nothing of React or of its router.
import { compose, Effect, type StateOf, Sub } from 'ulmus'
import { type EventSourceEvent, onEventSource } from 'ulmus/browser'
import {
  createData,
  type Failure,
  newId,
  refreshAll,
  refreshFailed,
  serveComponents,
} from 'ulmus/data'
import { createForm, keyedForms } from 'ulmus/form'
import { question } from 'ulmus/part'
import * as chatApi from './chat/data'
import {
  type ChatAction,
  chatFor,
  NO_CHAT,
  reply,
  updateChat,
  watchSuggestion,
  withoutUnsent,
} from './chat/logic'
import * as api from './data'
import { messageOf, statusOf, ticketCount } from './messages'
import { Details, Person } from './model'
import * as openingApi from './new-ticket/data'
import { newTicket } from './new-ticket/form'
import { type ReportAction, type Reporting, sendReport } from './reports/logic'

const data = createData(
  { ...api, ...chatApi, ...openingApi },
  {
    userOf: ({ user }: api.Session) => user,
    onFailure: (failure) => ({ type: 'failed', failure }),
  },
)

const errors = (error: unknown) => ({ '': messageOf(error) })

const signIn = createForm('signIn', {
  schema: Person,
  values: { name: '' },
  submit: api.signIn,
  clears: true,
  errors,
})

const details = createForm('details', {
  schema: Details,
  values: { subject: '', priority: null },
  sends: 'changes',
  toInput: (fields, { key }: { key: number }) => ({ ids: [key], fields }),
  submit: api.edit,
  errors,
})

/** Asks whether to close this many tickets. */
export const confirmClosing = question<number, boolean>('close tickets')

type Action =
  | { type: 'tabNamed'; tab: string }
  | { type: 'ticked'; ids: readonly number[]; isOn: boolean }
  | { type: 'closeWanted'; ids: number[] }
  | { type: 'closeAnswered'; ids: number[]; isSure: boolean }
  | { type: 'closeFailed'; ids: number[]; error: unknown }
  | { type: 'failed'; failure: Failure }
  | { type: 'retried' | 'reopened' | 'dismissed' | 'userChanged' }
  | { type: 'ticketOpened'; id: number }
  | { type: 'openedSeen' }
  | ChatAction
  | ReportAction
  | EventSourceEvent

const events = onEventSource(
  { url: `${api.base}/api/events`, events: ['posted', 'opened'] },
  (event) => event,
)

/** How long to wait before asking again for a stream that was refused, as by a proxy. */
const REOPEN_AFTER = 10_000

/** Drafts outlive a change of page, but not a reload, so the browser asks first. */
function askBeforeUnload() {
  const ask = (event: Event) => event.preventDefault()
  addEventListener('beforeunload', ask)
  return () => removeEventListener('beforeunload', ask)
}

export const program = compose({
  init: () => [
    {
      tab: '',
      isDown: false,
      isRefused: false,
      selected: [] as readonly number[],
      notice: '',
      opened: null as number | null,
      reporting: 'idle' as Reporting,
      chat: NO_CHAT,
    },
    Effect.from({ func: newId, done: (tab) => ({ type: 'tabNamed', tab }) }),
  ],
  parts: {
    data,
    components: serveComponents(data),
    signIn,
    details: keyedForms(details),
    reply: keyedForms(reply),
    newTicket,
    closing: confirmClosing,
  },
  reads: () => ({ me: api.me.of() }),
  provide: ({ tab }, { reads }): api.Session => ({ tab, user: reads.me.value?.name }),
  hears: ['replied', 'ticketOpened'],
  update(state, action: Action, { context: { user } }) {
    switch (action.type) {
      case 'tabNamed':
        return [{ ...state, tab: action.tab }]
      case 'ticked': {
        const others = state.selected.filter((id) => !action.ids.includes(id))
        return [{ ...state, selected: action.isOn ? [...others, ...action.ids] : others }]
      }
      case 'closeWanted': {
        const { ids } = action
        return [
          state,
          confirmClosing.ask(ids.length, (isSure) => ({ type: 'closeAnswered', ids, isSure })),
        ]
      }
      case 'closeAnswered': {
        const { ids, isSure } = action
        if (!isSure) return [state]
        return [
          { ...state, selected: [], notice: '' },
          api.edit.send(
            { ids, fields: { status: 'closed' } },
            { error: (error) => ({ type: 'closeFailed', ids, error }) },
          ),
        ]
      }
      case 'closeFailed': {
        const { ids, error } = action
        const notice = `${ticketCount(ids.length)} could not be closed. ${messageOf(error)}`
        return [{ ...state, selected: ids, notice }]
      }
      case 'failed': {
        const { kind, name, handled, error } = action.failure
        const isUnseen = kind === 'write' && !handled
        return [
          isUnseen ? { ...state, notice: `A change was not saved. ${messageOf(error)}` } : state,
          statusOf(error) === 401 && name !== api.me.name ? api.me.refresh() : Effect.none(),
        ]
      }
      case 'retried':
        return [state, refreshFailed()]
      case 'dismissed':
        return [{ ...state, notice: '' }]
      case 'userChanged': {
        const chat = chatFor(state.chat, user)
        return [
          {
            ...state,
            selected: [],
            notice: '',
            isDown: false,
            isRefused: false,
            opened: null,
            reporting: 'idle',
            chat,
          },
        ]
      }
      case 'ticketOpened':
        return [{ ...state, opened: action.id }]
      case 'openedSeen':
        return [{ ...state, opened: null }]
      case 'reportWanted':
        if (state.reporting === 'sending') return [state]
        return [{ ...state, reporting: 'sending' }, sendReport]
      case 'reported':
        return [{ ...state, reporting: action.reporting }]
      case 'open':
        // An edit may have been made while the stream was down.
        return [{ ...state, isDown: false }, refreshAll()]
      case 'message': {
        if (action.event === 'opened') return [state, openingApi.opened.apply()]
        if (action.event === 'posted') {
          const message = JSON.parse(action.data)
          const chat = withoutUnsent(state.chat, message.id)
          return [{ ...state, chat }, chatApi.posted.apply(message)]
        }
        const { tab, ...edit } = JSON.parse(action.data)
        return [state, api.edited.apply({ ...edit, isOwn: tab === state.tab })]
      }
      case 'close':
        // The session may have ended.
        return [{ ...state, isDown: true, isRefused: !action.retries }, api.me.refresh()]
      case 'reopened':
        return [{ ...state, isRefused: false }]
      default: {
        const [chat, effect = Effect.none()] = updateChat(state.chat, action)
        return [{ ...state, chat }, effect]
      }
    }
  },
  subscriptions: (state, { context: { user } }): Sub<Action> => {
    const { isRefused, chat } = state
    const hasUnsaved =
      chat.sending.length + chat.unsent.length > 0 ||
      newTicket.dirty(state.newTicket) ||
      state.reply.some(({ form }) => reply.dirty(form)) ||
      state.details.some(({ form }) => details.dirty(form))
    return [
      hasUnsaved && Sub.from({ key: 'unsaved', start: askBeforeUnload }),
      user && [
        isRefused ? Sub.every(REOPEN_AFTER, () => ({ type: 'reopened' })) : Sub.scope(user, events),
        watchSuggestion(chat),
        Sub.watch(user, () => ({ type: 'userChanged' })),
      ],
    ]
  },
})

/** The tickets that have a draft whose save has failed. */
export const unsavedTickets = (state: StateOf<typeof program>): number[] =>
  state.details
    .filter(({ form }) => details.bind(form, () => {}).errors.some(({ path }) => !path))
    .map(({ key }) => Number(key))
