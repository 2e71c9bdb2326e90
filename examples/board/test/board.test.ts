import { testProgram } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { board, signInAll, type Tab } from './world'

async function start() {
  const ada = testProgram(board())
  const others = { ada2: ada.openTab(), bob: ada.openBrowser() }
  await signInAll(ada, others)
  return { ada, ...others }
}

const titles = ({ page }: Tab, column: string): string[] =>
  page.find(`[aria-label="${column}"] a`).map(({ text }) => text)

test('signing in sets a cookie, which outlives a reload and ends with signing out', async () => {
  const app = testProgram(board())
  await app.settle()
  expect([app.url, app.cookies]).toEqual([expect.stringMatching(/^\/login/), {}])
  await app.submit('Sign in', { Name: 'ada' })
  await app.settle()
  await app.reload()
  await app.settle()
  expect([app.url, Object.values(app.cookies)]).toEqual([
    '/boards/garden',
    Object.keys(app.server.sessions),
  ])
  await app.click('button', 'Sign out')
  await app.settle()
  expect(app.cookies).toEqual({})
})

test('a dragged card lands above the one that it is dropped on, for everyone, and can be taken back', async () => {
  const { ada, bob } = await start()
  await ada.drag(['link', 'Order bulbs'], ['link', 'Mend the fence'])
  await ada.drag(['link', 'Plant the elm'], ['region', 'Doing'])
  expect([titles(ada, 'To do'), titles(ada, 'Doing')]).toEqual([
    ['Order bulbs', 'Mend the fence'],
    ['Plant the elm'],
  ])
  await ada.settleAll()
  expect(titles(bob, 'Doing')).toEqual(['Plant the elm'])
  await ada.click('button', 'Undo')
  await ada.settleAll()
  expect(titles(bob, 'To do')).toEqual(['Plant the elm', 'Order bulbs', 'Mend the fence'])
})

test('a card that is moved by the keyboard keeps the focus', async () => {
  const { ada } = await start()
  await ada.press('Plant the elm', 'Shift+ArrowRight')
  await ada.press(null, 'Shift+ArrowRight')
  expect([titles(ada, 'Done')[0], ada.page.focused?.text]).toEqual([
    'Plant the elm',
    'Plant the elm',
  ])
})

test("a card's dialog is modal, and Escape closes it and gives the focus back", async () => {
  const { ada } = await start()
  await ada.click('link', 'Plant the elm')
  await expect(ada.click('button', 'Sign out')).rejects.toThrow('A modal dialog is open.')
  await ada.press(null, 'Escape')
  expect([ada.url, ada.page.find('dialog')]).toEqual(['/boards/garden', []])
  expect(ada.page.focused?.text).toBe('Plant the elm')
})

test('one user picks an assignee from the combobox while another estimates, and both edits stay', async () => {
  const { ada, bob } = await start()
  await ada.click('link', 'Plant the elm')
  await bob.click('link', 'Plant the elm')
  await ada.type('Assignee', 'bir')
  expect(ada.page.find('[role=option]').map(({ text }) => text)).toEqual(['Sample Birch'])
  await ada.click('option', 'Sample Birch')
  await ada.submit('Save')
  await bob.submit('Save', { Estimate: '8' })
  await ada.settleAll()
  expect(ada.server.boards[0].cards[0]).toMatchObject({ assignee: 'Sample Birch', estimate: 8 })
})

test('an upload that fails is shown, even when someone has deleted its card meanwhile', async () => {
  const { ada, bob } = await start()
  await ada.click('link', 'Plant the elm')
  await ada.type('Attachment', 'plan.txt')
  await bob.click('link', 'Plant the elm')
  await bob.click('button', 'Delete')
  await bob.settle()
  ada.reject(ada.pending.find(({ run }) => run.name === 'putFile')!.run, new Error('No room'))
  await ada.settleAll()
  expect(ada.page.find('dialog h2')[0].text).toBe('There is no such card')
  expect(ada.page.find('dialog [role=alert]')[0].text).toContain('No room')
})
