// Which copy wins when replies, writes and events cross.
import { resource, serverEvent, write } from 'ulmus/data'
import { testProgram } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { cacheApp } from '../support/cache-app'

const get = async (_: number): Promise<any> => null
const post = async (_: any): Promise<any> => null
const card = resource('card', get, { staleAfter: Infinity })
const create = write('create', post, { confirmed: (reply, id) => card.set(id, reply) })
const tag = write('tag', post, {
  confirmed: (_, name) => card.change(1, (old) => [...new Set([...old, name])]),
})
const renamed = serverEvent('renamed', (title: string) => card.change(1, () => title))
const allRenamed = serverEvent('allRenamed', (title: string) => card.changeAll(() => title))
const deleted = serverEvent('deleted', () => card.remove(1))

function start() {
  const app: any = testProgram(cacheApp([card, create, tag, renamed, allRenamed, deleted]))
  return { app, reading: () => card.read(app.state.data, 1) }
}

test.each([renamed, allRenamed])('$name, pushed before the reply to the create, wins', (event) => {
  const { app, reading } = start()
  app.send({ run: create.send(1) })
  app.send({ run: event.apply('Pushed') })
  app.resolve(post, 'Replied')
  app.send({ needs: [card.of(1)] })
  expect(reading().value).toBe('Pushed')
})

test.each([true, false])(
  'so does a delete, whether the entry is needed (%s) or not',
  (isNeeded) => {
    const { app, reading } = start()
    if (isNeeded) app.send({ needs: [card.of(1)] })
    app.send({ run: create.send(1) })
    app.send({ run: deleted.apply(undefined) })
    app.resolve(post, 'Replied')
    app.send({ needs: [card.of(1)] })
    expect([reading().value, app.pending]).toEqual([undefined, [{ run: get, input: 1 }]])
  },
)

test('a read that writes keep overtaking ends, with their changes applied, and is then refreshed', () => {
  const { app, reading } = start()
  app.send({ needs: [card.of(1)] })
  for (const name of ['a', 'b', 'c']) {
    app.send({ run: tag.send(name) })
    app.resolve(post, null)
  }
  // The read that is answered was sent after the first write.
  app.resolve(get, ['a'])
  expect(reading()).toMatchObject({ value: ['a', 'b', 'c'], refreshing: true })
  app.resolve(get, ['a', 'b', 'c'])
  expect(app.pending).toEqual([])
})
