// The panel in the examples, as `npm start` serves them.
import type { FrameLocator, Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { useBrowser } from '../support/browser'
import { useExamples } from '../support/examples'

const browser = useBrowser()
const urlOf = useExamples()

const visit = (path: string) =>
  browser.visit(urlOf(path), { viewport: { width: 1280, height: 800 } })
const press = (within: Page | FrameLocator, name: string) =>
  within.getByRole('button', { name }).first().click()

async function exported(page: Page) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Export')])
  return download.path()
}
async function noticeOfImport(page: Page, path: string) {
  await page.getByLabel('Import').setInputFiles(path)
  const notice = page.locator('ulmus-panel .notice', { hasText: 'Imported' })
  return notice.textContent()
}

test.each(['conduit', 'board'])(
  '%s has one panel, and room beside it in the gallery',
  async (name) => {
    const page = await visit(`/#/${name}`)
    const frame = page.frameLocator('iframe')
    await frame.locator('.launcher').click()
    expect(await frame.locator('ulmus-panel').count()).toBe(1)
    await frame.locator('.panel.right').waitFor()
    await expect
      .poll(() => frame.locator('html').evaluate(({ offsetWidth }: HTMLElement) => offsetWidth))
      .toBeGreaterThan(750)
    expect((await page.locator('iframe').boundingBox())!.height).toBeGreaterThan(450)
    await frame.locator('ulmus-panel [aria-label=Close]').click()
    await page.locator('.source').waitFor()
  },
)

test("at the panel's first width, a long cell of the cache has whole lines", async () => {
  const page = await visit('/conduit/')
  await page.locator('.article-preview').first().waitFor()
  await page.click('.launcher')
  await press(page, 'Cache')
  const { width, height } = (await page.locator('td[data-column=value]').first().boundingBox())!
  expect([width > 350, height <= 60]).toEqual([true, true])
})

test('an edit of a todo is saved by a click elsewhere, after a travel', async () => {
  const page = await visit('/todomvc/')
  await page.locator('.new-todo').fill('Elm')
  await page.keyboard.press('Enter')
  await page.click('.launcher')
  await page.locator('.todo-list label').dblclick()
  await page.locator('.edit').fill('Oak')
  await page.click('#step-0')
  await press(page, 'Live')
  await page.locator('.edit').waitFor()
  await page.click('#app h1')
  await page.locator('.todo-list label', { hasText: 'Oak' }).waitFor()
})

test("Conduit's session outlives an export and an import", async () => {
  const page = await visit('/conduit/login')
  await page.fill('form [name=email]', 'elm@example.com')
  await page.fill('form [name=password]', 'sample-password')
  await page.keyboard.press('Enter')
  await page.getByRole('link', { name: 'Growing the oak from seed' }).first().click()
  await page.getByRole('button', { name: 'Favorite Article' }).first().waitFor()
  await page.click('.launcher')
  expect(await noticeOfImport(page, await exported(page))).not.toContain('sign you out')
  const [reply] = await Promise.all([
    page.waitForResponse('**/favorite'),
    press(page, 'Favorite Article'),
  ])
  expect(reply.status()).toBe(200)
})

test('the board sends nothing for a history that was exported with a write in flight', async () => {
  const page = await visit('/board/')
  await page.getByLabel('Name').fill('Sample Elm')
  await press(page, 'Sign in')
  await page.click('.launcher')
  const held: (() => Promise<void>)[] = []
  await page.route('**/api/edits', (route) => void held.push(() => route.fallback()))
  await page.getByLabel('New card in Doing').fill('Sow')
  await page.keyboard.press('Enter')
  await expect.poll(() => held.length).toBe(1)
  const path = await exported(page)
  await held[0]()
  await page.getByText('Saved').first().waitFor()

  expect(await noticeOfImport(page, path)).toContain('sends nothing')
  // Longer than the outbox rests before its first retry.
  await page.waitForTimeout(2000)
  expect(held).toHaveLength(1)
})
