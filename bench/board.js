// Another user's edits, pushed into the board of 2,000 cards.
import { buildBoard } from '../examples/board/server/build.js'
import { launchBrowser } from '../scripts/launch-browser.js'
import { median, printTable } from './statistics.js'

const PER_SECOND = 100
const SECONDS = 5
const COLUMNS = ['To do', 'Doing', 'Done']

/** Times each message of a socket, up to the end of the redraw that it causes. */
function timeMessages() {
  window.times = []
  const { set } = Object.getOwnPropertyDescriptor(WebSocket.prototype, 'onmessage')
  Object.defineProperty(WebSocket.prototype, 'onmessage', {
    set(listener) {
      let start
      this.addEventListener('open', () => (window.isConnected = true))
      this.addEventListener('message', () => (start = performance.now()))
      set.call(this, listener)
      // The browser runs the microtasks after each listener, and so the redraw before this one.
      this.addEventListener('message', () => window.times.push(performance.now() - start))
    },
  })
}

const editOf = (count) => ({
  board: 'orchard',
  id: `o${((count * 37) % 2000) + 1}`,
  kind: 'change',
  fields: count % 2 ? { title: `Edited ${count}` } : { column: COLUMNS[count % 3], rank: count },
})

export async function run() {
  const { server, api } = await buildBoard()
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening))
  const origin = `http://127.0.0.1:${server.address().port}`
  const browser = await launchBrowser()
  try {
    const page = await browser.newPage()
    await page.addInitScript(timeMessages)
    const post = (path, body, headers) =>
      api.fetch(new Request(origin + path, { method: 'POST', body: JSON.stringify(body), headers }))
    const cookie = (await post('/api/session', { name: 'Sample Oak' })).headers.get('set-cookie')
    await page.request.post(`${origin}/api/session`, { data: { name: 'Sample Elm' } })
    await page.goto(`${origin}/boards/orchard`, { waitUntil: 'networkidle' })
    await page.waitForFunction('window.isConnected')

    const total = PER_SECOND * SECONDS
    const start = performance.now()
    for (let count = 0; count < total; count++) {
      const wait = start + (count * 1000) / PER_SECOND - performance.now()
      await new Promise((resolve) => setTimeout(resolve, wait))
      await post(
        '/api/edits',
        { ...editOf(count), by: 'Sample Oak' },
        { cookie, 'idempotency-key': `${count}` },
      )
    }
    await page.getByText(`Edited ${total - 1}`).waitFor({ state: 'attached' })
    await page.waitForFunction(`times.length === ${total}`)
    const times = await page.evaluate('times')
    printTable(`${PER_SECOND} pushed edits a second into 2,000 cards: update and redraw, in ms`, [
      ['steps', 'median', 'longest', 'over 16 ms'],
      [
        total,
        median(times).toFixed(1),
        Math.max(...times).toFixed(1),
        times.filter((time) => time > 16).length,
      ],
    ])
  } finally {
    await browser.close()
    server.closeAllConnections()
    server.close()
  }
}
