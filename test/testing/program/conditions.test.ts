import { Effect, m, Sub } from 'ulmus'
import { onEventSource, onIterable, onSocket, onWindow, writeStorage } from 'ulmus/browser'
import { explore } from 'ulmus/explore'
import { request } from 'ulmus/http'
import { testProgram } from 'ulmus/testing'
import { beforeEach, describe, expect, test, vi } from 'vitest'
import { notesApp, postNote } from '../../support/notes-app'
import { chat, say, streamedChat } from './chat'

beforeEach(() => void vi.spyOn(console, 'log').mockImplementation(() => {}))

const counter = { init: () => ({ count: 0 }), fetch: (_, state) => Response.json(++state.count) }

/** A program whose actions are effects, and whose state is what they gave. */
const runner = (more: object = {}) =>
  testProgram<any, any>({
    init: () => [[], []],
    update: (seen, action) => (action.effect ? [seen, action.effect] : [[...seen, action.got], []]),
    browser: {},
    server: counter,
    ...more,
  } as any)
const got = (value: unknown) => ({ got: value })
const calling = (promise, input?: unknown) => ({
  effect: Effect.from({ promise, input, then: got, error: got }),
})

describe('a request that meets a fault', () => {
  const count = async () => 0
  const rows = { init: () => ({ count: 0 }), calls: [[count, () => [{ count: 1 }, 1]]] }

  test.for([
    ['portal', { kind: 'body', body: expect.stringContaining('<!doctype html>') }],
    ['rate limit', { status: 429, headers: { 'retry-after': '20' } }],
    ['expired session', { status: 401 }],
  ] as const)('%s never reaches the server, with fetch or with calls', async ([as, error]) => {
    for (const [run, server] of [
      [request, counter],
      [count, rows],
    ] as any) {
      const app = runner({ server })
      app.send(calling(run, { url: '/a', json: 1 }))
      await app.fail(run, { as })
      expect(app.state).toMatchObject([error])
      expect(app.server).toEqual({ count: 0 })
    }
  })

  test('of an unknown name is refused', async () => {
    await expect(runner().fail(request, { as: 'slow' as any })).rejects.toThrow(
      'Choose from portal',
    )
  })
})

describe('a hung request', () => {
  const bySignal = () => fetch('/a', { signal: AbortSignal.timeout(5000) })
  const byRace = () =>
    Promise.race([fetch('/a'), new Promise((_, reject) => setTimeout(reject, 5000, new Error()))])
  const byOption = (_, call) => request({ url: '/a', timeout: 5000 }, call)

  test.for([bySignal, byRace, byOption])(
    'ends at the deadline of its function, case %#',
    async (run) => {
      const { setTimeout: real } = globalThis
      const app = runner()
      app.send(calling(run))
      await app.fail(run, { as: 'hang' })
      app.advance(4999)
      await app.settle()
      expect(app.state).toEqual([])
      app.advance(1)
      await app.settle()
      expect(app.state).toHaveLength(1)
      expect([app.server, app.pending, setTimeout]).toEqual([{ count: 0 }, [], real])
      app.finish()
    },
  )

  test('is tried again only after its deadline, and may have been applied', async () => {
    const app = runner()
    app.send(calling(request, { url: '/a', timeout: 5000, retry: 1 }))
    await app.handle(request)
    await app.fail(request, { as: 'hang' })
    await app.settle()
    expect(app.server).toEqual({ count: 1 })
    app.advance(5000)
    await app.settle()
    expect(app.state).toEqual([2])
  })

  test('with no deadline stays until the network gives up', async () => {
    const app = runner()
    app.send(calling(request, { url: '/a' }))
    await app.fail(request, { as: 'hang' })
    app.advance(1e9)
    await app.settle()
    await expect(app.answer(request)).rejects.toThrow('That call of request hangs')
    expect(app.finish).toThrow('which hangs')
    await app.fail(request)
    expect(app.state).toMatchObject([{ kind: 'network' }])
  })
})

describe('an expired session', () => {
  test('of a cookie lasts until the user signs in', async () => {
    const app = testProgram<any, any>({ ...chat(), browser: { cookies: { name: 'eve' } } })
    await app.settle()
    app.send({ type: 'say' })
    await app.fail(say, { as: 'expired session' })
    app.send({ type: 'say' })
    await app.settle()
    expect(app.server).toEqual({ lines: [] })
    app.send({ type: 'signIn', name: 'ada' })
    await app.settle()
    app.send({ type: 'say' })
    await app.settle()
    expect(app.server).toEqual({ lines: ['ada: hello'] })
    await expect(app.renewSession()).rejects.toThrow('needs a session that has expired')
  })

  test.for(['renewed', 'given again'])('of a token lasts until it is %s', async (how) => {
    const fetch = ({ url, headers }: Request) =>
      Response.json(url.endsWith('/in') ? { token: 'abc' } : headers.get('authorization'))
    const app = runner({ server: { init: () => 0, fetch } })
    const ask = async (
      input: object = { url: '/me', headers: { authorization: 'Bearer abc' } },
    ) => {
      app.send(calling(request, input))
      await app.settle()
      return app.state.at(-1)
    }
    app.send(calling(request, { url: '/me', headers: { authorization: 'Bearer abc' } }))
    await app.fail(request, { as: 'expired session' })
    expect(await ask()).toBe(null)
    await (how === 'renewed' ? app.renewSession() : ask({ url: '/in', json: {} }))
    expect(await ask()).toBe('Bearer abc')
  })
})

describe.each([onSocket, onEventSource])('a silent connection, case %#', (listen: any) => {
  async function room(heartbeat?: object) {
    const program = chat({ listen: (options, to) => listen({ ...options, heartbeat }, to) })
    const ada = testProgram<any, any>({ ...program, browser: { cookies: { name: 'ada' } } })
    const bob = ada.openBrowser({ cookies: { name: 'bob' } })
    await ada.settleAll()
    await bob.disconnect({ silently: true })
    await ada.click('button', 'Say')
    await ada.settleAll()
    return bob
  }

  test('seems open for ever, and carries nothing', async () => {
    const bob = await room()
    bob.advance(1e6)
    await bob.settleAll()
    expect(bob.state).toMatchObject({ isLive: true, lines: [] })
  })

  test('is replaced when its heartbeat is missed', async () => {
    const bob = await room({ every: 5000, timeout: 2000 })
    bob.advance(6999)
    expect(bob.state.isLive).toBe(true)
    bob.advance(1)
    expect(bob.state.isLive).toBe(false)
    bob.advance(3000)
    await bob.settleAll()
    expect(bob.state).toMatchObject({ isLive: true, lines: ['ada: hello'] })
  })
})

const notes = (): any => ({
  ...notesApp(),
  view: undefined,
  browser: { seed: 1, cookies: { a: '1' }, storage: { b: '2' } },
  server: {
    init: () => [],
    async fetch(sent: Request, all: string[]) {
      if (sent.method === 'POST') all.push((await sent.json()).text)
      return Response.json(all)
    },
  },
})

test('cleared storage loses what is stored, and the outbox stores its writes again', async () => {
  const app = testProgram<any, any>(notes())
  await app.settle()
  await app.offline()
  app.send({ text: 'Elm' })
  await app.clearStorage()
  expect([app.cookies, app.storage]).toEqual([{}, {}])
  await app.reload()
  await app.online()
  await app.settle()
  app.advance(60_000)
  await app.settle()
  expect(app.server).toEqual(['Elm'])
})

describe('a frozen tab', () => {
  test('gets no tick, reply or event until it resumes, while another tab does', async () => {
    const subscriptions = () => [
      Sub.every(1000, () => got('tick')),
      onWindow('storage', () => got('storage')),
    ]
    const app = runner({ subscriptions })
    const other = app.openTab()
    app.send(calling(request, { url: '/a' }))
    await app.freeze()
    other.send({
      effect: Effect.from({ func: writeStorage, input: { key: 'a', text: 'b' } } as any),
    })
    other.advance(3000)
    await other.settleAll()
    expect([app.state, other.state]).toEqual([[], ['tick', 'tick', 'tick']])
    await expect(app.settle()).rejects.toThrow('This tab is frozen')
    await app.resume()
    await app.settle()
    expect(app.state).toEqual(['storage', 'tick', 1])
  })

  test("loses the outbox's lock to a tab that writes", async () => {
    const app = testProgram<any, any>(notes())
    const other = app.openTab()
    await app.settleAll()
    await app.freeze()
    other.send({ text: 'Elm' })
    expect(other.pending.map(({ run }) => run)).not.toContain(postNote)
    other.advance(10_000)
    await other.settleAll()
    expect(app.server).toEqual(['Elm'])
    await app.resume()
    app.send({ text: 'Oak' })
    await app.settleAll()
    expect(app.server).toEqual(['Elm', 'Oak'])
  })
})

describe('a streamed reply', () => {
  async function* words(_: unknown, { signal }) {
    const { body } = await fetch('/words', { signal })
    const reader = body!.pipeThrough(new TextDecoderStream()).getReader()
    for (let piece; !(piece = await reader.read()).done;) yield piece.value
  }
  const server = {
    init: () => 0,
    fetch() {
      const left = ['a', 'b', 'c']
      const pull = async (controller) => {
        await new Promise((resolve) => setTimeout(resolve, 900))
        if (left.length) controller.enqueue(new TextEncoder().encode(left.shift()))
        else controller.close()
      }
      return new Response(new ReadableStream({ pull }))
    },
  }
  const writer = ({
    iterate = words as any,
    throws = false,
    more = undefined as any,
  } = {}): any => ({
    init: () => [{ text: '', status: 'idle' }, []],
    update(state, { type, value }) {
      if (type !== 'value') return [{ ...state, status: type }, []]
      if (throws) throw new Error('No room for a token')
      return [{ ...state, text: state.text + value }, []]
    },
    subscriptions: ({ status }) => [
      status === 'asked' && onIterable({ key: 'words', iterate }, (event) => event),
      more,
    ],
    view: ({ text, status, dispatch }) =>
      m(
        'button',
        { 'aria-busy': `${status === 'asked'}`, onclick: () => dispatch({ type: 'asked' }) },
        'Ask',
        text,
      ),
    browser: { dom: false },
    server,
  })

  test.for([
    [[{ values: 2 }], { text: 'ab', status: 'asked' }],
    [[{ values: 1 }, {}], { text: 'abc', status: 'done' }],
    [[{ fails: true }], { text: '', status: 'error' }],
    [[{ values: 1, fails: true }], { text: 'a', status: 'error' }],
  ] as const)('%j gives %j', async ([steps, state]) => {
    const app = testProgram<any, any>(writer())
    await app.click('button', 'Ask')
    await app.settle()
    for (const options of steps) await app.stream('words', options)
    expect(app.state).toEqual(state)
  })

  const few = { seed: 1, stories: 10, steps: 6 }

  test('is run by explore, which finds an update that throws on a token', async () => {
    await expect(explore(writer({ throws: true }), few)).rejects.toThrow(
      /No room for a token.*await app.stream\('words'/s,
    )
    expect(((await explore(writer(), few)) as any).unreached.subscriptions).toBeUndefined()
  })

  test('that sends no request is listed as unreached, as any other source is', async () => {
    const iterate = async function* () {
      yield 'x'
    }
    const more = Sub.from({ key: 'gamepad', start() {} })
    const program = writer({ iterate, throws: true, more })
    const { summary }: any = await explore(program, { ...few, without: ['busy'] })
    expect(summary).toContain('never reached these subscriptions: gamepad, words')
    const app = testProgram<any, any>(program)
    await app.click('button', 'Ask')
    await expect(app.stream('words')).rejects.toThrow('sends no request')
  })
})

test('two users with an event stream run on jsdom', { tags: 'long' }, async () => {
  const users = { ada: { cookies: { name: 'ada' } }, bob: { cookies: { name: 'bob' } } }
  const program = { ...streamedChat(), browser: { dom: true } }
  const { summary }: any = await explore(program, { users, seed: 1, stories: 15 })
  expect(summary).toContain('found nothing')
})
