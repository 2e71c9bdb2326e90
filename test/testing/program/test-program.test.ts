import fc from 'fast-check'
import * as E from 'fp-ts/Either'
import { Result } from 'ts-railway'
import { child, Effect, runProgram, Sub } from 'ulmus'
import { Effect as FpTs } from 'ulmus/fp-ts'
import { Effect as Railway } from 'ulmus/railway'
import { describeEffect, testProgram } from 'ulmus/testing'
import { describe, expect, onTestFinished, test, vi } from 'vitest'

function load(_id?: any): any {
  throw new Error('The outside world was called.')
}
const save = (input: any) => load(input)

/** Its state is the list of its actions. An action `{ run }` asks for that effect. */
const logging = {
  init: (): any => [[], Effect.none()],
  update: (seen, action): any =>
    action.run ? [seen, action.run] : [[...seen, action], Effect.none()],
}
function start(effect = Effect.none<any>(), more = {}) {
  const app = testProgram<any[], any>({ ...logging, ...more })
  app.send({ run: effect })
  return app
}
const loading = (input) =>
  Effect.from({
    promise: load,
    input,
    then: (value) => `got ${value}`,
    error: (error) => `failed ${error}`,
  })

describe('calls', () => {
  test('wait, oldest first, until the test settles them', () => {
    const app = start(Effect.batch(loading(1), Effect.from({ func: save, input: 'x' }), loading(2)))
    expect(app.pending).toEqual([
      { run: load, input: 1 },
      { run: save, input: 'x' },
      { run: load, input: 2 },
    ])
    app.resolve(load, 'one')
    app.reject(load, 'two')
    app.resolve(save, undefined)
    expect(app.state).toEqual(['got one', 'failed two'])
    expect(app.actions.slice(1)).toEqual(app.state)
    app.finish()
  })

  test('a later one is picked by input or by index', () => {
    const tagged = (input, tag) => Effect.from({ promise: load, input, then: () => tag })
    const app = start(
      Effect.batch(tagged({ id: 1 }, 'a'), tagged({ id: 2 }, 'b'), tagged({ id: 2 }, 'c')),
    )
    app.resolve(load, 0, { input: { id: 2 }, index: 1 })
    app.resolve(load, 0, { index: 1 })
    expect(app.state).toEqual(['c', 'b'])
  })

  test('the Result strategies take a Result, and an exception fails the test', () => {
    const handlers = { result: load, success: (v) => `ok ${v}`, failure: (e) => `no ${e}` } as any
    const app = start(
      Effect.batch(...[Railway, Railway, FpTs, FpTs, FpTs].map(({ from }) => from(handlers))),
    )
    for (const result of [Result.success(1), Result.failure(2), E.right(3), E.left(4)])
      app.resolve(load, result)
    expect(app.state).toEqual(['ok 1', 'no 2', 'ok 3', 'no 4'])
    expect(() => app.reject(load, new Error('thrown'))).toThrow('thrown')
  })

  test('latest and cancel take a call off the list, and scopes keep keys apart', () => {
    const search = (scope, text) => Effect.scope(scope, Effect.latest('search', loading(text)))
    const app = start(Effect.batch(search('left', 'a'), search('right', 'b'), search('left', 'c')))
    expect(app.pending.map(({ input }) => input)).toEqual(['b', 'c'])
    app.send({ run: Effect.cancel('right') })
    expect(app.pending).toEqual([{ run: load, input: 'c' }])
  })

  test('a sequence asks for one thing at a time', () => {
    const app = start(Effect.sequence(loading(1), Effect.delay(50, loading(2))))
    app.advance(1000)
    app.resolve(load, 1)
    expect(app.pending).toEqual([])
    app.advance(50)
    expect(app.pending).toEqual([{ run: load, input: 2 }])
  })

  test('init gets the arguments, and its effects are pending', () => {
    const app = testProgram({ ...logging, init: (id: number) => [[], loading(id)] }, 7)
    expect(app.pending).toEqual([{ run: load, input: 7 }])
  })
})

describe('time', () => {
  test('delays and ticks come in order, and a tick gets the virtual time', () => {
    const subscriptions = (seen) => seen.length < 4 && Sub.every(100, (now) => `tick ${now}`)
    const app = start(Effect.delay(250, Effect.from({ action: 'late' })), { subscriptions })
    app.advance(99)
    expect(app.state).toEqual([])
    app.advance(10_000)
    expect(app.state).toEqual(['tick 100', 'tick 200', 'late', 'tick 300'])
  })

  test('any effect gives the same actions as under real timers', () => {
    vi.useFakeTimers()
    onTestFinished(() => void vi.useRealTimers())
    const key = fc.constantFrom('a', 'b')
    const { effect } = fc.letrec<{ effect: any }>((tie) => ({
      effect: fc.oneof(
        { maxDepth: 4 },
        fc.nat(99).map((n) => Effect.from({ action: `action ${n}` })),
        key.map((key) => Effect.cancel(key)),
        fc
          .tuple(fc.integer({ min: 1, max: 30 }), tie('effect'))
          .map((args) => Effect.delay(...args)),
        fc.tuple(key, tie('effect')).map((args) => Effect.latest(...args)),
        fc.tuple(key, tie('effect')).map((args) => Effect.scope(...args)),
        fc.array(tie('effect'), { maxLength: 3 }).map((all) => Effect.sequence(...all)),
        fc.array(tie('effect'), { maxLength: 3 }).map((all) => Effect.batch(...all)),
      ),
    }))
    fc.assert(
      fc.property(fc.array(fc.tuple(effect, fc.nat(40))), (script) => {
        const [app, store] = [start(), runProgram<any[], any>(logging)]
        for (const [run, ms] of script) {
          app.send({ run })
          app.advance(ms)
          store.dispatch({ run })
          vi.advanceTimersByTime(ms)
        }
        store.stop()
        expect(app.state).toEqual(store.getState())
      }),
    )
  })

  test.each([-1, NaN, Infinity, '5'])('advance(%s) is refused', (ms: any) => {
    expect(() => start().advance(ms)).toThrow('advance takes 0 or more milliseconds')
  })

  test('a delay of 0 that renews itself ends with an error', { tags: 'long' }, () => {
    const again = Effect.delay(0, Effect.from({ action: 'again' }))
    const app = testProgram({
      init: () => [0, again],
      update: (state, _: string) => [state, again],
    })
    expect(() => app.advance(1)).toThrow('look for a delay of 0')
  })
})

test('subscriptions are listed and fed, never started', () => {
  const room = child(
    'rooms',
    {
      update: (state: any, text: string) => [{ ...state, text }, Effect.none()],
      subscriptions: ({ id }) => Sub.from({ key: 'socket', input: `/${id}`, start: load }),
    },
    ({ id }) => id,
  )
  const app = testProgram<any, any>(
    room.embed<any, any>({
      init: () => [{ rooms: [{ id: 1 }, { id: 2 }] }, Effect.none()],
      update: (state, action) => [action === 'leave' ? { rooms: [] } : state, Effect.none()],
    }),
  )
  expect(app.subscriptions).toEqual([
    { key: 'socket', input: '/1', scope: ['rooms[1]'] },
    { key: 'socket', input: '/2', scope: ['rooms[2]'] },
  ])
  app.emit('socket', 'hello', { input: '/2' })
  expect(app.state.rooms).toEqual([{ id: 1 }, { id: 2, text: 'hello' }])
  expect(() => app.emit('clock', 1)).toThrow(
    "Expected a subscription with the key 'clock'.\nRunning:\n  socket('/1')\n  socket('/2')",
  )
  app.send('leave')
  expect(app.subscriptions).toEqual([])
})

describe('failures', () => {
  test('say what was expected and what is pending', () => {
    const app = start(Effect.batch(loading({ id: 7 }), Effect.delay(300, loading(8))))
    app.advance(100)
    const pending = 'Pending:\n  load({ id: 7 })\n  a delay of 300 ms, which advance(200) ends'
    expect(() => app.resolve(save, 1)).toThrow(`Expected a pending call of save.\n${pending}`)
    expect(() => app.reject(load, 1, { input: 9 })).toThrow('call of load with the input 9.')
    expect(app.finish).toThrow(`Expected every effect to have ended.\n${pending}`)
    expect(() => start().resolve(load, 1)).toThrow('Pending: none.')
  })

  test('point out a function that is made anew in update', () => {
    const make = () => function fetchUser() {}
    const app = start(Effect.from({ func: make() }))
    expect(() => app.resolve(make(), undefined)).toThrow('same name but is another function')
  })

  test('an error in the program is thrown where it was caused, unless onError takes it', () => {
    const unhandled = Effect.from({ promise: load })
    expect(() => start(unhandled).reject(load, new Error('offline'))).toThrow('offline')
    const late = start(Effect.delay(5, Effect.from({ action: null })))
    expect(() => late.advance(5)).toThrow(TypeError)
    const onError = vi.fn()
    start(unhandled, { onError }).reject(load, 'offline')
    expect(onError).toHaveBeenCalledExactlyOnceWith(
      'offline',
      expect.objectContaining({ phase: 'effect' }),
    )
  })

  test('a finished program takes nothing more', () => {
    const app = start(undefined, { subscriptions: () => Sub.every(1, () => 'tick') })
    app.finish()
    expect(app.subscriptions).toEqual([])
    expect(() => app.send('late')).toThrow('has finished')
  })
})

test('describeEffect gives plain data for toEqual', () => {
  expect(describeEffect(Effect.none())).toEqual([])
  const inner = Effect.batch<any>(
    Effect.latest('search', Effect.delay(100, Effect.delay(200, loading('elm')))),
    Effect.from({ action: 'ping' }),
    Effect.latest('poll', Effect.none()),
  )
  const effect = Effect.batch<any>(
    Effect.scope(
      'left',
      Effect.map((action) => ({ type: 'left', action }), inner),
    ),
    Effect.sequence(Effect.cancel('old'), Railway.from({ result: save, input: 1 } as any)),
  )
  expect(describeEffect(effect)).toStrictEqual([
    { run: load, input: 'elm', delay: 300, key: 'search', scope: ['left'] },
    { action: { type: 'left', action: 'ping' }, scope: ['left'] },
    { cancel: 'poll', scope: ['left'] },
    { sequence: [[{ cancel: 'old' }], [{ run: save, input: 1 }]] },
  ])
})
