// The kept cache and the outbox, on Chromium's IndexedDB.
import { createServer } from 'node:http'
import { launchBrowser } from '../scripts/launch-browser.js'
import { bundle } from './bundle.js'
import { median, printTable } from './statistics.js'

// The server is a function in the page, so the times are those of Ulmus and the database.
const HARNESS = `
  import { openDB } from 'idb'
  import { compose, runProgram } from 'ulmus'
  import { resource } from 'ulmus/data'
  import { createOfflineData, durable, sync } from 'ulmus/offline'

  let isOnline = true
  const answer = async (value) => (isOnline ? value : Promise.reject({ kind: 'network', message: '' }))
  const item = resource('item', (id) => answer({ id, title: 'Item ' + id, count: 0 }), { staleAfter: Infinity })
  const bump = durable('bump', answer, {
    optimistic: ({ id, count }) => item.change(id, (old) => ({ ...old, count })),
  })
  const range = (size) => Array.from({ length: size }, (_, id) => id)

  function open(name, ids) {
    const data = createOfflineData([item, bump], { name, version: 1, keep: [item], maxEntries: 20000 })
    const store = runProgram(compose({
      parts: { data },
      reads: () => ({ items: ids.map((id) => item.of(id)) }),
      update: (state, sent) => [state, bump.send(sent)],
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

  window.drain = async (size) => {
    isOnline = true
    const { store, until, syncOf } = open('writes ' + size, range(100))
    await until((data) => item.read(data, 99).value)
    isOnline = false
    for (const count of range(size)) store.dispatch({ id: count % 100, count })
    await until((data) => syncOf(data).waiting === size)
    await pause(50)
    isOnline = true
    const began = performance.now()
    dispatchEvent(new Event('online'))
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
    for (const [title, name, small] of [
      ['starting from kept entries', 'start', 1000],
      ['draining waiting writes', 'drain', 100],
    ]) {
      const times = [[], []]
      for (let round = 0; round <= Math.min(rounds, 7); round++)
        for (const [index, size] of [small, small * 10].entries())
          times[index].push(await page.evaluate(`${name}(${size})`))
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
