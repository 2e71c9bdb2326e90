// A list of notes that works offline, for a page. A test drives it through `window.notes`.
import { compose, runProgram } from 'ulmus'
import { resource } from 'ulmus/data'
import { request } from 'ulmus/http'
import { createOfflineData, durable, sync } from 'ulmus/offline'

export const getNotes = (_: void, call) => request<string[]>({ url: '/api/notes' }, call)
export const postNote = (text: string, call) =>
  request({ url: '/api/notes', json: { text, key: call.context.idempotencyKey } }, call)

const notes = resource('notes', getNotes)
const add = durable('add', postNote, {
  optimistic: (text) => notes.change(undefined, (old) => [...new Set([...old, text])]),
})

export function notesApp({ version = 1, user = 'elm', ...options } = {}) {
  const data = createOfflineData([notes, add], {
    name: 'notes',
    version,
    keep: [notes],
    userOf: ({ user }: any) => user,
    onFailure: ({ kind, input }) => ({ refused: kind === 'write' ? [input] : [] }),
    ...options,
  })
  return (compose as any)({
    init: () => [{ user, accepted: [], refused: [] }],
    parts: { data },
    reads: () => ({ notes: notes.of(), sync }),
    provide: ({ user }) => ({ user }),
    update: (state, { text, accepted = [], refused = [], user = state.user }) => [
      {
        ...state,
        user,
        accepted: [...state.accepted, ...accepted],
        refused: [...state.refused, ...refused],
      },
      text && add.send(text, { then: () => ({ accepted: [text] }) }),
    ],
    view: ({ accepted, refused }, _, { reads }) => ({
      notes: reads.notes.value,
      accepted,
      refused,
      ...reads.sync,
    }),
  })
}

export function start(options?: object) {
  const app = notesApp(options)
  const store = runProgram<any, any>(app)
  const add = (text: string) => store.dispatch({ text })
  Object.assign(window, { notes: { store, add, shown: () => app.draw(store.getState()) } })
}
