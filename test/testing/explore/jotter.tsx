// A list of notes with an outbox of its own. It has one planted bug for each condition, by that name.
import { Effect, Sub } from 'ulmus'
import { onSocket, randomInt } from 'ulmus/browser'
import { request } from 'ulmus/http'
import { host, hosted } from 'ulmus/part'
import type { ModelServer } from 'ulmus/testing'

type Note = { id: number; text: string }

const TIMEOUT = 10_000

export const load = (_: void, call) => request({ url: '/api/notes', timeout: TIMEOUT }, call)
export const save = (note: Note, call) =>
  request({ url: '/api/notes', json: note, timeout: TIMEOUT }, call)
const saveForEver = (note: Note, call) => request({ url: '/api/notes', json: note }, call)
async function saveUnread(note: Note) {
  const init = { method: 'POST', body: JSON.stringify(note), signal: AbortSignal.timeout(TIMEOUT) }
  const { ok, status, headers } = await fetch('/api/notes', init)
  if (!ok)
    throw Object.assign(new Error('Refused'), { status, headers: Object.fromEntries(headers) })
}

const store = hosted((note: Note | undefined) =>
  host!.storage('session').setItem('outbox', JSON.stringify(note ?? null)),
)
const stored = hosted(() => JSON.parse(host!.storage('session').getItem('outbox') ?? 'null'))
/** Tabs take turns to send. One that wants to asks the holder of the lock to give it up. */
const takeTurn = hosted((tell: (action: object) => void, isWanted: boolean) => {
  const { lock, channel } = host!.shared!
  const take = () => lock('sender', () => tell({ type: 'turn' }))
  let release = take()
  const others = channel('sender', () => {
    if (isWanted) return
    release()
    release = take()
  })
  if (isWanted) others.post('wanted')
  return () => (release(), others.close())
})

const jotterServer: ModelServer<{ notes: Note[] }> = {
  init: () => ({ notes: [] }),
  async fetch(sent, { notes }, { push }) {
    if (sent.method === 'GET') return Response.json(notes)
    if (!sent.headers.has('cookie')) return Response.json({}, { status: 401 })
    const note = await sent.json()
    if (!notes.some(({ id }) => id === note.id)) notes.push(note)
    push('notes', 'changed')
    return Response.json(note)
  },
  connect: () => ['notes'],
  changes: {
    other({ notes }, { push }) {
      notes.push({ id: -notes.length, text: 'From another user' })
      push('notes', 'changed')
    },
  },
}

const call = (promise, input, then, error) => Effect.from({ promise, input, then, error } as any)
const after = (ms: number, type: string) => Effect.delay(ms, Effect.from({ action: { type } }))
const read = Effect.latest(
  'read',
  call(
    load,
    undefined,
    (notes) => ({ type: 'loaded', notes }),
    () => ({ type: 'unread' }),
  ),
)

export function jotter(bug: string): any {
  const run = bug === 'portal' ? saveUnread : bug === 'hang' ? saveForEver : save
  const send = (note: Note) =>
    call(
      run,
      note,
      () => ({ type: 'saved' }),
      (error) => ({ type: 'failed', error }),
    )
  const keep = (note?: Note) => Effect.from({ func: store, input: note })
  const fromStorage = (type: string) =>
    Effect.from({ func: stored, done: (note) => ({ type, note }) } as any)

  function update(state, action) {
    const { waiting } = state
    switch (action.type) {
      case 'added': {
        const done = (id) => ({ type: 'queued', note: { id, text: 'Elm' } })
        return [state, Effect.from({ func: randomInt, input: { min: 1, max: 1e9 }, done } as any)]
      }
      case 'queued':
        if (!action.note) return [state, []]
        return [
          { ...state, waiting: action.note },
          Effect.batch<any>(keep(action.note), bug === 'frozen tab' ? [] : send(action.note)),
        ]
      case 'turn':
        return [state, waiting ? send(waiting) : []]
      case 'failed': {
        const { status, headers } = action.error
        if (status === 401 && bug === 'expired session')
          return [{ ...state, waiting: undefined }, keep()]
        const isLimited = status === 429 && bug !== 'rate limit'
        return [
          { ...state, hasFailed: true },
          after(isLimited ? 1000 * headers['retry-after'] : 1000, 'due'),
        ]
      }
      case 'due':
        return [state, bug === 'cleared storage' ? fromStorage('queued') : send(waiting)]
      case 'saved':
        return [{ ...state, waiting: undefined, hasFailed: false }, Effect.batch<any>(keep(), read)]
      case 'loaded':
        return [{ ...state, notes: action.notes }, []]
      case 'unread':
        return [state, after(1000, 'open')]
      case 'open':
      case 'message':
        return [state, read]
      default:
        return [state, []]
    }
  }

  const heartbeat = bug === 'silent connection' ? undefined : { every: 20_000 }
  return {
    init: () => [{ notes: [] }, fromStorage('queued')],
    update,
    subscriptions: ({ waiting }) => [
      onSocket({ url: '/live', heartbeat }, (event) => event),
      bug === 'frozen tab' && Sub.from({ key: 'lock', input: !!waiting, start: takeTurn }),
    ],
    view: ({ notes, waiting, hasFailed, dispatch }) => (
      <main>
        <ul>
          {notes.map(({ text }) => (
            <li>{text}</li>
          ))}
        </ul>
        {hasFailed && <p role="alert">Not saved yet</p>}
        <button disabled={!!waiting} onclick={() => dispatch({ type: 'added' })}>
          Add
        </button>
      </main>
    ),
    browser: { seed: 1, cookies: { session: 'ada' }, dom: false },
    server: jotterServer,
  }
}
