// A list of notes that works offline, for a page. A test drives it through `window.notes`.
import { compose, runProgram } from 'ulmus'
import { resource } from 'ulmus/data'
import { request } from 'ulmus/http'
import { createOfflineData, durable, outbox, sync } from 'ulmus/offline'

export const getNotes = (_: void, call) => request<string[]>({ url: '/api/notes' }, call)
export function postNote(text: string, call) {
  const { idempotencyKey: key, token } = call.context
  return request({ url: '/api/notes', json: { text, key, token } }, call)
}
const postFile = async ({ file }, call) => postNote(`${file.name}: ${await file.text()}`, call)

const notes = resource('notes', getNotes)
const add = durable('add', postNote, {
  optimistic: (text) => notes.change(undefined, (old) => [...new Set([...old, text])]),
})

const attach = durable('attach', postFile)

/** With `isOld`, it is a deploy that has no `attach` yet. */
export function notesApp({
  version = 1,
  user = 'elm',
  token = '',
  isOld = false,
  ...options
} = {}) {
  const data = createOfflineData([notes, add, !isOld && attach], {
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
    reads: () => ({ notes: notes.of(), sync, outbox }),
    provide: ({ user }) => ({ user, token }),
    update: (state, { text, file, accepted = [], refused = [], user = state.user }) => [
      {
        ...state,
        user,
        accepted: [...state.accepted, ...accepted],
        refused: [...state.refused, ...refused],
      },
      file ? attach.send({ file }) : text && add.send(text, { then: () => ({ accepted: [text] }) }),
    ],
    view: ({ accepted, refused }, _, { reads }) => ({
      notes: reads.notes.value,
      accepted,
      refused,
      ...reads.sync,
      statuses: reads.outbox.map(({ status }) => status),
    }),
  })
}

export function start(options?: object) {
  const app = notesApp(options)
  const store = runProgram<any, any>(app)
  const add = (text: string) => store.dispatch({ text })
  Object.assign(window, { notes: { store, add, shown: () => app.draw(store.getState()) } })
}
