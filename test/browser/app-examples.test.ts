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
const accessible = async (page: Page) => expect(await accessibilityProblems(page)).toEqual([])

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
