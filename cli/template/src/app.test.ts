import { explore } from 'ulmus/explore'
import { testProgram } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { server } from '../api/server'
import { program as root } from './app'

/** The whole app, in a simulated browser and with the stand-in API. */
const program = { ...root, browser: { url: '/' }, server }

test('a planted tree joins the list', async () => {
  const app = testProgram(program)
  await app.click('link', 'Plant a tree')
  await app.submit('Plant', { Name: 'Rowan' })
  await app.settle()

  expect(app.url).toBe('/')
  expect(app.page.text).toContain('Rowan')
})

test('the rules hold, whatever is clicked and whatever fails', async () => {
  await explore(program, {
    rules: {
      "the list has the server's trees": {
        when: ({ url, isStale }) => url === '/' && !isStale,
        check: ({ page, server }) => expect(page.find('li')).toHaveLength(server.length),
      },
      'planting adds one tree': {
        after: 'POST /api/trees',
        check: ({ server, before }) => expect(server).toHaveLength(before.server.length + 1),
      },
    },
    checks: 'all',
    conditions: 'all',
  })
}, 120_000)
