import type { Page } from 'playwright-core'
import { describe, expect, test } from 'vitest'
import { accessibilityProblems } from '../support/accessibility'
import { useBrowser } from '../support/browser'
import { useExamples } from '../support/examples'

const browser = useBrowser()
const urlOf = useExamples()
const visit = (path: string, colorScheme: 'light' | 'dark' = 'light') =>
  browser.visit(urlOf(path), { viewport: { width: 360, height: 740 }, colorScheme })
const eventually = (read) => expect.poll(read)
const shows = (page: Page, text: string) =>
  page.locator('main').getByText(text, { exact: true }).waitFor()
const accessible = async (page: Page) => expect(await accessibilityProblems(page)).toEqual([])

describe('contacts', () => {
  const names = (page: Page) => page.locator('.contacts strong').allTextContents()

  test('paging, search and the way back all live in the URL', async () => {
    const page = await visit('/contacts/')
    await shows(page, '28 contacts')
    await accessible(page)
    await page.getByRole('link', { name: 'Next' }).click()
    await shows(page, 'Page 2 of 5')
    expect(page.url()).toBe(urlOf('/contacts/?page=2'))

    await page.keyboard.press('/')
    await page.keyboard.type('elm ')
    await shows(page, '4 contacts')
    expect([page.url(), await page.inputValue('#search:focus')]).toEqual([
      urlOf('/contacts/?q=elm%20'),
      'elm ',
    ])
    await page.keyboard.press('Tab')
    await page.keyboard.press('Enter')
    await eventually(() => page.title()).toBe('Elm Garden · Ulmus')
    await accessible(page)
    await page.goBack()
    await eventually(() => names(page)).toEqual([
      'Elm Garden',
      'Elm Library',
      'Elm Nursery',
      'Elm Workshop',
    ])
  })

  test('loading, error, empty and not-found states', async () => {
    const page = await visit('/contacts/?q=<b>%', 'dark')
    await shows(page, 'No contact matches “<b>%”.')

    let release!: () => void
    const held = new Promise<void>((resolve) => (release = resolve))
    await page.route('**/api/contacts*', (route) => held.then(() => route.abort()))
    await page.fill('#search', 'hazel')
    await shows(page, 'Loading…')
    release()
    await page.getByRole('button', { name: 'Try again' }).waitFor()
    await accessible(page)
    await page.unrouteAll()
    await page.getByRole('button', { name: 'Try again' }).click()
    await shows(page, '4 contacts')

    for (const path of ['/contacts/999', '/contacts/no/such/page']) {
      await page.goto(urlOf(path))
      await shows(page, 'Not found')
    }
  })

  test('editing is guarded, loaded late, checked by the server and kept through a failure', async () => {
    const page = await visit('/contacts/28')
    let editorLoaded = false
    page.on('request', (request) => (editorLoaded ||= request.url().includes('pages/edit')))
    await page.getByRole('link', { name: 'Edit' }).click()
    await shows(page, 'Sign in')
    await page.reload()
    await shows(page, 'Sign in')
    expect(editorLoaded).toBe(false)
    await page.getByRole('button', { name: 'Continue as an editor' }).click()

    const name = page.getByLabel('Name', { exact: true })
    await name.fill('Elm Garden')
    expect(editorLoaded).toBe(true)
    await page.getByLabel('Favourite').check()
    await page.getByRole('button', { name: 'Save' }).click()
    await shows(page, 'Another contact has this name.')
    expect(await page.inputValue(':focus')).toBe('Elm Garden')
    await accessible(page)

    await name.fill('Yew <i>Archive</i>')
    await page.route('**/api/contacts/28', (route) => route.abort())
    await name.press('Enter')
    await page.locator('form [role=alert]').waitFor()
    await page.unrouteAll()
    await name.press('Enter')
    await page.waitForURL(urlOf('/contacts/28'))
    await page.reload()
    await shows(page, 'Yew <i>Archive</i>')
    await shows(page, 'Yes')
  })
})

test.each(['light', 'dark'] as const)(
  'the widget and both roots follow one store (%s)',
  async (scheme) => {
    const page = await visit('/widget/', scheme)
    await page.clock.setFixedTime(new Date(2030, 3, 10, 12))
    await page.reload()
    const summary = () => page.textContent('#summary output')
    await page.getByLabel('April 17, 2030').click()
    await eventually(summary).toMatch(/ 17 April 2030/)
    await accessible(page)

    await page.focus('#day')
    for (const key of ['ArrowDown', 'ArrowRight', 'Enter']) await page.keyboard.press(key)
    await eventually(summary).toMatch(/ 18 April 2030/)
    await page.getByText('A week later').click()
    expect(await page.getAttribute('.flatpickr-day.selected', 'aria-label')).toBe('April 25, 2030')

    const input = await page.$('#day')
    await input!.evaluate((element: any) =>
      element._flatpickr.config.onDestroy.push(() => (document.title = 'Destroyed')),
    )
    await page.getByText('Hide the calendar').click()
    expect([await page.title(), await page.locator('.flatpickr-calendar').count()]).toEqual([
      'Destroyed',
      0,
    ])
    await page.getByText('Show the calendar').click()
    expect(await page.inputValue('#day')).toBe('2030-04-25')
  },
)

describe('TodoMVC', () => {
  const titles = (page: Page) => page.locator('.todo-list label').allTextContents()
  const add = async (page: Page, title: string) => {
    await page.fill('.new-todo', title)
    await page.press('.new-todo', 'Enter')
  }

  test('the list survives a reload and reaches another tab', async () => {
    const page = await visit('/todomvc/')
    await add(page, 'Plant')
    const other = await page.context().newPage()
    await other.goto(page.url())
    await add(other, 'Water')
    await eventually(() => titles(page)).toEqual(['Plant', 'Water'])
    await page.reload()
    await eventually(() => titles(page)).toEqual(['Plant', 'Water'])
  })

  test('damaged data is shown, and replaced only when the user says so', async () => {
    const page = await visit('/todomvc/')
    const stored = () => page.evaluate(`localStorage['ulmus-todomvc']`)
    await page.evaluate(`localStorage['ulmus-todomvc'] = '{"version":1,"da'`)
    await page.reload()
    await add(page, 'Plant')
    expect([await page.inputValue('.problem textarea'), await stored()]).toEqual(
      Array(2).fill('{"version":1,"da'),
    )
    await accessible(page)
    await page.getByText('Replace it with this list').click()
    expect([await stored(), await page.locator('.problem').count()]).toEqual([
      '{"version":1,"data":[{"id":1,"title":"Plant","done":false}]}',
      0,
    ])
  })
})
