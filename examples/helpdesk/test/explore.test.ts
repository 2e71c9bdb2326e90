// @vitest-environment jsdom
import { explore } from 'ulmus/explore'
import { test } from 'vitest'
import { cookiesOf, helpdesk } from './world'

const stories = Number(process.env.STORIES ?? 6)
const seed = Number(process.env.SEED ?? 1)

test('the built-in checks find nothing', async () => {
  await explore(helpdesk(4), { checks: 'all', conditions: 'all', stories, steps: 16, seed })
})

test('once all is quiet, each of two users sees the counts that the server has', async () => {
  await explore(helpdesk(4, { url: '/tickets/1' }), {
    users: { robin: { cookies: cookiesOf('robin') }, wren: { cookies: cookiesOf('wren') } },
    without: ['fail', 'offline'],
    conditions: ['silent connection', 'frozen tab'],
    eventually(_, { page, server }) {
      const closed = server.tickets.filter(({ status }) => status === 'closed').length
      return page
        .find('nav a')
        .slice(3)
        .every(({ text }) => text === `Closed ${closed}`)
    },
    stories: stories / 2,
    steps: 20,
    seed,
  })
})

test('once all is quiet, each of two users sees the messages that the server has, in order', async () => {
  await explore(helpdesk(1, { url: '/tickets/1' }, 0), {
    users: { robin: { cookies: cookiesOf('robin') }, wren: { cookies: cookiesOf('wren') } },
    without: ['fail', 'offline'],
    conditions: ['silent connection', 'frozen tab'],
    eventually(_, { page, server }) {
      const shown = page.find('article').map((one) => one.find('b')[0].text)
      const [log] = page.find('[role=log]')
      const stored = server.messages.filter(({ ticket }) => ticket === 1)
      return !log || `${shown}` === `${stored.map(({ author }) => author)}`
    },
    stories: stories / 2,
    steps: 24,
    seed,
  })
})

test('the built-in checks find nothing in the form for a new ticket', async () => {
  await explore(helpdesk(1, { url: '/new' }), {
    checks: 'all',
    conditions: 'all',
    texts: { 'Order number': ['10001', '99999'] },
    stories: stories / 2,
    steps: 24,
    seed,
  })
})
