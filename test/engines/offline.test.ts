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
  await shows({ notes: ['first', 'a', 'bad', 'b'], statuses: ['resting', 'queued', 'queued'] })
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

test('writes wait through a portal that redirects every request', async () => {
  const { server, start, shows, add, reconnect } = await open()
  await start()
  await shows({ notes: ['first'] })
  server.mode = 'portal'
  for (const text of ['a', 'b']) await add(text)
  await shows({ statuses: ['resting', 'queued'], refused: [] })
  await reconnect()
  await shows({ notes: ['first', 'a', 'b'], waiting: 0 })
  expect(server.notes).toEqual(['first', 'a', 'b'])
})

/** How many entries and writes are stored. */
const COUNTS = `new Promise((done) => (indexedDB.open('notes').onsuccess = ({ target: { result: db } }) => {
  const transaction = db.transaction(['entries', 'writes'])
  const counts = ['entries', 'writes'].map((name) => transaction.objectStore(name).count())
  transaction.oncomplete = () => (db.close(), done(counts.map(({ result }) => result)))
}))`
const DELETE = `new Promise((done) => (indexedDB.deleteDatabase('notes').onsuccess = () => done(0)))`
const EMPTY = `new Promise((done) => (indexedDB.open('notes').onsuccess = ({ target: { result: db } }) => {
  const transaction = db.transaction([...db.objectStoreNames], 'readwrite')
  for (const name of db.objectStoreNames) transaction.objectStore(name).clear()
  transaction.oncomplete = () => (db.close(), done(0))
}))`

test.each([
  ['deleted', DELETE],
  ['emptied', EMPTY],
])(
  "when the database is %s, every user's writes and the entries are stored again, in order",
  async (_, erase) => {
    const { server, page, start, shows, add, reconnect, store } = await open()
    await store(fixture)
    server.mode = 'down'
    await start()
    await shows({ waiting: 2 })
    await page.evaluate(erase)
    await add('later')
    await page.evaluate(`dispatchEvent(new Event('online'))`)
    await shows({ waiting: 3, unstored: 0 })
    await eventually(() => page.evaluate(COUNTS)).toEqual([1, 4])
    await page.reload()
    await start()
    await shows({ notes: ['first', 'second', 'third', 'later'], waiting: 3 })
    await reconnect()
    await shows({ waiting: 0 })
    await page.evaluate(`notes.store.dispatch({ user: 'oak' })`)
    await eventually(() => server.notes).toEqual(['first', 'second', 'third', 'later', "another's"])
  },
)

test('a storage that was blocked at the start is used once it opens', async () => {
  const { server, page, start, shows, add } = await open()
  await page.evaluate(
    `window.real = IDBFactory.prototype.open; IDBFactory.prototype.open = () => { throw new DOMException('', 'UnknownError') }; 0`,
  )
  server.mode = 'down'
  await start()
  await add('a')
  await shows({ problem: 'blocked', unstored: 1 })
  await page.evaluate(`IDBFactory.prototype.open = real; dispatchEvent(new Event('online'))`)
  await shows({ accepted: ['a'], waiting: 1, unstored: 0 })
})

/** Starts the tab `other` first, so that it holds the lock. */
async function openTwo(others = {}, own = {}) {
  const app = await open()
  await app.page.click('button')
  await app.start(others, 'other')
  await app.page.waitFor('other.notes.store.getState().data.offline?.isSender')
  await app.start(own)
  await app.page.waitFor(`notes.store.getState().data.offline?.status === 'ready'`)
  return app
}

test('a sender of an older deploy leaves a write that it does not know to a tab that does', async () => {
  const { server, page, shows, add } = await openTwo({ isOld: true })
  await page.evaluate(`notes.store.dispatch({ file: new File(['Elms'], 'plan') })`)
  await shows({ unstored: 0 })
  await add('after', 'other')
  await eventually(() => server.notes).toEqual(['first', 'plan: Elms', 'after'])
  await shows({ waiting: 0, refused: [] }, 'other')
})

test('a sender whose token is refused hands over to the tab that has a new one', async () => {
  const { server, shows, add } = await openTwo({ token: 'old' }, { token: 'new' })
  server.token = 'new'
  await add('a', 'other')
  await add('b')
  await shows({ waiting: 0, unstored: 0 })
  expect([...server.notes].sort()).toEqual(['a', 'b', 'first'])
})

test('the lock is taken from a holder that does not answer', async () => {
  const { server, page, start, add } = await open()
  await page.evaluate(
    `void navigator.locks.request('notes user("elm")', () => new Promise(() => {})).catch(() => {})`,
  )
  await start()
  await add('a')
  await eventually(() => server.notes).toEqual(['first', 'a'])
})

test('while another tab has another user, writes are stored and held, and they go when their user is back', async () => {
  const { server, page, shows, add } = await openTwo()
  await page.evaluate(`other.notes.store.dispatch({ user: null })`)
  await page.waitFor('notes.store.getState().data.offline?.isAway')
  await add('a')
  await shows({ accepted: ['a'], statuses: ['held'] })
  await page.evaluate(`other.notes.store.dispatch({ user: 'elm' })`)
  await add('b')
  await shows({ waiting: 0, unstored: 0 })
  expect(server.notes).toEqual(['first', 'a', 'b'])
})

test('a tab of an older version keeps its writes in order with those of a newer one', async () => {
  const { server, shows, add, reconnect } = await openTwo({}, { version: 2 })
  server.mode = 'down'
  await add('a', 'other')
  await shows({ waiting: 1 })
  await add('b')
  await shows({ problem: 'newer', waiting: 2 }, 'other')
  await add('c', 'other')
  await shows({ waiting: 3, unstored: 0 })
  await reconnect()
  await eventually(() => server.notes).toEqual(['first', 'a', 'b', 'c'])
})

test('a write that cannot be stored is not overtaken by a later one', async () => {
  const { server, page, shows, add } = await openTwo()
  await page.evaluate(`{
    const { add } = IDBObjectStore.prototype
    IDBObjectStore.prototype.add = function (record) {
      if (record.input === 'large') throw new DOMException('', 'QuotaExceededError')
      return add.call(this, record)
    }
  }; 0`)
  server.mode = 'mute'
  for (const text of ['large', 'small']) await add(text)
  await shows({ problem: 'full' })
  await eventually(() => server.notes).toEqual(['first', 'large'])
  await shows({ waiting: 0 }, 'other')
})

test("a 409 to the first try may be to the browser's own repeat, and is a refusal only if it lasts", async () => {
  const { server, page, start, shows, add } = await open()
  await start()
  await page.waitFor('notes.store.getState().data.offline?.isSender')
  server.conflicts = 1
  for (const text of ['a', 'taken', 'b']) await add(text)
  await shows({ notes: ['first', 'a', 'b'], refused: ['taken'], waiting: 0 })
})
