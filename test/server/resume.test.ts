// @vitest-environment jsdom
import { createElmishRootComponent, Effect, hydrate, m, mount } from 'ulmus'
import { readStorage, resume, savedState } from 'ulmus/browser'
import { createData, resource } from 'ulmus/data'
import { request } from 'ulmus/http'
import { respond } from 'ulmus/server'
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest'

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
  await vi.waitFor(() => expect(root.textContent).toBe('elm, loaded'))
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
  await vi.waitFor(() => expect(root.textContent).toBe('oak, after'))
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
  await vi.waitFor(() => expect(root.textContent).toBe('ready'))

  await open(program, await serve(program))
  await new Promise((resolve) => setTimeout(resolve, 10))
  expect(get).toHaveBeenCalledTimes(3)
})

test("the cookies of a failed request's reply stay on the server", async () => {
  const headers = { 'set-cookie': 'id=secret', 'retry-after': '7' }
  const html = await serve(
    reading((_, { signal, ...call }) => request({ url: '/book', retry: 0 }, call)),
    { fetch: () => new Response('', { status: 403, headers }) },
  )
  expect(html).toContain('retry-after')
  expect(html).not.toContain('secret')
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
