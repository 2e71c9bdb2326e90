import fc from 'fast-check'
import * as TE from 'fp-ts/TaskEither'
import { Result } from 'ts-railway'
import { runProgram } from 'ulmus'
import { createData, resource } from 'ulmus/data'
import { Effect as Fp } from 'ulmus/fp-ts'
import { isHttpError } from 'ulmus/http'
import { Effect as Railway } from 'ulmus/railway'
import { testProgram } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { lookUp, pairsOf, withValue } from '../../src/data/state/table'
import { cacheApp } from '../support/cache-app'

const get = (_input: any): Promise<any> => new Promise(() => {})

function start(options = {}, dataOptions = {}) {
  const item = resource('item', get, options)
  const app: any = testProgram({ ...cacheApp([item], dataOptions), browser: {} })
  const need = (...inputs) => app.send({ needs: inputs.map(item.of) })
  const asked = () => app.pending.map(({ input }) => input)
  return { app, item, need, asked, read: (input) => item.read(app.state.data, input) }
}

test('needs of equal value share one request, which ends when nobody needs it', () => {
  const { need, asked, read } = start()
  need({ a: 1, b: 2 }, { b: 2, a: 1, c: undefined }, '1', 1)
  expect(asked()).toEqual([{ a: 1, b: 2 }, '1', 1])
  need(1)
  expect([asked(), read(1).status]).toEqual([[1], 'loading'])
})

test('one need may depend on the value of another', () => {
  const { app, item, asked } = start()
  const needs = (data) => [
    item.of('user'),
    item.read(data, 'user').value && item.of(item.read(data, 'user').value),
  ]
  app.send({ needs })
  app.resolve(get, 'team')
  expect(asked()).toEqual(['team'])
})

test('a stale value shows while a new need, a return or an interval refreshes it', async () => {
  const { app, need, asked, read } = start({ staleAfter: 1000, refreshEvery: 5000 })
  need('a')
  app.resolve(get, 1)
  app.advance(999)
  need()
  need('a')
  await app.refocus()
  expect(asked()).toEqual([])
  app.advance(1)
  for (const [value, trigger] of [
    () => (need(), need('a')),
    app.refocus,
    () => app.advance(4000),
  ].entries()) {
    await trigger()
    expect(read('a')).toEqual({
      status: 'ready',
      value: value + 1,
      refreshing: true,
      error: undefined,
    })
    app.resolve(get, value + 2)
    if (value === 0) app.advance(1000)
  }
})

test('a failed refresh keeps the value beside the error, which is plain data', () => {
  const { app, item, need, read } = start()
  need('a')
  app.reject(get, Object.assign(new Error('Offline'), { kind: 'network' }))
  expect(read('a')).toMatchObject({ status: 'failed', error: { message: 'Offline' } })
  expect([isHttpError(read('a').error), read('a').error instanceof Error]).toEqual([true, false])
  app.send({ run: item.refresh('a') })
  app.resolve(get, 1)
  app.send({ run: item.refresh('a') })
  app.reject(get, 'late')
  expect(read('a')).toEqual({ status: 'ready', value: 1, error: 'late', refreshing: false })
})

test('keepPrevious shows the last page until the next has come', () => {
  const { app, need, read } = start({ keepPrevious: true })
  need(1)
  app.resolve(get, 'one')
  need(2)
  need(3)
  expect(read(3)).toMatchObject({ status: 'ready', value: 'one', refreshing: true })
  app.resolve(get, 'three')
  expect(read(3)).toMatchObject({ value: 'three', refreshing: false })
})

test('gather follows cursors, and ends with them', () => {
  const { app, item, asked } = start()
  const gather = (data) => item.gather(data, 'start', 5, (page) => page.next)
  app.send({ needs: (data) => gather(data).needs })
  app.resolve(get, { next: 'b' })
  expect([asked(), gather(app.state.data)]).toMatchObject([
    ['b'],
    { hasMore: true, refreshing: true },
  ])
  app.resolve(get, { next: null })
  expect(gather(app.state.data)).toMatchObject({
    value: [{ next: 'b' }, { next: null }],
    hasMore: false,
  })
})

test('what is fetched ahead outlives its page, and serves the need', () => {
  const { app, item, need, asked, read } = start({ staleAfter: 1000 })
  app.send({ run: item.prefetch('a') })
  app.send({ leave: true })
  app.resolve(get, 1)
  need('a')
  expect([asked(), read('a').value]).toEqual([[], 1])
})

test('what nobody needs is evicted after its time, and past the count', () => {
  const { app, need, read } = start({ keepFor: 60_000 }, { maxEntries: 10 })
  for (let input = 0; input < 30; input++) {
    need(input)
    app.resolve(get, input)
    app.advance(1)
  }
  const kept = () =>
    Array.from({ length: 30 }, (_, input) => read(input).value).filter(
      (value) => value !== undefined,
    )
  expect(kept().length).toBeLessThanOrEqual(11)
  expect(kept().slice(-9)).toEqual([21, 22, 23, 24, 25, 26, 27, 28, 29])
  app.advance(59_000)
  expect(kept()).toContain(28)
  app.advance(2000)
  expect(kept()).toEqual([29])
})

test('an equal reply keeps its identity, and so do the rows that an unequal one has moved', () => {
  const { app, item, need, read } = start()
  const rows = (...ids) => ({ rows: ids.map((id) => ({ id, tags: ['a'] })) })
  const reply = (value) => (
    app.send({ run: item.refresh('a') }),
    app.resolve(get, value),
    read('a').value
  )
  need('a')
  const first = reply(rows(1, 2))
  expect(reply(rows(1, 2))).toBe(first)
  const { rows: moved } = reply(rows(0, 1, 2))
  expect([moved[1] === first.rows[0], moved[2] === first.rows[1]]).toEqual([true, true])
})

test('functions get the context, and a change of user drops the data and what is on its way', async () => {
  const signals: AbortSignal[] = []
  const who = resource(
    'who',
    async (_: string, { context, signal }: any) => (signals.push(signal), context.user),
  )
  const store = runProgram<any, any>(cacheApp([who]))
  store.dispatch({ needs: [who.of('a')] })
  await store.settled()
  store.dispatch({ needs: [who.of('a'), who.of('b')] })
  store.dispatch({ user: 'oak' })
  expect([who.read(store.getState().data, 'a').status, signals[1].aborted]).toEqual([
    'loading',
    true,
  ])
  await store.settled()
  expect(['a', 'b'].map((input) => who.read(store.getState().data, input).value)).toEqual([
    'oak',
    'oak',
  ])
  store.stop()
})

test('all three strategies fit', async () => {
  const all: any[] = [
    resource('promise', async (ok: boolean) => (ok ? 1 : Promise.reject('no'))),
    resource('railway', async (ok: boolean) => (ok ? Result.success(1) : Result.failure('no')), {
      strategy: Railway,
    }),
    resource('fp', (ok: boolean) => (ok ? TE.right(1) : TE.left('no')), { strategy: Fp }),
  ]
  const store = runProgram<any, any>(cacheApp(all))
  store.dispatch({ needs: all.map(({ of }) => [of(true), of(false)]) })
  await store.settled()
  const { data } = store.getState()
  for (const { read } of all)
    expect([read(data, true).value, read(data, false).error]).toEqual([1, 'no'])
  store.stop()
})

test('a state that was saved in mid-request goes on loading', () => {
  const { app, item, need } = start()
  need('a')
  const state = { ...app.state, data: JSON.parse(JSON.stringify(app.state.data)) }
  const again = testProgram({ ...cacheApp([item]), init: (): any => [state, []] })
  expect(again.pending).toEqual([{ run: get, input: 'a' }])
})

test('mistakes are explained', () => {
  const { app, item } = start()
  expect(() => app.send({ needs: [resource('other', get).of(1)] })).toThrow('nothing named "other"')
  expect(() => app.send({ needs: [item] })).toThrow('resource.of(input)')
  expect(() => item.of(new URL('http://localhost'))).toThrow('The input of item holds a URL')
  expect(() => createData([item, resource('item', get)])).toThrow(
    'Two resources or writes are named "item"',
  )
  expect(() => resource('item', get, { staleAfter: -1 })).toThrow('staleAfter of item is -1')
})

test('a table is a map, at any size', () => {
  const step = fc.tuple(fc.nat(300), fc.option(fc.nat(), { nil: undefined }))
  fc.assert(
    fc.property(fc.array(step, { maxLength: 600, size: 'max' }), (steps) => {
      const map = new Map()
      let table: any = {}
      for (const [number, value] of steps) {
        const key = `item(${number})`
        table = withValue(table, key, value)
        if (value === undefined) map.delete(key)
        else map.set(key, value)
      }
      expect(new Map(pairsOf(table))).toEqual(map)
      expect([...map].every(([key, value]) => lookUp(table, key) === value)).toBe(true)
    }),
    { numRuns: 20 },
  )
})
