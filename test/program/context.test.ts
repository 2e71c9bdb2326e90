import { child, Effect, runProgram, Sub } from 'ulmus'
import { describeEffect, testProgram } from 'ulmus/testing'
import { afterEach, expect, test, vi } from 'vitest'

afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
})

const Leaf: any = {
  init: (context) => [{ seen: context.user }, []],
  update(state, action, context) {
    if (action === 'look') return [{ seen: context.user }, []]
    if (action === 'later') return [state, Effect.delay(10, Effect.tell({ type: 'signedOut' }))]
    return [state, Effect.tell(action)]
  },
}
const leaf = child('leaf', Leaf)
const middleOf = (more = {}): any =>
  leaf.embed({
    init: () => [{ leaf: { seen: null }, heard: [] }, []],
    update: (state: any, action: any) =>
      action.type === 'leaf'
        ? [action.action.closes ? { ...state, leaf: null } : state, []]
        : [{ ...state, heard: [...state.heard, action] }, []],
    ...more,
  } as any)

function start(middleOptions = {}, rootOptions = {}) {
  const Middle = middleOf(middleOptions)
  const middle = child('middle', Middle)
  const store = runProgram<any, any>(
    middle.embed({
      init: () => [{ user: 'elm', middle: Middle.init()[0], heard: [] }, []],
      update: (state: any, action: any) =>
        action.type === 'middle'
          ? [state, []]
          : [{ ...state, user: action.user ?? state.user, heard: [...state.heard, action] }, []],
      provide: ({ user }) => ({ user }),
      hears: ['signedOut'],
      ...rootOptions,
    } as any) as any,
  )
  return { ...store, toLeaf: leaf.dispatch(middle.dispatch(store.dispatch)) }
}

test('a grandchild reads what the root provides now, and no state holds a copy', () => {
  const { dispatch, getState, toLeaf } = start()
  dispatch({ type: 'renamed', user: 'oak' })
  expect(JSON.stringify(getState().middle)).not.toContain('oak')
  toLeaf('look')
  expect(getState().middle.leaf.seen).toBe('oak')
})

test('a level between can provide something else, from its own context', () => {
  const { getState, toLeaf } = start({ provide: (_, { user }) => ({ user: `${user}!` }) })
  toLeaf('look')
  expect(getState().middle.leaf.seen).toBe('elm!')
})

test('a message passes the levels that do not hear it, and stops at the nearest that does', () => {
  const { getState, toLeaf } = start({ hears: ['picked'] }, { hears: ['picked', 'signedOut'] })
  toLeaf({ type: 'signedOut' })
  toLeaf({ type: 'picked', id: 7 })
  expect(getState().heard).toEqual([{ type: 'signedOut' }])
  expect(getState().middle.heard).toEqual([{ type: 'picked', id: 7 }])
})

test('a message sent in the step that removes its child arrives, and a later one does not', () => {
  vi.useFakeTimers()
  const { getState, toLeaf } = start()
  toLeaf('later')
  toLeaf({ type: 'signedOut', closes: true })
  vi.advanceTimersByTime(10)
  expect(getState().middle.leaf).toBe(null)
  expect(getState().heard).toEqual([{ type: 'signedOut', closes: true }])
})

test('a message that nobody hears is an error that names it', () => {
  expect(() => start().toLeaf({ type: 'lost' })).toThrow('No ancestor hears the message "lost"')
})

test('a message passes through map, and is described', () => {
  const effect = Effect.map(() => 'mapped', Effect.tell({ type: 'signedOut' }))
  expect(describeEffect(effect)).toEqual([{ tell: { type: 'signedOut' } }])
})

test('a child tested alone takes a context, and shows its messages', () => {
  const subscriptions = (_, { user }) => Sub.watch(user, () => 'look')
  const context = { user: 'elm' }
  const app = testProgram<any, any, any, any, any>({ ...Leaf, subscriptions, context }, context)
  app.send({ type: 'signedOut' })
  expect(app.messages).toEqual([{ type: 'signedOut' }])
  app.provide({ user: 'oak' })
  expect(app.state.seen).toBe('oak')
})

test('Sub.watch dispatches at once, and again only for a different value', () => {
  const seen: unknown[] = []
  const { dispatch } = runProgram<any, any>({
    init: () => [{ of: [1] }, []],
    update: (state, action) => (action.saw ? (seen.push(action.saw), [state, []]) : [action, []]),
    subscriptions: (state) => Sub.watch(state.of, (saw) => ({ saw })),
  })
  dispatch({ of: [1] })
  dispatch({ of: [2] })
  expect(seen).toEqual([[1], [2]])
})

test('a forgotten embed is explained once', () => {
  const error = vi.spyOn(console, 'error').mockImplementation(() => {})
  const forgotten = child('forgotten', Leaf)
  const { dispatch } = runProgram<any, any>({
    init: () => [{}, []],
    update: (state) => [state, []],
  })
  forgotten.dispatch(dispatch)('look')
  forgotten.dispatch(dispatch)('look')
  start().toLeaf('look')
  expect(error.mock.calls).toEqual([[expect.stringContaining('forgotten.embed({ init, update })')]])
})

test('an async func is explained', () => {
  const error = vi.spyOn(console, 'error').mockImplementation(() => {})
  const load = async () => 1
  runProgram({ init: () => [0, Effect.from({ func: load })], update: (state) => [state, []] })
  expect(error.mock.calls).toEqual([
    [expect.stringMatching(/load returned a promise.*promise, then/)],
  ])
})

test('a list asks only a changed member for its subscriptions, until the context changes', () => {
  const [asked, started]: unknown[][] = [[], []]
  const start = (_, input) => void started.push(input)
  const Row: any = {
    update: (row) => [{ ...row, count: row.count + 1 }, []],
    subscriptions: ({ id, count }, { user }) => (
      asked.push(id),
      Sub.from({ key: 'row', input: `${id} ${count} ${user}`, start })
    ),
  }
  const rows = child('rows', Row, (row: any) => row.id as number)
  const { dispatch } = runProgram<any, any>(
    rows.embed({
      init: () => [{ user: 'elm', rows: [1, 2, 3].map((id) => ({ id, count: 0 })) }, []],
      update: (state: any, { user = state.user }: any) => [{ ...state, user }, []],
      provide: ({ user }) => ({ user }),
    } as any) as any,
  )
  asked.length = started.length = 0
  rows.dispatch(dispatch, 2)('count')
  expect([asked, started]).toEqual([[2], ['2 1 elm']])
  dispatch({ user: 'oak' })
  expect(started.slice(1)).toEqual(['1 0 oak', '2 1 oak', '3 0 oak'])
})

test('an update that is wrapped between two embeds is still called', () => {
  const [a, b] = [child('a', Leaf), child('b', Leaf)]
  const inner: any = a.embed({
    init: () => [{ a: {}, b: {} }, []],
    update: (state) => [state, []],
  } as any)
  const update = vi.fn(inner.update)
  const outer: any = b.embed({ ...inner, update })
  const [state] = outer.update(outer.init()[0], { type: 'a', action: 'look' }, { user: 'elm' })
  expect([state.a, update.mock.calls.length]).toEqual([{ seen: 'elm' }, 1])
})
