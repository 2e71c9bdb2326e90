// What the outbox makes of each way in which a try can end.
import fc from 'fast-check'
import { compose, runProgram } from 'ulmus'
import { resource } from 'ulmus/data'
import { request } from 'ulmus/http'
import { createOfflineData, discardWrite, durable, outbox, retryWrite } from 'ulmus/offline'
import { replay, testProgram } from 'ulmus/testing'
import { expect, onTestFinished, test, vi } from 'vitest'
import { CACHE } from '../../src/data/state/reading'
import { getNotes } from '../support/notes-app'
import { serve } from '../support/serve'

const PAGE = '<!doctype html><title>Hotel Wi-Fi</title>'
const page = (status = 200) =>
  new Response(PAGE, { status, headers: { 'content-type': 'text/html' } })
const status = (status: number, headers = {}) => new Response('No', { status, headers })

/** `answer` may give a reply in place of the API's. */
async function open({ read = 'json', ...options }: any = {}) {
  const network = {
    answer: (_text: string): Response | undefined => undefined,
    tries: [] as string[],
  }
  const post = ({ text }, call) =>
    request({ url: '/api/notes', json: { text, key: call.context.idempotencyKey }, read }, call)
  const notes = resource('notes', getNotes)
  const add = durable('add', post, {
    optimistic: ({ text }) => notes.change(undefined, (old) => [...new Set([...old, text])]),
    ...options,
  })
  const data = createOfflineData([notes, add], {
    name: 'notes',
    version: 1,
    keep: [notes],
    onFailure: (failure) => ({ refused: add.owns(failure) ? [failure.input.text] : [] }),
  })
  const program = (compose as any)({
    init: () => [{ refused: [] }],
    parts: { data },
    reads: () => ({ notes: notes.of(), outbox }),
    update: (state, { refused, run, ...input }) =>
      refused
        ? [{ ...state, refused: [...state.refused, ...refused] }]
        : [state, run ? run() : add.send(input)],
    view: (_, __, { reads }) => ({ notes: reads.notes.value, outbox: reads.outbox }),
  })
  const server = {
    init: () => ({ notes: [] as string[], keys: [] as string[] }),
    async fetch(request, state) {
      if (request.method === 'GET') return Response.json(state.notes)
      const { text, key } = await request.json()
      network.tries.push(text)
      const other = network.answer(text)
      if (other) return other
      if (!state.keys.includes(key)) state.notes.push(text)
      state.keys.push(key)
      return Response.json(null)
    },
  }
  const app = testProgram({ ...program, draw: undefined, browser: {}, server }) as any
  await app.settle()
  const shown = (tab = app) => program.draw(tab.state)
  const pass = async (ms: number, step = 1000) => {
    for (let left = ms; left > 0; left -= step) {
      app.advance(step)
      await app.settleAll()
    }
  }
  return { app, network, shown, pass, post, program }
}

test.each<[string, () => Response, object?]>([
  ["a portal's page", () => page()],
  ["a portal's page, to a request that reads text", () => page(), { read: 'text' }],
  ["a portal's page, to a request with a reader", () => page(), { read: () => null }],
  ['a page with a 403', () => page(403)],
  ['a page with a 405', () => page(405)],
  ['a 409 with a Retry-After', () => status(409, { 'retry-after': '0' })],
  ['JSON that is cut short', () => new Response('{"ok":')],
  ...[401, 407, 408, 425, 429, 500, 502, 511].map((code): [string, () => Response] => [
    `a ${code}`,
    () => status(code),
  ]),
])('after %s, writes wait and arrive later', async (_, answer, options) => {
  const { app, network, shown, pass } = await open(options)
  network.answer = answer
  for (const text of ['a', 'b']) app.send({ text })
  await app.settle()
  await pass(3000)
  expect(shown().outbox).toMatchObject([
    { status: 'resting', tries: 3, error: { name: 'HttpError' }, isStored: true },
    { status: 'queued', tries: 0 },
  ])
  network.answer = () => undefined
  await pass(4000)
  expect([app.server.notes, app.state.refused, shown().outbox]).toEqual([['a', 'b'], [], []])
})

test.each([400, 403, 404, 409, 410, 413, 422])('a %i to a first try is a refusal', async (code) => {
  const { app, network, shown } = await open()
  network.answer = (text) => (text === 'a' ? status(code) : undefined)
  for (const text of ['a', 'b']) app.send({ text })
  await app.settle()
  expect([app.state.refused, shown().notes]).toEqual([['a'], ['b']])
})

test('a 409 to a try that is repeated after a reload means that the first is still at work', async () => {
  const { app, network, pass } = await open()
  for (const text of ['add', 'edit']) app.send({ text })
  network.answer = () => status(409)
  await app.reload()
  await app.settle()
  network.answer = () => undefined
  await pass(1000)
  expect([app.server.notes, app.state.refused]).toEqual([['add', 'edit'], []])
})

test('an error that is not understood, or a shouldWait that throws, keeps the write', async () => {
  const { app, shown, post } = await open()
  app.send({ text: 'a' })
  app.reject(post, new Error('Who knows'))
  expect(shown().outbox).toMatchObject([{ tries: 1, error: { message: 'Who knows' } }])

  const other = await open({ shouldWait: () => ({}).missing.field })
  other.app.send({ text: 'a' })
  expect(() => other.app.reject(other.post, new Error('No'))).toThrow('field')
  expect(other.shown().outbox).toMatchObject([{ tries: 1 }])
})

test('a try ends after 30 seconds without progress, whatever shouldWait says', async () => {
  const { app, shown, post } = await open({ shouldWait: () => false })
  app.send({ text: 'a' })
  app.advance(29_000)
  app.progress(post, { direction: 'upload', loaded: 1, total: 2 })
  app.advance(29_000)
  expect(shown().outbox).toMatchObject([{ status: 'sending', tries: 0 }])
  app.advance(1000)
  expect([shown().outbox, app.pending]).toMatchObject([
    [{ tries: 1, error: { kind: 'timeout' } }],
    [],
  ])
  app.advance(1000)
  await app.settle()
  expect(app.server.notes).toEqual(['a'])
})

test("the network's return starts a try again, and the focus leaves it alone", async () => {
  const { app, network, post } = await open()
  app.send({ text: 'a' })
  await app.handle(post)
  await app.refocus()
  await app.settle({ except: post })
  await app.offline()
  await app.online()
  await app.settle()
  expect([network.tries, app.server.notes]).toEqual([['a', 'a'], ['a']])
})

// A message from a closed or frozen tab may arrive after another tab has taken the lock.
test.each([
  ['failed', 'goes on', 0],
  ['throttled', 'gives way to the pause', 1],
])('after a late %s message from the last sender, this try %s', async (event, _, waiting) => {
  const { app, network, shown, post } = await open()
  app.send({ text: 'a' })
  await app.handle(post)
  const [{ key }] = shown().outbox
  app.send({ type: 'data', action: { type: 'deferred', key, event, tries: 1, wait: 1000 } })
  await app.settle()
  expect([network.tries, shown().outbox.length]).toEqual([['a'], waiting])
})

test.each([
  { 'retry-after': '20' },
  { 'retry-after': 'Fri, 01 Jan 1999 00:00:20 GMT', date: 'Fri, 01 Jan 1999 00:00:00 GMT' },
])('%o is obeyed through a focus, a new tab and a reload', async (headers) => {
  const { app, network, pass } = await open()
  network.answer = () => status(429, headers)
  app.send({ text: 'a' })
  await app.settle()
  await pass(5000)
  await app.refocus()
  await app.openTab().refocus()
  await app.reload()
  await pass(14_000)
  expect(network.tries).toHaveLength(1)
  await pass(2000)
  expect(network.tries).toHaveLength(2)
})

test('any tab lists why a write waits, tries it now, and discards it with its dependants', async () => {
  const { app, network, shown } = await open({
    creates: ({ text }) => text,
    dependsOn: ({ under }) => under,
  })
  const second = app.openTab()
  await app.settleAll()
  network.answer = (text) => (text === 'stuck' ? status(500) : undefined)
  app.send({ text: 'stuck' })
  app.send({ text: 'child', under: 'stuck' })
  app.send({ text: 'apart' })
  await app.settleAll()
  const [{ key, error }] = shown(second).outbox
  expect(error).toMatchObject({ status: 500 })
  second.send({ run: () => retryWrite(key) })
  await app.settleAll()
  expect(shown().outbox[0].tries).toBeGreaterThan(1)
  second.send({ run: () => discardWrite(key) })
  await app.settleAll()
  expect([app.server.notes, app.state.refused, shown().notes]).toEqual([
    ['apart'],
    ['child'],
    ['apart'],
  ])
})

test('a newer write replaces an unsent one of its subject, and never one that may have been sent', async () => {
  const { app, network, shown, pass, program } = await open({
    subject: ({ text }) => text[0],
    replaces: true,
  })
  await app.offline()
  for (const text of ['a1', 'a2', 'b1', 'a3', 'b2']) app.send({ text })
  await app.settle()
  expect(program.draw(replay(program, app.history()).at(-1)).notes).toEqual(['a1', 'a3', 'b2'])
  await app.reload()
  await app.online()
  await pass(2000)
  expect([network.tries, app.state.refused, shown().outbox]).toEqual([['a1', 'a3', 'b2'], [], []])
  expect(() => durable('save', getNotes, { replaces: true })).toThrow('needs a subject')
})

test('a write whose input will not come back the same is still kept, and development says so', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const { app } = await open()
  app.send({ text: 'a', at: new (class Day {})() })
  await app.settle()
  expect([app.server.notes, warn.mock.calls[0][0]]).toEqual([
    ['a'],
    expect.stringContaining('instance of Day'),
  ])
  warn.mockRestore()
})

test('under any replies, reloads and tabs, each write is applied once and in order, or refused aloud', async () => {
  const replies = {
    portal: page,
    busy: () => status(503),
    expired: () => status(401),
    fine: () => undefined,
  }
  const move = fc.constantFrom(
    ...Object.keys(replies),
    'write',
    'write',
    'bad',
    'handle',
    'reload',
    'wait',
    'focus',
  )
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(move, fc.nat(1)), { minLength: 8, maxLength: 24 }),
      async (moves) => {
        const { app, network, shown, pass, post } = await open()
        const tabs = [app, app.openTab(), app.openTab()]
        await app.settleAll()
        const answer = (reply) =>
          (network.answer = (text) => reply() ?? (text.startsWith('bad') ? status(422) : undefined))
        answer(replies.fine)
        const written: string[] = []
        for (const [index, [move, at]] of moves.entries()) {
          const tab = tabs[at]
          if (move in replies) answer(replies[move])
          else if (move === 'write' || move === 'bad')
            tab.send({ text: written[written.push(`${move} ${index}`) - 1] })
          else if (move === 'reload') await tab.reload()
          else if (move === 'focus') await tab.refocus()
          else if (move === 'wait') await pass(2000)
          else if (tab.pending.some(({ run }) => run === post))
            await tab.handle(post).catch(() => {})
        }
        answer(replies.fine)
        await app.settleAll()
        await pass(40_000, 10_000)
        const good = written.filter((text) => text.startsWith('write'))
        expect(app.server.notes).toEqual(good)
        expect(new Set(tabs[2].state.refused)).toEqual(
          new Set(written.filter((text) => !good.includes(text))),
        )
        for (const tab of tabs) expect(shown(tab)).toEqual({ notes: good, outbox: [] })
      },
    ),
    { numRuns: 40 },
  )
})

test.each([
  ['confirmed as shown', {}, undefined],
  ['confirmed otherwise', { confirmed: true }, undefined],
  ['refused', {}, () => status(422)],
])(
  'draining writes that are %s applies their changes a bounded number of times each',
  async (_, { confirmed }: any, answer) => {
    const countFor = async (size: number) => {
      let applied = 0
      const total = resource('total', async () => 0)
      const run = async (_: number) => null
      const bump = durable('bump', run, {
        optimistic: (count) => total.change(undefined, () => (applied++, count)),
        ...(confirmed && { confirmed: (_, count) => total.set(undefined, -count) }),
      })
      const data = createOfflineData([total, bump], {
        name: 'total',
        version: 1,
        onFailure: () => ({}) as any,
      })
      const app: any = testProgram({
        ...(compose as any)({
          parts: { data },
          init: () => [{}],
          reads: () => ({ total: total.of() }),
          update: (state, { count }) => [state, count && bump.send(count)],
        }),
        browser: {},
      })
      app.resolve(app.pending[0].run, 0)
      for (let count = 1; count <= size; count++) app.send({ count })
      for (let count = 1; count <= size; count++) {
        if (answer) app.reject(run, { kind: 'status', status: 422, message: 'No' })
        else app.resolve(run, null)
      }
      expect(total.read(app.state.data).value).toBe(answer ? 0 : confirmed ? -size : size)
      return applied / size
    }
    expect(await countFor(400)).toBeLessThan(10)
  },
)

test.each([
  ['/login', {}, false],
  ['/api/login', {}, false],
  ['/', {}, false],
  ['/api/notes/7', {}, true],
  ['/api/v2/notes', {}, true],
  ['/jobs/1', { redirect: 'follow' }, true],
])(
  'JSON after a redirect to %s, with %o, is an answer: %s',
  async (location, options, isAnswer) => {
    const site = await serve(({ url }, response) =>
      url === '/api/notes' ? response.writeHead(303, { location }).end() : response.end('{}'),
    )
    onTestFinished(site.close)
    const add = durable('add', (_: void, call) =>
      request({ url: `${site.origin}/api/notes`, json: 1, ...(options as object) }, call),
    )
    const store = runProgram<any, any>(
      (compose as any)({
        init: () => [{}],
        parts: { data: createOfflineData([add], { name: 'notes', version: 1 }) },
        update: (state) => [state, add.send()],
      }),
    )
    onTestFinished(store.stop)
    store.dispatch({})
    const waiting = () =>
      outbox.read({ [CACHE]: store.getState().data }).map(({ status }) => status)
    await expect.poll(waiting).toEqual(isAnswer ? [] : ['resting'])
  },
)
