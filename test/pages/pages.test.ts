import fc from 'fast-check'
import { Effect, m, Sub } from 'ulmus'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import { replay, testProgram } from 'ulmus/testing'
import { afterEach, expect, test, vi } from 'vitest'

afterEach(() => vi.restoreAllMocks())

const fetchUser = (_id: string) => new Promise(() => {})
const named = (text: string) => ({ title: text, view: () => m('h1', text) })

const Editor = {
  init: () => [{ text: '' }, []],
  update: (_, text) => [{ text }, []],
  unsaved: ({ text }) => text !== '',
  title: ({ text }) => `Editing ${text}`,
  view: ({ text }, dispatch) =>
    m('input[aria-label=Text]', {
      value: text,
      oninput: (event: any) => dispatch(event.target.value),
    }),
}

function build(rows = {}, options = {}) {
  const router = createRouter({
    routes: {
      home: '/',
      login: '/login',
      user: '/users/:id',
      search: { path: '/search', query: { q: '' } },
      editor: '/editor',
      slow: '/slow',
    },
  })
  const loadEditor = vi.fn(async () => ({ default: Editor }))
  const loadSlow = vi.fn(async () => named('Slow'))
  const signedIn = (_, { user }) =>
    user === undefined ? 'wait' : user ? 'enter' : { name: 'login' }
  const pages: any = createPages(
    router,
    {
      home: named('Home'),
      login: {
        page: named('Login'),
        guard: (_, { user }, { wanted }) => (user ? { url: wanted ?? '/' } : 'enter'),
      },
      user: {
        init: ({ params }, { user }) => [
          { id: params.id, by: user },
          Effect.from({ promise: fetchUser, input: params.id }),
        ],
        update: (state, action) => [{ ...state, action }, Effect.tell({ type: 'as', user: null })],
        subscriptions: () => Sub.every(1000, () => 'tick'),
        view: ({ id }) => m('h1', id === 'bad' ? id.no.such : id),
      },
      search: {
        init: ({ query }) => [[query.q], []],
        revisit: (seen, { query }) => [[...seen, query.q], []],
        view: () => '',
      },
      editor: { load: loadEditor, guard: signedIn },
      slow: { load: loadSlow },
      notFound: named('Not found'),
      ...rows,
    } as any,
    options,
  )
  const program = pages.embed({
    init: (...args) => [{ user: args.length ? args[0] : 'elm', page: pages.init() }, []],
    update: (state, action) =>
      action.type === 'as'
        ? [
            { ...state, user: action.user },
            action.to ? Effect.from({ func: router.push, input: action.to }) : [],
          ]
        : [state, []],
    provide: ({ user }) => ({ user }),
    hears: ['as'],
  })
  const view = ({ page, user, dispatch }) => [
    [
      '/',
      '/editor',
      '/slow',
      '/users/7',
      '/users/8',
      '/users/8#top',
      '/search?q=a',
      '/search?q=b',
    ].map((href) => m('a', { href }, href)),
    pages.view(page, dispatch, { user }),
  ]
  const open = (url = '/', ...args) => {
    const app: any = testProgram({ ...program, view, browser: { url } }, ...args)
    const push = (url) => app.send({ type: 'as', user: app.state.user, to: { url } })
    return Object.assign(app, { push, name: () => app.state.page.current?.name })
  }
  return { pages, program, open, loadEditor, loadSlow }
}

test('a page starts with its route and the context, and gives the title', async () => {
  const app = build().open('/users/7')
  expect(app.state.page.current).toMatchObject({ name: 'user', state: { id: '7', by: 'elm' } })
  await app.visit('/nowhere')
  expect(app.page.title).toBe('Not found')
})

test('leaving a page ends its effects and subscriptions, and drops its late actions', async () => {
  const app = build().open('/users/7')
  const late = { type: 'page', name: 'user', id: '/users/7', action: 'late' }
  await app.click('link', '/users/8')
  expect(app.pending).toEqual([{ run: fetchUser, input: '8' }])
  app.send(late)
  expect(app.state.page.current.state).toEqual({ id: '8', by: 'elm' })
  await app.click('link', '/')
  app.advance(5000)
  expect([app.pending, app.state.user]).toEqual([[], 'elm'])
})

test('a page goes on through a change of its fragment, and with revisit of its query', async () => {
  const app = build().open('/users/8')
  const { state } = app.state.page.current
  await app.click('link', '/users/8#top')
  expect(app.state.page.current).toMatchObject({ url: '/users/8#top' })
  expect(app.state.page.current.state).toBe(state)
  await app.click('link', '/search?q=a')
  await app.click('link', '/search?q=b')
  expect(app.state.page.current.state).toEqual(['a', 'b'])
})

test('a guard waits, redirects in place, and returns to the wanted URL, also after a reload', async () => {
  const { open, loadEditor } = build()
  const app = open('/', null)
  await app.click('link', '/editor')
  expect([app.url, app.name()]).toEqual(['/login', 'login'])
  expect(loadEditor).not.toHaveBeenCalled()
  await app.reload()
  app.send({ type: 'as', user: 'elm' })
  await app.refocus()
  expect([app.url, app.name()]).toEqual(['/editor', 'editor'])
  await app.back()
  expect(app.url).toBe('/')

  const waiting = open('/editor', undefined)
  expect(waiting.state.page).toMatchObject({ current: null, pending: { status: 'waiting' } })
  waiting.send({ type: 'as', user: 'elm' })
  expect(waiting.name()).toBe('editor')
})

test('signing out leaves a private page unasked, for where the same step goes if it does', async () => {
  const { open, pages } = build()
  await pages.load()
  for (const [to, url] of [
    [undefined, '/login'],
    [{ name: 'home' }, '/'],
  ]) {
    const app = open('/editor')
    await app.type('Text', 'unsaved')
    app.send({ type: 'as', user: null, to })
    expect([app.url, app.pending]).toEqual([url, []])
  }
})

test('a loop of redirects is an error that names the routes', () => {
  const to = (name) => ({ page: named(''), guard: () => ({ name }) })
  const { open } = build({ login: to('slow'), slow: to('login') })
  expect(() => open('/login')).toThrow('in a loop: login → slow → login')
})

test('a guard that gives a boolean, and a page without a view, are explained', () => {
  const { open } = build({ home: { page: named(''), guard: () => false } })
  expect(() => open()).toThrow(`The guard of "home" returned false. Return 'enter'`)
  expect(() => build({ home: {} })).toThrow('The page "home" has no view')
})

test('while a lazy page loads the old one stays, and a failed load can be tried again', () => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  const { open, pages, loadSlow } = build()
  const app = open()
  app.push('/slow')
  expect(app.state.page).toMatchObject({
    current: { name: 'home' },
    pending: { status: 'loading' },
  })
  app.reject(loadSlow, new Error('Offline'))
  expect(app.state.page).toMatchObject({ current: { name: 'home' }, pending: { status: 'failed' } })
  app.send(pages.retry)
  app.resolve(loadSlow, named('Slow'))
  expect([app.name(), app.state.page.pending]).toEqual(['slow', null])
})

test('the last navigation wins, in whatever order pages load', () => {
  const step = fc.constantFrom('/', '/slow', '/editor', '/users/7', 'load')
  fc.assert(
    fc.property(fc.array(step, { maxLength: 12 }), (steps) => {
      const { open, loadEditor } = build()
      const app = open()
      const load = () => {
        const { run } = app.pending.find((call) => call.run !== fetchUser) ?? {}
        if (run) app.resolve(run, run === loadEditor ? Editor : named('Slow'))
      }
      for (const one of steps) (one === 'load' ? load : app.push)(one)
      load()
      expect(app.state.page.current.url).toBe(steps.findLast((one) => one !== 'load') ?? '/')
    }),
  )
})

test('a restored state whose page is not loaded, as after a hot reload, loads it and goes on', async () => {
  const first = build().open()
  await first.click('link', '/editor')
  await first.type('Text', 'kept')
  const { program, pages, loadEditor } = build()
  const view = ({ page, dispatch }) => pages.view(page, dispatch)
  const app: any = testProgram({
    ...program,
    init: () => [first.state, []],
    view,
    browser: { url: '/editor' },
  })
  expect(app.page.find('input')).toEqual([])
  app.resolve(loadEditor, Editor)
  expect(app.page.find('input')[0].attrs.value).toBe('kept')
})

test('a history replays the same states once the code is loaded, and says so before', async () => {
  const app = build().open()
  await app.click('link', '/editor')
  await app.type('Text', 'a')
  const { program, pages } = build()
  expect(() => replay(program, app.history())).toThrow('await pages.load()')
  await pages.load()
  expect(replay(program, app.history()).at(-1)).toEqual(app.state)
})

test.each([
  ['a link', (app) => app.click('link', '/users/7'), '/users/7'],
  ['push', (app) => app.push('/users/8'), '/users/8'],
  ['back', (app) => app.back(), '/'],
  ['forward', (app) => app.forward(), '/slow'],
])('%s waits for a confirmation while there is unsaved work', async (_, leave, url) => {
  const app = build().open()
  await app.click('link', '/editor')
  await app.click('link', '/slow')
  await app.back()
  await app.type('Text', 'a')
  await leave(app)
  await app.confirm(false)
  expect([app.url, app.page.title]).toEqual(['/editor', 'Editing a'])
  await leave(app)
  await app.confirm(true)
  expect(app.state.page.current.url).toBe(url)
})

test('an app can ask in its own way', async () => {
  const { open, pages } = build({}, { confirm: false })
  const app = open('/editor')
  await app.type('Text', 'a')
  await app.click('link', '/')
  expect([app.pending, app.state.page.leaving.url]).toEqual([[], '/'])
  app.send(pages.stay)
  expect([app.url, app.state.page.leaving]).toEqual(['/editor', null])
  await app.click('link', '/')
  app.send(pages.leave)
  expect(app.name()).toBe('home')
})

test('a page whose view throws shows the crash view, and the rest works', async () => {
  const app = build({}, { crashed: (error) => m('p', error.name) }).open('/users/bad')
  expect(app.page.find('p')[0].text).toBe('TypeError')
  await app.click('link', '/')
  expect(app.page.find('h1')[0].text).toBe('Home')
})

test.each([
  ['init', { ...named(''), init: ({ params }) => [decodeURIComponent(`%${params.id}`), []] }],
  ['guard', { page: named(''), guard: () => decodeURIComponent('%') }],
])('a page whose %s throws ends in the crash view, at its own URL', async (_, user) => {
  const app = build({ user }, { crashed: (error) => m('p', error.name) }).open()
  await expect(app.click('link', '/users/7')).rejects.toThrow(URIError)
  expect([app.url, app.page.find('p')[0].text, app.page.find('h1')]).toEqual([
    '/users/7',
    'URIError',
    [],
  ])
  await app.click('link', '/')
  expect(app.name()).toBe('home')
})

test.each([
  '',
  'home',
  '//elsewhere.example',
  'https://elsewhere.example/',
  '/\\elsewhere.example',
])('a redirect to "%s" goes to the root', (url) => {
  const app = build({ login: { page: named(''), guard: () => ({ url }) } }).open('/login')
  expect([app.url, app.name()]).toEqual(['/', 'home'])
})
