import { Effect } from 'ulmus'
import { request } from 'ulmus/http'
import { createListener } from 'ulmus/node'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import { respond } from 'ulmus/server'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { serve } from '../support/serve'

function site(mode: 'history' | 'hash' = 'history') {
  const routes = { home: '/', login: '/login', throws: '/throws', lazy: '/lazy' }
  const pages: any = createPages(createRouter({ mode, routes }), {
    home: { guard: () => ({ name: 'login' }), view: () => 'Home' },
    login: { view: () => 'Sign in' },
    throws: { guard: () => JSON.parse('{'), view: () => 'Never' },
    lazy: { load: () => Promise.reject(new Error('Gone')) },
    notFound: { view: () => 'Not found' },
  } as any)
  return pages.embed({
    init: () => [{ page: pages.init() }, []],
    update: (state) => [state, []],
    view: ({ page, dispatch }) => pages.view(page, dispatch),
  })
}

const answer = (path: string, options = {}, method = 'GET', program = site()) =>
  respond<any, any, any>(new Request(`http://localhost${path}`, { method }), program, {
    attrs: {},
    document: ({ body }) => body,
    ...options,
  })
const headOf = ({ status, headers }: Response) => [status, headers.get('cache-control')]

test('nothing is stored, unless the app says that a page may be', async () => {
  const cacheControl = 'public, max-age=60'
  const own = (headers = {}) => ({ document: () => new Response('', { status: 410, headers }) })
  const responses = await Promise.all([
    answer('/login'),
    answer('/login', own()),
    answer('/login', { document: () => Response.redirect('http://localhost/', 301) }),
    answer('/login', own({ 'cache-control': 'no-cache' })),
    answer('/login', { cacheControl }),
    answer('/', { cacheControl }),
  ])
  expect(responses.map(headOf)).toEqual([
    [200, 'no-store'],
    [410, 'no-store'],
    [301, 'no-store'],
    [410, 'no-cache'],
    [200, cacheControl],
    [302, 'no-store'],
  ])
})

test('an error that leaves no page is a 500, which is never stored', async () => {
  const onError = vi.fn()
  const response = await answer('/throws', { cacheControl: 'public' }, 'GET', {
    ...site(),
    onError,
  })
  expect(headOf(response)).toEqual([500, 'no-store'])
  expect(onError).toHaveBeenCalledOnce()
})

test('a lazy page that fails to load is a 500', async () => {
  const error = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => error.mockRestore())
  expect((await answer('/lazy')).status).toBe(500)
  expect(error).toHaveBeenCalledOnce()
})

test('a redirect makes a GET of any method, and HEAD gets no body', async () => {
  expect((await answer('/', {}, 'PUT')).status).toBe(303)
  expect((await answer('/login', { document: () => new Response('Text') }, 'HEAD')).body).toBe(null)
})

test('a router in hash mode is not sent round in a circle', async () => {
  const response = await answer('/', {}, 'GET', site('hash'))
  expect([response.status, await response.text()]).toEqual([200, 'Sign in'])
})

test('a URL past the limit is refused before the program runs', async () => {
  const init = vi.fn()
  const response = await answer(`/${'%FF/'.repeat(4096)}`, {}, 'GET', { ...site(), init })
  expect([response.status, init.mock.calls]).toEqual([414, []])
})

test('a path is decoded once, however many routes there are', () => {
  const routes = Object.fromEntries([...Array(50).keys()].map((at) => [`r${at}`, `/:a/r${at}`]))
  const decode = vi.spyOn(globalThis, 'decodeURIComponent')
  onTestFinished(() => decode.mockRestore())
  expect(createRouter({ routes }).parse(`/${'%FF/'.repeat(100)}`).name).toBe('notFound')
  expect(decode).toHaveBeenCalledTimes(100)
})

describe('the fetch option does what fetch does', () => {
  /** `/307/302/end` redirects twice, and the end tells what reached it. */
  async function api(request: Request) {
    const { pathname, searchParams } = new URL(request.url)
    const [, first, ...rest] = pathname.split('/')
    if (first === 'loop') return new Response(null, { status: 302, headers: { location: '/loop' } })
    if (first === 'nowhere') return new Response(null, { status: 302 })
    const location = searchParams.get('to') ?? `/${rest.join('/')}`
    if (+first) return new Response(null, { status: +first, headers: { location } })
    const header = (name: string) => request.headers.get(name)
    return Response.json([
      request.method,
      await request.text(),
      header('content-type'),
      header('authorization'),
    ])
  }
  const read = async (response: Response) => [
    response.status,
    response.redirected,
    response.url.split('/').pop(),
    await response.text(),
  ]
  const post = { method: 'POST', json: 1, headers: { authorization: 'key' } }

  test.each<[string, object]>([
    ...[301, 302, 303, 307, 308].map((status): [string, object] => [`/${status}/end`, post]),
    ['/302/end', { ...post, method: 'PUT' }],
    ['/307/303/end', { ...post, method: 'PUT' }],
    ['/303/end', { method: 'HEAD' }],
    ['/307?to=OTHER/end', post],
    ['/302?to=data:,text', {}],
    ['/302/end', { redirect: 'manual' }],
    ['/302/end', { redirect: 'error' }],
    ['/loop', {}],
    ['/nowhere', {}],
  ])('%s with %j', async (path, options) => {
    const [own, other] = [await serve(createListener(api)), await serve(createListener(api))]
    onTestFinished(() => (own.close(), other.close()))
    const url = path.replace('OTHER', other.origin)
    const failure = ({ kind, status }) => ({ outcome: [kind, status] })
    const success = (outcome) => ({ outcome })
    const real = await request({ ...options, url: own.origin + url, read }).then(success, failure)

    const call = (_, context) => request({ ...options, url, read }, context)
    const program = {
      init: () => [{}, Effect.from({ promise: call, then: success, error: failure as any })],
      update: (_, next) => [next, []],
      view: () => '',
    }
    let served
    await answer(
      '/',
      { fetch: api, document: ({ state }) => ((served = state), '') },
      'GET',
      program,
    )
    expect(served).toEqual(real)
  })
})
