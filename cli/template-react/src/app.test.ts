import { explore } from 'ulmus/explore'
import { testProgram } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { program } from './test-app'

test('a planted tree joins the list', async () => {
  const app = testProgram(program)
  await app.click('link', 'Plant a tree')
  await app.submit('Plant', { Name: 'Rowan' })
  await app.settle()

  expect(app.url).toBe('/')
  expect(app.page.text).toContain('Rowan')
})

test('whatever is clicked and whatever fails, no check finds a bug', async () => {
  await explore(program, { checks: 'all', stories: 60 })
})
