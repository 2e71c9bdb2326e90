// One tab of the board, with what a user can do in it and what a browser can do to it.
import type { BrowserContext } from 'playwright-core'

/** Tells the test of each notice that comes on the page. */
export const WATCH_NOTICES = `new MutationObserver(() => {
  for (const notice of document.querySelectorAll('.notices p')) noticed(notice.textContent)
}).observe(document, { childList: true, subtree: true, characterData: true })`

export async function openTab(context: BrowserContext, origin: string, errors: string[]) {
  const page = await context.newPage()
  page.setDefaultTimeout(3000)
  page.on('pageerror', (error) => errors.push(error.message))
  page.on('dialog', (dialog) => dialog.accept().catch(() => {}))
  const session = await context.newCDPSession(page)
  const textOf = (selector: string) =>
    page
      .evaluate((selector) => document.querySelector(selector)?.textContent ?? '', selector)
      .catch(() => '')
  const cards = page.locator('section li a')

  const tab = {
    page,
    session,
    isFrozen: false,
    status: () => textOf('[aria-label=Sync]'),
    /** The status, with the list of what waits and why. */
    details: () => textOf('.sync'),
    /** A tab of an older deploy has let go of the storage. */
    isOutdated: async () => (await textOf('.sync')).includes('Storage is newer'),
    user: async () => (await textOf('header > p.row')).replace('Sign out', '').trim(),
    columns: () =>
      page.$$eval('section', (all) =>
        all.map((one) => [...one.querySelectorAll('li a')].map((link) => link.textContent)),
      ),
    load: () => page.goto(`${origin}/boards/garden`, { timeout: 20_000 }),

    async signIn(name: string) {
      if (!page.url().includes('/login')) return
      await page.locator('body > [aria-live]').waitFor({ state: 'attached' })
      await page.getByLabel('Name').fill(name)
      await page.keyboard.press('Enter')
    },
    async closeDialog() {
      if (page.url().includes('/cards/')) await page.getByRole('button', { name: 'Close' }).click()
    },
    /** This and `rename` return whether the app has taken the edit. */
    async add(title: string) {
      const field = page.getByLabel('New card in To do')
      await page.locator('body > [aria-live]').waitFor({ state: 'attached' })
      await field.fill(title)
      await field.press('Enter')
      return (await field.inputValue()) === ''
    },
    async open(place: number) {
      await cards.nth(Math.floor(place * (await cards.count()))).press('Enter')
    },
    async rename(title: string) {
      await page.getByRole('dialog').getByLabel('Title').fill(title)
      await page.getByRole('button', { name: 'Save', exact: true }).press('Enter')
      await page.waitForURL('**/boards/garden')
      return true
    },
    remove: () => page.getByRole('button', { name: 'Delete', exact: true }).press('Enter'),
    async nudge(place: number, key: string) {
      await cards.nth(Math.floor(place * (await cards.count()))).press(key)
    },

    async freeze(isFrozen: boolean) {
      if (tab.isFrozen === isFrozen) return
      tab.isFrozen = isFrozen
      await session.send('Page.setWebLifecycleState', { state: isFrozen ? 'frozen' : 'active' })
    },
    hide: (isHidden: boolean) =>
      page.evaluate((value) => {
        Object.defineProperty(document, 'hidden', { value, configurable: true })
        document.dispatchEvent(new Event('visibilitychange', { bubbles: true }))
      }, isHidden),
    shiftClock: (ms: number) =>
      page.evaluate((ms) => {
        const { now } = Date
        Date.now = () => now() + ms
      }, ms),
  }
  await tab.load()
  return tab
}
