import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { accessibilityProblems } from '../support/accessibility'
import { useServed } from '../support/board'
import { useBrowser } from '../support/browser'

const browser = useBrowser()
let origin: string
useServed('helpdesk', (started) => (origin = started))

const eventually = (read) => expect.poll(read, { timeout: 15_000 })
const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).click()
const select = (page: Page, name: string) => page.getByRole('combobox', { name })
const atRest = (page: Page) => eventually(() => page.locator('[aria-busy=true]').count()).toBe(0)

async function member(name: string, path: string) {
  const page = await browser.visit(origin + path)
  await page.getByLabel('Name').fill(name)
  await press(page, 'Sign in')
  await page.waitForURL(origin + path)
  await page.getByRole('heading', { level: 1 }).waitFor()
  await atRest(page)
  return page
}

test("one user's edits reach another's table, sidebar and counts, with nothing fetched from elsewhere", async () => {
  const robin = await member('Robin', '/tickets/4989')
  const wren = await member('Wren', '/tickets?status=open')
  const requests: string[] = []
  robin.on('request', (request) => requests.push(`${request.method()} ${request.url()}`))

  await robin.getByLabel('Subject').fill('The <b>elm</b> hums')
  await press(robin, 'Save')
  const link = { name: 'The <b>elm</b> hums' }
  await robin.getByRole('region', { name: 'Assigned to me' }).getByRole('link', link).waitFor()
  await wren.getByRole('table').getByRole('link', link).waitFor()

  await wren.getByLabel('Select ticket 4989').check()
  await press(wren, 'Close selected')
  await press(wren, 'Close tickets')
  await wren.getByRole('link', link).waitFor({ state: 'detached' })
  await eventually(() => select(robin, 'Status').inputValue()).toBe('Closed')
  await robin.getByRole('link', { name: 'Closed 2,001' }).waitFor()
  expect(requests.filter((line) => !line.startsWith(`GET ${origin}/`))).toEqual([
    `PATCH ${origin}/api/tickets`,
  ])
})

test('typing a search keeps every key and the focus, and Back restores the page before', async () => {
  const page = await member('Ada', '/tickets?page=3')
  await press(page, 'Subject')
  await page.getByLabel('Search').pressSequentially('order 10007')
  await page.getByRole('status').getByText('1 ticket').waitFor()
  expect(page.url()).toBe(`${origin}/tickets?q=order+10007&sort=subject&order=asc`)
  await page.goBack()
  await page.getByLabel('Select ticket 4960').waitFor()
})

test("a failed submit moves the focus to Mantine's select, which its message describes", async () => {
  const page = await member('Ada', '/tickets/1')
  await select(page, 'Priority').click()
  await page.getByRole('option', { name: 'Low' }).click()
  await press(page, 'Save')
  await eventually(() => select(page, 'Priority').evaluate((one) => one.matches(':focus'))).toBe(
    true,
  )
  const id = await select(page, 'Priority').getAttribute('aria-describedby')
  expect(await page.textContent(`[id="${id}"]`)).toBe('Choose a priority.')
})

test("a proxy's refusal is not shown as the API's, and the events come again after it", async () => {
  const page = await member('Ada', '/tickets/2')
  await page.clock.install()
  let refusals = 0
  await page.route(/api\/(events|counts)/, (route) => {
    if (route.request().url().endsWith('events')) refusals++
    return route.fulfill({ status: 403, contentType: 'text/html', body: '<h1>Blocked</h1>' })
  })
  await page.reload()
  expect(await page.getByRole('alert').textContent()).toBe('The server cannot be reached.')
  // The second refusal is of a fetch, which tells its status and so ends the tries.
  await eventually(() => refusals).toBe(2)
  await page.getByText('Live updates are paused').waitFor()
  await page.unrouteAll({ behavior: 'wait' })
  await eventually(async () => {
    await page.clock.fastForward(10_000)
    return page.getByRole('alert').count()
  }).toBe(0)
  expect(await page.getByText('Live updates are paused').count()).toBe(0)
})

test('a double click assigns once, and a save with no changes sends nothing', async () => {
  const page = await member('Ada', '/tickets/3')
  const sent: unknown[] = []
  page.on('request', (one) => one.method() === 'PATCH' && sent.push(one.postDataJSON().fields))
  await press(page, 'Save')
  await page.getByRole('button', { name: 'Assign to me' }).dblclick()
  await page.getByRole('region', { name: 'Assigned to me' }).getByRole('link').waitFor()
  expect(sent).toEqual([{ assignee: 'Ada' }])
})

const logOf = (page: Page) => page.getByRole('log', { name: 'Messages' })
const gapBelow = (page: Page) =>
  logOf(page).evaluate((log) => Math.round(log.scrollHeight - log.scrollTop - log.clientHeight))

async function reply(page: Page, text: string) {
  await page.getByLabel('Reply').fill(text)
  await press(page, 'Send')
}

test('the log follows new messages at its bottom, and elsewhere nothing moves it', async () => {
  const robin = await member('Robin', '/tickets/7')
  const wren = await member('Wren', '/tickets/7')
  await reply(wren, 'First')
  await logOf(robin).getByText('First').waitFor()
  expect(await gapBelow(robin)).toBe(0)

  const row = logOf(robin).getByText('Day 46:')
  const topOfRow = async () => Math.round((await row.boundingBox())!.y)
  const before = await row.evaluate((row) => {
    row.closest('[role=log]')!.scrollTop = 0
    return Math.round(row.getBoundingClientRect().y)
  })
  await logOf(robin).getByText('Day 26:').waitFor()
  await reply(wren, 'Second')
  await logOf(robin).getByText('Second').waitFor()
  expect(Math.abs((await topOfRow()) - before)).toBeLessThanOrEqual(1)

  await robin.route('**/api/messages', (route) => route.abort())
  await reply(robin, 'Third')
  await logOf(robin).getByRole('alert').waitFor()
  expect(await gapBelow(robin)).toBe(0)
  await robin.unrouteAll()
  await press(robin, 'Try again')
  await logOf(wren).getByText('Third').waitFor()
  await eventually(() => logOf(robin).getByText('Third').count()).toBe(1)
  expect(await logOf(robin).getByText('Day 26:').count()).toBe(1)
})

test('a suggestion comes word by word, and stopping it ends its request', async () => {
  const page = await member('Ada', '/tickets/8')
  const suggestion = page.getByRole('region', { name: 'Suggestion' })
  await press(page, 'Suggest a reply')
  await suggestion.getByText('Hello Sample').waitFor()
  const aborted = page.waitForEvent('requestfailed')
  await press(page, 'Stop')
  expect((await aborted).url()).toBe(`${origin}/api/suggestions/8`)
  await press(page, 'Use this text')
  const text = await page.getByLabel('Reply').inputValue()
  expect([text.startsWith('Hello'), text.endsWith('Ada')]).toEqual([true, false])
})

test("the server's refusal of a new ticket leads back to the step and the field", async () => {
  const page = await member('Ada', '/new')
  const focused = () => page.evaluate("document.activeElement.getAttribute('name')")
  async function fillIn() {
    await page.getByLabel('Customer').fill('Sample Yew')
    await page.getByLabel('Order number').fill('10002')
    await page.keyboard.press('Enter')
    await eventually(focused).toBe('category')
    await page.getByLabel('Category').selectOption('Care')
    await page.getByLabel('Topic').selectOption('Pests')
    await page.getByLabel('Subject').fill('The yew sighs')
    await press(page, 'Next')
    await page.getByLabel('Tree').fill('Yew')
    await press(page, 'Open ticket')
  }
  await fillIn()
  await page.getByRole('link', { name: 'ticket 5001' }).waitFor()
  await fillIn()
  await page.getByText('Ticket 5001 of this customer').waitFor()
  await eventually(focused).toBe('subject')
})

test.each([
  ['wide and light', { width: 1280, height: 800 }, 'light'],
  ['narrow and dark', { width: 320, height: 640 }, 'dark'],
] as const)('every screen passes axe, %s', async (_, viewport, colorScheme) => {
  const page = await browser.visit(`${origin}/login`, { viewport, colorScheme })
  async function passes() {
    await atRest(page)
    await eventually(() => page.evaluate('document.getAnimations().length')).toBe(0)
    expect(await accessibilityProblems(page), page.url()).toEqual([])
  }
  await press(page, 'Sign in')
  await page.getByText('Enter a name.').waitFor()
  await passes()
  await page.getByLabel('Name').fill('Robin')
  await press(page, 'Sign in')
  await page.getByLabel('Select ticket 5000').check()
  await passes()
  await press(page, 'Close selected')
  await eventually(() =>
    page.getByRole('dialog').evaluate((one) => getComputedStyle(one).opacity),
  ).toBe('1')
  await passes()
  await press(page, 'Cancel')
  await page.getByRole('table').getByRole('link').first().click()
  await page.getByLabel('Subject').fill('')
  await press(page, 'Save')
  await page.route('**/api/messages', (route) => route.abort())
  await reply(page, 'Lost')
  await press(page, 'Suggest a reply')
  await page.getByText('Hello Sample').waitFor()
  await press(page, 'Stop')
  await passes()
  await page.goto(`${origin}/new`)
  await page.getByLabel('Customer').fill('Sample Yew')
  await press(page, 'Next')
  await passes()
  await page.getByLabel('Order number').fill('10002')
  await press(page, 'Next')
  await page.getByLabel('Category').selectOption('Care')
  await press(page, 'Next')
  await passes()
  await page.getByLabel('Topic').selectOption('Pests')
  await page.getByLabel('Subject').fill('Sighs')
  await press(page, 'Next')
  await press(page, 'Add a tree')
  await press(page, 'Open ticket')
  await passes()
})

test('a problem that is reported offline reaches the list when the network is back', async () => {
  const page = await member('Ada', '/tickets?page=2')
  await page.context().setOffline(true)
  await press(page, 'Report a problem')
  await page.getByText('Your report will be sent').waitFor()
  await Promise.all([page.waitForResponse('**/reports'), page.context().setOffline(false)])

  await page.goto(`${origin}/reports`)
  expect(await accessibilityProblems(page)).toEqual([])
  const href = await page.getByRole('link', { name: 'Reported by a user' }).getAttribute('href')
  const { report, steps } = await (await page.request.get(origin + href)).json()
  expect(report.phase).toBe('request')
  expect(steps.at(-1)).toMatchObject({
    action: { type: 'reportWanted' },
    address: '/tickets?page=2',
  })

  const post = async (data: string) =>
    (await page.request.post(`${origin}/reports`, { data })).status()
  expect([await post('<b>'), await post('x'.repeat(6e6))]).toEqual([400, 413])
})

test('a reload asks before it loses a draft, and a reply whose answer is lost is not called unsent', async () => {
  const page = await member('Ada', '/tickets/24')
  const isGuarded = () =>
    page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })))
  expect(await isGuarded()).toBe(false)
  await page.getByRole('textbox', { name: 'Reply' }).fill('On our way')
  expect(await isGuarded()).toBe(true)

  let lose: () => Promise<void>
  await page.route('**/api/messages', async (route) => {
    lose = () => route.abort()
    await route.fetch()
  })
  await press(page, 'Send')
  await eventually(isGuarded).toBe(false)
  await page.getByRole('link', { name: 'All tickets' }).click()
  await Promise.all([page.waitForEvent('requestfailed'), lose!()])
  await atRest(page)
  expect(await page.getByText('was not sent').count()).toBe(0)
})
