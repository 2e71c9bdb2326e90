import { explore } from 'ulmus/explore'
import { testProgram } from 'ulmus/testing'
import { reactScreen } from 'ulmus/testing/react'
import { expect, test } from 'vitest'
import { server } from '../api/server'
import { App } from './app'
import { Provider } from './hooks'
import { program as root } from './program'

/** The whole app, drawn by React in a simulated browser, and with the stand-in API. */
const program = {
  ...root,
  screen: reactScreen((store) => (
    <Provider store={store}>
      <App />
    </Provider>
  )),
  browser: { url: '/' },
  server,
}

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
