import { readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { accessibilityProblems } from '../support/accessibility'
import { useBoard } from '../support/board'
import { useBrowser } from '../support/browser'
import { projectRoot } from '../support/root'
import { startNetwork } from '../support/soak/network'

const browser = useBrowser()
let origin: string
useBoard((started) => (origin = started))

const eventually = (read) => expect.poll(read, { timeout: 15_000 })
const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true })
const titles = (page: Page, column: string) =>
  eventually(() => region(page, column).getByRole('link').allTextContents())
const card = (page: Page, name: string) => page.getByRole('link', { name, exact: true })
const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click()
const syncOf = (page: Page) =>
  eventually(() => page.getByRole('status', { name: 'Sync' }).textContent())
const onServer = async (title: string) =>
  (await (await fetch(`${origin}/api/public/garden`)).json()).cards.filter(
    (one) => one.title === title,
  )

async function add(page: Page, column: string, title: string) {
  await page.getByLabel(`New card in ${column}`).fill(title)
  await page.keyboard.press('Enter')
  await card(page, title).waitFor()
}

/** The announcer is added when the script has taken the page over. */
const takenOver = (page: Page) => page.locator('body > [aria-live]').waitFor({ state: 'attached' })

async function member(name: string, path = '/boards/garden', options = {}) {
  const page = await browser.visit(origin + path, options)
  await takenOver(page)
  await page.getByLabel('Name').fill(name)
  await press(page, 'Sign in')
  await page.waitForURL(origin + path)
  await region(page, 'To do').waitFor()
  return page
}

test('the server renders the public page with its tags, a 404, and a dialog for its own user', async () => {
  const html = await (await fetch(`${origin}/public/garden`)).text()
  expect(html).toMatch(/<meta property="og:title" content="Garden".*Plant the elm/s)
  expect((await fetch(`${origin}/public/none`)).status).toBe(404)
  const page = await member('Sample Elm', '/boards/garden/cards/g1')
  const own = await (await page.request.get(page.url())).text()
  expect(own).toMatch(/<dialog open.*Plant the elm.*value="Plant the elm"/s)
  await page.reload()
  await eventually(() => page.evaluate(`document.querySelector('dialog').matches(':modal')`)).toBe(
    true,
  )
})

test('with JavaScript off, a visitor signs in, comes to the card that they wanted, and saves it', async () => {
  const owner = await member('Sample Elm')
  await add(owner, 'To do', 'Mulch')
  await eventually(() => onServer('Mulch')).toHaveLength(1)
  const [{ id }] = await onServer('Mulch')
  const url = `${origin}/boards/garden/cards/${id}`

  const page = await browser.visit(url, { javaScriptEnabled: false })
  await press(page, 'Sign in')
  await page.getByText('Give your name.').waitFor()
  await page.getByLabel('Name').fill('Sample Ash')
  await press(page, 'Sign in')
  await page.waitForURL(url)

  await page.getByLabel('Title').fill('Mulch the <beds>')
  await page.getByLabel('Estimate').fill('2.5')
  await page.getByRole('combobox', { name: 'Assignee' }).fill('Sample Oak')
  await page.getByLabel('Title').press('Enter')
  await page.waitForURL(`${origin}/boards/garden`)
  expect(await onServer('Mulch the <beds>')).toMatchObject([
    { estimate: 2.5, assignee: 'Sample Oak' },
  ])

  await card(owner, 'Mulch the <beds>').click()
  await press(owner, 'Delete')
  await eventually(() => onServer('Mulch the <beds>')).toEqual([])
})

test('cards move by drag and by key, another user sees it, and Undo and Redo follow', async () => {
  const [page, other] = [await member('Sample Elm'), await member('Sample Oak')]
  await add(page, 'To do', 'Rake')
  // A card that fades from its old column must not be on the page twice meanwhile.
  await page.evaluate(`window.most = 0; new MutationObserver(() => requestAnimationFrame(() => {
    most = Math.max(most, [...document.links].filter((link) => link.text === 'Rake').length)
  })).observe(document.body, { childList: true, subtree: true })`)
  await card(page, 'Rake').dragTo(card(page, 'Order bulbs'), { targetPosition: { x: 9, y: 1 } })
  await titles(other, 'Doing').toEqual(['Rake', 'Order bulbs', 'Turn the compost'])
  await card(page, 'Rake').press('Shift+ArrowDown')
  await titles(page, 'Doing').toEqual(['Order bulbs', 'Rake', 'Turn the compost'])
  await page.keyboard.press('Shift+ArrowRight')
  await titles(other, 'Done').toEqual(['Water the seedlings', 'Rake', 'Prune the pear'])
  await eventually(() => page.evaluate('document.activeElement.textContent.slice(0, 40)')).toBe(
    'Rake',
  )
  for (let count = 0; count < 4; count++) await press(page, 'Undo')
  await eventually(() => card(other, 'Rake').count()).toBe(0)
  await press(page, 'Redo')
  await titles(other, 'To do').toContain('Rake')
  expect(await page.evaluate('most')).toBe(1)
})

test('two users edit different fields of one card, and both edits stay; a file is attached', async () => {
  const path = '/boards/garden/cards/g2'
  const [page, other] = [await member('Sample Elm', path), await member('Sample Oak', path)]
  await page.getByLabel('Estimate').fill('12.50')
  await other.getByRole('combobox', { name: 'Assignee' }).fill('Bir')
  await other.getByRole('option', { name: 'Sample Birch' }).click()
  await press(other, 'Save')
  await eventually(() => page.getByRole('combobox', { name: 'Assignee' }).inputValue()).toBe(
    'Sample Birch',
  )
  const file = { name: '<plan>.txt', mimeType: 'text/plain', buffer: Buffer.from('Dig') }
  await page.getByLabel('Attachment').setInputFiles(file)
  const href = await card(page, file.name).getAttribute('href')
  expect(await (await page.request.get(origin + href)).text()).toBe('Dig')
  await press(page, 'Save')
  await eventually(() => onServer('Order bulbs')).toMatchObject([
    { estimate: 12.5, assignee: 'Sample Birch', attachment: file.name },
  ])
})

test("a card's dialog keeps the scroll and the filter, and gives the focus back", async () => {
  const page = await member('Sample Elm', '/boards/orchard?q=tree')
  await page.getByLabel('Filter boards').fill('orch')
  const link = card(page, 'Inspect tree 301')
  await link.scrollIntoViewIfNeeded()
  await link.focus()
  const scrolled = () =>
    region(page, 'To do')
      .locator('ul')
      .evaluate((list) => list.scrollTop)
  for (const close of [
    () => page.goBack(),
    () => press(page, 'Close'),
    () => page.keyboard.press('Escape'),
  ]) {
    const before = await scrolled()
    await page.keyboard.press('Enter')
    await page.getByRole('dialog').waitFor()
    await close()
    await page.waitForURL(`${origin}/boards/orchard?q=tree`)
    await eventually(() => page.evaluate('document.activeElement.textContent.slice(0, 40)')).toBe(
      'Inspect tree 301',
    )
    expect([before > 0, await scrolled()]).toEqual([true, before])
  }
  expect(await page.getByLabel('Filter boards').inputValue()).toBe('orch')
})

test('with no network the board opens and takes edits, which outlast their tab and arrive once', async () => {
  const page = await member('Sample Elm')
  const context = page.context()
  await page.evaluate('navigator.serviceWorker.ready.then(() => {})')
  await context.setOffline(true)
  await add(page, 'Done', 'Offline one')
  await add(page, 'Done', 'Refused')
  await syncOf(page).toBe('2 waiting')
  await page.close()

  const again = await context.newPage()
  await again.goto(`${origin}/boards/garden`)
  await card(again, 'Offline one').click()
  await again.getByLabel('Title').fill('Offline two')
  await press(again, 'Save')
  await syncOf(again).toBe('3 waiting')
  await context.route('**/api/edits', (route) =>
    route.request().postData()!.includes('Refused')
      ? route.fulfill({ status: 422, body: 'No room.' })
      : route.continue(),
  )
  await context.setOffline(false)
  await syncOf(again).toBe('Saved')
  expect(await again.getByRole('alert').textContent()).toContain(
    '“Refused” was not saved. No room.',
  )
  expect([await onServer('Offline one'), (await onServer('Offline two')).length]).toEqual([[], 1])
})

test('a sign-out asks about waiting edits, and the other tab follows it', async () => {
  const page = await member('Sample Elm')
  const second = await page.context().newPage()
  await second.goto(`${origin}/boards/garden`)
  await page.context().route('**/api/edits', (route) => route.abort())
  await add(page, 'Doing', 'Never sent')
  await card(second, 'Never sent').waitFor()
  await press(page, 'Sign out')
  await press(page, 'Discard them and leave')
  await second.getByRole('button', { name: 'Sign in' }).waitFor()
  await page.context().unrouteAll()
  await page.getByLabel('Name').fill('Sample Elm')
  await press(page, 'Sign in')
  await syncOf(second).toBe('Saved')
  expect([await onServer('Never sent'), await card(second, 'Never sent').count()]).toEqual([[], 0])
})

test.each(['light', 'dark'])('every screen passes axe at phone width (%s)', async (colorScheme) => {
  const page = await member('Sample Elm', '/boards/garden', {
    colorScheme,
    viewport: { width: 320, height: 640 },
  })
  for (const path of [
    '/boards/garden',
    '/boards/garden/cards/g1',
    '/boards/none',
    '/public/garden',
  ]) {
    await page.goto(origin + path)
    await takenOver(page)
    expect([path, await accessibilityProblems(page)]).toEqual([path, []])
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(320)
  }
})

test('a file keeps its name, and while it is uploaded "Sync" says so and a reload asks', async () => {
  const page = await member('Sample Elm', '/boards/garden/cards/g3', {
    viewport: { width: 320, height: 640 },
  })
  let finish!: () => void
  const held = new Promise<void>((resolve) => (finish = resolve))
  await page.route('**/files/*?*', (route) => held.then(() => route.continue()))
  const name = `Plan été ${'x'.repeat(80)}.pdf`
  await page
    .getByLabel('Attachment')
    .setInputFiles({ name, mimeType: 'application/pdf', buffer: Buffer.from('Dig') })
  await press(page, 'Save')
  await syncOf(page).toBe('1 uploading')
  const asked = page.waitForEvent('dialog')
  void page.evaluate('location.reload()')
  await (await asked).dismiss()
  finish()
  await syncOf(page).toBe('Saved')
  await card(page, 'Water the seedlings').click()
  const dialog = page.getByRole('dialog')
  await card(page, name).waitFor()
  expect(await dialog.evaluate((own) => own.scrollWidth - own.clientWidth)).toBe(0)
  const download = page.waitForEvent('download')
  await card(page, name).click()
  expect((await download).suggestedFilename()).toBe(name)
})

test('a second Escape asks too, every assignee can be reached, and Delete leaves the focus on a neighbour', async () => {
  for (let count = 0; count < 12; count++)
    await fetch(`${origin}/api/session`, {
      method: 'POST',
      body: JSON.stringify({ name: `Sample ${count}` }),
    })
  const page = await member('Sample Elm', '/boards/orchard/cards/o4')
  let questions = 0
  page.on('dialog', (dialog) => (questions++, dialog.dismiss()))
  await page.getByLabel('Title').fill('Unsaved')
  for (const count of [1, 2, 3]) {
    await page.keyboard.press('Escape')
    await eventually(() => questions).toBe(count)
    // The browser may have closed the dialog, and the page opens it again a frame later.
    await page.locator('dialog:modal').waitFor()
  }
  await page.getByRole('combobox', { name: 'Assignee' }).click()
  const last = page.getByRole('option', { name: 'Sample 11' })
  await last.waitFor()
  expect(
    await page.getByRole('dialog').evaluate((own) => own.scrollHeight - own.clientHeight),
  ).toBe(0)
  await last.click()
  await press(page, 'Delete')
  await eventually(() => page.evaluate('document.activeElement.textContent.slice(0, 40)')).toBe(
    'Inspect tree 7',
  )
  expect(questions).toBe(3)
})

test('a card that was opened by its address is in view when its dialog closes', async () => {
  const page = await member('Sample Elm', '/boards/orchard/cards/o1501')
  await page.reload()
  await takenOver(page)
  await press(page, 'Close')
  await eventually(() =>
    card(page, 'Inspect tree 1501').evaluate((link) => {
      const { x, y, height } = link.getBoundingClientRect()
      return document.elementFromPoint(x + 2, y + height / 2) === link
    }),
  ).toBe(true)
})

test('the database that 0.3.0 left opens whole, while the server answers 502, and its edits arrive', async () => {
  const file = `${projectRoot}/test/released/0.3.0/fixtures/board.database.json`
  const network = await startNetwork(new URL(origin))
  onTestFinished(network.close)
  const page = await browser.visit(`${network.origin}/login`)
  await page.evaluate('navigator.serviceWorker.ready.then(() => {})')
  await page.goto(`${network.origin}/api/session`)
  await page.evaluate(
    ({ name, version, stores }) => {
      indexedDB.deleteDatabase(name)
      const opening = indexedDB.open(name, version)
      opening.onupgradeneeded = () => {
        for (const [name, { indexes, records, ...options }] of Object.entries<any>(stores)) {
          const store = opening.result.createObjectStore(name, options)
          for (const { name, keyPath, unique } of indexes)
            store.createIndex(name, keyPath, { unique })
          for (const { key, value } of records) store.add(value, options.keyPath ? undefined : key)
        }
      }
      return new Promise((done) => (opening.onsuccess = () => done(opening.result.close())))
    },
    JSON.parse(readFileSync(file, 'utf8')),
  )

  network.trouble = 'gateway'
  await page.goto(`${network.origin}/boards/garden`)
  await syncOf(page).toBe('3 waiting')
  await titles(page, 'To do').toEqual([
    'Plant the elm',
    'Mend the fence',
    'Sow the peas',
    'Rake the leaves',
  ])
  network.trouble = undefined
  await page.getByLabel('Name').fill('Sample Elm')
  await press(page, 'Sign in')
  await eventually(() => onServer('Sow the peas')).toMatchObject([{ estimate: 3 }])
  await syncOf(page).toBe('Saved')
  expect(await onServer('Stake the beans')).toEqual([])
  await press(page, 'Sign out')
  await page.getByLabel('Name').fill('Sample Oak')
  await press(page, 'Sign in')
  await eventually(() => onServer('Stake the beans')).toHaveLength(1)
})
