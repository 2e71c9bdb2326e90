import fc from 'fast-check'
import { compose, Effect, runProgram, Sub } from 'ulmus'
import { createData, resource } from 'ulmus/data'
import { hot, insertDebugger, insertPanel } from 'ulmus/devtools'
import { during } from 'ulmus/part'
import { replay } from 'ulmus/testing'
import { describe, expect, test, vi } from 'vitest'
import { move, presentState, recompute, show, sweep } from '../../src/history/history'
import { readHistory, writeHistory } from '../../src/history/history-file'
import { importHistory } from '../../devtools/import-history'
import { type Recorder, runRecorded } from '../../devtools/recorder'
import { bundle } from '../support/browser'

const spelling = {
  init: (): any => ['', Effect.none()],
  update: (word, letter): any => [word + letter, Effect.none()],
}

function record(config = {}, limit = 100) {
  let recorder!: Recorder
  const store = runRecorded<any, any>(runProgram, { ...spelling, ...config }, limit, (given) => {
    recorder = given
    return () => {}
  })
  return { ...store, ...recorder }
}

test.each([insertDebugger(), insertPanel(), hot(undefined)])(
  'with no page, the program runs untouched (%#)',
  (transform) => {
    const store = runProgram(spelling)
    const run = vi.fn(() => store)
    expect(transform(run)(spelling)).toBe(store)
    expect(run.mock.calls).toEqual([[spelling]])
  },
)

test('a bad maxAge is refused', () => {
  expect(() => insertDebugger({ maxAge: 1 })).toThrow('maxAge must be a whole number from 2')
  expect(() => insertPanel({ maxAge: NaN })).toThrow('maxAge must be')
})

test('view, listeners and getState show the past, even after maxAge has dropped it', () => {
  const [view, listener] = [vi.fn(), vi.fn()]
  const { dispatch, subscribe, getState, edit, history } = record({ view }, 2)
  for (const letter of 'ab') dispatch(letter)
  subscribe(listener)
  edit(() => show(history, 1))
  for (const letter of 'cde') dispatch(letter)
  expect([getState(), view.mock.lastCall![0], history.steps.length]).toEqual(['a', 'a', 2])
  edit(() => show(history, 2))
  expect(listener.mock.calls).toEqual([['a'], ['abcde']])
})

test('errors reach onError once, and leave no step', () => {
  const onError = vi.fn()
  const update = (word, letter) => (letter === 'x' ? undefined : spelling.update(word, letter))
  const { dispatch, subscribe, history } = record({ update, onError })
  const second = vi.fn()
  subscribe(() => {
    throw new Error('listener')
  })
  subscribe(second)
  dispatch('x')
  dispatch('a')
  expect(onError.mock.calls.map(([, { phase }]) => phase)).toEqual(['update', 'view'])
  expect(second).toHaveBeenCalledWith('a')
  expect(history.steps).toHaveLength(1)
})

test('an action that fails once another is skipped is marked, and the rest go on', () => {
  const update = (word, letter) =>
    spelling.update(word, letter === 'b' ? word.match(/a/)[0] : letter)
  const { dispatch, edit, history, getState } = record({ update })
  for (const letter of 'abc') dispatch(letter)
  history.steps[0].skipped = true
  edit(() => recompute(history, update, 0))
  expect(getState()).toBe('c')
  expect(history.steps[1].error).toContain('Cannot read')
})

test('after any edits the states follow from the steps, no effect runs again, and the export replays', () => {
  const commands = fc.array(
    fc.tuple(
      fc.constantFrom('send', 'send', 'set', 'skip', 'move', 'sweep', 'show', 'pause'),
      fc.nat(9),
      fc.nat(9),
    ),
    { size: 'medium' },
  )
  fc.assert(
    fc.property(commands, fc.integer({ min: 1, max: 12 }), (script, limit) => {
      const func = vi.fn()
      const update = (word, letter): any => [word + letter, Effect.from({ func })]
      const { dispatch, setState, edit, history, getState } = record({ update }, limit)
      for (const [command, a, b] of script) {
        const step = history.steps[a]
        if (command === 'send') dispatch(a)
        if (command === 'set') setState(`set${a}`)
        if (command === 'pause') history.paused = !history.paused
        if (command === 'sweep') edit(sweep)
        if (command === 'show') edit(() => show(history, a))
        if (command === 'move' && step) edit(() => move(history, update, step, history.steps[b]))
        if (command === 'skip' && step?.cause) {
          step.skipped = !step.skipped
          edit(() => recompute(history, update, a))
        }
      }
      let word = history.start
      for (const { cause, skipped, state } of history.steps) {
        word = !cause ? state : skipped ? word : `${word}${cause.action}`
        expect(state).toBe(word)
      }
      expect(history.steps.length).toBeLessThanOrEqual(limit)
      expect(func).toHaveBeenCalledTimes(script.filter(([command]) => command === 'send').length)
      expect(replay({ update }, writeHistory(history)).at(-1)).toBe(presentState(history))
      edit(() => show(history, Infinity))
      expect(getState()).toBe(word)
    }),
  )
})

test('an app pays only for the tools it imports', async () => {
  const app = `export * from 'ulmus'`
  const build = (source) => bundle(source, { production: true })
  expect(await build(app)).not.toMatch(/ulmus-panel|REDUX_DEVTOOLS|ulmus-history/)
  const inDevelopment = `${app}; import { insertDebugger, insertPanel } from 'ulmus/devtools'
    export const tools = process.env.NODE_ENV === 'production' ? undefined : [insertPanel(), insertDebugger()]`
  expect(await build(inDevelopment)).not.toMatch(/ulmus-panel|REDUX_DEVTOOLS|ulmus-history/)
  const withDebugger = await build(`${app}; export { insertDebugger } from 'ulmus/devtools'`)
  expect(withDebugger).toContain('REDUX_DEVTOOLS')
  expect(withDebugger).not.toContain('ulmus-panel')
})

describe('a state that is in the middle of its work', () => {
  const never = () => new Promise(() => {})
  function start() {
    const [send, load] = [vi.fn(never), vi.fn(never)]
    const post = (word) => Effect.from({ promise: send, input: word, then: () => '!' })
    const tree = resource('tree', load)
    const program = (compose as any)({
      init: () => [{ word: '' }],
      parts: { data: createData([tree]) },
      update: (state, word) => (word === 'seen' ? [state, post(word)] : [{ ...state, word }]),
      reads: ({ word }) => ({ tree: word === 'elm' && tree.of(undefined) }),
      subscriptions: ({ word }) =>
        word === 'elm' && [
          during('write', word, post(word)),
          during('retry', word, Effect.delay(1, post('again'))),
          Sub.watch(word, () => 'seen'),
        ],
    })
    const counts = async () => {
      await new Promise((done) => setTimeout(done, 20))
      return { sent: send.mock.calls.length, read: load.mock.calls.length }
    }
    return { app: record(program), counts }
  }

  test('sends nothing when it is imported, reads again, and says what it withheld', async () => {
    const [first, second] = [start(), start()]
    first.app.dispatch('elm')
    expect(await first.counts()).toEqual({ sent: 3, read: 1 })
    const { app } = second
    const { unanswered } = importHistory(app, readHistory(first.app.write()), app.initialState)
    expect(await second.counts()).toEqual({ sent: 0, read: 1 })
    expect(unanswered).toContain("('elm')")
    for (const word of ['oak', 'elm']) app.dispatch(word)
    expect((await second.counts()).sent).toBe(3)
    for (const one of [first, second]) one.app.stop()
  })

  test('sends nothing when a skip brings it back', async () => {
    const { app, counts } = start()
    app.dispatch('elm')
    await counts()
    app.dispatch('oak')
    app.edit((history) => {
      history.steps.at(-1)!.skipped = true
      recompute(history, app.update, 0)
    })
    expect([app.getState().word, (await counts()).sent]).toEqual(['elm', 3])
    app.stop()
  })
})

test("an import keeps the running app's own secret, or warns that it has a stand-in", () => {
  const session = { init: () => [{}, []], update: (_, next) => [next, []] }
  const signedIn = (token) => ({ token, cache: { [`me(${token})`]: `Token ${token}` } })
  const [from, same, guest] = [record(session), record(session), record(session)]
  from.dispatch(signedIn('k4711-first-one'))
  same.dispatch(signedIn('k4712-other-one'))
  const importInto = (app) => importHistory(app, readHistory(from.write()), {}).masked
  expect([importInto(same), same.getState()]).toEqual([undefined, signedIn('k4712-other-one')])
  expect(same.write()).not.toContain('4712')
  expect(importInto(guest)).toContain('may then sign you out')
})
