// @vitest-environment jsdom
import fc from 'fast-check'
import { compose, createElmishRootComponent, Effect, hydrate, m, mount } from 'ulmus'
import { readStorage, resume, savedState } from 'ulmus/browser'
import { createData, resource } from 'ulmus/data'
import { request } from 'ulmus/http'
import { question } from 'ulmus/part'
import { respond } from 'ulmus/server'
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import '../support/seed'

let warn
beforeEach(() => void (warn = vi.spyOn(console, 'warn').mockImplementation(() => {})))
afterEach(() => (vi.restoreAllMocks(), localStorage.clear()))

const serve = async (program, options = {}) => {
  const document = ({ head, body }) => `${head}<main>${body}</main>`
  const at = new Request('http://localhost/')
  return (await respond<any, any, any>(at, program, { attrs: {}, document, ...options })).text()
}

async function open(program, html) {
  document.body.innerHTML = html
  const root = document.querySelector('main')!
  const App: any = createElmishRootComponent(await resume(program))
  hydrate(root, () => m(App, {}))
  onTestFinished(() => mount(root, null))
  return root
}

const withEffect = (effect) => ({
  init: () => [{ token: 'unknown', news: 'none' }, effect],
  update: (state, change) => [{ ...state, ...change }, []],
  view: ({ token, news }) => m('p', `${token}, ${news}`),
})
const done = (token) => ({ token: token ?? 'signed out' })
const read = Effect.from({ func: readStorage, input: { key: 'token' }, done })

test("init's use of storage is left to the browser, and its other effects to the server", async () => {
  const getNews = vi.fn(async () => ({ news: 'loaded' }))
  const news = Effect.from({ promise: getNews, then: (change) => change })
  const program = withEffect(Effect.map((change) => change, Effect.batch<any>(read, news)))
  const html = await serve(program)
  localStorage.setItem('token', 'elm')

  const root = await open(program, html)
  expect(root.textContent).toBe('unknown, loaded')
  await expect.poll(() => root.textContent).toBe('elm, loaded')
  expect(getNews).toHaveBeenCalledOnce()
  expect(warn).not.toHaveBeenCalled()
})

test("a sequence that loads saved state is the browser's, whole", async () => {
  const saved = savedState<string>({ key: 'saved', version: 1 } as any)
  const after = Effect.from({ action: { news: 'after' } })
  const program = withEffect(Effect.sequence<any>(Effect.from({ func: saved.load, done }), after))
  const html = await serve(program)
  saved.save('oak')

  const root = await open(program, html)
  expect(root.textContent).toBe('unknown, none')
  await expect.poll(() => root.textContent).toBe('oak, after')
})

const reading = (get) => {
  const book = resource('book', get)
  const data: any = createData([book] as any)
  return data.embed({
    init: () => [{ data: data.init() }, []],
    update: (state) => [state, []],
    needs: () => book.of(undefined),
    view: ({ data }) => book.read(data, undefined).status,
  })
}

test('a read that failed on the server is tried again, and one that did not is not', async () => {
  const get = vi.fn().mockRejectedValueOnce(new Error('Down')).mockResolvedValue('Dune')
  const program = reading(get)
  const root = await open(program, await serve(program))
  expect(root.textContent).toBe('failed')
  await expect.poll(() => root.textContent).toBe('ready')

  await open(program, await serve(program))
  await new Promise((resolve) => setTimeout(resolve, 10))
  expect(get).toHaveBeenCalledTimes(3)
})

test("the headers of a failed request's reply stay on the server", async () => {
  const headers = { 'set-cookie': 'id=secret', 'x-backend': 'db-7' }
  const html = await serve(
    reading((_, { signal, ...call }) => request({ url: '/book', retry: 0 }, call)),
    { fetch: () => new Response('', { status: 403, headers }) },
  )
  expect(html).toContain('403')
  expect(html).not.toMatch(/secret|backend|db-7/)
})

test.each(['tokn', 'tokens', 'toekn', 'Token', 'tiken'])(
  'the private name %s is reported as a slip',
  async (name) => {
    await serve(withEffect([]), { private: [name, 'password'] })
    expect(warn.mock.calls).toEqual([
      [expect.stringContaining(`"${name}", and the state has "token"`)],
    ])
  },
)

test("a private field that the browser's init cannot fill is named", async () => {
  const program = {
    ...withEffect([]),
    init: ({ token }) => [{ token: 'own', session: token ? { token } : null }, []],
  }
  await open(program, await serve(program, { attrs: { token: 'elm' }, private: ['token'] }))
  expect(warn.mock.calls).toEqual([[expect.stringContaining('are missing: session.token.')]])
})

describe('a private value', () => {
  const stateOf = async (program, html) => {
    document.body.innerHTML = html
    return (await resume(program)).init({})[0]
  }
  /** A program whose state is `served` on the server, and starts as `own` in the browser. */
  const twoSided = (served, own) => ({
    init: ({ isServer }: any) => [isServer ? served : own, []],
    update: (state) => [state, []],
    view: () => '',
  })
  const onServer = { attrs: { isServer: true }, private: ['token', 'session'] }

  test("is not in a cache's key, and the entry is not read again", async () => {
    const get = vi.fn(async (_: { token: string }) => 'Ada')
    const me = resource('me', get)
    const data: any = createData([me] as any)
    const program = data.embed({
      init: () => [{ token: 'k3y"of/ada', data: data.init() }, []],
      update: (state) => [state, []],
      needs: ({ token }) => me.of({ token }),
      view: ({ data, token }) => me.read(data, { token }).value ?? 'Loading',
    })
    const html = await serve(program, { private: ['token'] })
    expect(html).not.toContain('k3y')
    const root = await open(program, html)
    await new Promise((resolve) => setTimeout(resolve, 10))
    expect([root.textContent, get.mock.calls.length, warn.mock.calls]).toEqual(['Ada', 1, []])
  })

  const holding = (token: string, note = '') => ({
    token,
    note,
    copy: token,
    header: `Bearer ${token}`,
    [`me(${JSON.stringify({ token })})`]: { input: { token } },
    byToken: new Map([[token, new Set([token])]]),
    links: [
      `/a?t=${encodeURIComponent(token)}&b`,
      `/a?${new URLSearchParams({ t: token })}`,
      encodeURI(`/a/${token}`),
    ],
    twice: JSON.stringify(JSON.stringify([token])),
    error: new Error(`GET /me/${token}`),
  })

  test('is nowhere in the page, and comes back in every place', () => {
    const odd = fc.string({ unit: fc.constantFrom(...'a1 "\\/+=%&$<é.(\uE000'), maxLength: 8 })
    return fc.assert(
      fc.asyncProperty(odd, odd, async (tail, note) => {
        const token = `QZX${tail}`
        const program = twoSided(holding(token, note), { token })
        const html = await serve(program, onServer)
        expect(html).not.toContain('QZX')
        expect(await stateOf(program, html)).toEqual(holding(token, note))
      }),
    )
  })

  test("gives way to the browser's own", async () => {
    const program = twoSided(holding('of-the-server'), { token: 'of-the-browser' })
    expect(await stateOf(program, await serve(program, onServer))).toEqual(
      holding('of-the-browser'),
    )
  })

  test('that is a number, or inside a private object, is found too', async () => {
    const own = { token: 4711, session: { id: 'session-id', role: 'admin' } }
    const served = { ...own, keys: ['pin(4711)', 'me("session-id")'], text: 'The admin has 47110.' }
    const program = twoSided(served, own)
    const html = await serve(program, onServer)
    expect(html).not.toMatch(/4711\b|session-id/)
    expect(html).toContain(served.text)
    expect(await stateOf(program, html)).toEqual(served)
  })

  test("that may be ordinary data is never blanked: the browser's program starts afresh", async () => {
    const own = { session: null, author: null }
    const program = twoSided({ session: { name: 'Ada Lovelace' }, author: 'Ada Lovelace' }, own)
    expect(await stateOf(program, await serve(program, onServer))).toBe(own)
    expect(warn.mock.calls).toEqual([[expect.stringContaining('starts afresh')]])
  })
})

describe('one object with a private field is in the state twice', () => {
  const resumed = async (onServer, inBrowser, names = ['token']) => {
    const programOf = (state) => ({ ...withEffect([]), init: () => [state, []], view: () => '' })
    const html = await serve(programOf(onServer), { private: names })
    expect(html).not.toContain('of-the-server')
    document.body.innerHTML = html
    return (await resume(programOf(inBrowser))).init()[0]
  }

  describe.each([
    ['a text', 'of-the-server', 'of-the-browser'],
    ['an object', { key: 'of-the-server' }, { key: 'of-the-browser' }],
    ['a boolean', true, false],
  ])('the field is %s', (_, theirs, ours) => {
    test.each([['a'], ['b'], ['a', 'b']])("and the browser's init has it in %s", async (...at) => {
      const [shared, own] = [{ user: { token: theirs } }, { user: { token: ours } }]
      const state = await resumed(
        { a: shared, b: shared, list: [shared.user] },
        Object.fromEntries(at.map((name) => [name, own])),
      )
      expect(state).toEqual({ a: own, b: own, list: [own.user] })
      expect(warn).not.toHaveBeenCalled()
    })
  })

  test('the second place is in a Map, a Set or a text', async () => {
    const stateOf = (user) => ({
      first: user,
      user,
      map: new Map([['ada', user]]),
      set: new Set([user]),
      url: `/me?t=${user.token}`,
    })
    const user = { token: 'of-the-browser' }
    expect(await resumed(stateOf({ token: 'of-the-server' }), { user })).toEqual(stateOf(user))
    expect(warn).not.toHaveBeenCalled()
  })
})

test.each(['under tools', 'on the part'])(
  'a nested part is resumed, with resume %s',
  async (where) => {
    const tools = { resume: () => Effect.from({ action: { type: 'status', action: 'resumed' } }) }
    const part = {
      types: ['status'],
      init: () => ['served', []],
      update: (_, { action }) => [action, []],
      ...(where === 'under tools' ? { tools } : tools),
    }
    const inner = (compose as any)({ parts: { status: { part } } })
    const program = (compose as any)({
      parts: { inner },
      view: (state) => m('p', state.inner.status),
    })
    const root = await open(program, await serve(program))
    expect(root.textContent).toBe('served')
    await expect.poll(() => root.textContent).toBe('resumed')
  },
)

test("a question of init's is asked in the browser, where it can be answered", async () => {
  const terms = question<string, boolean>('terms')
  const program = (compose as any)({
    init: () => [{ answer: 'none' }, terms.ask('Accept?', (answer) => ({ answer }))],
    parts: { terms },
    update: (state, change) => [{ ...state, ...change }],
    view: ({ answer }, _, { parts }) => [
      m('p', `${answer}`),
      parts.terms.map((one) => m('button', { onclick: () => one.answer(true) }, one.input)),
    ],
  })
  const root = await open(program, await serve(program))
  await expect.poll(() => root.querySelector('button')).not.toBeNull()
  root.querySelector('button')!.click()
  await expect.poll(() => root.textContent).toBe('true')
})
