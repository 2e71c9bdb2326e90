import { compose, Effect, m } from 'ulmus'
import { createData, resource } from 'ulmus/data'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import { respond } from 'ulmus/server'
import { replay, testProgram } from 'ulmus/testing'
import { afterEach, expect, test, vi } from 'vitest'

afterEach(() => vi.restoreAllMocks())

const anyCompose: any = compose
const getBoard = async (name: string) => (name === 'none' ? null : `The ${name}`)
const board = resource('board', getBoard)

function build(rows = {}) {
  const router = createRouter({
    routes: {
      login: '/login',
      shell: {
        path: '/boards',
        routes: {
          index: '/',
          board: { path: '/:board', query: { q: '' }, routes: { card: '/cards/:id' } },
        },
      },
    },
  })
  const counting = (name, more = {}) =>
    anyCompose({
      init: (route) => [{ route, count: 0 }],
      update: (state, action) =>
        action === 'tell'
          ? [state, Effect.tell({ type: 'counted' })]
          : [{ ...state, count: state.count + 1 }],
      view: ({ count }, dispatch, { inner, context }) => [
        m(
          'button',
          { ariaLabel: name, onclick: () => dispatch('count') },
          `${name}${count}${context.mark ?? ''} `,
        ),
        inner,
      ],
      ...more,
    })
  const Board = counting('board', {
    reads: ({ route }) => ({ name: board.of(route.params.board) }),
    provide: () => ({ mark: '*' }),
    hears: ['counted'],
    title: (_, { reads }) => reads.name.value,
    head: (_, { reads }) => ({ description: reads.name.value, openGraph: { type: 'website' } }),
    status: (_, { reads }) => reads.name.value === null && 404,
  })
  const Card = counting('card', {
    unsaved: ({ count }) => count > 1,
    head: ({ route }) => ({ description: route.params.id, canonical: `/c/${route.params.id}` }),
  })
  const pages = (createPages as any)(router, {
    login: { view: () => 'login' },
    shell: {
      page: counting('shell'),
      guard: (_, { user }) => (user ? 'enter' : { name: 'login' }),
    },
    index: { view: () => 'index' },
    board: Board,
    card: { load: async () => Card },
    notFound: { view: () => 'missing' },
    ...rows,
  })
  const program = anyCompose({
    init: () => [{ user: 'elm' }],
    parts: { data: createData([board]), page: pages },
    provide: ({ user }) => ({ user }),
    update: (state, { url, ...fields }) => [
      { ...state, ...fields },
      url && Effect.from({ func: router.push, input: { url } }),
    ],
    view: (_, __, { parts }) => parts.page,
  })
  async function open(url) {
    await pages.load()
    const app: any = testProgram({ ...program, browser: { url } })
    return Object.assign(app, { go: (url) => app.send({ url }) })
  }
  return { router, program, open, counting }
}

test('an inner route has the params and the query of every level, and a layout only its own', () => {
  const { router } = build()
  const route = router.parse('/boards/garden/cards/7?q=elm')
  expect(route).toEqual({
    name: 'card',
    params: { board: 'garden', id: '7' },
    query: { q: 'elm' },
    hash: '',
  })
  expect(router.href(route)).toBe('/boards/garden/cards/7?q=elm')
  expect(router.layoutsOf(route)).toMatchObject([
    { name: 'shell', params: {}, query: {} },
    { name: 'board', params: { board: 'garden' }, query: { q: 'elm' } },
  ])
  expect(router.parse('/boards').name).toBe('index')
  expect(() => createRouter({ routes: { a: { path: '/', routes: { a: '/a' } } } })).toThrow(
    'Two routes are named "a"',
  )
})

test('a layout keeps its state and its read while the page inside it changes', async () => {
  const { open, program } = build()
  const app = await open('/boards/garden')
  await app.click('button', 'shell')
  await app.click('button', 'board')
  app.go('/boards/garden/cards/1')
  await app.click('button', 'card')
  expect(app.page.text).toBe('shell1 board1* card1*')
  app.go('/boards/garden/cards/2')
  await app.back()
  await app.back()
  expect([app.page.text, app.pending]).toEqual([
    'shell1 board1*',
    [{ run: getBoard, input: 'garden' }],
  ])
  app.go('/boards/orchard/cards/1')
  expect([app.page.text, app.pending]).toEqual([
    'shell1 board0* card0*',
    [{ run: getBoard, input: 'orchard' }],
  ])
  expect(replay(program, app.history()).at(-1)).toEqual(app.state)
})

test("a layout hears its inner page's messages, and its guard covers every page inside", async () => {
  const app = await build().open('/boards/garden/cards/1')
  app.send({ type: 'page', name: 'card', action: 'tell' })
  expect(app.page.text).toBe('shell0 board1* card0*')
  app.send({ user: null })
  expect([app.url, app.page.text, app.pending]).toEqual(['/login', 'login', []])
  expect(app.state.page.current.wanted).toBe('/boards/garden/cards/1')
})

test('unsaved work holds only the moves that would end its own level', async () => {
  const { counting } = build()
  const app = await build({ board: counting('board', { unsaved: () => true }) }).open(
    '/boards/garden',
  )
  app.go('/boards/garden/cards/1')
  app.go('/boards/garden')
  expect(app.pending).toEqual([])
  app.go('/boards/orchard')
  await app.confirm(false)
  expect(app.url).toBe('/boards/garden')
})

const fail = () => {
  throw new Error('Rot')
}

test.each([
  ['waits', { page: { view: () => '' }, guard: () => 'wait' }],
  ['has a guard that throws', { page: { view: () => '' }, guard: fail }],
  ['has an init that throws', { init: fail, view: () => '' }],
])("a layout's unsaved work is asked about while a visit inside it %s", async (_, card) => {
  const { program } = build({ board: build().counting('board', { unsaved: () => true }), card })
  const app: any = testProgram({ ...program, onError() {}, browser: { url: '/boards/garden' } })
  await app.click('button', 'board')
  app.send({ url: '/boards/garden/cards/1' })
  app.send({ url: '/login' })
  await app.confirm(false)
  expect([app.url, app.page.text]).toEqual([
    '/boards/garden/cards/1',
    expect.stringContaining('board1'),
  ])
  app.send({ url: '/login' })
  await app.confirm(true)
  expect(app.page.text).toBe('login')
})

test("a layout's unsaved work holds a navigation while a page inside it loads", () => {
  const { program } = build({ board: build().counting('board', { unsaved: () => true }) })
  const app: any = testProgram({ ...program, browser: { url: '/boards/garden' } })
  app.send({ url: '/boards/garden/cards/1' })
  app.send({ url: '/login' })
  expect(app.state.page).toMatchObject({
    pending: { status: 'loading' },
    leaving: { url: '/login' },
  })
})

test('work that is done in a page while the next one waits is asked about', async () => {
  const app = await build({
    index: build().counting('index', { unsaved: ({ count }) => count > 0 }),
    board: { page: { view: () => '' }, guard: () => 'wait' },
  }).open('/boards')
  app.go('/boards/garden')
  await app.click('button', 'index')
  app.go('/login')
  await app.confirm(false)
  expect(app.page.text).toContain('index1')
})

test.each([
  ['a part', (program) => program],
  ['a keyed part', (program) => ({ program, inputs: () => ['a'] })],
  [
    'a part of a part, beside one that does not run',
    (program) =>
      anyCompose({
        parts: { absent: { program, input: () => null }, note: program },
        unsaved: () => false,
        view: (_, __, { parts }) => parts.note,
      }),
  ],
])('unsaved work in %s holds its page', async (_, rowOf) => {
  const Note = build().counting('note', {
    unsaved: ({ count }, { context }) => count > context.allowed,
  })
  const index = anyCompose({
    parts: { note: rowOf(Note) },
    provide: () => ({ allowed: 0 }),
    view: (_, __, { parts }) => parts.note,
  })
  const app = await build({ index }).open('/boards')
  app.go('/login')
  expect(app.url).toBe('/login')
  app.go('/boards')
  await app.click('button', 'note')
  app.go('/login')
  await app.confirm(false)
  expect([app.url, app.page.text]).toEqual(['/boards', expect.stringContaining('note1')])
})

test('a guard that waits leaves the page that is shown as it is', async () => {
  const guard = (_, { user }) => (user ? 'enter' : 'wait')
  const app = await build({ shell: { page: build().counting('shell'), guard } }).open('/boards')
  await app.click('button', 'shell')
  app.send({ user: null })
  expect(app.page.text).toContain('shell1')
})

test.each([
  ['view', { view: () => decodeURIComponent('%') }],
  ['init', { init: () => decodeURIComponent('%'), view: () => '' }],
])(
  "when an inner page's %s throws, the nearest crash view shows inside the layouts",
  async (_, card) => {
    const { counting } = build()
    const { program } = build({
      card,
      board: { page: counting('board'), crashed: () => 'crashed' },
    })
    const browser = { url: '/boards/garden/cards/1' }
    const app = testProgram<any, any>({ ...program, browser, onError() {} })
    await app.click('button', 'board')
    expect(app.page.text).toBe('shell0 board1 crashed')
  },
)

const serve = (path) =>
  respond(new Request(`http://localhost${path}`), build().program, { document: ({ head }) => head })

test("the server writes the innermost head, users' text as text, and the page's status", async () => {
  const text = '"><script>&'
  const reply = await serve(`/boards/garden/cards/${encodeURIComponent(text)}`)
  const escaped = '&quot;&gt;&lt;script&gt;&amp;'
  expect((await reply.text()).split('<script')[0].replaceAll(' data-ulmus-head', '')).toBe(
    `<title>The garden</title><meta name="description" content="${escaped}"><meta property="og:type" content="website"><link rel="canonical" href="/c/${escaped}">`,
  )
  expect([reply.status, (await serve('/boards/none')).status]).toEqual([200, 404])
})
