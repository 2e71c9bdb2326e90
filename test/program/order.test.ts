import fc from 'fast-check'
import { child, compose, Effect, runProgram } from 'ulmus'
import { createData, resource } from 'ulmus/data'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import { testProgram } from 'ulmus/testing'
import { describe, expect, onTestFinished, test, vi } from 'vitest'

const anyCompose: any = compose
const Echo = { init: (input) => [{ input }, []], update: (state) => [state, []] }
const bothOrders = (parts: object) => [parts, Object.fromEntries(Object.entries(parts).reverse())]

function pagesWith(rows = {}) {
  const router = createRouter({ routes: { home: '/', mine: '/mine' } })
  const Page = { view: () => '' }
  return (createPages as any)(router, { home: Page, mine: Page, notFound: Page, ...rows })
}

test('a part whose input is the current route follows it in the same step, and starts once', async () => {
  const init = vi.fn(Echo.init)
  const pageInit = vi.fn(() => [{}, []])
  const side = { program: { ...Echo, init }, input: ({ page }) => page.current?.name }
  const page = pagesWith({ mine: { init: pageInit, view: () => '' } })
  for (const parts of bothOrders({ side, page })) {
    vi.clearAllMocks()
    const app: any = testProgram({ ...anyCompose({ parts }), browser: { url: '/' } })
    expect(app.state.side).toEqual({ input: 'home' })
    await app.visit('/mine')
    expect(app.state.side).toEqual({ input: 'mine' })
    expect(init.mock.calls.map(([input]) => input)).toEqual(['home', 'mine'])
    expect(pageInit).toHaveBeenCalledTimes(1)
  }
})

test('a guard goes by a context that another part changes in the same step', async () => {
  const guard = (_, { user }) => (user ? 'enter' : { name: 'home' })
  const page = pagesWith({ mine: { page: { view: () => '' }, guard } })
  const session = { program: Echo, input: ({ name }) => name }
  for (const parts of bothOrders({ page, session })) {
    const program = anyCompose({
      init: () => [{ name: 'elm' }],
      parts,
      provide: ({ session }) => ({ user: session?.input }),
      update: (state, name) => [{ ...state, name }],
    })
    const app: any = testProgram({ ...program, browser: { url: '/mine' } })
    expect(app.url).toBe('/mine')
    await app.send(null)
    expect(app.url).toBe('/')
  }
})

test('parts that take their inputs from each other have the same states and effects in any order', () => {
  const names = ['a', 'b', 'c', 'd']
  const sources = fc.tuple(...names.map((_, at) => fc.subarray(['n', ...names.slice(0, at)])))
  const order = fc.shuffledSubarray(names, { minLength: names.length })
  fc.assert(
    fc.property(sources, order, fc.array(fc.nat(3)), (sources, order, actions) => {
      const play = (order: string[]) => {
        const started: string[] = []
        const rowOf = (name) => ({
          program: {
            ...Echo,
            init: (input) => [{ input }, Effect.from({ func: () => started.push(name + input) })],
          },
          input: (state) =>
            sources[names.indexOf(name)].map((from) => state[from].input ?? state[from]).join(''),
        })
        const store: any = runProgram(
          anyCompose({
            init: () => [{ n: 0 }],
            parts: Object.fromEntries(order.map((name) => [name, rowOf(name)])),
            update: (state, n) => [{ ...state, n }],
          }),
        )
        const states = actions.map((action) => (store.dispatch(action), store.getState()))
        return [store.initialState, states, started.sort()]
      }
      expect(play(order)).toEqual(play(names))
    }),
  )
})

test('two parts that keep restarting each other are refused', () => {
  const after = (other) => (state) => state.isOn && (state[other]?.input ?? 0) + 1
  const { init, update } = anyCompose({
    init: () => [{ isOn: false }],
    parts: { a: { program: Echo, input: after('b') }, b: { program: Echo, input: after('a') } },
    update: (state) => [{ ...state, isOn: true }],
  })
  expect(() => update(init()[0], 'on')).toThrow('The part "a" and another keep changing each other')
})

describe('at the start', () => {
  const Greeting = { ...Echo, init: (_, { user }) => [{ user }, []] }

  test('provide sees every part that it reads, and throws nothing', () => {
    for (const parts of bothOrders({
      greeting: Greeting,
      session: { ...Echo, input: () => 'elm' },
    })) {
      const provide = vi.fn(({ session }) => ({ user: session.input }))
      expect(anyCompose({ parts, provide }).init()[0].greeting).toEqual({ user: 'elm' })
      expect(provide.mock.results.filter(({ type }) => type === 'throw')).toEqual([])
    }
  })

  test("a mistake in provide is thrown, and not hidden behind a part's error", () => {
    const provide = vi.fn(() => JSON.parse('{'))
    expect(anyCompose({ parts: { greeting: Greeting }, provide }).init).toThrow(SyntaxError)
    expect(provide).toHaveBeenCalledTimes(1)
  })

  test('a part that provide reads still gets the context that can be had without it', () => {
    const parts = { greeting: Greeting }
    const tolerant = ({ greeting }) => ({ user: 'oak', greeting })
    const strict = ({ greeting }) => ({ name: greeting.user })
    const start = (provide) => anyCompose({ parts, provide }).init({}, { user: 'elm' })[0].greeting
    expect([start(tolerant), start(strict)]).toEqual([{ user: 'oak' }, { user: 'elm' }])
  })

  test('a part that misses a field, because provide needs that part first, is explained', () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
    onTestFinished(() => logged.mockRestore())
    const provide = ({ greeting }) => ({ user: greeting.user })
    anyCompose({ parts: { greeting: Greeting }, provide }).init()
    expect(logged.mock.calls).toEqual([
      [expect.stringContaining('The part "greeting" starts without user'), expect.any(TypeError)],
    ])
  })
})

test('a function that throws is called once for an action', () => {
  const errors: unknown[] = []
  const fail = (name) =>
    vi.fn((count, _?): any => {
      if (count) throw new Error(name)
      return name === 'follow' ? [count, []] : []
    })
  const [follow, subscriptions] = [fail('follow'), fail('subscriptions')]
  const part = {
    types: ['count'],
    init: () => [0, []],
    update: () => [1, []],
    follow,
    subscriptions,
  }
  const onError = ({ message }) => errors.push(message)
  const store: any = runProgram({ ...anyCompose({ parts: { count: { part } } }), onError })
  vi.clearAllMocks()
  store.dispatch({ type: 'count', action: null })
  expect([follow.mock.calls.length, subscriptions.mock.calls.length]).toEqual([1, 1])
  expect([store.getState(), errors.sort()]).toEqual([{ count: 1 }, ['follow', 'subscriptions']])
})

test("an update that calls another program's with its own state and action leaves that one whole", () => {
  const inner = anyCompose({
    parts: { echo: { program: Echo, input: ({ n }) => n } },
    update: (state, n) => [{ ...state, n }],
  })
  const seen: unknown[] = []
  const outer = anyCompose({
    parts: { other: Echo },
    update: (state, n) => (seen.push(inner.update(state, n)[0].echo), [state]),
  })
  outer.update({ n: 0, echo: { input: 0 }, other: {} }, 7)
  expect(seen).toEqual([{ input: 7 }])
})

test('the data of a composed program serves a child that is embedded around it, through a wrapper', () => {
  const get = async (name: string) => name
  const item = resource('item', get)
  const composed = anyCompose({
    init: () => [{ card: { name: 'elm' } }],
    parts: { data: createData([item]) },
  })
  const Card = { update: (_, name) => [{ name }, []], needs: ({ name }) => item.of(name) }
  const wrapped = { ...composed, update: (state, action) => [...composed.update(state, action)] }
  const app: any = testProgram((child as any)('card', Card).embed(wrapped))
  app.send({ type: 'card', action: 'oak' })
  expect(app.pending.map(({ input }) => input)).toEqual(['oak'])
})

test('an embed passes on the very state, so an undo inside it can bring an old one back', () => {
  const item = resource('item', async (n: number) => n)
  const data: any = createData([item])
  const seen: unknown[] = []
  const app: any = testProgram(
    data.embed({
      init: () => [{ n: 1, data: data.init() }, []],
      update(state, action) {
        if (action === 'next') seen.push(state)
        return [
          action === 'undo'
            ? state.past
            : action === 'next'
              ? { ...state, n: 2, past: state }
              : state,
          [],
        ]
      },
      needs: ({ n }) => item.of(n),
    }),
  )
  const before = app.state
  for (const action of ['next', 'undo', 'next']) app.send(action)
  expect(seen[0]).toBe(before)
  expect(app.pending.map(({ input }) => input)).toEqual([2])
})
