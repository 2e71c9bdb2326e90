import fc from 'fast-check'
import Theirs from 'mithril/stream'
import { Effect, runProgram } from 'ulmus'
import Stream, { fromStore, onStream } from 'ulmus/stream'
import { describe, expect, test, vi } from 'vitest'
import { recorder } from '../support/programs'

describe.each([
  ['ulmus', Stream as any],
  ['mithril', Theirs as any],
])('the documented API, on %s', (_, S) => {
  test('a stream is pending until it has a value, which may be undefined', () => {
    const source = S()
    const seen = S.merge([source, S(1)])
    expect(seen()).toBeUndefined()
    source(undefined)
    expect(seen()).toEqual([undefined, 1])
  })

  test('a stream that has ended starts nothing, and holds up nothing', () => {
    const [ended, never, live] = [S(1), S(), S(2)]
    ended.end(true)
    never.end(true)
    const derived = [
      ended.map((n) => n + 1),
      S.scan((a, b) => a + b, 5, ended),
      S.merge([ended, never, live]),
    ]
    expect(derived.map((stream) => stream())).toEqual([undefined, 5, undefined])
    live(3)
    expect(derived[2]()).toEqual([1, undefined, 3])
  })

  test('HALT is SKIP, and combining a plain value is a plain Error', () => {
    vi.spyOn(console, 'log').mockImplementationOnce(() => {})
    expect(S.HALT).toBe(S.SKIP)
    expect(() => S.combine(() => 1, [''])).toThrow(expect.objectContaining({ name: 'Error' }))
  })

  test('SKIP keeps the value and stops there', () => {
    const source = S(2)
    const count = S.scan(
      (total) => total + 1,
      0,
      source.map((n) => (n % 2 ? S.SKIP : n)),
    )
    const sum = S.scan((total, n) => (n % 2 ? S.SKIP : total + n), 0, source)
    for (const n of [3, 4, 5]) source(n)
    expect([count(), sum()]).toEqual([2, 6])
  })

  test('combine names the streams that changed', () => {
    const [a, b] = [S(1), S(2)]
    const changed = S.combine((_a, _b, changed) => changed, [a, b])
    expect(changed()).toEqual([a, b])
    b(3)
    expect(changed()).toEqual([b])
  })

  test('scanMerge starts from its seed and folds each stream with its own step', () => {
    const [add, times] = [S(), S()]
    const total = S.scanMerge(
      [
        [add, (sum, n) => sum + n],
        [times, (sum, n) => sum * n],
      ],
      1,
    )
    expect(total()).toBe(1)
    add(2)
    times(10)
    add(4)
    expect(total()).toBe(34)
  })

  test('an ended stream holds values but passes none on, and hears none', () => {
    const source = S(1)
    const [kept, ended] = [source.map((n) => n), source.map((n) => n)]
    const onEnd = vi.fn()
    ended.end.map(onEnd)
    ended.end(true)
    source(2)
    source.end(true)
    expect([source(3), kept(), ended(), onEnd.mock.calls]).toEqual([3, 2, 1, [[true]]])
  })

  test('a stream set from a callback is up to date at once', () => {
    const [a, b] = [S(), S(0)]
    const doubled = b.map((n) => n * 2)
    const seen = a.map((n) => (b(n), doubled()))
    a(4)
    expect(seen()).toBe(8)
  })

  test('JSON and Fantasy Land', () => {
    expect(JSON.stringify([S(1), S(new Date(0)), S(null)])).toBe(
      '[1,"1970-01-01T00:00:00.000Z",null]',
    )
    const applied = S['fantasy-land/of'](2)['fantasy-land/ap'](S((n) => n + 1))
    expect(applied['fantasy-land/map'](String)()).toBe('3')
    expect(applied.constructor).toBe(S)
  })
})

test('in any graph, each dependent is computed once for a change, from settled values', () => {
  const graph = fc.array(fc.array(fc.nat(), { minLength: 1, maxLength: 3 }), { maxLength: 15 })
  fc.assert(
    fc.property(graph, fc.array(fc.tuple(fc.nat(2), fc.nat(99))), (nodes, writes) => {
      const streams = [Stream(0), Stream(0), Stream(0)]
      const parents = nodes.map((picks, index) => picks.map((pick) => pick % (index + 3)))
      const sum = (values: number[]) => values.reduce((a, b) => a + b)
      let calls: [number, number][] = []
      parents.forEach((picks, index) => {
        const compute = (...values: number[]) => (calls.push([index, sum(values)]), sum(values))
        streams.push(Stream.lift(compute, ...picks.map((pick) => streams[pick])))
      })
      const model = streams.map(() => 0)
      for (const [source, value] of writes) {
        calls = []
        streams[source](value)
        model[source] = value
        const touched = new Set([source])
        const expected = parents.flatMap((picks, index) => {
          if (!picks.some((pick) => touched.has(pick))) return []
          touched.add(index + 3)
          return [[index, (model[index + 3] = sum(picks.map((pick) => model[pick])))]]
        })
        expect(calls).toEqual(expected)
      }
    }),
  )
})

test('a diamond with one side skipped still updates', () => {
  const source = Stream(2)
  const pair = Stream.merge([source.filter((n) => n % 2 === 0), source.map((n) => -n)])
  source(3)
  expect(pair()).toEqual([2, -3])
})

test('filter, find and reduce agree with arrays', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(9)), (values) => {
      const source = Stream<number>()
      const odd = (n: number) => n % 2
      const first = source.find(odd)
      const firstOnly = first.reduce((all, n) => [...all, n], [] as number[])
      const all = source.filter(odd).reduce((all, n) => [...all, n], [] as number[])
      for (const value of values) source(value)
      expect([first(), first.end(), all()]).toEqual([
        values.find(odd),
        values.some(odd) || undefined,
        undefined,
      ])
      source.end(true)
      expect([all(), firstOnly()]).toEqual([values.filter(odd), values.filter(odd).slice(0, 1)])
    }),
  )
})

test('find takes a value that is there already, and passes it on', () => {
  expect(
    Stream(3)
      .find((n) => n > 2)
      .map(String)(),
  ).toBe('3')
})

test('a callback that throws holds up no other stream, now or later', () => {
  const source = Stream<number>()
  const fussy = source.map((n) => (n ? n : JSON.parse('{')))
  const other = source.map((n) => n + 1)
  expect(() => source(0)).toThrow(SyntaxError)
  expect(other()).toBe(1)
  source(5)
  expect([fussy(), other()]).toEqual([5, 6])
})

test('a callback that corrects its source ends with the corrected value', () => {
  const source = Stream(0)
  const clamped = source.map((n) => (n > 9 && source(9), n))
  source(50)
  expect([source(), clamped()]).toEqual([9, 9])
})

test('a chain of 20,000 streams does not overflow the stack', () => {
  const source = Stream(0)
  let last = source
  for (let index = 0; index < 20_000; index++) last = last.map((n) => n + 1)
  source(1)
  source.end(true)
  expect(last()).toBe(20_001)
})

test('combining a plain value says what to do', () => {
  expect(() => Stream.merge([1 as any])).toThrow('Wrap a plain value in Stream(value)')
})

test('a stream is a subscription, with the newest mapping, until the program stops', () => {
  const source = Stream('a')
  const app = recorder({ subscriptions: (seen) => onStream(source, (text) => text + seen.length) })
  source('b')
  app.stop()
  source('c')
  expect(app.getState()).toEqual(['a0', 'b1'])
})

test('a store is a stream until that ends', () => {
  const store = runProgram({
    init: () => [1, Effect.none()],
    update: (n: number, by: number) => [n + by, Effect.none()],
  })
  const state = fromStore(store)
  const doubled = state.map((n) => n * 2)
  store.dispatch(2)
  state.end(true)
  store.dispatch(2)
  expect([state(), doubled()]).toEqual([3, 6])
})
