import { Effect, runProgram, Sub } from 'ulmus'
import { describe, expect, test, vi } from 'vitest'
import { manual, pause, recorder, uncaughtDuring } from '../support/programs'

const counter = (config = {}) =>
  runProgram<number, any>({
    init: () => [0, Effect.none()],
    update: (count) => [count + 1, Effect.none()],
    ...config,
  })
const fail = (error) => () => {
  throw error
}

describe('the queue', () => {
  test('initialState includes the synchronous effects of init', () => {
    const effect = Effect.batch(
      Effect.from({ action: 'a' }),
      Effect.from({ func: () => 'b', done: (b) => b }),
    )
    expect(recorder({ init: () => [[], effect] }).initialState).toEqual(['a', 'b'])
  })

  test('actions run first in, first out', () => {
    const store = recorder()
    const later = Effect.from({ action: { run: Effect.from({ action: 'third' }) } })
    const func = Effect.from({ func: () => 'first', done: (value) => value })
    store.run(Effect.batch(later, func, Effect.from({ action: 'second' })))
    expect(store.getState()).toEqual(['first', 'second', 'third'])
  })

  test('any value is an action', () => {
    const { dispatch, getState } = recorder()
    const actions = [undefined, null, 0, '', ['tuple', 1], () => {}]
    actions.forEach((action) => dispatch(action))
    expect(getState()).toEqual(actions)
  })

  test('10,000 actions from one effect arrive in order', () => {
    const numbers = Array.from({ length: 10_000 }, (_, n) => n)
    const batch = Effect.batch(...numbers.map((action) => Effect.from({ action })))
    for (const effect of [batch, [(dispatch) => numbers.forEach((n) => dispatch(n))]]) {
      const seen: number[] = []
      counter({ init: () => [0, effect], update: (state, n) => (seen.push(n), [state, []]) })
      expect(seen).toEqual(numbers)
    }
  })

  test('a chain of 100,000 actions does not overflow the stack', () => {
    const store = counter({
      update: (n) => [n + 1, n < 99_999 ? Effect.from({ action: 'next' }) : []],
    })
    store.dispatch('next')
    expect(store.getState()).toBe(100_000)
  })

  test(
    'a loop ends with an error that names the action, and the store stays usable',
    { tags: 'long' },
    () => {
      const store = counter({
        update: (n, action) => [n + 1, action.type === 'again' ? Effect.from({ action }) : []],
      })
      expect(() => store.dispatch({ type: 'again' })).toThrow(/loop at "again"/)
      store.dispatch({ type: 'once' })
      expect(store.getState()).toBe(1_000_001)
    },
  )

  test('a dispatch from a listener waits for the other listeners', () => {
    const store = counter()
    const seen: number[] = []
    store.subscribe((n) => n === 1 && store.dispatch('more'))
    store.subscribe((n) => seen.push(n))
    store.dispatch('go')
    expect(seen).toEqual([1, 2])
  })
})

describe('the store', () => {
  test('a listener hears changes until it unsubscribes, even in the middle of a round', () => {
    const store = counter({ update: (n, by) => [n + by, []] })
    const listener = vi.fn()
    store.subscribe((n) => n === 2 && unsubscribe())
    const unsubscribe = store.subscribe(listener)
    for (const by of [1, 0, 1]) store.dispatch(by)
    expect(listener.mock.calls).toEqual([[1]])
  })

  test('view hears init and every action, and whether it asked for work', () => {
    const view = vi.fn()
    counter({
      view,
      update: (n, more) => [n + 1, more ? Effect.from({ action: false }) : []],
    }).dispatch(true)
    expect(view.mock.calls).toEqual([
      [0, false],
      [1, true],
      [2, false],
    ])
  })

  test('setState reaches listeners and subscriptions without update', () => {
    const start = vi.fn()
    const store = counter({ subscriptions: (n) => n === 7 && Sub.from({ key: 'k', start }) })
    const listener = vi.fn()
    store.subscribe(listener)
    store.setState(7)
    expect(listener.mock.calls).toEqual([[7]])
    expect(start).toHaveBeenCalledOnce()
  })

  test('settled waits for effects that follow from effects', async () => {
    const store = recorder()
    const second = Effect.from({ promise: pause, then: () => 'done' })
    store.run(Effect.delay(1, Effect.from({ promise: pause, then: () => ({ run: second }) })))
    await store.settled()
    expect(store.getState()).toEqual(['done'])
  })

  test('stop aborts effects, settles, and ignores what comes later', async () => {
    const store = recorder()
    const { run, calls } = manual()
    store.run(Effect.from({ promise: run, then: () => 'late' }))
    const settled = store.settled()
    store.stop()
    await settled
    expect(calls[0].signal.aborted).toBe(true)
    calls[0].resolve()
    store.dispatch('later')
    store.setState(['set'])
    await pause()
    expect(store.getState()).toEqual([])
  })

  test('an effect that stops the store keeps the rest of its batch from starting', () => {
    const store = recorder()
    const func = vi.fn()
    store.run(Effect.batch(Effect.from({ func: store.stop }), Effect.from({ func })))
    expect(func).not.toHaveBeenCalled()
  })
})

describe('errors', () => {
  const boom = new Error('boom')
  const update = (n, action) => {
    if (action instanceof Error) throw action
    return [n + 1, action.run ?? []]
  }
  const send = (...actions) => ({
    run: Effect.batch(...actions.map((action) => Effect.from({ action }))),
  })

  test('when update throws, the state stays and the queue goes on', () => {
    const onError = vi.fn()
    const store = counter({ update, onError })
    store.dispatch(send(boom, 'next'))
    expect(store.getState()).toBe(2)
    expect(onError.mock.calls).toEqual([[boom, { phase: 'update', action: boom }]])
  })

  test('without onError, dispatch throws the first error and the rest are uncaught', async () => {
    const store = counter({ update })
    const second = new Error('second')
    const uncaught = await uncaughtDuring(() => {
      expect(() => store.dispatch(send(boom, second, 'next'))).toThrow(boom)
    })
    expect(uncaught).toEqual([second])
    expect(store.getState()).toBe(2)
  })

  test('without onError, a rejection is uncaught once', async () => {
    const init = () => [0, Effect.from({ promise: () => Promise.reject(boom) })]
    expect(await uncaughtDuring(() => counter({ init }))).toEqual([boom])
  })

  test.each(['func', 'promise'])(
    "an error in update never reaches a %s effect's handler",
    async (kind) => {
      const [onError, error] = [vi.fn(), vi.fn()]
      const effect = Effect.from({
        [kind]: async () => 1,
        done: () => boom,
        then: () => boom,
        error,
      } as any)
      await counter({ init: () => [0, effect], update, onError }).settled()
      expect(onError.mock.calls).toEqual([[boom, { phase: 'update', action: boom }]])
      expect(error).not.toHaveBeenCalled()
    },
  )

  test('each phase is named, and a failing view stops nothing', () => {
    const store = recorder({
      view: (seen) => seen.length && fail(boom)(),
      subscriptions: (seen) => seen.length && fail(boom)(),
    })
    const listener = vi.fn()
    store.subscribe(listener)
    store.dispatch('a')
    expect(store.errors.map(({ phase, action }) => [phase, action])).toEqual([
      ['view', 'a'],
      ['subscription', 'a'],
    ])
    expect(listener).toHaveBeenCalledOnce()
  })

  test('an onError that throws leaves the store usable', () => {
    const store = counter({ update, onError: fail(new Error('handler')) })
    expect(() => store.dispatch(boom)).toThrow('handler')
    store.dispatch('next')
    expect(store.getState()).toBe(1)
  })

  test('an update that returns no pair is explained', () => {
    const store = counter({ update: (n) => n + 1 })
    expect(() => store.dispatch({ type: 'add' })).toThrow(
      /"add", update returned a bare value.*Effect\.none/,
    )
    expect(store.getState()).toBe(0)
  })
})

describe('freezing in development', () => {
  test('plain objects and arrays are frozen, and instances are left alone', () => {
    const state = {
      list: [{ done: false }],
      date: new Date(),
      box: new (class {
        inner = {}
      })(),
    }
    counter().setState(state as any)
    expect(() => (state.list[0].done = true)).toThrow(TypeError)
    expect([state.date, state.box, state.box.inner].some(Object.isFrozen)).toBe(false)
  })

  test('what was frozen before is not walked again', () => {
    const ownKeys = vi.fn(Reflect.ownKeys)
    const old = new Proxy({ a: 1 }, { ownKeys })
    const store = counter({ init: () => [{ old }, []], update: (state) => [{ ...state }, []] })
    ownKeys.mockClear()
    store.dispatch('copy')
    expect(ownKeys).not.toHaveBeenCalled()
  })

  test('cycles and deep chains are fine', () => {
    const tail: any = {}
    let head = tail
    for (let n = 0; n < 100_000; n++) head = { next: head }
    tail.next = head
    counter().setState(head)
    expect(Object.isFrozen(tail)).toBe(true)
  })
})

test('a module, a component and a subclass of Array are not frozen', async () => {
  const state = {
    page: await import('node:path'),
    component: { view() {} },
    list: new (class extends Array {})(),
  }
  const store = counter()
  store.setState(state as any)
  expect([state, state.component, state.list].map(Object.isFrozen)).toEqual([true, false, false])
})
