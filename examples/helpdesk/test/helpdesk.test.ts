// @vitest-environment jsdom
import { replay, type TestProgram, testProgram } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { program } from '../program'
import { cookiesOf, helpdesk } from './world'

type Tab = Pick<TestProgram<unknown, never>, 'page' | 'pending'>

const texts = ({ page }: Tab, ...selectors: string[]) =>
  selectors.flatMap((selector) => page.find(selector)).map(({ text }) => text)
const column = ({ page }: Tab, index: number) =>
  page.find('tbody tr').map((row) => row.find('td')[index].text)
const LONG = { tags: 'long' }
const valueOf = ({ page }: Tab, selector: string) => page.find(selector)[0].attrs.value
const calls = ({ pending }: Tab) => pending.map(({ run }) => run.name)

async function start(tickets: number, browser = {}) {
  const app = testProgram(helpdesk(tickets, browser))
  await app.settleAll()
  return app
}

test('a visitor signs in, and comes to the ticket that they asked for', async () => {
  const app = await start(3, { url: '/tickets/2', cookies: {} })
  expect(app.url).toBe('/login')
  await app.click('button', 'Sign in')
  expect([app.page.focused?.attrs.name, app.page.text]).toEqual([
    'name',
    expect.stringContaining('Enter a name.'),
  ])
  await app.submit('Sign in', { Name: 'Ada' })
  await app.settleAll()
  expect([app.url, texts(app, 'h1')]).toEqual(['/tickets/2', [app.server.tickets[1].subject]])
})

test(
  'the sort, the filter and the page are in the query, and the old rows stay while new ones load',
  LONG,
  async () => {
    const app = await start(22)
    const numbers = () => column(app, 1).join(' ')
    await app.click('button', 'Page 2')
    expect([app.url, numbers()]).toEqual(['/tickets?page=2', expect.stringMatching(/^22 21/)])
    await app.settle()
    expect(numbers()).toBe('2 1')
    await app.type('Search', 'willow')
    await app.click('button', 'Number')
    await app.settle()
    expect([app.url, numbers()]).toEqual(['/tickets?q=willow&order=asc', '4 13 22'])
    await app.click('combobox', 'Show')
    await app.click('option', 'Closed')
    await app.reload()
    await app.settle()
    expect([app.url, numbers()]).toEqual(['/tickets?q=willow&status=closed&order=asc', '4 13'])
  },
)

test(
  'selected rows are closed together after a confirm, and are selected again if that fails',
  LONG,
  async () => {
    const app = await start(3)
    const statuses = () => column(app, 6)
    await app.click('checkbox', 'Select all')
    await app.click('button', 'Close selected')
    await app.click('button', 'Cancel')
    expect(app.pending).toEqual([])

    await app.click('button', 'Close selected')
    await app.click('button', 'Close tickets')
    expect(statuses()).toEqual(['Closed', 'Closed', 'Closed'])
    await app.fail(app.pending[0].run)
    await app.settle()
    expect(statuses()).toEqual(['Pending', 'Closed', 'Open'])
    expect(texts(app, '[role=alert]')).toEqual([
      '3 tickets could not be closed. The server cannot be reached.',
    ])

    await app.click('button', 'Close selected')
    await app.click('button', 'Close tickets')
    await app.settleAll()
    expect(texts(app, 'nav a')).toEqual(['All tickets', 'Open 0', 'Pending 0', 'Closed 3'])
  },
)

test(
  'an edit shows at once wherever its ticket is, reaches another user, and reads only what it can change',
  LONG,
  async () => {
    const robin = await start(3, { url: '/tickets/1' })
    const wren = robin.openBrowser({ url: '/tickets/1', cookies: cookiesOf('wren') })
    await robin.settleAll()
    await robin.click('button', 'Assign to me')
    await robin.answer(robin.pending[0].run)
    expect(calls(robin)).toEqual(['getAssigned'])
    await robin.settleAll()

    await robin.submit('Details', { Subject: 'Elm & <b>oak</b>' })
    expect(texts(robin, 'h1', '.assigned a')).toEqual(['Elm & <b>oak</b>', 'Elm & <b>oak</b>'])
    await robin.answer(robin.pending[0].run)
    await robin.receive()
    expect(calls(robin)).toEqual([])
    await robin.settleAll()
    expect([texts(wren, 'h1'), valueOf(wren, '[name=subject]')]).toEqual([
      ['Elm & <b>oak</b>'],
      'Elm & <b>oak</b>',
    ])
    expect(wren.page.text).toContain('Assigned to Robin')
    expect(replay(program, robin.history()).at(-1)).toEqual(robin.state)
  },
)

test("a failed submit moves the focus to Mantine's select, and a failed save keeps the draft", async () => {
  const app = await start(3, { url: '/tickets/1' })
  await app.click('combobox', 'Priority')
  await app.click('option', 'Low')
  await app.type('Subject', 'Draft')
  await app.click('button', 'Save')
  expect(app.page.focused?.attrs).toMatchObject({ role: 'combobox', 'aria-invalid': 'true' })
  expect([app.pending, app.page.text]).toEqual([[], expect.stringContaining('Choose a priority.')])

  await app.click('combobox', 'Priority')
  await app.click('option', 'Urgent')
  await app.click('button', 'Save')
  await app.fail(app.pending[0].run)
  await app.settle()
  expect([valueOf(app, '[name=subject]'), texts(app, 'h1', '[role=alert]')]).toEqual([
    'Draft',
    [app.server.tickets[0].subject, 'The server cannot be reached.'],
  ])
})

test("a draft waits for its user's return, and is not shown to the next user", LONG, async () => {
  const app = await start(3, { url: '/tickets/1' })
  const returnAs = async (Name: string) => {
    await app.click('button', 'Sign out')
    await app.answer(app.pending[0].run)
    expect(calls(app).filter((name) => name !== 'getMe')).toEqual([])
    await app.settle()
    await app.submit('Sign in', { Name })
    await app.settleAll()
    return valueOf(app, '[name=subject]')
  }
  await app.type('Subject', 'Draft')
  expect(await returnAs('Robin')).toBe('Draft')
  expect(await returnAs('Ada')).toBe(app.server.tickets[0].subject)
})

test('a field follows another user who undoes its save', LONG, async () => {
  const robin = await start(3, { url: '/tickets/1' })
  const wren = robin.openBrowser({ url: '/tickets/1', cookies: cookiesOf('wren') })
  await robin.settleAll()
  const { subject } = robin.server.tickets[0]
  await robin.submit('Details', { Subject: 'Elm' })
  await robin.settleAll()
  await wren.submit('Details', { Subject: subject })
  await robin.settleAll()
  expect(valueOf(robin, '[name=subject]')).toBe(subject)
})

test(
  'a save whose page is left tells of its failure, and leaves nothing behind',
  LONG,
  async () => {
    const app = await start(3, { url: '/tickets/1' })
    await app.submit('Details', { Subject: 'Elm' })
    await app.click('link', 'All tickets')
    await app.fail(app.pending[0].run)
    await app.settleAll()
    expect(texts(app, '[role=alert]')).toEqual(['Your changes to ticket 1 were not saved.'])

    await app.click('link', 'ticket 1')
    await app.settleAll()
    expect(valueOf(app, '[name=subject]')).toBe('Elm')
    await app.click('button', 'Save')
    await app.click('link', 'All tickets')
    await app.settleAll()
    expect([app.server.tickets[0].subject, texts(app, '[role=alert]')]).toEqual(['Elm', []])
    expect(app.state.details).toEqual([])
  },
)

test('a search waits for its user, and is not shown to the next', LONG, async () => {
  const app = await start(3, { url: '/tickets?q=oak' })
  const returnAs = async (Name: string) => {
    await app.click('button', 'Sign out')
    await app.settleAll()
    await app.submit('Sign in', { Name })
    await app.settleAll()
    return app.url
  }
  expect([await returnAs('Robin'), await returnAs('Ada')]).toEqual(['/tickets?q=oak', '/tickets'])
})

test("an assignment reads only its assignee's list", LONG, async () => {
  const robin = await start(3, { url: '/tickets/1' })
  const wren = robin.openBrowser({ url: '/tickets/1', cookies: cookiesOf('wren') })
  await robin.click('button', 'Assign to me')
  await robin.settleAll()
  await wren.click('button', 'Assign to me')
  await wren.answer(wren.pending[0].run)
  await robin.receive()
  robin.advance(50)
  expect([calls(wren), calls(robin), texts(robin, '.assigned a')]).toEqual([
    ['getAssigned'],
    [],
    [],
  ])
})

test(
  'a new subject shows at once wherever its ticket is, and costs only the write',
  LONG,
  async () => {
    const app = await start(3, { url: '/tickets' })
    await app.click('link', texts(app, 'tbody a').at(-1)!)
    await app.settleAll()
    await app.click('button', 'Assign to me')
    await app.settleAll()
    await app.type('Subject', 'Prune the elm')
    await app.click('button', 'Save')
    expect([texts(app, '.assigned a'), calls(app)]).toEqual([['Prune the elm'], ['patchTickets']])
    await app.answer(app.pending[0].run)
    await app.receive()
    app.advance(50)
    await app.click('link', 'All tickets')
    expect([texts(app, 'tbody a').at(-1), calls(app)]).toEqual(['Prune the elm', []])
  },
)

test('closing a row reads only the lists that depend on the status', LONG, async () => {
  const app = await start(3, { url: '/tickets?status=open' })
  await app.click('link', 'All tickets')
  await app.settleAll()
  await app.click('checkbox', 'Select all')
  await app.click('button', 'Close selected')
  await app.click('button', 'Close tickets')
  await app.answer(app.pending[0].run)
  await app.receive()
  app.advance(50)
  expect(calls(app)).toEqual(['getCounts'])
  await app.settleAll()
  await app.click('link', 'Open 0')
  expect(calls(app)).toEqual(['getTickets'])
})

test.each(['/tickets/9', '/tickets/elm', '/nothing'])('%s is not found', async (url) => {
  expect(texts(await start(3, { url }), 'h1')).toEqual([expect.stringMatching(/^There is no such/)])
})
