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

const add = async (tab, title: string) => {
  await tab.type('New card in To do', title)
  await tab.press('New card in To do', 'Enter')
}
const textAt = ({ page }: Tab, selector: string) =>
  page
    .find(selector)
    .map(({ text }) => text)
    .join()

test('a dialog with unsaved text asks before Escape, Close and Back, and not before Save or Delete', async () => {
  const { ada } = await start()
  await ada.click('link', 'Plant the elm')
  await ada.type('Title', 'Plant two elms')
  for (const leave of [
    () => ada.press(null, 'Escape'),
    () => ada.click('button', 'Close'),
    ada.back,
  ]) {
    await leave()
    await ada.confirm(false)
    expect(ada.url).toBe('/boards/garden/cards/g1')
  }
  await ada.submit('Save')
  await ada.click('link', 'Plant two elms')
  await ada.type('Title', 'No')
  await ada.click('button', 'Delete')
  expect([ada.url, ada.page.focused?.text]).toEqual(['/boards/garden', 'Mend the fence'])
})

test('a title that is too long stays in its field, with an error there', async () => {
  const { ada } = await start()
  const long = 'x'.repeat(201)
  await add(ada, long)
  expect(textAt(ada, '[aria-label="To do"] [role=alert]')).toBe('Use at most 200 characters.')
  await ada.click('link', 'Plant the elm')
  await ada.submit('Save', { Title: long })
  expect(textAt(ada, 'dialog form [role=alert]')).toBe('Use at most 200 characters.')
  expect(ada.page.find('[aria-invalid=true]').map(({ attrs }) => attrs.value)).toEqual([long, long])
})

test('"Sync" lists what waits and why, one edit can be discarded, and a refusal names its card', async () => {
  const { ada, bob } = await start()
  await ada.offline()
  await add(ada, 'Rake')
  await add(ada, 'Sow')
  await ada.press('Plant the elm', 'Shift+ArrowRight')
  await bob.click('link', 'Plant the elm')
  await bob.click('button', 'Delete')
  await ada.settleAll()
  expect(textAt(ada, '.sync li')).toMatch(
    /^Adding “Rake”The server cannot be reached.*“Sow”It waits/,
  )
  await ada.click('button', 'Try again')
  await ada.click('button', 'Discard', { index: 1 })
  await ada.online()
  await ada.settleAll()
  expect(titles(bob, 'To do')).toEqual(['Mend the fence', 'Rake'])
  expect(textAt(ada, '.notices p')).toContain(
    '“Plant the elm” was not saved. The card has been deleted.',
  )
})

test('a sign-out that fails discards nothing, and says so', async () => {
  const { ada } = await start()
  await ada.offline()
  await add(ada, 'Rake')
  await ada.click('button', 'Sign out')
  await ada.click('button', 'Discard them and leave')
  await ada.settleAll()
  expect(textAt(ada, '.notices p')).toContain(
    'no edit was discarded. The server cannot be reached.',
  )
  expect(textAt(ada, '[aria-label=Sync]')).toBe('1 waiting')
})

test('when the session expires, an edit and a draft wait for their user to sign in again', async () => {
  const { ada } = await start()
  await ada.type('New card in Doing', 'A draft')
  for (const session in ada.server.sessions) delete ada.server.sessions[session]
  await add(ada, 'Rake')
  await ada.settleAll()
  await ada.submit('Sign in', { Name: 'ada' })
  await ada.settleAll()
  expect(ada.server.boards[0].cards.at(-1)!.title).toBe('Rake')
  expect(ada.page.find('[aria-label="New card in Doing"]')[0].attrs.value).toBe('A draft')
})

test('Undo and Redo of a new card bring it back with what was added to it since', async () => {
  const { ada, bob } = await start()
  await add(ada, 'Rake')
  await ada.settleAll()
  await bob.click('link', 'Rake')
  await bob.type('Attachment', 'plan.txt')
  await bob.submit('Save', { Estimate: '8' })
  await ada.settleAll()
  await ada.click('button', 'Undo')
  await ada.click('button', 'Redo')
  await ada.settleAll()
  expect(ada.server.boards[0].cards.at(-1)).toMatchObject({
    title: 'Rake',
    estimate: 8,
    attachment: 'plan.txt',
  })
})

test('a draft stays with its board, and a card can be reordered from its dialog', async () => {
  const { ada } = await start()
  const draft = () => ada.page.find('[aria-label="New card in To do"]')[0].attrs.value
  await ada.type('New card in To do', 'Rake')
  await ada.click('link', 'Orchard')
  await ada.settle()
  expect(draft()).toBe('')
  await ada.click('link', 'Garden')
  expect(draft()).toBe('Rake')
  await ada.click('link', 'Plant the elm')
  await ada.click('button', 'Move down')
  expect(titles(ada, 'To do')).toEqual(['Mend the fence', 'Plant the elm'])
})
