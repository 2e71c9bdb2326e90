import { compose } from 'ulmus'
import { resource } from 'ulmus/data'
import { request } from 'ulmus/http'
import { createOfflineData, durable } from 'ulmus/offline'
import { replay, testProgram } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { getNotes, notesApp, postNote } from '../support/notes-app'

const server = {
  init: () => ({ notes: ['first'], tries: [] as string[] }),
  async fetch(request, state) {
    if (request.method === 'POST') {
      const { text, key } = await request.json()
      if (text.startsWith('bad')) return new Response('No', { status: 422 })
      if (!state.tries.includes(key)) state.notes.push(text)
      state.tries.push(key)
    }
    return Response.json(state.notes)
  },
}

async function open(options = {}) {
  const program = notesApp(options)
  const app = testProgram({ ...program, draw: undefined, browser: {}, server }) as any
  await app.settle()
  return { app, program, shown: (tab = app) => program.draw(tab.state) }
}

test('a write past the limit of the outbox is refused at once, and the others still arrive', async () => {
  const { app, shown } = await open({ maxWaiting: 2 })
  await app.offline()
  for (const text of ['a', 'b', 'c']) app.send({ text })
  expect(shown()).toMatchObject({ notes: ['first', 'a', 'b'], refused: ['c'], waiting: 2 })
  await app.settle()
  await app.online()
  await app.settle()
  expect(app.server.notes).toEqual(['first', 'a', 'b'])
})

test('a write whose reply is lost is sent again with its key, by the tab that is left', async () => {
  const { app, shown } = await open()
  const second = app.openTab()
  await app.settleAll()
  app.send({ text: 'a' })
  await app.handle(postNote)
  expect([shown(second).notes, second.pending]).toEqual([['first', 'a'], []])
  await app.close()
  await second.settle()
  const [key] = app.server.tries
  expect(app.server).toEqual({ notes: ['first', 'a'], tries: [key, key] })
  expect(shown(second)).toMatchObject({ notes: ['first', 'a'], waiting: 0 })
})

test("one user's writes wait for that user, and are never sent as another's", async () => {
  const { app, shown } = await open()
  await app.offline()
  app.send({ text: 'a' })
  app.send({ user: 'oak' })
  await app.settle()
  await app.online()
  app.advance(60_000)
  await app.settle()
  expect([app.server.notes, shown().notes]).toEqual([['first'], ['first']])
  app.send({ user: 'elm' })
  app.advance(60_000)
  await app.settle()
  expect(app.server.notes).toEqual(['first', 'a'])
})

test('a read that found no network is tried again, with no event to say that it is back', async () => {
  const { app, shown } = await open()
  app.server.notes.push('second')
  await app.reload()
  await app.fail(getNotes)
  expect([shown().notes, app.pending]).toEqual([['first'], []])
  app.advance(10_000)
  await app.settle()
  expect(shown().notes).toEqual(['first', 'second'])
})

test('an exported history replays with its waiting writes, and sends nothing', async () => {
  const { app, program } = await open()
  await app.offline()
  app.send({ text: 'a' })
  await app.settle()
  expect(program.draw(replay(program, app.history()).at(-1))).toMatchObject({
    notes: ['first', 'a'],
    waiting: 1,
  })
  expect(app.server.tries).toEqual([])
})

test('a refused write takes with it those that depend on it, and no others', async () => {
  const notes = resource('notes', getNotes)
  const post = ({ text }, call) =>
    request({ url: '/api/notes', json: { text, key: call.context.idempotencyKey } }, call)
  const add = durable('add', post, {
    creates: ({ text }: any) => text,
    dependsOn: ({ under }: any) => under,
  })
  const data = createOfflineData([notes, add], {
    name: 'tree',
    version: 1,
    keep: [],
    onFailure: ({ input }: any) => ({ refused: input.text }),
  })
  const program = (compose as any)({
    init: () => [{ refused: [] }],
    parts: { data },
    update: (state, action) =>
      action.refused
        ? [{ ...state, refused: [...state.refused, action.refused] }]
        : [state, add.send(action)],
  })
  const app = testProgram({ ...program, browser: {}, server }) as any
  await app.offline()
  app.send({ text: 'bad root' })
  app.send({ text: 'child', under: 'bad root' })
  app.send({ text: 'apart' })
  app.send({ text: 'grandchild', under: 'child' })
  await app.settle()
  await app.online()
  await app.settle()
  expect(app.state.refused).toEqual(['bad root', 'child', 'grandchild'])
  expect(app.server.notes).toEqual(['first', 'apart'])
})

test("a tab that follows another's change of user stores its writes as the new user's", async () => {
  const { app, shown } = await open({ onSwitch: () => ({ user: 'oak' }) })
  const second = app.openTab()
  await app.settleAll()
  await app.offline()
  app.send({ user: 'oak' })
  await app.settleAll()
  second.send({ text: "oak's" })
  await app.settleAll()
  expect([second.state.user, shown().waiting]).toEqual(['oak', 1])
  await second.close()
  app.send({ user: 'elm' })
  await app.settleAll()
  expect(shown().waiting).toBe(0)
})

test('in a test, a queued file keeps its name in another tab and after a reload', async () => {
  const { app } = await open()
  const second = app.openTab()
  await app.offline()
  app.send({ file: new File(['Elms'], 'plan') })
  await app.reload()
  const names = [app, second].map(({ state }) => state.data.writes[0].input.file.name)
  expect(names).toEqual(['plan', 'plan'])
})
