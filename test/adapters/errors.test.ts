// @vitest-environment jsdom
// Whatever a callback of the app throws reaches `onError` once, under each view layer.
import { compose, Effect, m, Sub } from 'ulmus'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import { testProgram } from 'ulmus/testing'
import { widget } from 'ulmus/zag'
import * as tabs from '@zag-js/tabs'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { useLayers } from '../support/layers'

const layers = useLayers()
let heard: string[]
let logged
const onError = (error, { phase }) => void heard.push(`${phase}: ${error.message}`)
const fail = (message = 'Rot'): never => {
  throw new Error(message)
}

beforeEach(() => {
  heard = []
  logged = vi.spyOn(console, 'error').mockImplementation(() => {})
})
afterEach(() => {
  expect(logged.mock.calls).toEqual([])
  vi.restoreAllMocks()
})

/** An app at `/`, whose other page is made of `row`. Its `tick` redraws everything. */
function siteOf(row, options = {}) {
  const router = createRouter({ routes: { home: '/', other: '/other' } })
  const blank = { view: () => 'Home' }
  const rows = { home: blank, other: row, notFound: blank }
  const page = createPages(router, rows, { crashed: () => 'Crashed', ...options }) as any
  const program = compose({
    init: () => [{ ticks: 0 }],
    parts: { page },
    provide: ({ ticks }) => ({ ticks }),
    update: (state, _: 'tick') => [{ ...state, ticks: state.ticks + 1 }],
    view: (_, __, { parts }) => parts.page,
  } as any) as any
  return { program: { ...program, onError }, go: (name) => () => router.push({ name }) }
}

const Counter = (view) => ({ init: () => [0, []], update: (_, count) => [count, []], view })
const count = (action) => ({ type: 'page', name: 'other', action })

describe.each(layers)('under %s', (_, { h, start, boundary, component }) => {
  describe.each(boundary ? [[{}], [{ boundary }]] : [[{}]])('with the options %o', (options) => {
    test("a page's crash is heard once while it lasts, and again after a recovery or a new visit", async () => {
      const page = Counter((count) => (count % 2 ? 'Well' : fail()))
      const { program, go } = siteOf(page, options)
      const app = start(program)
      await app.step(go('other'))
      await app.dispatch('tick')
      await app.dispatch(count(2))
      expect([app.text(), heard]).toEqual(['Crashed', ['view: Rot']])

      await app.dispatch(count(3))
      expect(app.text()).toBe('Well')
      await app.dispatch(count(4))
      expect(heard).toHaveLength(2)
      await app.step(go('home'))
      await app.step(go('other'))
      expect([app.text(), heard.length]).toEqual(['Crashed', 3])
    })

    test('another error of a crashed page is heard too', async () => {
      const { program, go } = siteOf(Counter(fail), options)
      const app = start(program)
      await app.step(go('other'))
      await app.dispatch(count(1))
      expect(heard).toEqual(['view: 0', 'view: 1'])
    })

    test('a crash view that throws is heard, and gives way to the default', async () => {
      const { program, go } = siteOf(
        { view: () => fail() },
        { ...options, crashed: () => fail('Worse') },
      )
      const app = start(program)
      await app.step(go('other'))
      await app.dispatch('tick')
      expect(app.text()).toContain('This page has failed')
      expect(heard).toEqual(['view: Rot', 'view: Worse'])
    })

    test("the view of a page's part is heard", async () => {
      const part = compose({ view: () => fail() })
      const page = compose({
        parts: { part },
        view: (_, __, { parts }) => h('p', null, parts.part),
      })
      const { program, go } = siteOf(page, options)
      await start(program).step(go('other'))
      expect(heard).toEqual(['view: Rot'])
    })
  })

  test.each([
    ['guard', { page: { view: () => '' }, guard: () => fail() }, 'update'],
    ['init', { init: () => fail(), view: () => '' }, 'update'],
    ['load', { load: async () => fail() }, 'effect'],
    ['title', { title: () => fail(), view: () => '' }, 'subscription'],
    ['head', { head: () => fail(), view: () => '' }, 'subscription'],
    ['status', { status: () => fail(), view: () => '' }, 'subscription'],
    ['unsaved', { unsaved: () => fail(), view: () => '' }, 'subscription'],
    ['subscriptions', { subscriptions: () => fail(), view: () => '' }, 'subscription'],
  ])("a page's %s is heard, and the next visit works", async (_, row, phase) => {
    const { program, go } = siteOf(row)
    const app = start(program)
    await app.step(go('other'))
    expect(heard).toEqual([`${phase}: Rot`])
    await app.step(go('home'))
    expect([app.text(), heard.length]).toEqual(['Home', 1])
  })

  test.each([
    ['component', { view: component(({ count }) => (count === 1 ? fail() : h('p', null, count))) }],
    ['composed view', { draw: ({ count }) => (count === 1 ? fail() : h('p', null, count)) }],
  ])("the root's %s is heard, and is tried again", async (_, drawing) => {
    const update = (_, count) => [{ count }, []]
    const app = start({ init: () => [{ count: 0 }, []], update, onError, ...drawing })
    await app.dispatch(1)
    expect(heard).toEqual(['view: Rot'])
    await app.dispatch(2)
    expect(app.text()).toBe('2')
  })

  test("the root's init is heard", () => {
    start({ init: () => fail(), update: fail, view: component(() => ''), onError })
    expect(heard).toEqual(['view: Rot'])
  })

  test("the rejection of a subscription's async start is heard", async () => {
    const subscriptions = () => Sub.from({ key: 'feed', start: (async () => fail()) as any })
    await start({ ...compose({ subscriptions, view: () => '' }), onError }).step()
    expect(heard).toEqual(['subscription: Rot'])
  })
})

describe.each(layers.slice(0, 2))('inside a boundary under %s', (_, { h, start, boundary }) => {
  test("a page's components are heard, each once", async () => {
    // React may give up before it reaches the second.
    const thrown = new Set<string>()
    const [Elm, Oak] = ['Elm', 'Oak'].map((tree) => () => (thrown.add(`view: ${tree}`), fail(tree)))
    const { program, go } = siteOf({ view: () => h('p', null, h(Elm), h(Oak)) }, { boundary })
    const app = start(program)
    await app.step(go('other'))
    await app.dispatch('tick')
    expect([app.text(), heard]).toEqual(['Crashed', [...thrown]])
  })

  test('a component of the crash view is heard', async () => {
    const [Bad, Worse] = ['Bad', 'Worse'].map((text) => () => fail(text))
    const { program, go } = siteOf({ view: () => h(Bad) }, { boundary, crashed: () => h(Worse) })
    await start(program).step(go('other'))
    expect([...new Set(heard)].sort()).toEqual(['view: Bad', 'view: Worse'])
  })
})

describe('under our renderer', () => {
  const { start, boundary } = layers[0][1]

  test.each([
    ['an event handler', () => m('button', { onclick: () => fail() }, 'Plant')],
    ['an async event handler', () => m('button', { onclick: async () => fail() }, 'Plant')],
    ['an async hook', () => m('button', { oncreate: async () => fail() }, 'Plant')],
    [
      "a widget's callback",
      () =>
        widget(tabs, { id: 'trees', onValueChange: () => fail() }, (api) =>
          m('button', { onclick: () => api.setValue('elm') }, 'Plant'),
        ),
    ],
  ])('%s is heard, and its page stays', async (_, view) => {
    const { program, go } = siteOf({ view }, { boundary })
    const app = start(program)
    await app.step(go('other'))
    await app.step(() => app.find('button').click())
    expect([app.text(), heard]).toEqual(['Plant', ['view: Rot']])
  })

  test('with no onError, a crash and a failed load are logged', async () => {
    for (const row of [{ view: () => fail() }, { load: async () => fail() }]) {
      const { program, go } = siteOf(row)
      const app = start({ ...program, onError: undefined })
      await app.step(go('other'))
      await app.step(go('home'))
      app.stop()
    }
    expect(logged.mock.calls.splice(0).map(String)).toEqual(['Error: Rot', 'Error: Rot'])
  })
})

test("in a test of the program, a page's crash is heard once", () => {
  const { program } = siteOf({ init: () => [0, Effect.none()], view: () => fail() })
  const app: any = testProgram({ ...program, browser: { url: '/other' } })
  expect(app.page.text).toBe('Crashed')
  app.send('tick')
  expect([app.page.text, heard]).toEqual(['Crashed', ['view: Rot']])
})
