// A visit knows an example as its user does: by what the page shows, and never by its state.
import type { Page } from 'playwright-core'
import { loadCode } from '../../../src/program/inspect'

export interface Visit {
  /** The example's folder. */
  readonly example: string
  readonly url?: string
  /** The title of the panel, where the page has several. */
  readonly name?: string
  /** What the program draws from its state: `#app` by default. */
  readonly parts?: string
  readonly play: (page: Page) => Promise<unknown>
  /** The program, as Node runs it. */
  readonly program: () => Promise<any>
  /** What is typed and must not be in the export. */
  readonly secrets?: readonly string[]
}

const press = (page: Page, name: string) => page.getByRole('button', { name }).first().click()
const follow = (page: Page, name: string) => page.getByRole('link', { name }).first().click()
const shows = (page: Page, text: string) =>
  page.getByText(text).locator('visible=true').first().waitFor()
/** Slowly enough for each key to be drawn. */
const type = (page: Page, text: string) => page.keyboard.type(text, { delay: 40 })

async function whole(program: any) {
  await loadCode(program)
  return program
}

/** Replies come late enough for the page to be seen waiting. */
const slowDown = (page: Page) =>
  page.route('**/api/**', (route) => void setTimeout(() => route.fallback().catch(() => {}), 60))

async function visitConduit(page: Page) {
  await slowDown(page)
  await page.locator('.article-preview').first().waitFor()
  await follow(page, 'Sign in')
  await page.fill('form [name=email]', 'elm@example.com')
  await page.fill('form [name=password]', 'not-the-password')
  await page.keyboard.press('Enter')
  await page.locator('.error-messages').waitFor()
  await page.fill('form [name=password]', 'sample-password')
  await page.keyboard.press('Enter')

  await follow(page, 'Growing the oak from seed')
  await press(page, 'Follow sample-oak')
  await page.route('**/favorite', (route) => void setTimeout(() => route.abort(), 60), { times: 1 })
  await press(page, 'Favorite Article')
  await page.locator('.error-messages').waitFor()
  await page.fill('.comment-form [name=body]', 'A fine tree.')
  await press(page, 'Post Comment')
  await page.locator('.card-text', { hasText: 'A fine tree.' }).waitFor()

  await follow(page, 'New Article')
  await page.fill('form [name=title]', 'Elm seeds')
  await press(page, 'Publish Article')
  await page.locator('.error-messages').waitFor()
  page.once('dialog', (dialog) => dialog.dismiss())
  await follow(page, 'Home')
  await page.fill('form [name=description]', 'Samaras')
  await page.fill('form [name=body]', 'They *fly*.')
  await press(page, 'Publish Article')
  await page.locator('.article-content').waitFor()

  await follow(page, 'Settings')
  await press(page, 'logout')
  await page.getByRole('link', { name: 'Sign up' }).first().waitFor()
  await page.click('.sidebar a:has-text("woodwork")')
  await page.locator('.article-preview', { hasText: 'What to make of' }).first().waitFor()
  await page.waitForFunction(() => document.querySelectorAll('.article-preview').length === 6)
}

const timer = (name: string): Visit => ({
  example: 'adapters',
  name,
  parts: `#${name.toLowerCase()}`,
  async play(page) {
    const own = page.locator(`#${name.toLowerCase()}`)
    await own.getByRole('button', { name: 'Start' }).click()
    await own.getByText('29').waitFor()
    await own.getByRole('button', { name: 'Pause' }).click()
  },
  program: async () => (await import('../../../examples/adapters/program')).timer,
})

export const VISITS: readonly Visit[] = [
  {
    example: 'conduit',
    play: visitConduit,
    program: async () => whole((await import('../../../examples/conduit/program')).program),
    secrets: ['sample-password', 'not-the-password'],
  },
  {
    example: 'board',
    // After an import the header also says that nothing more is stored.
    parts: '#app nav, #app main, [aria-label=Sync]',
    async play(page) {
      await slowDown(page)
      // A card that fades out would be on the page twice.
      await page.emulateMedia({ reducedMotion: 'reduce' })
      await page.getByLabel('Name').fill('Sample Elm')
      await press(page, 'Sign in')
      await page.getByLabel('New card in Doing').click()
      await type(page, 'Sow\n')
      await page.getByRole('link', { name: 'Sow' }).press('Shift+ArrowRight')
      await shows(page, 'Saved')
      // Going offline for real would cut Vite's own socket, and it would reload the page.
      await page.route('**/api/edits', (route) => route.abort(), { times: 2 })
      await press(page, 'Undo')
      await shows(page, '1 waiting')
      await shows(page, 'Saved')
      await follow(page, 'Plant the elm')
      await page.getByLabel('Estimate').fill('2.5')
      await press(page, 'Save')
      await shows(page, '2.5 h')
      await shows(page, 'Saved')
      await follow(page, 'Garden')
      await page.waitForLoadState('networkidle')
      // The focused card's prefetch expires after ten seconds. That adds a step, so wait for it now.
      await page.evaluate('new Promise((done) => setTimeout(done, 10_000))')
    },
    program: async () => whole((await import('../../../examples/board/app')).app),
  },
  {
    example: 'counter',
    async play(page) {
      for (const name of ['Increase', 'Increase', 'Decrease']) await press(page, name)
    },
    program: () => import('../../../examples/counter/program'),
  },
  {
    example: 'search',
    name: 'ts-railway',
    async play(page) {
      await page.getByRole('searchbox', { name: 'ts-railway' }).click()
      await type(page, 'eld')
      await shows(page, 'Elder')
      await type(page, '1')
      await page.getByRole('status').getByText('digit').waitFor()
    },
    async program() {
      const { searchProgram } = await import('../../../examples/search/program')
      return searchProgram((await import('../../../examples/search/strategies')).withRailway)
    },
  },
  {
    example: 'todomvc',
    async play(page) {
      await page.getByLabel('New todo').click()
      await type(page, 'Sow\nDig\n')
      await page.getByText('Sow', { exact: true }).dblclick()
      await type(page, 'n\n')
      await page.getByLabel('Done: Dig').click()
      await follow(page, 'Active')
      await page.getByText('Sown', { exact: true }).dblclick()
    },
    program: async () => (await import('../../../examples/todomvc/saving')).savedTodos,
  },
  {
    example: 'helpdesk',
    // The address is React Router's, and no part of the history, so the visit stays on one page.
    url: '/helpdesk/tickets/12',
    async play(page) {
      await page.waitForURL('**/login')
      await page.request.post(new URL('api/session', page.url()).href, { data: { name: 'Elm' } })
      await slowDown(page)
      await page.goto(new URL('tickets/12', page.url()).href)
      await press(page, 'Assign to me')
      await page.locator('.assigned a').waitFor()
      await page.getByLabel('Subject').fill('')
      await press(page, 'Save')
      await shows(page, 'Enter a subject.')
      await type(page, 'Elm\n')
      await page.locator('.assigned a', { hasText: /^Elm$/ }).waitFor()
      await page.locator('form[aria-label=Details][aria-busy=false]').waitFor()
      await page.getByRole('log').evaluate((log) => (log.scrollTop = 0))
      await page.getByText('Day 26:').waitFor()
      await press(page, 'Suggest a reply')
      await shows(page, 'Hello Sample')
      await press(page, 'Stop')
      await press(page, 'Use this text')
      await press(page, 'Send')
      await page.locator('[data-own]:not(:has(small))').waitFor()
    },
    program: async () => (await import('../../../examples/helpdesk/program')).program,
  },
  {
    example: 'helpdesk',
    url: '/helpdesk/new',
    async play(page) {
      await page.waitForURL('**/login')
      await page.request.post(new URL('api/session', page.url()).href, { data: { name: 'Elm' } })
      await slowDown(page)
      await page.goto(new URL('new', page.url()).href)
      await page.getByLabel('Customer').fill('Sample Yew')
      await page.getByLabel('Order number').fill('10002')
      await press(page, 'Next')
      await page.getByLabel('Category').selectOption('Care')
      await press(page, 'Back')
      await press(page, 'Next')
      await page.getByLabel('Topic').selectOption('Pests')
      await page.getByLabel('Subject').fill('Sighs')
      await press(page, 'Next')
      await page.getByLabel('Tree').fill('Yew')
      await press(page, 'Open ticket')
      await shows(page, 'You have opened')
    },
    program: async () => (await import('../../../examples/helpdesk/program')).program,
  },
  {
    example: 'widgets',
    // Whether a list is dropped down, and which month a calendar is at, is a widget's own affair.
    parts: '[role=combobox], [role=tabpanel]:not([hidden]) :is(p[role=status], ol), [role=dialog]',
    async play(page) {
      for (const [text, tree] of [
        ['oa', 'Oak'],
        ['el', 'Elm'],
      ]) {
        await page.getByRole('combobox', { name: 'Tree' }).selectText()
        await type(page, text)
        await page.getByRole('option', { name: tree }).click()
      }
      await press(page, 'Size')
      await page.getByRole('menuitemradio', { name: 'Standard' }).click()
      await press(page, 'Review order')
      await press(page, 'Plant it')
      await page.getByRole('tab', { name: 'Planted' }).click()
      await page.getByRole('tab', { name: 'New order' }).click()
      await press(page, 'Review order')
    },
    program: () => import('../../../examples/widgets/program'),
  },
  {
    example: 'long-list',
    // Which rows are drawn depends on the scroll position, which is no part of the state.
    parts: '#app [role=status], #app [aria-pressed=true]',
    async play(page) {
      await press(page, 'Star No. 149999')
      await press(page, 'Star No. 149998')
      await press(page, 'Star No. 149999')
      await page.getByLabel('Record').fill('7')
      await press(page, 'Go')
      await shows(page, 'No. 7 is not here')
    },
    program: () => import('../../../examples/long-list/program'),
  },
  {
    example: 'widget',
    parts: '#picker :is(#day, .selected, button), #summary',
    async play(page) {
      for (const name of ['A week later', 'Hide the calendar', 'A week later', 'Show the calendar'])
        await press(page, name)
      await page.locator('.flatpickr-day:not(.selected, .prevMonthDay)').first().click()
    },
    program: () => import('../../../examples/widget/program'),
  },
  ...['React', 'Vue', 'Svelte', 'Mithril', 'Ulmus'].map(timer),
  {
    example: 'like',
    parts: '[post=elm]',
    async play(page) {
      await slowDown(page)
      for (let likes = 0; likes < 3; likes++) {
        await Promise.all([page.waitForResponse('**/api/likes/elm'), press(page, 'Like')])
      }
    },
    program: () => import('../../../examples/like/program'),
  },
  {
    example: 'server',
    async play(page) {
      await page.getByLabel('Whom to greet').click()
      await type(page, 'Elm')
      await press(page, 'Wave')
      await page.locator('#app li a').first().click()
      await shows(page, 'The leaf of')
    },
    program: async () => whole((await import('../../../examples/server/app')).app),
  },
  {
    example: 'gallery',
    url: '/',
    parts: '#gallery',
    async play(page) {
      await follow(page, 'Like button')
      await page.locator('pre', { hasText: 'createElmishElement' }).waitFor()
      await press(page, 'index.html')
      await page.locator('pre', { hasText: 'doctype' }).waitFor()
    },
    program: () => import('../../../examples/gallery/program'),
  },
]
