import { Effect } from 'ulmus'
import { resource, write } from 'ulmus/data'
import { explore } from 'ulmus/explore'
import { testProgram } from 'ulmus/testing'
import { afterEach, expect, test, vi } from 'vitest'
import { cacheApp } from '../support/cache-app'

afterEach(() => vi.restoreAllMocks())

const never = (): Promise<any> => new Promise(() => {})
const getList = (_list: string) => never()
const postWord = (_input: { list: string; word: string }) => never()

const words = resource('words', getList)
const withWord = (old, word) => (old.includes(word) ? old : [...old, word])
const adding = (options = {}) =>
  write('add', postWord, {
    optimistic: ({ list, word }) => words.change(list, (old) => withWord(old, word)),
    ...options,
  })
const onFailure = (failure) => ({ failure })

function start(options = {}, dataOptions: object = { onFailure }) {
  const add = adding(options)
  const app: any = testProgram(cacheApp([words, add], dataOptions))
  app.send({ needs: [words.of('a'), words.of('b')] })
  app.resolve(getList, [])
  app.resolve(getList, [])
  const send = (word, list = 'a', handlers?) =>
    app.send({ run: add.send({ list, word }, handlers) })
  const sent = () =>
    app.pending.filter(({ run }) => run === postWord).map(({ input }) => input.word)
  return { app, add, send, sent, shown: (list = 'a') => words.read(app.state.data, list).value }
}

test('pending writes lie over the data in order, and a failed one takes away only itself', () => {
  const { app, add, send, shown } = start()
  for (const word of ['x', 'y', 'z']) send(word)
  expect(shown()).toEqual(['x', 'y', 'z'])
  app.resolve(postWord, null)
  app.reject(postWord, 'full')
  expect([shown(), add.pending(app.state.data)]).toEqual([['x', 'z'], [{ list: 'a', word: 'z' }]])
})

test('writes to one subject are sent in order, and those to another at once', () => {
  const { app, send, sent } = start({ subject: ({ list }) => list })
  send('x')
  send('y')
  send('z', 'b')
  expect(sent()).toEqual(['x', 'z'])
  app.resolve(postWord, null)
  expect(sent()).toEqual(['z', 'y'])
})

test('a reply during a write gets the write laid over it, and is read again afterwards', () => {
  const { app, send, shown } = start()
  send('x')
  app.send({ run: words.refresh('a') })
  app.resolve(getList, ['other'])
  expect(shown()).toEqual(['other', 'x'])
  app.resolve(postWord, null)
  expect([shown(), app.pending]).toEqual([['other', 'x'], [{ run: getList, input: 'a' }]])
})

test('the reply can say what is confirmed, and what it invalidates is read when needed', () => {
  const { app, send, shown } = start({
    confirmed: (saved, { list }) => words.set(list, saved),
    invalidates: () => words.of('b'),
  })
  send('x')
  app.resolve(postWord, ['X'])
  expect([shown(), app.pending]).toEqual([['X'], [{ run: getList, input: 'b' }]])
})

test('the page hears of the outcome while it is there, and the root of every failure', () => {
  const { app, send, sent } = start()
  const progress = { direction: 'upload', loaded: 1, total: 2 }
  const handlers = { then: (id) => ({ id }), error: (error) => ({ error }), progress: (one) => one }
  send('x', 'a', handlers)
  send('y', 'a', handlers)
  app.progress(postWord, progress)
  app.resolve(postWord, 7)
  app.reject(postWord, 'full')
  expect(app.state.page).toEqual([progress, { id: 7 }, { error: 'full' }])
  send('z', 'a', handlers)
  app.send({ leave: true })
  expect(sent()).toEqual(['z'])
  app.reject(postWord, 'late')
  expect(app.state.page).toEqual([])
  expect(app.state.failures).toMatchObject([
    { kind: 'write', name: 'add', error: 'full', handled: true },
    { input: { word: 'z' }, error: 'late', handled: false },
  ])
})

test('without onFailure, a failure that no page takes is an error of the program', () => {
  const { app, send } = start({}, {})
  send('x')
  expect(() => app.reject(postWord, new Error('full'))).toThrow('full')
})

test("a change of user sends none of the last one's writes, and tells of each", () => {
  const { app, send, sent } = start()
  send('x')
  send('y')
  app.send({ user: 'oak' })
  expect([sent(), app.state.failures.map(({ input }) => input.word)]).toEqual([[], ['x', 'y']])
})

test('a write in a restored state is not sent again', () => {
  const { app, add, send } = start()
  send('x')
  const again: any = testProgram({
    ...cacheApp([words, add], { onFailure }),
    init: (): any => [app.state, []],
  })
  expect(again.pending).toEqual([{ run: getList, input: 'a' }])
  expect(again.state.failures[0].error.message).toContain('restarted')
})

test('in a page that is tested alone, a write is a plain call', () => {
  const add = adding()
  const app: any = testProgram({
    init: (): any => [
      null,
      Effect.batch(words.refresh('a'), add.send({ list: 'a', word: 'x' }, { then: (id) => id })),
    ],
    update: (_, id): any => [id, []],
  })
  app.resolve(postWord, 7)
  expect([app.state, app.pending]).toEqual([7, []])
})

// Each user has a list of their own, and every word says whose it is.
function explored(options = {}, dataOptions = {}) {
  vi.spyOn(console, 'log').mockImplementation(() => {})
  const add = adding(options)
  const base = cacheApp([words, add], { onFailure, ...dataOptions })
  const wants = { a: words.of('a'), none: [] }
  const program = {
    ...base,
    init: () => [{ ...base.init()[0], count: 0, confirmed: [] }, []],
    update(state, action) {
      const { user, count } = state
      if (action === 'add') {
        const word = `${user} ${count}`
        const run = add.send({ list: 'a', word }, { then: () => ({ word }) })
        return base.update({ ...state, count: count + 1 }, { run })
      }
      if (action === 'refresh') return base.update(state, { run: words.refresh('a') })
      if (action === 'switch') return base.update({ ...state, confirmed: [] }, { user: `${user}+` })
      if (action in wants) return base.update(state, { needs: [wants[action]] })
      const word = action.action?.word
      return base.update(
        word?.startsWith(`${user} `) ? { ...state, confirmed: [...state.confirmed, word] } : state,
        action,
      )
    },
    browser: {},
    server: {
      init: () => ({}),
      calls: [
        [getList, (lists, _, { user }) => [lists, lists[user] ?? []]],
        [
          postWord,
          (lists, { word }, { user }) => [
            { ...lists, [user]: [...(lists[user] ?? []), word] },
            null,
          ],
        ],
      ],
    },
  }
  const readingIn = (state) => words.read(state.data, 'a')
  return explore(program as any, {
    actions: ['add', 'add', 'refresh', 'switch', 'a', 'a', 'none'],
    invariant(state: any) {
      const { value } = readingIn(state)
      if (!value) return
      const isOwn = value.every((word) => word.startsWith(`${state.user} `))
      return isOwn && state.confirmed.every((word) => value.includes(word))
    },
    eventually(state: any, { server }: any) {
      const { value, error } = readingIn(state)
      return !state.wants().flat().length || !!error || `${value}` === `${server[state.user] ?? []}`
    },
    without: ['reload'],
    seed: Number(process.env.SEED ?? 1),
    stories: 3 * Number(process.env.RUNS ?? 100),
    steps: 30,
  }) as unknown as Promise<any>
}

test(
  "in any order: all quiet, the cache is the server's; nothing confirmed is undone; no user sees another's",
  { tags: 'long' },
  async () => {
    expect((await explored()).unreached.functions).toEqual([])
  },
)

test(
  'that search can fail: it finds a cache that is not told whose it is, and writes out of order',
  { tags: 'long' },
  async () => {
    await expect(explored({}, { userOf: () => null })).rejects.toThrow("app.send('switch')")
    await expect(explored({ subject: ({ word }) => word })).rejects.toThrow(
      'eventually check failed',
    )
  },
)
