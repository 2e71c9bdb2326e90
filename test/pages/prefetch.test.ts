// @vitest-environment jsdom
import { compose, createElmishRootComponent, m, mount } from 'ulmus'
import { createData, resource } from 'ulmus/data'
import { createPages, prefetch } from 'ulmus/pages'
import { insertReporter } from 'ulmus/report'
import { createRouter } from 'ulmus/router'
import { replay } from 'ulmus/testing'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => {
  mount(document.body, null)
  vi.useRealTimers()
  vi.unstubAllGlobals()
})

const wait = (ms: number) => vi.advanceTimersByTimeAsync(ms)

async function start(routing: object = {}, address = '/') {
  history.replaceState(null, '', address)
  const log: string[] = []
  const router = createRouter({
    routes: {
      home: '/',
      shelf: { path: '/shelf', routes: { book: '/:id' } },
      vault: '/vault',
      broken: '/broken',
    },
    ...routing,
  })
  const server = { isDown: false }
  const read = (name) =>
    resource(name, async (id) => {
      log.push(`read ${name} ${id}`)
      if (server.isDown) throw new Error('Down')
      return `${name} ${id}`
    })
  const [book, shelf] = [read('book'), read('shelf')]
  const lazy = (name, page) => async () => (log.push(`load ${name}`), page)
  const Book = compose({
    init: ({ params }: any) => [
      { id: params.id },
      [{ type: 'func', run: () => log.push('started') }] as any,
    ],
    reads: ({ id }) => ({ book: book.of(id) }),
    view: (_, __, { reads }) => m('h1', reads.book.value ?? 'Loading'),
  })
  const Shelf = compose({
    reads: () => ({ all: shelf.of('all') }),
    view: (_, __, { inner }: any) => inner,
  })
  const rows: any = {
    home: { view: () => m('h1', 'Home') },
    shelf: Shelf,
    book: { load: lazy('book', Book) },
    vault: { load: lazy('vault', Book), guard: () => ({ name: 'home' }) },
    broken: { load: () => Promise.reject(new Error('Gone')) },
    notFound: { view: () => null },
  }
  const link = (id, url, attrs = {}) =>
    m('a', { id, href: router.href({ url }), ...attrs }, m('b', id))
  const program: any = compose({
    parts: {
      data: createData([book, shelf]),
      page: (createPages as any)(router, rows, { prefetch }),
    },
    view: (_, __, { parts }: any) => [
      ...['/', '/shelf/1', '/shelf/2', '/vault', '/broken', '/nowhere'].map((url) =>
        link(url, url),
      ),
      link('download', '/shelf/3', { download: '' }),
      m('p[data-prefetch=false]', link('off', '/shelf/3')),
      m('a#foreign', { href: 'https://example.com/shelf/3' }, m('b', 'foreign')),
      parts.page,
    ],
  } as any)
  const errors: unknown[] = []
  const reports: string[] = []
  const reporter = insertReporter({ onReport: ({ history }) => reports.push(history) })
  mount(
    document.body,
    createElmishRootComponent({
      ...program,
      transformProgram: reporter,
      onError: (error) => errors.push(error),
    }),
  )
  await wait(50)
  const fire = (type: string, id: string) =>
    document
      .getElementById(id)!
      .firstChild!.dispatchEvent(new MouseEvent(type, { bubbles: true, cancelable: true }))
  const act = async (type: string, id: string, ms = 100) => (fire(type, id), wait(ms))
  return {
    log,
    server,
    errors,
    act,
    program,
    reporter,
    reports,
    heading: () => document.querySelector('h1')!.textContent,
  }
}

const AHEAD = ['load book', 'read shelf all', 'read book 1']

describe.each([
  [{}, '/'],
  [{ base: '/app' }, '/app/'],
  [{ mode: 'hash' }, '/index.html#/'],
])('with the router %j', (routing, address) => {
  test.each(['pointermove', 'focusin', 'touchstart'])(
    '%s fetches the code and the reads, and the click needs no more',
    async (type) => {
      const { log, act, heading } = await start(routing, address)
      await act(type, '/shelf/1')
      expect([log, heading()]).toEqual([AHEAD, 'Home'])
      await act('click', '/shelf/1')
      expect([log, heading()]).toEqual([[...AHEAD, 'started'], 'book 1'])
    },
  )
})

test('a link that is only passed is not fetched', async () => {
  const { log, act } = await start()
  await act('pointermove', '/shelf/2', 10)
  await act('pointermove', '/shelf/1')
  expect(log).toEqual(AHEAD)
})

test.each(['/', '/vault', '/nowhere', 'download', 'off', 'foreign', '/broken'])(
  'the link %s fetches nothing, and is no error',
  async (id) => {
    const { log, errors, act, heading } = await start()
    await act('pointermove', id)
    expect([log, errors, heading()]).toEqual([[], [], 'Home'])
  },
)

test.each([{ onLine: false }, { onLine: true, connection: { saveData: true } }])(
  'with %j nothing is fetched',
  async (navigator) => {
    const { log, act } = await start()
    vi.stubGlobal('navigator', navigator)
    await act('pointermove', '/shelf/1')
    expect(log).toEqual([])
  },
)

test('a link that is followed much later reads again', async () => {
  const { log, act } = await start()
  await act('pointermove', '/shelf/1', 60_000)
  await act('click', '/shelf/1')
  expect(log.filter((line) => line === 'read book 1')).toHaveLength(2)
})

test('a visit with prefetches replays', async () => {
  const { act, program, reporter, reports } = await start()
  await act('pointermove', '/shelf/2')
  await act('pointermove', '/shelf/1')
  await act('click', '/shelf/1')
  vi.useRealTimers()
  await reporter.report()
  const last: any = replay(program, reports[0]).at(-1)
  expect(last.page).toEqual(
    expect.objectContaining({ current: expect.objectContaining({ url: '/shelf/1' }) }),
  )
  expect(last.page).not.toHaveProperty('ahead')
})

test('a read that fails ahead is not repeated, and the click reads afresh', async () => {
  const { log, server, act, heading } = await start()
  server.isDown = true
  await act('pointermove', '/shelf/1', 2000)
  expect(log).toEqual(AHEAD)
  server.isDown = false
  await act('click', '/shelf/1')
  expect(heading()).toBe('book 1')
})
