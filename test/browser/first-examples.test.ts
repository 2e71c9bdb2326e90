import { expect, test } from 'vitest'
import { useBrowser } from '../support/browser'
import { useExamples } from '../support/examples'

const browser = useBrowser()
const urlOf = useExamples()
const eventually = (read) => expect.poll(read)

test('the counter counts', async () => {
  const page = await browser.visit(urlOf('/counter/'))
  for (const name of ['Increase', 'Increase', 'Decrease'])
    await page.getByRole('button', { name }).click()
  expect(await page.textContent('output.count')).toBe('1')
})

test.each(['Promises', 'ts-railway', 'fp-ts'])('search finds and fails with %s', async (name) => {
  const page = await browser.visit(urlOf('/search/'))
  const box = page.locator('#app section', { hasText: name })
  await box.getByRole('searchbox').pressSequentially('eld')
  await eventually(() => box.getByRole('status').textContent()).toBe('Elder')
  await box.getByRole('searchbox').press('1')
  await eventually(() => box.getByRole('status').textContent()).toMatch(/digit/)
})

test('TodoMVC adds, completes, filters, edits and clears', async () => {
  const page = await browser.visit(urlOf('/todomvc/'))
  const titles = () => page.locator('.todo-list label').allTextContents()
  for (const title of ['Plant', '<b>Water</b>']) {
    await page.locator('.new-todo').pressSequentially(title)
    await page.keyboard.press('Enter')
  }
  await page.getByLabel('Done: Plant').click()
  await page.getByRole('link', { name: 'Active' }).click()
  await eventually(titles).toEqual(['<b>Water</b>'])
  expect(await page.textContent('.todo-count')).toBe('1 item left')

  for (const [key, title] of [
    ['Escape', '<b>Water</b>'],
    ['Enter', 'Prune'],
  ]) {
    await page.dblclick('.todo-list label')
    await page.fill('.edit', 'Prune')
    await page.keyboard.press(key)
    expect(await titles()).toEqual([title])
  }

  await page.getByText('Clear completed').click()
  await page.getByRole('link', { name: 'All' }).click()
  await eventually(() => page.textContent('.filters .selected')).toBe('All')
  expect(await titles()).toEqual(['Prune'])
})
