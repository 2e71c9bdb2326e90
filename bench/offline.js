// The kept cache and the outbox, on Chromium's IndexedDB.
import { createServer } from 'node:http'
import { launchBrowser } from '../scripts/launch-browser.js'
import { bundle } from './bundle.js'
import { median, printTable } from './statistics.js'

// The server is a function in the page, so the times are those of Ulmus and the database.
const HARNESS = `
  import { openDB } from 'idb'
  import { compose, runProgram } from 'ulmus'
  import { resource, serverEvent } from 'ulmus/data'
  import { createOfflineData, discardWaiting, durable, sync } from 'ulmus/offline'

  let isOnline = true
  const answer = async (value) => (isOnline ? value : Promise.reject({ kind: 'network', message: '' }))
  const item = resource('item', (id) => answer({ id, title: 'Item ' + id, count: 0 }), { staleAfter: Infinity })
  const counted = ({ id, count }) => item.change(id, (old) => ({ ...old, count }))
  const echo = serverEvent('echo', counted)
  const refuse = (value) => answer(value).then(() => Promise.reject({ status: 422 }))
  let running
  const ENDINGS = {
    accepted: durable('accepted', answer, { optimistic: counted }),
    changed: durable('changed', answer, {
      optimistic: counted,
      confirmed: ({ id, count }) => counted({ id, count: -count }),
    }),
    pushed: durable('pushed', (value) => answer(value).then(() => running.dispatch({ effect: () => echo.apply(value) })), { optimistic: counted }),
    refused: durable('refused', refuse, { optimistic: counted, creates: ({ count }) => count, dependsOn: () => 'list' }),
    dependent: durable('dependent', refuse, { optimistic: counted, creates: ({ count }) => count, dependsOn: ({ count }) => count - 1 }),
    discarded: durable('discarded', answer, { optimistic: counted }),
  }
  const range = (size) => Array.from({ length: size }, (_, id) => id)

  function open(name, ids) {
    const data = createOfflineData({ item, echo, ...ENDINGS }, { name, version: 1, keep: [item], maxEntries: 20000, onFailure: () => ({}) })
    const store = running = runProgram(compose({
      parts: { data },
      reads: () => ({ items: ids.map((id) => item.of(id)) }),
      update: (state, { effect }) => [state, effect?.()],
    }))
    const until = (isDone) => new Promise((resolve) => {
      const look = ({ data }) => isDone(data) && (stop(), resolve())
      const stop = store.subscribe(look)
      look(store.getState())
    })
    return { store, until, syncOf: (cache) => sync.read(data.part.provide(cache)) }
  }
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms))

  window.keep = async (size) => {
    isOnline = true
    const { store } = open('entries ' + size, range(size))
    await store.settled()
    await pause(2000)
    store.stop()
  }

  window.start = async (size) => {
    isOnline = false
    const began = performance.now()
    const { store, until } = open('entries ' + size, [0])
    await until((data) => item.read(data, size - 1).value)
    const time = performance.now() - began
    store.stop()
    return time
  }

  window.drain = async (size, ending) => {
    isOnline = true
    const { store, until, syncOf } = open('writes ' + size, range(10))
    await until((data) => item.read(data, 9).value)
    isOnline = false
    for (const count of range(size)) store.dispatch({ effect: () => ENDINGS[ending].send({ id: count % 10, count }) })
    await until((data) => syncOf(data).waiting === size)
    await pause(50)
    isOnline = true
    const began = performance.now()
    if (ending === 'discarded') store.dispatch({ effect: discardWaiting })
    else dispatchEvent(new Event('online'))
    await until((data) => !data.writes.length)
    const db = await openDB('writes ' + size)
    while (await db.count('writes'));
    const time = performance.now() - began
    db.close()
    store.stop()
    return time
  }`

export async function run({ rounds }) {
  const script = await bundle(HARNESS)
  const server = createServer((_, response) =>
    response.setHeader('content-type', 'text/html').end(),
  )
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening))
  const browser = await launchBrowser()
  try {
    const page = await browser.newPage()
    await page.goto(`http://127.0.0.1:${server.address().port}/`)
    await page.addScriptTag({ content: script, type: 'module' })
    for (const size of [1000, 10_000]) await page.evaluate(`keep(${size})`)
    const rows = []
    for (const [title, name, small, ending] of [
      ['starting from kept entries', 'start', 1000],
      ['writes that are accepted', 'drain', 100, 'accepted'],
      ['accepted with another result', 'drain', 100, 'changed'],
      ['accepted, and pushed back', 'drain', 100, 'pushed'],
      ['refused one by one', 'drain', 100, 'refused'],
      ['refused with the first', 'drain', 100, 'dependent'],
      ['discarded', 'drain', 100, 'discarded'],
    ]) {
      const times = [[], []]
      for (let round = 0; round <= Math.min(rounds, 7); round++)
        for (const [index, size] of [small, small * 10].entries())
          times[index].push(await page.evaluate(`${name}(${size}, '${ending}')`))
      const [few, many] = times.map((all) => median(all.slice(1)))
      rows.push([title, small, few.toFixed(1), many.toFixed(1), (many / few).toFixed(1)])
    }
    printTable('Offline data, in ms', [
      ['', 'size', 'at that size', 'at ten times', 'ratio'],
      ...rows,
    ])
  } finally {
    await browser.close()
    server.close()
  }
}
