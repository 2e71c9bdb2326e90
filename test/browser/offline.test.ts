import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { engines } from '../../scripts/find-browser.js'
import { serveNotes } from '../support/notes-server'

/** A Chromium with a profile on the disk, which `launch` can start again. */
async function setUp() {
  const server = await serveNotes()
  const profile = mkdtempSync(join(tmpdir(), 'ulmus-profile-'))
  onTestFinished(
    () => (server.close(), rmSync(profile, { recursive: true, force: true, maxRetries: 5 })),
  )
  async function launch() {
    const context = await chromium.launchPersistentContext(profile, {
      executablePath: engines.chromium.find(),
    })
    onTestFinished(() => context.close().catch(() => {}))
    const page = await context.newPage()
    await page.goto(server.origin)
    const shows = (fields) =>
      expect.poll(() => page.evaluate('notes.shown()')).toMatchObject(fields)
    return { context, page, shows }
  }
  return { server, launch, profile }
}

test("writes that were reported as kept outlive the end of the browser's process", async () => {
  const { server, launch } = await setUp()
  const first = await launch()
  await first.page.evaluate('start()')
  await first.shows({ notes: ['first'] })
  const session = await first.context.browser()!.newBrowserCDPSession()
  const { processInfo } = await session.send('SystemInfo.getProcessInfo')
  server.mode = 'down'
  await first.page.evaluate(`['a', 'b', 'c'].forEach(notes.add)`)
  await first.shows({ accepted: ['a', 'b', 'c'] })
  const closed = first.context.waitForEvent('close')
  process.kill(processInfo.find(({ type }) => type === 'browser')!.id, 'SIGKILL')
  await closed

  server.mode = 'up'
  const second = await launch()
  await second.page.evaluate('start()')
  await second.shows({ notes: ['first', 'a', 'b', 'c'], waiting: 0 })
  expect(server.tries).toHaveLength(3)
})

test('with the quota full, a write is not reported as kept, and is sent when it can be', async () => {
  const { server, launch } = await setUp()
  const { context, page, shows } = await launch()
  const session = await context.newCDPSession(page)
  await session.send('Storage.overrideQuotaForOrigin', {
    origin: server.origin,
    quotaSize: 200_000,
  })
  await page.evaluate('start()')
  await shows({ notes: ['first'] })
  server.mode = 'down'
  // Random text, since the database compresses what it can.
  await page.evaluate(
    `notes.add('a'), notes.add(Array.from({ length: 50_000 }, Math.random).join())`,
  )
  await shows({ accepted: ['a'], waiting: 1, unstored: 1, problem: 'full' })
  server.mode = 'up'
  await shows({ waiting: 0, unstored: 0 })
  expect(server.notes.map((text) => text.length > 200_000 || text)).toEqual(['first', 'a', true])
})

test("a queued file is sent after it was deleted from the disk, and the site's data was cleared", async () => {
  const { server, launch, profile } = await setUp()
  const { context, page, shows } = await launch()
  const path = join(profile, 'plan.txt')
  writeFileSync(path, 'Elms')
  await page.evaluate(`start(); document.body.innerHTML = '<input type=file>'`)
  await page.setInputFiles('input', path)
  server.mode = 'down'
  await page.evaluate(`notes.store.dispatch({ file: document.querySelector('input').files[0] })`)
  await shows({ waiting: 1 })
  rmSync(path)
  const session = await context.newCDPSession(page)
  await session.send('Storage.clearDataForOrigin', {
    origin: server.origin,
    storageTypes: 'indexeddb',
  })
  server.mode = 'up'
  await shows({ waiting: 0, problem: undefined })
  expect(server.notes).toEqual(['first', 'plan.txt: Elms'])
})

test('the tab in use sends when the one with the lock is frozen, and nothing is repeated when that thaws', async () => {
  const { server, launch } = await setUp()
  const { context, page, shows } = await launch()
  await page.evaluate('start()')
  await page.waitForFunction('notes.store.getState().data.offline?.isSender')
  const second = await context.newPage()
  await second.goto(server.origin)
  await second.evaluate('start()')
  const session = await context.newCDPSession(page)
  await session.send('Debugger.enable')
  await session.send('Debugger.pause')
  await second.evaluate(`notes.add('a')`)
  await expect.poll(() => server.notes).toEqual(['first', 'a'])
  await session.send('Debugger.disable')
  await page.evaluate(`notes.add('b')`)
  await shows({ notes: ['first', 'a', 'b'], waiting: 0, unstored: 0 })
  expect(server.notes).toEqual(['first', 'a', 'b'])
})
