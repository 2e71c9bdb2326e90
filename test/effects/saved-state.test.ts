import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { JSDOM } from 'jsdom'
import { isStorageError, readStorage, savedState, writeStorage } from 'ulmus/browser'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { z } from 'zod'

// Users have text like this in their browsers. Never change the file: add another.
const fixture = readFileSync(new URL('fixtures/saved-state.txt', import.meta.url), 'utf8')

const current = () =>
  savedState({
    key: 'list',
    version: 3,
    migrations: {
      1: (titles: string[]) => titles.map((title) => ({ title })),
      2: (items: object[]) => ({ items }),
    },
    schema: z.object({ items: z.array(z.object({ title: z.string() })) }),
  })
const thrown = (work: () => unknown): any => {
  try {
    work()
  } catch (error) {
    return error
  }
  expect.unreachable()
}

let storage: Storage
beforeEach(() => {
  vi.stubGlobal('window', new JSDOM('', { url: 'http://localhost', storageQuota: 10_000 }).window)
  storage = window.localStorage
})
afterEach(() => void vi.unstubAllGlobals())

test('the stored format is that of the fixture', () => {
  savedState({ key: 'list', version: 1 }).save(['milk', 'café ☕'])
  expect(storage.getItem('list')).toBe(fixture)
})

test('old data goes through each migration, and is rewritten only by a save', () => {
  storage.setItem('list', fixture)
  const saved = current()
  expect(saved.load()).toEqual({ items: [{ title: 'milk' }, { title: 'café ☕' }] })
  expect(storage.getItem('list')).toBe(fixture)
  saved.save({ items: [] })
  expect(storage.getItem('list')).toBe('{"version":3,"data":{"items":[]}}')
})

test('any JSON comes back', () => {
  const saved = savedState({ key: 'any', version: 1, area: 'session' })
  fc.assert(
    fc.property(fc.json({ maxDepth: 2 }), (text) => {
      saved.save(JSON.parse(text))
      expect(JSON.stringify(saved.load())).toBe(text)
    }),
  )
  expect([storage.length, window.sessionStorage.length]).toEqual([0, 1])
})

test.each([
  ['', 'corrupt', 'is not JSON'],
  ['{"version":3,"da', 'corrupt', 'is not JSON'],
  ['null', 'corrupt', 'no version'],
  ['["milk"]', 'corrupt', 'no version'],
  ['{"version":3}', 'corrupt', 'no data'],
  ['{"version":1,"data":7}', 'corrupt', 'migrated from version 1'],
  ['{"version":3,"data":{"items":[{}]}}', 'corrupt', 'items.0.title'],
  ['{"version":4,"data":0}', 'newer', 'has version 4'],
])('%j is reported as %s and kept until it is discarded', (text, kind, message) => {
  const saved = current()
  saved.save({ items: [] })
  storage.setItem('list', text)
  for (const work of [() => saved.save({ items: [] }), saved.load]) {
    expect(thrown(work)).toMatchObject({ kind, text, message: expect.stringContaining(message) })
  }
  expect(storage.getItem('list')).toBe(text)
  saved.discard()
  expect(saved.load()).toBe(null)
  saved.save({ items: [] })
  expect(saved.load()).toEqual({ items: [] })
})

test('a missing migration is named', () => {
  storage.setItem('list', fixture)
  expect(savedState({ key: 'list', version: 2 }).load).toThrow('needs a migration from version 1')
})

test('a full quota is reported, and the old value stays', () => {
  const saved = current()
  saved.save({ items: [] })
  const error = thrown(() => saved.save({ items: [{ title: 'x'.repeat(20_000) }] }))
  expect([isStorageError(error), error.kind, saved.load()]).toEqual([true, 'full', { items: [] }])
})

test('a value that would not come back is not saved', () => {
  expect(() => current().save({ items: [1] } as any)).toThrow('could not be loaded again')
  expect(() => savedState({ key: 'a', version: 1 }).save({ ids: new Set([1]) })).toThrow(
    '"ids" cannot be a Map or a Set',
  )
  expect(() => savedState({ key: 'a', version: 0 }).save(1)).toThrow('whole number from 1')
  expect(() => writeStorage({ key: 'a', text: {} as any })).toThrow('only text')
  expect(storage.length).toBe(0)
})

test('blocked storage is reported', () => {
  vi.stubGlobal('window', new JSDOM().window)
  expect(thrown(() => readStorage({ key: 'a' })).kind).toBe('unavailable')
})

test('on a server nothing is stored', () => {
  vi.unstubAllGlobals()
  expect(current().load()).toBe(null)
})

test('any value is refused with its field, or comes back after any number of rounds', () => {
  const saved = savedState({ key: 'any', version: 1 })
  const odd = fc.anything({
    maxDepth: 2,
    maxKeys: 2,
    withBigInt: true,
    withBoxedValues: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withSparseArray: true,
    withTypedArray: true,
    withNullPrototype: true,
  })
  const rare = fc.constantFrom<unknown>(
    -0,
    /a/,
    new Error('a'),
    new URL('http://a'),
    () => {},
    Symbol(),
    new ArrayBuffer(1),
  )
  let kept = 0
  fc.assert(
    fc.property(fc.oneof(odd, rare), (field) => {
      try {
        saved.save({ field })
      } catch (error) {
        return void expect((error as Error).message).toContain('"field')
      }
      kept++
      saved.save(saved.load())
      expect(saved.load()).toEqual({ field })
    }),
    { numRuns: 1000 },
  )
  expect(kept).toBeGreaterThan(100)
})

test('a schema may restore a value, and may not change it', () => {
  const cents = savedState({
    key: 'a',
    version: 1,
    schema: z.object({ price: z.number().transform((n) => n * 100) }),
  })
  expect(() => cents.save({ price: 5 })).toThrow('"price" would come back changed. The schema')
  storage.setItem('a', '{"version":1,"data":{"price":5}}')
  expect(cents.load()).toEqual({ price: 500 })

  for (const schema of [z.object({ at: z.coerce.date() }), undefined]) {
    const saved = savedState({ key: 'b', version: 1, schema })
    saved.save({ at: new Date(5) })
    expect(saved.load()).toEqual({ at: new Date(5) })
  }
})
