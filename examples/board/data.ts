import type { WithContext } from 'ulmus'
import { resource, serverEvent, write } from 'ulmus/data'
import { createClient } from 'ulmus/http'
import { durable, type Idempotent } from 'ulmus/offline'
import { applyEdit, type Board, type Edit } from './model'
import { base } from './routes'

/** `null` for a visitor, and `undefined` until that is known. */
export type Session = { readonly user: string | null | undefined }
type Call = WithContext<Session>
type Workspace = { boards: { slug: string; title: string }[]; people: string[] }
/** `card` is the title of the edit's card, by which the user hears of it. */
export type Named = Edit & { card?: string }
type Upload = { board: string; id: string; file: File }

const { request } = createClient({ baseUrl: `${base}/api`, timeout: 15_000 })

const getMe = (_: void, call: Call) => request<{ name: string | null }>({ url: '/session' }, call)
const postSession = (json: { name: string }, call: Call) =>
  request<{ name: string }>({ url: '/session', json }, call)
const deleteSession = (_: void, call: Call) => request({ method: 'DELETE', url: '/session' }, call)
const getWorkspace = (_: void, call: Call) => request<Workspace>({ url: '/workspace' }, call)
const getBoard = (slug: string, call: Call) =>
  request<Board>({ url: '/boards/:slug', params: { slug } }, call)
const getShared = (slug: string, call: Call) =>
  request<Board>({ url: '/public/:slug', params: { slug } }, call)

function postEdit({ card: _, ...edit }: Named, call: WithContext<Session & Idempotent>) {
  // Another tab may have changed the cookie, so the edit says whose it is.
  const { user, idempotencyKey } = call.context
  const headers = { 'idempotency-key': idempotencyKey }
  return request({ url: '/edits', json: { ...edit, by: user }, headers }, call)
}

function putFile({ file, ...params }: Upload, call: Call) {
  const [url, query] = ['/boards/:board/files/:id', { name: file.name }]
  return request<Edit>({ method: 'PUT', url, params, query, body: file, timeout: 300_000 }, call)
}

export const me = resource('me', getMe)
export const workspace = resource('workspace', getWorkspace)
export const board = resource('board', getBoard)
export const shared = resource('shared', getShared)

const changesOf = (edit: Edit) =>
  board.change(edit.board, (old) => ({ ...old, cards: applyEdit(old.cards, edit) }))

export const signIn = write('signIn', postSession, { confirmed: (user) => me.set(undefined, user) })
export const signOut = write('signOut', deleteSession, {
  confirmed: () => me.set(undefined, { name: null }),
})
export const attach = write('attach', putFile, { confirmed: changesOf })
export const edited = serverEvent('edited', changesOf)
export const edit = durable('edit', postEdit, {
  optimistic: changesOf,
  creates: ({ kind, id }) => kind === 'add' && id,
  dependsOn: ({ id }) => id,
})
