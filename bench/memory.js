// How much the heaps of Conduit and of the board grow in a long visit.
import { createServer } from 'node:http'
import { buildBoard } from '../examples/board/server/build.js'
import { buildApp, importSite } from '../examples/conduit/server/build.js'
import { launchBrowser } from '../scripts/launch-browser.js'
import { printTable } from './statistics.js'

/** Each round has 4 navigations and 80 acts of the user, and each act is at least one action. */
const ROUNDS = 250
const WARM_UP = 100
const LIMIT = 1_000_000

/** Runs in the page, so that the driver keeps no handle to it. */
function installUser() {
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms))
  const user = (window.user = { acts: 0, navigations: 0 })
  user.until = async (isDone) => {
    const deadline = performance.now() + 60_000
    while (!isDone()) {
      if (performance.now() > deadline) throw new Error(`Stuck at ${location.href}: ${isDone}`)
      await pause(5)
    }
    return isDone()
  }
  user.find = (selector) => user.until(() => document.querySelector(selector))
  user.visit = async (href, selector) => {
    const link = document.body.appendChild(Object.assign(document.createElement('a'), { href }))
    link.click()
    link.remove()
    user.navigations++
    // Chromium ignores navigations past 200 in 10 seconds.
    await pause(55)
    await user.until(() => location.href === link.href)
    return user.find(selector)
  }
  /** Types, and ends with the field empty, so that there is no unsaved work. */
  user.type = async (field, count) => {
    for (let left = count - 1; left >= 0; left--, user.acts++) {
      field.value = left ? `Tree ${user.acts}` : ''
      field.dispatchEvent(new InputEvent('input', { bubbles: true }))
      // The redraw is a microtask, and a message comes after those.
      await new Promise((drawn) => {
        const { port1, port2 } = new MessageChannel()
        port1.onmessage = () => drawn(port1.close())
        port2.postMessage(0)
      })
    }
  }
}

/* global user */
async function conduitRound(round) {
  await user.visit('/', '.preview-link')
  for (let count = 0; count < 2; count++, user.acts++) {
    const button = await user.find('.article-preview button:enabled')
    const before = button.textContent
    button.click()
    await user.until(() => button.textContent !== before)
  }
  const preview = document.querySelectorAll('.article-preview')[round % 10]
  const [article, author] = ['.preview-link', '.author'].map((it) => preview.querySelector(it).href)
  await user.type(await user.visit(article, '.comment-form textarea'), 39)
  await user.visit(author, '.user-info')
  await user.type(await user.visit('/editor', 'input[name=title]'), 39)
}

async function boardRound(round) {
  await user.type(await user.visit('/boards/garden', '[aria-label="New card in To do"]'), 78)
  const { id, href } = await user.find('li a[id^=card-]')
  const card = () => document.getElementById(id)
  for (const key of ['ArrowRight', 'ArrowLeft']) {
    const column = card().closest('ul')
    card().dispatchEvent(new KeyboardEvent('keydown', { key, shiftKey: true, bubbles: true }))
    user.acts++
    await user.until(() => card() && card().closest('ul') !== column)
    await user.until(() => /^Saved/.test(document.querySelector('[aria-label=Sync]').textContent))
  }
  await user.visit(href, 'dialog[open], [role=dialog]')
  await user.visit(`/boards/garden?q=${'aeiou'[round % 5]}`, '.columns')
  await user.visit('/boards', 'main:not(:has(.columns))')
}

const APPS = {
  Conduit: {
    round: conduitRound,
    serve: async () => createServer((await importSite()).siteOf(await buildApp())),
    async signIn(page, origin) {
      await page.goto(`${origin}/register`)
      const fields = { username: 'visitor', email: 'visitor@example.com', password: 'long enough' }
      for (const [name, text] of Object.entries(fields)) await page.fill(`[name=${name}]`, text)
      await page.keyboard.press('Enter')
      await page.waitForURL(`${origin}/`)
      await page.goto(`${origin}/settings`, { waitUntil: 'networkidle' })
    },
  },
  'the board': {
    round: boardRound,
    serve: async () => (await buildBoard()).server,
    async signIn(page, origin) {
      await page.request.post(`${origin}/api/session`, { data: { name: 'Sample Elm' } })
      await page.goto(`${origin}/boards`, { waitUntil: 'networkidle' })
    },
  },
}

async function measure(browser, { round, serve, signIn }) {
  const server = await serve()
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening))
  const page = await browser.newPage()
  try {
    await signIn(page, `http://127.0.0.1:${server.address().port}`)
    await page.evaluate(installUser)
    await page.evaluate(`void (user.round = ${round})`)
    const session = await page.context().newCDPSession(page)
    const play = async (rounds) => {
      await page.evaluate(async (rounds) => {
        for (let count = 0; count < rounds; count++) await user.round(count)
      }, rounds)
      await page.waitForTimeout(1000)
      for (let count = 0; count < 3; count++) await session.send('HeapProfiler.collectGarbage')
      return {
        ...(await page.evaluate(() => ({ acts: user.acts, navigations: user.navigations }))),
        ...(await session.send('Runtime.getHeapUsage')),
        ...(await session.send('Memory.getDOMCounters')),
      }
    }
    return [await play(WARM_UP), await play(ROUNDS)]
  } finally {
    await page.close()
    server.closeAllConnections()
    server.close()
  }
}

export async function run() {
  const browser = await launchBrowser()
  const rows = []
  try {
    for (const [name, app] of Object.entries(APPS)) {
      const [before, after] = await measure(browser, app)
      const growth = (field) => after[field] - before[field]
      rows.push([
        name,
        growth('acts'),
        growth('navigations'),
        (before.usedSize / 1e6).toFixed(2),
        (growth('usedSize') / 1e6).toFixed(2),
        growth('nodes'),
        growth('jsEventListeners'),
      ])
      if (growth('usedSize') >= LIMIT) process.exitCode = 1
    }
  } finally {
    await browser.close()
  }
  printTable('A long visit: the JavaScript heap after the warm-up, and what is added after that', [
    ['app', 'acts', 'navigations', 'heap, MB', 'growth, MB', 'nodes', 'listeners'],
    ...rows,
  ])
  if (process.exitCode) console.error('A heap grew by 1 MB or more.')
}
