import { Effect } from 'ulmus'
import { request, requestResult } from 'ulmus/http'
import { createPages } from 'ulmus/pages'
import { Effect as Railway } from 'ulmus/railway'
import { createRouter } from 'ulmus/router'
import { respond } from 'ulmus/server'
import { expect, onTestFinished, test, vi } from 'vitest'
import { serve } from '../support/serve'

const cacheControl = 'public, max-age=3600'
const done = () => ({ isDone: true })
const read = (input: any = { url: '/api/me' }) =>
  Effect.from({ promise: request, input, then: done, error: done })
const programOf = (effect, more = {}) => ({
  init: () => [{}, effect],
  update: (_, next) => [next, []],
  view: () => '',
  ...more,
})
async function headOf(program, options) {
  const { headers } = await respond<any, any, any>(new Request('http://localhost/'), program, {
    attrs: {},
    document: ({ body }) => body,
    cacheControl,
    ...options,
  })
  return [headers.get('cache-control'), ...headers.getSetCookie()]
}
const setting = (...cookies: string[]) =>
  Response.json({}, { headers: cookies.map((one): [string, string] => ['set-cookie', one]) })

test('a page whose reads succeed may be stored', async () => {
  expect(await headOf(programOf(read()), { fetch: () => setting() })).toEqual([cacheControl])
})

test.each<[string, () => unknown]>([
  ['fails', () => new Response('', { status: 503 })],
  ['is not JSON', () => new Response('<html>')],
  ['throws', () => Promise.reject(new Error('Down'))],
  ['misses the deadline', () => new Promise(() => {})],
])('a page whose read %s is not stored', async (_, fetch) => {
  const input = { url: '/api/me' }
  const asResult = Railway.from({ result: requestResult, input, success: done, failure: done })
  for (const effect of [read(), asResult])
    expect(await headOf(programOf(effect), { fetch, deadline: 50 })).toEqual(['no-store'])
})

test('a page whose update has thrown is not stored', async () => {
  const program = programOf(read(), { update: () => JSON.parse('{'), onError: vi.fn() })
  expect(await headOf(program, { fetch: () => setting() })).toEqual(['no-store'])
})

test("the API's cookies reach the visitor with the path that a browser would give them", async () => {
  const fetch = () => setting('a=1; Path=/; HttpOnly', 'b=2')
  expect(await headOf(programOf(read()), { fetch })).toEqual([
    'no-store',
    'a=1; Path=/; HttpOnly',
    'b=2; Path=/api',
  ])
})

test("so do those of a redirect and a refusal, ahead of the page's own", async () => {
  const fetch = ({ url }: Request) =>
    url.endsWith('/old')
      ? new Response(null, { status: 307, headers: { location: '/new', 'set-cookie': 'a=1' } })
      : new Response(null, { status: 401, headers: { 'set-cookie': 'b=2' } })
  const headers = { 'set-cookie': 'c=3', 'cache-control': 'public' }
  const options = { fetch, document: () => new Response('', { headers }) }
  const head = await headOf(programOf(read({ url: '/old' })), options)
  expect(head).toEqual(['no-store', 'a=1', 'b=2', 'c=3'])
})

test('a page that sets a cookie of its own is not stored', async () => {
  expect(await headOf(programOf([]), { document: () => setting('a=1') })).toEqual([
    'no-store',
    'a=1',
  ])
})

test("a guard's redirect has the cookie too", async () => {
  const pages: any = createPages(createRouter({ routes: { home: '/', login: '/login' } }), {
    home: { guard: (_, { isDone }) => (isDone ? { name: 'login' } : 'wait'), view: () => '' },
    login: { view: () => '' },
    notFound: { view: () => '' },
  } as any)
  const program = pages.embed({
    init: () => [{ page: pages.init() }, read()],
    update: (state, change) => [{ ...state, ...change }, []],
    provide: ({ isDone }) => ({ isDone }),
    view: () => '',
  })
  const options = { fetch: () => setting('a=; Path=/'), document: vi.fn() }
  expect(await headOf(program, options)).toEqual(['no-store', 'a=; Path=/'])
  expect(options.document).not.toHaveBeenCalled()
})

test("another site's cookie is not passed on, nor one of a request that omits credentials", async () => {
  const other = await serve((_, outgoing) => outgoing.setHeader('set-cookie', 'a=1').end('{}'))
  onTestFinished(other.close)
  for (const input of [{ url: other.origin }, { url: '/api/me', credentials: 'omit' }]) {
    const head = await headOf(programOf(read(input)), { fetch: () => setting('b=2') })
    expect(head).toEqual([cacheControl])
  }
})
