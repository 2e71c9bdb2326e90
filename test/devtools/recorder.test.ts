import fc from 'fast-check'
import { Effect, runProgram } from 'ulmus'
import { hot, insertDebugger, insertPanel } from 'ulmus/devtools'
import { replay } from 'ulmus/testing'
import { expect, test, vi } from 'vitest'
import { move, presentState, recompute, show, sweep } from '../../src/history/history'
import { writeHistory } from '../../src/history/history-file'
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
