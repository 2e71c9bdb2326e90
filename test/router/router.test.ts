import fc from 'fast-check'
import { Effect } from 'ulmus'
import { createRouter } from 'ulmus/router'
import { expect, test } from 'vitest'
import { recorder } from '../support/programs'

const routes = {
  list: { path: '/', query: { q: '', page: 1, open: false, tags: ['new'], near: { km: 5 } } },
  create: '/users/new',
  user: '/users/:id',
  file: '/файлы/:path...',
} as const
const router = createRouter({ routes })
const query = (url: string) => (router.parse(url) as any).query

test('the first route that fits wins, and a URL that fits none is not found', () => {
  expect(router.parse('/users/new/').name).toBe('create')
  expect(router.parse('/users/a%2Fb+c?x=1#é')).toEqual({
    name: 'user',
    params: { id: 'a/b+c' },
    query: {},
    hash: 'é',
  })
  expect(router.parse('/nope?x')).toEqual({ name: 'notFound', url: '/nope?x' })
})

test('query fields take the type of their defaults, and fall back on them', () => {
  expect(query('/')).toEqual(routes.list.query)
  expect(query('/?q=a+b&page=3&open&tags=x&near[km]=2')).toEqual({
    q: 'a b',
    page: 3,
    open: true,
    tags: ['x'],
    near: { km: 2 },
  })
  expect(query('/?q[a]=1&page=Infinity&open=maybe&tags[a]=1&near=1&__proto__[q]=x')).toEqual(
    routes.list.query,
  )
  expect(query('/?page=&q=1&q=100%')).toMatchObject({ page: 1, q: '100%' })
})

test('links leave out defaults, and follow the mode and the base', () => {
  const target = { name: 'list', query: { q: 'a&b', page: 1 } } as const
  expect(router.href(target)).toBe('/?q=a%26b')
  expect(createRouter({ routes, base: 'my app/' }).href(target)).toBe('/my%20app/?q=a%26b')
  expect(createRouter({ routes, mode: 'hash' }).href(target)).toBe('#/?q=a%26b')
})

test('parsing a link gives back its route', () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: 'binary' }))
  const word = text.filter((value) => value && value !== 'new' && !/(^|\/)\.\.?(\/|$)/.test(value))
  const named = (name, params, query) =>
    fc.record({
      name: fc.constant(name),
      params: fc.record(params),
      query: fc.record(query),
      hash: text,
    })
  const route = fc.oneof(
    named(
      'list',
      {},
      {
        q: text,
        page: fc.integer(),
        open: fc.boolean(),
        tags: fc.array(word),
        near: fc.record({ km: fc.nat(9) }),
      },
    ),
    named('user', { id: word }, {}),
    named('file', { path: word }, {}),
  )
  fc.assert(
    fc.property(
      route,
      (value: any) => void expect(router.parse(router.href(value))).toEqual(value),
    ),
    { numRuns: 500 },
  )
})

test('no URL makes parse throw', () => {
  const piece = fc.constantFrom(
    '/',
    'users',
    '%',
    '%E0',
    '?',
    '#',
    '&',
    '=',
    'tags',
    'near',
    '[',
    ']',
    '\uD800',
  )
  fc.assert(
    fc.property(
      fc.string({ unit: piece }),
      (url) => typeof router.parse(`/${url}`).name === 'string',
    ),
    { numRuns: 1000 },
  )
})

test.each([
  'https://example.com/',
  '//example.com',
  '/\\example.com',
  '/\t/example.com',
  'javascript:1',
  'users',
])('%j is refused as a target', (url) => {
  expect(() => router.href({ url })).toThrow('is not a URL of this app')
})

test('dot segments cannot lead out of the base or the origin', () => {
  expect(createRouter({ routes, base: '/app' }).href({ url: '/../admin' })).toBe('/app/admin')
  expect(router.href({ url: '/.//example.com' })).toBe('/example.com')
})

test('mistakes are explained', () => {
  expect(() => router.href({ name: 'usr' } as any)).toThrow(
    'a name among: list, create, user, file',
  )
  expect(() => createRouter({ routes: { a: 'users' } })).toThrow('must start with /')
  expect(() => createRouter({ routes: { notFound: '/404' } as any })).toThrow('Leave it out')
  expect(() => createRouter({ routes, mode: 'path' as any })).toThrow('history, hash or memory')
  expect(router.current).toThrow("Use mode: 'memory'")
})

test('in memory, effects move through a stack of entries with their states', () => {
  const memory = createRouter({ routes, mode: 'memory', url: '/users/1' })
  const app = recorder({ subscriptions: () => memory.onChange(({ url, state }) => [url, state]) })
  const run = (func, input?) => app.run(Effect.from({ func, input }))
  run(memory.back)
  run(memory.push, { name: 'user', params: { id: 2 }, state: { from: 1 } })
  run(memory.push, { url: '/users/3' })
  run(memory.back)
  run(memory.back)
  run(memory.forward)
  run(memory.replace, { name: 'create' })
  run(memory.push, { name: 'list' })
  run(memory.forward)
  expect(app.errors).toEqual([])
  expect(app.getState()).toEqual([
    ['/users/1', null],
    ['/users/2', { from: 1 }],
    ['/users/3', null],
    ['/users/2', { from: 1 }],
    ['/users/1', null],
    ['/users/2', { from: 1 }],
    ['/users/new', null],
    ['/', null],
  ])
})

test('a state that cannot be cloned is reported, and the history stays', () => {
  const memory = createRouter({ routes, mode: 'memory' })
  expect(() => memory.push({ name: 'create', state: () => {} })).toThrow('could not be cloned')
  expect(memory.current().url).toBe('/')
})

test('a dialog with no page beneath it is refused', () => {
  expect(() => createRouter({ routes: { card: { path: '/card', dialog: true } } })).toThrow(
    'no page beneath it',
  )
})

test('in memory, a push that keeps its place adds an entry', () => {
  const router = createRouter({ routes, mode: 'memory' })
  router.push({ name: 'create', keep: true })
  router.back()
  expect(router.current().url).toBe('/')
})
