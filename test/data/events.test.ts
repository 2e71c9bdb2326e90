import { compose } from 'ulmus'
import { createData, newId, refreshAll, resource, serverEvent, write } from 'ulmus/data'
import { testProgram } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { cacheApp } from '../support/cache-app'

const get = (_id: number): Promise<any> => new Promise(() => {})
const put = (_fields: object): Promise<any> => new Promise(() => {})
const card = resource('card', get)
const assign = (fields) => card.change(1, (old) => ({ ...old, ...fields }))
const save = write('save', put, { optimistic: assign })
const changed = serverEvent('changed', assign)
const deleted = serverEvent('deleted', card.remove)

function start(first?: object) {
  const app: any = testProgram(cacheApp([card, save, changed, deleted], { onFailure: () => ({}) }))
  app.send({ needs: [card.of(1)] })
  if (first) app.resolve(get, first)
  return { app, run: (run) => app.send({ run }), read: () => card.read(app.state.data, 1) }
}

test('an event lies beneath a pending write, and stays when that fails', () => {
  const { app, run, read } = start({ a: 0, b: 0 })
  run(save.send({ a: 1 }))
  run(changed.apply({ a: 2, b: 2 }))
  expect(read().value).toEqual({ a: 1, b: 2 })
  app.reject(put, 'no')
  expect(read().value).toEqual({ a: 2, b: 2 })
})

test('events do not restart a first read, and are applied to its reply', () => {
  const { app, run, read } = start()
  const [call] = app.pending
  for (let a = 1; a <= 3; a++) run(changed.apply({ a }))
  expect(app.pending).toEqual([call])
  app.resolve(get, { a: 0, b: 0 })
  expect([read().value, app.pending]).toEqual([{ a: 3, b: 0 }, []])
})

test.each([
  ['its own echo', { a: 1 }, 0],
  ['another field', { b: 2 }, 0],
  ['the same field', { a: 2 }, 1],
])(
  'after a write that met an event about %s, the entry is read again only if in doubt',
  (_, fields, reads) => {
    const { app, run } = start({ a: 0, b: 0 })
    run(save.send({ a: 1 }))
    run(changed.apply(fields))
    app.resolve(put, null)
    expect(app.pending).toHaveLength(reads)
  },
)

test('an event can remove an entry, also one whose reply is on its way', () => {
  const { app, run, read } = start()
  run(deleted.apply(1))
  app.resolve(get, { a: 0 })
  expect([read().removed, app.pending]).toEqual([true, []])
})

test('after gaps, a read in flight ends and shows, and is followed by one more', () => {
  const { app, run, read } = start()
  run(refreshAll())
  run(refreshAll())
  app.resolve(get, { a: 0 })
  expect(read()).toMatchObject({ value: { a: 0 }, refreshing: true })
  app.resolve(get, { a: 1 })
  expect([read().value, app.pending]).toEqual([{ a: 1 }, []])
})

test('an event whose change throws is reported, and changes nothing', () => {
  const broken = serverEvent('broken', () => [
    assign({ a: 1 }),
    card.change(1, () => JSON.parse('')),
  ])
  const app: any = testProgram(cacheApp([card, broken]))
  app.send({ needs: [card.of(1)] })
  app.resolve(get, { a: 0 })
  expect(() => app.send({ run: broken.apply(null) })).toThrow(SyntaxError)
  expect(card.read(app.state.data, 1).value).toEqual({ a: 0 })
})

test('the user may come from a resource, and the last one’s data goes when that names another', async () => {
  const getMe = (): Promise<string> => new Promise(() => {})
  const me = resource('me', getMe, { staleAfter: 1000 })
  const app: any = testProgram({
    ...(compose as any)({
      parts: { data: createData([me, card], { userOf: ({ user }: any) => user }) },
      reads: (_, { read }) => ({ me: me.of(), card: read(me.of()).value && card.of(1) }),
      provide: (_, { reads }) => ({ user: reads.me.value }),
    }),
    browser: {},
  })
  const shown = () => [me.read(app.state.data).value, card.read(app.state.data, 1).value]
  app.resolve(getMe, 'elm')
  app.resolve(get, "elm's")
  expect([shown(), app.pending]).toEqual([['elm', "elm's"], []])
  app.advance(1000)
  await app.refocus()
  app.resolve(getMe, 'oak')
  expect([shown(), app.pending]).toEqual([['oak', undefined], [{ run: get, input: 1 }]])
})

test('a new id is a UUID of version 4, and differs from the last', () => {
  expect(newId()).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/)
  expect(newId()).not.toBe(newId())
})

const moved = serverEvent('moved', () => [], { invalidates: () => card })

function startMoving() {
  const app: any = testProgram(cacheApp([card, moved]))
  app.send({ needs: [card.of(2)] })
  app.resolve(get, 'idle')
  app.send({ needs: [card.of(1)] })
  app.resolve(get, 'first')
  const burst = () => {
    for (let count = 0; count < 20; count++) app.send({ run: moved.apply(undefined) })
  }
  return { app, burst }
}

test('a burst of events that invalidate causes one read, of what is needed', () => {
  const { app, burst } = startMoving()
  burst()
  expect(app.pending).toEqual([])
  app.advance(50)
  expect(app.pending).toEqual([{ run: get, input: 1 }])
  app.resolve(get, 'second')
  app.advance(1000)
  expect([card.read(app.state.data, 1).value, app.pending]).toEqual(['second', []])
})

test('a steady run of events neither puts off that read nor restarts it, and one more follows', () => {
  const { app, burst } = startMoving()
  for (let round = 0; round < 10; round++) {
    burst()
    app.advance(10)
  }
  app.resolve(get, 'second')
  expect(card.read(app.state.data, 1)).toMatchObject({ value: 'second', refreshing: true })
  app.resolve(get, 'third')
  app.advance(1000)
  expect(app.pending).toEqual([])
})

test('refreshAll of a resource reads its needed entries now, its others later, and no other resource', () => {
  const kept = resource('kept', get, { staleAfter: Infinity })
  const app: any = testProgram(cacheApp([card, kept]))
  app.send({ needs: [kept.of(1), kept.of(2), card.of(3)] })
  while (app.pending.length) app.resolve(get, 'first')
  app.send({ needs: [kept.of(1), card.of(3)] })
  app.send({ run: kept.refreshAll() })
  expect(app.pending).toEqual([{ run: get, input: 1 }])
  app.send({ needs: [kept.of(2)] })
  expect(app.pending).toEqual([{ run: get, input: 2 }])
})
