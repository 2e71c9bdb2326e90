import { setTimeout as sleep } from 'node:timers/promises'
import { getRequestListener } from '@hono/node-server'
import { Hono } from 'hono'
import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { Effect, m } from 'ulmus'
import { createData, resource } from 'ulmus/data'
import { createClient } from 'ulmus/http'
import { createListener } from 'ulmus/node'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import { respond } from 'ulmus/server'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { serve } from '../support/serve'

afterEach(() => vi.restoreAllMocks())

const { request } = createClient({
  baseUrl: '/api',
  headers: ({ token }: any) => ({ authorization: token }),
})
const note = resource('note', (name: string, call: any) => request<any>({ url: name }, call))
const router = createRouter({
  base: '/app',
  routes: { note: '/notes/:name', login: '/login', broken: '/broken' },
})
const pages: any = createPages(router, {
  note: {
    guard: (_, { token }: any, { url }) => (token ? 'enter' : { url: `/login?to=${url}` }),
    load: async () => ({
      // The second need depends on the first.
      needs: ({ params }, { data }) => [
        note.of(params.name),
        note.read(data, params.name).value && note.of('more'),
      ],
      title: ({ params }) => params.name,
      view: ({ params }, _, { data }) =>
        [params.name, 'more'].map((name) => m('p', note.read(data, name).value?.text ?? 'Loading')),
    }),
  },
  login: { view: () => 'Sign in' },
  broken: { view: (route) => route.no.such },
  notFound: { view: () => 'Not found' },
} as any)
const data: any = createData([note])
const program = data.embed(
  pages.embed({
    init: ({ token }) => [{ session: { token }, page: pages.init(), data: data.init() }, []],
    update: (state) => [state, []],
    provide: ({ session, data }) => ({ ...session, data }),
    view: ({ page, dispatch, data }) => pages.view(page, dispatch, { data }),
  }),
)

async function api({ headers }: Request) {
  const [user] = headers.get('authorization')!.split(':')
  await sleep(Number(user.replace(/\D/g, '')) % 7)
  return Response.json({ text: `of ${user}`, token: 'in-a-reply' })
}

const answer = (request: Request, options = {}, subject = program) =>
  respond<any, any, any>(request, subject, {
    attrs: { token: request.headers.get('cookie') },
    fetch: api,
    private: ['token'],
    deadline: 60_000,
    document: ({ head, body }) => `${head}<main>${body}</main>`,
    ...options,
  })
const at = (path: string, init: RequestInit = { headers: { cookie: 'elm:secret' } }) =>
  new Request(`http://localhost${path}`, init)

describe.each([
  ["Node's own server", () => createListener(answer)],
  [
    'Hono',
    () =>
      getRequestListener(new Hono().get('*', ({ req }) => answer(req.raw)).fetch, {
        overrideGlobalObjects: false,
      }),
  ],
])('under %s', (_, listener) => {
  test(
    "200 users at once each get their own data, and nobody's token",
    { tags: 'long' },
    async () => {
      const { origin, close } = await serve(listener())
      onTestFinished(close)
      const users = Array.from({ length: 200 }, (_, index) => `user${index}`)
      const texts = await Promise.all(
        users.map(async (user) =>
          (
            await fetch(`${origin}/app/notes/first`, { headers: { cookie: `${user}:secret` } })
          ).text(),
        ),
      )
      expect(texts.map((text) => [...new Set(text.match(/user\d+/g))].join())).toEqual(users)
      expect(texts[7]).toContain('<main><p>of user7</p><p>of user7</p></main>')
      expect(texts.join()).not.toMatch(/secret|in-a-reply/)
    },
  )
})

test("a guard's redirect is a 302, and loads nothing", async () => {
  const fetch = vi.fn()
  const response = await answer(at('/app/notes/first', {}), { fetch })
  expect([response.status, response.headers.get('location')]).toEqual([
    302,
    '/app/login?to=/notes/first',
  ])
  expect(fetch).not.toHaveBeenCalled()
})

test('the not-found page is a 404, and a crash view a 500', async () => {
  const error = vi.spyOn(console, 'error').mockImplementation(() => {})
  const statuses = ['/app/login', '/app/none', '/outside', '/app/broken'].map(
    async (path) => (await answer(at(path))).status,
  )
  expect(await Promise.all(statuses)).toEqual([200, 404, 404, 500])
  expect(error.mock.calls).toEqual([[expect.any(TypeError)]])
})

test("users' text stays text in the title and in the state", async () => {
  const html = await (
    await answer(at(`/app/notes/${encodeURIComponent('</title></script><!--')}`))
  ).text()
  expect(html).toContain('<title>&lt;/title&gt;&lt;/script&gt;&lt;!--</title>')
  expect(html.match(/<\/script|<!--/g)).toEqual(['</script'])
})

const hanging = (seen: Request[]) => (request: Request) => (
  seen.push(request),
  new Promise<Response>(() => {})
)

test('at the deadline it renders what it has, and aborts the rest', async () => {
  const seen: Request[] = []
  await pages.load()
  const html = await (
    await answer(at('/app/notes/first'), { fetch: hanging(seen), deadline: 20 })
  ).text()
  expect(html).toContain('<p>Loading</p>')
  expect(seen.map(({ url, signal }) => [url, signal.aborted])).toEqual([
    ['http://localhost/api/first', true],
  ])
})

test('a client that goes away aborts the effects', async () => {
  const seen: Request[] = []
  const outcomes: Promise<unknown>[] = []
  const { origin, close } = await serve(
    createListener((request) => {
      const response = answer(request, { fetch: hanging(seen) })
      outcomes.push(response.catch((error) => error.name))
      return response
    }),
  )
  onTestFinished(close)
  const client = new AbortController()
  fetch(`${origin}/app/notes/first`, { headers: { cookie: 'elm' }, signal: client.signal }).catch(
    () => {},
  )
  await vi.waitUntil(() => seen.length, 30_000)
  client.abort()
  expect([await outcomes[0], seen[0].signal.aborted]).toEqual(['AbortError', true])
})

test('without a fetch option a relative URL goes nowhere, and that is explained', async () => {
  const error = vi.spyOn(console, 'error').mockImplementation(() => {})
  const fetch = vi.spyOn(globalThis, 'fetch').mockRejectedValue(new Error('Not to be called'))
  await answer(at('/app/notes/first'), { fetch: undefined })
  expect(error.mock.calls).toEqual([
    [expect.stringContaining('/api/first, and respond has no fetch option')],
  ])
  expect(fetch).not.toHaveBeenCalled()
})

const plain = (state, effect: any = []) => ({
  init: () => [state, effect],
  update: (_, next) => [next, []],
  view: () => '',
})

test('an error of the program rejects, and so does a state that is not data', async () => {
  const failing = Effect.from({ promise: () => Promise.reject(new Error('Broken')) })
  await expect(answer(at('/'), {}, plain({}, failing))).rejects.toThrow('Broken')
  await expect(answer(at('/'), {}, plain({ a: { run() {} } }))).rejects.toThrow(
    'a function at "a.run"',
  )
})

test('plain effects are waited for, and another view layer can draw', async () => {
  const load = Effect.from({ promise: () => sleep(5, { text: 'Loaded' }), then: (state) => state })
  const render = ({ text }) => renderToString(createElement('p', null, text))
  expect(await (await answer(at('/'), { render }, plain({}, load))).text()).toContain(
    '<p>Loaded</p>',
  )
})
