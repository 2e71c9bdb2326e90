import { readFileSync } from 'node:fs'
import { expect, onTestFinished, test } from 'vitest'
import { eventually, useEngine } from '../support/engines'
import { serveNotes } from '../support/notes-server'

const browser = useEngine()
const fixture = JSON.parse(
  readFileSync(`${import.meta.dirname}/../offline/fixtures/format-1.json`, 'utf8'),
)

async function open() {
  const server = await serveNotes()
  onTestFinished(server.close)
  const page = await browser.visit(server.origin)
  const start = async (options = {}, tab = 'window') => {
    await page.waitFor(`!!${tab}.start`)
    await page.evaluate(`${tab}.start(${JSON.stringify(options)})`)
  }
  const shows = (fields, tab = 'window') =>
    page.expect(`${tab}.notes.shown()`).toMatchObject(fields)
  const add = (text, tab = 'window') => page.evaluate(`${tab}.notes.add('${text}')`)
  const reconnect = () => (
    (server.mode = 'up'),
    page.evaluate(`dispatchEvent(new Event('online'))`)
  )
  /** Makes the database as another release would have left it. */
  const store = (contents, format = 1) =>
    page.evaluate(
      ({ owner, entries, writes }, format) =>
        new Promise((resolve) => {
          const opening = indexedDB.open('notes', format)
          opening.onupgradeneeded = () => {
            const db = opening.result
            db.createObjectStore('owner').put(owner, 'owner')
            const kept = db.createObjectStore('entries', { keyPath: 'id' })
            for (const entry of entries) kept.put(entry)
            const outbox = db.createObjectStore('writes', { autoIncrement: true })
            outbox.createIndex('key', 'key', { unique: true })
            for (const write of writes) outbox.add(write)
          }
          opening.onsuccess = () => resolve(opening.result.close())
        }),
      contents,
      format,
    )
  return { server, page, start, shows, add, reconnect, store }
}

test('edits made offline show after a reload, and are sent once and in order on reconnection', async () => {
  const { server, page, start, shows, add, reconnect } = await open()
  await start()
  await shows({ notes: ['first'] })
  server.mode = 'down'
  for (const text of ['a', 'bad', 'b']) await add(text)
  await shows({ accepted: ['a', 'bad', 'b'], waiting: 3, unstored: 0 })
  await page.reload()
  await start()
  await shows({ notes: ['first', 'a', 'bad', 'b'], waiting: 3 })
  await reconnect()
  await shows({ notes: ['first', 'a', 'b'], refused: ['bad'], waiting: 0 })
  expect([server.notes, server.tries.length]).toEqual([['first', 'a', 'b'], 2])
})

test('tabs share one outbox, and when the sender is closed in mid-write the other repeats its key', async () => {
  const { server, page, start, shows, add } = await open()
  await page.click('button')
  await start({}, 'other')
  await page.waitFor('other.notes.store.getState().data.offline?.isSender')
  await start()
  await shows({ notes: ['first'] })
  server.mode = 'mute'
  await add('a')
  await shows({ notes: ['first', 'a'], waiting: 1 }, 'other')
  await add('b', 'other')
  await shows({ notes: ['first', 'a', 'b'], waiting: 2 })
  await eventually(() => server.tries).toHaveLength(1)
  server.mode = 'up'
  await page.evaluate('other.close()')
  await shows({ notes: ['first', 'a', 'b'], waiting: 0 })
  expect(server.notes).toEqual(['first', 'a', 'b'])
  expect(server.tries.map((key) => server.tries.indexOf(key))).toEqual([0, 0, 2])
})

test("what format 1 stored opens whole, and another user's write waits for that user", async () => {
  const { server, page, start, shows, reconnect, store } = await open()
  await store(fixture)
  server.mode = 'down'
  await start()
  await shows({ notes: ['first', 'second', 'third'], waiting: 2 })
  await reconnect()
  await shows({ waiting: 0 })
  expect(server.notes).toEqual(['first', 'second', 'third'])

  server.mode = 'down'
  await page.evaluate(`notes.store.dispatch({ user: 'oak' })`)
  await shows({ waiting: 1 })
  expect(await page.evaluate('notes.shown().notes ?? null')).toBe(null)
  await reconnect()
  await eventually(() => server.notes.at(-1)).toBe("another's")
})

test('a newer version of the app sends the older writes, and does not show the older entries', async () => {
  const { server, page, start, shows, reconnect, store } = await open()
  await store(fixture)
  server.mode = 'down'
  await start({ version: 2 })
  await shows({ waiting: 2 })
  expect(await page.evaluate('notes.shown().notes ?? null')).toBe(null)
  await reconnect()
  await shows({ notes: ['first', 'second', 'third'], waiting: 0 })
})

test.each([
  ['newer', ({ store }) => store(fixture, 2)],
  ['newer', ({ store }) => store({ ...fixture, writes: [{ ...fixture.writes[0], version: 2 }] })],
  [
    'damaged',
    ({ page }) =>
      page.evaluate(
        () => new Promise((done) => (indexedDB.open('notes', 1).onsuccess = () => done(0))),
      ),
  ],
  [
    'blocked',
    ({ page }) =>
      page.evaluate(
        `IDBFactory.prototype.open = () => { throw new DOMException('', 'SecurityError') }; 0`,
      ),
  ],
])(
  'with storage that is %s, the app is told, works online, and reports nothing as kept',
  async (problem, spoil) => {
    const app = await open()
    const { server, start, shows, add, reconnect } = app
    await spoil(app)
    await start()
    await shows({ notes: ['first'], problem })
    server.mode = 'down'
    await add('a')
    await shows({ notes: ['first', 'a'], accepted: [], waiting: 0, unstored: 1 })
    await reconnect()
    await shows({ accepted: ['a'], unstored: 0 })
    expect(server.notes).toEqual(['first', 'a'])
  },
)

test('a damaged record is passed over, and the others are sent', async () => {
  const { server, start, shows, store } = await open()
  await store({ ...fixture, entries: [{ id: 7 }], writes: ['junk', fixture.writes[0]] })
  await start()
  await shows({ notes: ['first', 'second'], problem: 'damaged', waiting: 0 })
  expect(server.notes).toEqual(['first', 'second'])
})
