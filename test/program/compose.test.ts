import { child, compose, Effect, m, runProgram, Sub } from 'ulmus'
import { readStorage } from 'ulmus/browser'
import { createData, resource, write } from 'ulmus/data'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import { respond } from 'ulmus/server'
import { replay, testProgram } from 'ulmus/testing'
import { describe, expect, test, vi } from 'vitest'

const anyCompose: any = compose
const get = (_input: any): Promise<any> => new Promise(() => {})
const item = resource('item', get)
const assign = (state, fields) => [{ ...state, ...fields }]

const Timer = anyCompose({
  init: (id) => [{ id, ticks: 0 }, Effect.from({ promise: get, input: id })],
  update: (state, action) =>
    action === 'close'
      ? [state, Effect.tell({ type: 'closed', id: state.id })]
      : [{ ...state, ticks: state.ticks + 1 }],
  subscriptions: () => Sub.every(1000, () => 'tick'),
  view: ({ id, ticks }, dispatch) =>
    m('button', { ariaLabel: `Close ${id}`, onclick: () => dispatch('close') }, `${id}:${ticks} `),
})
const inputs = (app) => app.pending.map(({ input }) => input)

describe('rows of parts', () => {
  const start = (): any =>
    testProgram({
      ...anyCompose({
        init: () => [{ editing: null, ids: [1, 2] }],
        parts: {
          editor: { program: Timer, input: ({ editing }) => editing },
          rows: { program: Timer, inputs: ({ ids }) => ids },
        },
        hears: ['closed'],
        update: (state, action) =>
          action.type === 'closed'
            ? [{ ...state, ids: state.ids.filter((id) => id !== action.id) }]
            : assign(state, action),
        view: (_, __, { parts }) => [parts.editor, parts.rows],
      }),
      browser: {},
    })

  test('an optional part starts, restarts and ends with its input', () => {
    const app = start()
    expect(app.state.editor).toBe(null)
    app.send({ editing: 0 })
    app.advance(1000)
    app.send({ editing: 0 })
    expect([app.state.editor, inputs(app)]).toEqual([{ id: 0, ticks: 1 }, [1, 2, 0]])
    app.send({ editing: 7 })
    expect([app.state.editor, inputs(app)]).toEqual([{ id: 7, ticks: 0 }, [1, 2, 7]])
    app.send({ editing: false })
    expect([app.state.editor, inputs(app), app.subscriptions.length]).toEqual([null, [1, 2], 2])
  })

  test('the members of a list keep their state when it is reordered, and leave by a message', async () => {
    const app = start()
    app.advance(1000)
    app.send({ ids: [3, 2, 1] })
    expect(app.page.text).toBe('3:0 2:1 1:1')
    await app.click('button', 'Close 2')
    app.advance(1000)
    expect([app.page.text, inputs(app)]).toEqual(['3:1 1:2', [1, 3]])
  })

  test('a member with no init follows its input, and two with one id are refused', () => {
    const Row = anyCompose({ update: assign })
    const app: any = testProgram(
      anyCompose({
        init: () => [{ all: [{ id: 1, name: 'elm' }] }],
        parts: { rows: { program: Row, inputs: ({ all }) => all } },
        update: assign,
      }),
    )
    app.send({ type: 'rows', id: 1, action: { isOpen: true } })
    app.send({ all: [{ id: 1, name: 'oak' }] })
    expect(app.state.rows).toEqual([{ id: 1, state: { id: 1, name: 'oak', isOpen: true } }])
    expect(() => app.send({ all: [{ id: 1 }, { id: 1 }] })).toThrow('two have the id 1')
  })
})

test('each level adds to the context, and a part starts with what an earlier one provides', () => {
  const Leaf = anyCompose({ init: (_, { context }) => [{ seen: { ...context } }] })
  const Middle = anyCompose({ parts: { leaf: Leaf }, provide: () => ({ depth: 1 }) })
  const Session = anyCompose({ init: () => [{ user: 'elm' }] })
  const { initialState } = runProgram<any, any>(
    anyCompose({
      parts: { session: Session, middle: Middle },
      provide: ({ session }) => ({ user: session.user }),
    }),
  )
  expect(initialState.middle.leaf.seen).toEqual({ user: 'elm', depth: 1 })
})

test('what reads names is loaded, and one read may depend on another', () => {
  const Team = anyCompose({
    reads(_, { read }) {
      const { value } = read(item.of('user'))
      return { team: value && item.of(value) }
    },
    view: (_, __, { reads }) => reads.team?.value ?? 'none',
  })
  const program = anyCompose({
    parts: { data: createData([item]), team: Team },
    view: (_, __, { parts }) => parts.team,
  })
  const app: any = testProgram({ ...program, browser: {} })
  app.resolve(get, 'oaks')
  expect([app.page.text, inputs(app)]).toEqual(['none', ['oaks']])
  app.resolve(get, 'The oaks')
  expect(app.page.text).toBe('The oaks')
  expect(replay(program, app.history()).at(-1)).toEqual(app.state)
})

test('a part is tested alone with a cache in its context', () => {
  const data: any = createData([item])
  const Name = anyCompose({
    reads: () => ({ name: item.of(1) }),
    view: (_, __, { reads }) => reads.name.value,
  })
  const context = data.part.provide(data.init(item.set(1, 'elm')))
  expect(testProgram<any, any, any, any>({ ...Name, context, browser: {} }).page.text).toBe('elm')
  expect(() => Name.draw({}, () => {})).toThrow('There is no cache to read')
})

test('clashes and wrong results are explained in JavaScript too', () => {
  const parts = { timer: Timer }
  expect(() => anyCompose({ parts, init: () => [{ timer: 1 }] }).init()).toThrow(
    'The field "timer" of init clashes',
  )
  expect(() => anyCompose({ parts, hears: ['timer'] })).toThrow('both have the type "timer"')
  expect(() => anyCompose({ parts: { timer: {} } })).toThrow('The part "timer" has no init')
  const app: any = testProgram(anyCompose({ parts, update: (state, next) => next(state) }))
  expect(() => app.send({ type: 'timer' })).toThrow('clashes with the actions of the part')
  expect(() => app.send((state) => state)).toThrow('must return [state] or [state, effect]')
  expect(() => app.send(() => [{}])).toThrow('update has left out the part "timer"')
})

describe('wrappers', () => {
  const spreading = (program) => ({ ...program, update: (...args) => program.update(...args) })
  const rebuilding = ({ init, update, subscriptions, needs, provide }) => ({
    init,
    subscriptions,
    needs,
    provide,
    update: (state, action) => [...update(state, action)],
  })

  function build() {
    const router = createRouter({ routes: { home: '/', mine: '/mine' } })
    const Mine = {
      init: (_, { data }) => [{ first: item.read(data, 'me').value }, []],
      needs: () => item.of('page'),
      view: () => '',
    }
    const guard = (_, { user }) => (user === 'oak' ? 'enter' : 'wait')
    const rows = { home: { view: () => '' }, mine: { page: Mine, guard }, notFound: Mine }
    const pages: any = (createPages as any)(router, rows)
    const data: any = createData([item], { userOf: ({ user }: any) => user })
    const root = {
      init: () => [{ user: 'elm', page: pages.init(), data: data.init() }, []],
      update: (state, { user = state.user }) => [{ ...state, user }, []],
      needs: () => item.of('me'),
      provide: ({ user, data }) => ({ user, data }),
    }
    const composed = anyCompose({
      parts: { page: pages, data },
      init: () => [{ user: 'elm' }],
      reads: () => ({ me: item.of('me') }),
      update: assign,
      provide: root.provide,
    })
    return { pages, data, root, composed }
  }

  test.each([
    ['between two embeds', ({ data, pages, root }) => data.embed(spreading(pages.embed(root)))],
    ['in the other order', ({ data, pages, root }) => pages.embed(spreading(data.embed(root)))],
    ['that copies members', ({ data, pages, root }) => data.embed(rebuilding(pages.embed(root)))],
    ['around compose', ({ composed }) => rebuilding(composed)],
  ])("with one %s, the next user's page starts without the last user's data", (_, wrap) => {
    const app: any = testProgram({ ...wrap(build()), browser: { url: '/mine' } })
    app.resolve(get, "elm's")
    app.send({ user: 'oak' })
    expect([app.state.page.current.state.first, inputs(app)]).toEqual([undefined, ['me', 'page']])
  })

  test("under embed, the app's own action with the type of the pages' is explained", () => {
    const { pages, root } = build()
    const app: any = testProgram({ ...pages.embed(root), browser: {} })
    expect(() => app.send({ type: 'page' })).toThrow('The action "page" clashes')
  })
})

test('a server makes the request that an init batches with a storage read, under data too', async () => {
  const data: any = createData([])
  const program = data.embed({
    init: () => [
      { text: 'loading', data: data.init() },
      Effect.batch(
        Effect.from({ func: readStorage, input: { key: 'a' } }),
        Effect.from({ promise: async () => 'loaded', then: (text) => ({ text }) }),
      ),
    ],
    update: (state, { text }) => [{ ...state, text }, []],
    view: ({ text }) => text,
  })
  const reply = await respond(new Request('http://localhost/'), program, {
    document: ({ body }) => body,
  })
  expect(await reply.text()).toBe('loaded')
})

describe('an action touches only what it concerns', () => {
  const ids = Array.from({ length: 100 }, (_, id) => id)

  test('replies that no needs has read call no needs, and requests start in the order needed', () => {
    const data: any = createData([item])
    const needs = vi.fn(() => ids.map(item.of))
    const app: any = testProgram(
      data.embed({
        init: () => [{ data: data.init() }, []],
        update: (state) => [state, []],
        needs,
      }),
    )
    expect(inputs(app)).toEqual(ids)
    needs.mockClear()
    for (const id of ids) app.resolve(get, id)
    expect([needs.mock.calls.length, item.read(app.state.data, 99).value]).toEqual([0, 99])
  })

  test("a keystroke in one child asks no other for its needs, whatever the context's cache", () => {
    const data: any = createData([item])
    const needs = vi.fn(({ id }) => item.of(id))
    const rows = child(
      'rows',
      { update: (row) => [{ ...row }, []], needs } as any,
      (row: any) => row.id,
    )
    const app: any = testProgram(
      data.embed(
        rows.embed({
          init: () => [{ rows: ids.map((id) => ({ id })), data: data.init() }, []],
          update: (state) => [state, []],
          provide: ({ data }) => ({ data }),
        } as any),
      ),
    )
    app.resolve(get, 0)
    needs.mockClear()
    app.send({ type: 'rows', id: 7, action: 'typed' })
    expect(needs.mock.calls.map(([{ id }]) => id)).toEqual([7])
  })

  test('a needs that remembers its result by the cache still follows a reply', () => {
    const data: any = createData([item])
    const known = new WeakMap()
    const teamIn = (cache) =>
      known.has(cache)
        ? known.get(cache)
        : known.set(cache, item.read(cache, 'me').value).get(cache)
    const app: any = testProgram(
      data.embed({
        init: () => [{ data: data.init() }, []],
        update: (state) => (teamIn(state.data), [state, []]),
        needs: ({ data }) => [item.of('me'), teamIn(data) && item.of(teamIn(data))],
      }),
    )
    app.resolve(get, 'oaks')
    expect(inputs(app)).toEqual(['oaks'])
  })

  test('each of many pending writes on one entry is applied twice: to show it, and to confirm it', () => {
    const change = vi.fn((count) => count + 1)
    const add = write('add', get, { optimistic: () => item.change('count', change) })
    const data: any = createData([item, add])
    const app: any = testProgram(
      anyCompose({
        parts: { data },
        reads: () => ({ count: item.of('count') }),
        update: (state, id) => [state, add.send(id)],
      }),
    )
    app.resolve(get, 0)
    for (const id of ids) app.send(id)
    for (const _ of ids) app.resolve(get, null)
    expect([item.read(app.state.data, 'count').value, change.mock.calls.length]).toEqual([100, 200])
  })
})
