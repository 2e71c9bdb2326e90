// @vitest-environment jsdom
import { explore } from 'ulmus/explore'
import { test } from 'vitest'
import { cookiesOf, helpdesk } from './world'

const stories = Number(process.env.STORIES ?? 6)
const seed = Number(process.env.SEED ?? 1)

test('the built-in checks find nothing', async () => {
  await explore(helpdesk(4), { checks: 'all', stories, steps: 16, seed })
})

test('once all is quiet, each of two users sees the counts that the server has', async () => {
  await explore(helpdesk(4, { url: '/tickets/1' }), {
    users: { robin: { cookies: cookiesOf('robin') }, wren: { cookies: cookiesOf('wren') } },
    without: ['fail', 'offline'],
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
