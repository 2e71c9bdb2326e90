// @vitest-environment jsdom
import { replay, testProgram } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { program } from '../program'
import { cookiesOf, helpdesk } from './world'

const LONG = { tags: 'long' }

async function start(talk: number) {
  const app = testProgram(helpdesk(2, { url: '/tickets/1' }, talk))
  await app.settleAll()
  return app
}
type Tab = Pick<Awaited<ReturnType<typeof start>>, 'page'>

const log = ({ page }: Tab) => page.find('article').map((one) => one.find('p')[0].text)
const alerts = ({ page }: Tab) => page.find('[role=alert]').map(({ text }) => text)
const field = ({ page }: Tab) => page.find('textarea')[0].attrs.value ?? ''

/** Ends the call that gives the message its id, and leaves the write on its way. */
async function send(app: Awaited<ReturnType<typeof start>>, Reply: string) {
  await app.submit('New message', { Reply })
  await app.answer(app.pending[0].run)
}

test('a message that fails stays until it is tried again, and is stored once', async () => {
  const app = await start(0)
  await send(app, 'Water <b>it</b>')
  expect([log(app), field(app)]).toEqual([['Water <b>it</b>'], ''])
  await app.fail(app.pending[0].run)
  await app.settleAll()
  expect([log(app), alerts(app)]).toEqual([
    ['Water <b>it</b>'],
    ['Not sent. The server cannot be reached.'],
  ])
  await app.click('button', 'Try again')
  await app.settleAll()
  expect([log(app), alerts(app), app.server.messages.length]).toEqual([['Water <b>it</b>'], [], 1])
  expect(replay(program, app.history()).at(-1)).toEqual(app.state)
})

test('a message whose reply was lost shows once, and is not called unsent', LONG, async () => {
  const app = await start(0)
  await send(app, 'Water it')
  const [{ run }] = app.pending
  await app.handle(run)
  await app.receive()
  await app.fail(run)
  await app.settleAll()
  expect([log(app), app.state.chat.unsent]).toEqual([['Water it'], []])
})

test("older messages stay when others' are pushed and the log is read again", LONG, async () => {
  const robin = await start(60)
  await robin.click('button', 'Earlier messages')
  await robin.settleAll()
  const loaded = log(robin)
  const wren = robin.openBrowser({ url: '/tickets/1', cookies: cookiesOf('wren') })
  await robin.settleAll()
  await wren.submit('New message', { Reply: 'Prune it' })
  await robin.settleAll()
  expect([loaded.length, log(robin)]).toEqual([40, [...loaded, 'Prune it']])
  robin.advance(60_000)
  await robin.refocus()
  await robin.settleAll()
  expect(log(robin).slice(-41)).toEqual([...loaded, 'Prune it'])
})

test('a message that fails elsewhere is told of, and is not for the next user', LONG, async () => {
  const app = await start(0)
  await send(app, 'Secret')
  await app.click('link', 'All tickets')
  await app.fail(app.pending[0].run)
  await app.settleAll()
  expect(alerts(app)).toEqual(['Your reply to ticket 1 was not sent.'])
  const returnAs = async (Name: string) => {
    await app.click('button', 'Sign out')
    await app.settleAll()
    await app.submit('Sign in', { Name })
    await app.settleAll()
    return app.state.chat.unsent.length
  }
  expect([await returnAs('Robin'), await returnAs('Ada')]).toEqual([1, 0])
})

test('a suggestion streams in, stops, and is added to what was typed', LONG, async () => {
  const app = await start(0)
  const isStreaming = () => app.subscriptions.some(({ key }) => key === 'suggestion')
  await app.type('Reply', 'Hello.')
  await app.click('button', 'Suggest a reply')
  for (const value of ['Water ', 'it']) app.emit('suggestion', { type: 'value', value })
  expect(isStreaming()).toBe(true)
  await app.click('button', 'Stop')
  await app.click('button', 'Use this text')
  expect([isStreaming(), field(app)]).toEqual([false, 'Hello.\nWater it'])
})
