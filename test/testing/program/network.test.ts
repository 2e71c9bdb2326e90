import { Effect, Sub } from 'ulmus'
import { now, onWindow, random, randomInt, writeStorage } from 'ulmus/browser'
import { explore } from 'ulmus/explore'
import { request } from 'ulmus/http'
import { host, hosted } from 'ulmus/part'
import { liveServer, testProgram } from 'ulmus/testing'
import { describe, expect, test, vi } from 'vitest'
import { chat, chatServer, load, say, signIn, streamedChat } from './chat'

const as = (name: string) => ({ cookies: { name } })
async function room(program = chat()) {
  const ada = testProgram<any, any>({ ...program, browser: as('ada') })
  const bob = ada.openBrowser(as('bob'))
  await ada.settleAll()
  return { ada, bob }
}

/** A program whose actions are effects, and whose state is what they gave. */
const runner = (more: object = {}): any => ({
  init: () => [[], []],
  update: (seen, action) => (action.effect ? [seen, action.effect] : [[...seen, action.got], []]),
  browser: {},
  ...more,
})
const got = (value: unknown) => ({ got: value })
const calling = (promise, input?: unknown) => ({
  effect: Effect.from({ promise, input, then: got, error: () => got('failed') }),
})
const running = (func, input?: unknown) => ({ effect: Effect.from({ func, input, done: got }) })

describe('cookies', () => {
  test('one is kept when its reply arrives, outlives a reload, and belongs to one browser', async () => {
    const app = testProgram<any, any>(chat())
    const other = app.openBrowser()
    await app.click('button', 'Sign in')
    await app.handle(signIn)
    expect(app.cookies).toEqual({})
    await app.answer(signIn)
    await app.reload()
    await app.settleAll()
    expect([app.state.isLive, app.openTab().cookies]).toEqual([true, { name: 'ada' }])
    expect([other.state.isLive, other.cookies]).toEqual([false, {}])
  })

  test('a request has the cookies of the moment when it was made', async () => {
    const { ada } = await room()
    await ada.click('button', 'Say')
    ada.send({ type: 'signIn', name: 'eve' })
    await ada.answer(signIn)
    await ada.answer(say)
    expect(ada.server).toEqual({ lines: ['ada: hello'] })
  })

  test.each([
    ['a=1; Path=/api', 'a=1'],
    ['a=1; Path=/ap', null],
    ['a=1; Max-Age=2', 'a=1'],
    ['a=1; Max-Age=1', null],
    ['a=1; Domain=example.com', null],
    ['__Host-a=1; Path=/', null],
  ])('a second after a redirect that sets %s, a request has %s', async (cookie, sent) => {
    const fetch = ({ url, headers }: Request) =>
      url.endsWith('/set')
        ? new Response(null, { status: 303, headers: { location: '/api/a', 'set-cookie': cookie } })
        : Response.json(headers.get('cookie'))
    const app = testProgram<any, any>(runner({ server: { init: () => 0, fetch } }))
    app.send(calling(request, { url: '/set' }))
    await app.settle()
    app.advance(1000)
    app.send(calling(request, { url: '/api/b' }))
    app.send(calling(request, { url: '/api/b', credentials: 'omit' }))
    await app.settle()
    expect(app.state.slice(1)).toEqual([sent, null])
  })
})

describe('a fault', () => {
  const counter = { init: () => ({ count: 0 }), fetch: (_, state) => Response.json(++state.count) }

  test('hits one request, so a retry succeeds', async () => {
    const app = testProgram<any, any>(runner({ server: counter }))
    app.send(calling(load))
    await app.fail(load)
    expect(app.state).toEqual([1])
  })

  test('on the way back loses the last reply alone', async () => {
    const twice = async (_, call) => [await load(undefined, call), await load(undefined, call)]
    const app = testProgram<any, any>(runner({ server: counter }))
    app.send(calling(twice))
    await app.handle(twice)
    await app.fail(twice)
    expect(app.state).toEqual([[1, 3]])
  })

  test('hits every request while offline, and a function that never gives up is named', async () => {
    const insist = (_, call) => load(undefined, call).catch(() => insist(_, call))
    const app = testProgram<any, any>(runner({ server: counter }))
    await app.offline()
    app.send(calling(load))
    await app.settle()
    expect([app.state, app.server]).toEqual([['failed'], { count: 0 }])
    app.send(calling(insist))
    await expect(app.settle()).rejects.toThrow('insist has tried 100 times while offline')
  })
})

describe.each([
  ['a socket', chat, 500],
  ['an event stream', streamedChat, 3000],
])('%s', (_, program, retry) => {
  test('brings what another user did, when it is received', async () => {
    const { ada, bob } = await room(program())
    await ada.click('button', 'Say')
    await ada.settle()
    expect(bob.state.lines).toEqual([])
    await bob.receive()
    expect(bob.page.find('li').map(({ text }) => text)).toEqual(['ada: hello'])
  })

  test('breaks offline, loses what was on its way, and connects again', async () => {
    const { ada, bob } = await room(program())
    await ada.click('button', 'Say')
    await ada.settle()
    await bob.offline()
    await bob.online()
    await bob.settle()
    expect(bob.state).toMatchObject({ isLive: false, lines: [] })
    ada.advance(retry)
    await bob.settle()
    expect(bob.state).toMatchObject({ isLive: true, lines: ['ada: hello'] })
  })
})

test('the server hears sendSocket, and can close the connections of one topic', async () => {
  const { ada, bob } = await room()
  ada.send({ type: 'ping' })
  await ada.settle()
  await ada.change('expel')
  await ada.settleAll()
  expect([ada.state.lines, bob.state.isLive]).toEqual([['ada ping'], true])
  expect(ada.actions.at(-1)).toEqual({ type: 'close', code: 1000, reason: '', retryIn: null })
  expect(() => ada.send({ type: 'ping' })).toThrow('No socket to /live is open')
})

test('liveServer streams the events that the model pushes', async () => {
  const live = liveServer(chatServer)
  const ask = (headers, init = {}) =>
    live.fetch(new Request('http://localhost/api/lines', { headers, ...init }))
  expect((await ask({ accept: 'text/event-stream' })).status).toBe(403)
  const { body } = await ask({ accept: 'text/event-stream', cookie: 'name=bob' })
  await ask({ cookie: 'name=ada' }, { method: 'POST', body: '{"text":"hi"}' })
  const reader = body!.pipeThrough(new TextDecoderStream()).getReader()
  await reader.read()
  expect((await reader.read()).value).toBe('data: ["ada: hi"]\n\n')
  await reader.cancel()
})

describe('the tabs of one browser', () => {
  test("hear of each other's storage, and of the network", async () => {
    const subscriptions = () => [
      onWindow('storage', ({ key, newValue }) => got([key, newValue])),
      onWindow('offline', () => got('offline')),
    ]
    const app = testProgram<any, any>(
      runner({ subscriptions: () => Sub.batch(...subscriptions()) }),
    )
    const [tab, stranger] = [app.openTab(), app.openBrowser()]
    app.send({ effect: Effect.from({ func: writeStorage, input: { key: 'a', text: '1' } }) })
    await app.offline()
    expect([app.state, tab.state, stranger.state]).toEqual([
      ['offline'],
      [['a', '1'], 'offline'],
      [],
    ])
  })

  test('hold a lock in turn, and share a channel and a database', async () => {
    const start = hosted((dispatch) => {
      const { shared } = host!
      const channel = shared!.channel('news', (message) => dispatch(got(message)))
      return shared!.lock('sender', () => {
        const database = host!.shared!.database('turns')
        database.set('count', Number(database.get('count') ?? 0) + 1)
        dispatch(got('mine'))
        channel.post(database.get('count'))
      })
    })
    const first = testProgram<any, any>(
      runner({ subscriptions: () => Sub.from({ key: 1, start }) }),
    )
    const [second, third] = [first.openTab(), first.openTab()]
    await first.close()
    await second.reload()
    expect([first.state, second.state, third.state]).toEqual([['mine'], [3], [2, 'mine']])
    await expect(first.reload()).rejects.toThrow('This tab is closed')
  })
})

test('random is seeded and differs by tab and load, and the clock starts where it is told to', async () => {
  const draws = async (browser) => {
    const app = testProgram<any, any>(runner({ browser }))
    const tab = app.openTab()
    const draw = (one) => (one.send(running(random)), one.state.at(-1))
    return [draw(app), draw(tab), await app.reload().then(() => draw(app))]
  }
  const first = await draws({ seed: 1 })
  expect(await draws({ seed: 1 })).toEqual(first)
  expect(new Set([...first, ...(await draws({ seed: 2 }))]).size).toBe(6)

  const app = testProgram<any, any>(runner({ browser: { now: 1000 } }))
  app.advance(5)
  app.send(running(now))
  app.send(running(random))
  app.resolve(random, 0.5)
  app.send(running(randomInt, { min: 7, max: 7 }))
  await app.settle()
  expect(app.state).toEqual([1005, 0.5, 7])
})

test(
  'explore finds what a dropped connection loses, and says who did what',
  { tags: 'long' },
  async ({ onTestFinished }) => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => {})
    onTestFinished(() => log.mockRestore())
    const options: any = {
      users: { ada: as('ada'), bob: { ...as('bob'), tabs: 2 } },
      eventually: ({ lines }, { server }) => lines.length === server.lines.length,
      seed: 1,
      stories: 40,
    }
    const server = { ...chatServer, changes: {} }
    const program = { ...chat({ catchesUp: false }), server }
    const { message } = await Promise.resolve(explore(program, options)).then(
      () => new Error('Nothing was found.'),
      (error) => error,
    )
    expect(message).toMatch(/await (ada|bob2?)\.(disconnect|offline)\(\)/)
    const [, name] = /The page of (\w+) then says/.exec(message)!
    const story = message.match(/^ {2}\S.*/gm).join('\n')
    const paste = `return (async () => {${story}\nreturn ${name}})()`
    const behind = await new Function('testProgram', 'program', 'say', 'load', paste)(
      testProgram,
      program,
      say,
      load,
    )
    expect([behind.state.lines.length, behind.server.lines.length]).toEqual([0, 1])

    await explore(program, { ...options, without: ['offline', 'disconnect'] })
    await explore({ ...chat(), server }, options)
  },
)
