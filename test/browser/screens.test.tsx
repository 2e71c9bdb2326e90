/** @jsxImportSource react */
import type { Browser } from 'playwright-core'
import { testInBrowser } from 'ulmus/playwright'
import { reactScreen } from 'ulmus/testing/react'
import { expect, onTestFinished, test } from 'vitest'
import { launchBrowser } from '../../scripts/launch-browser.js'
import { bundle } from '../support/bundle'
import { projectRoot } from '../support/root'
import { serveScript } from '../support/serve'
import { useSharedBrowser } from '../support/shared-browser'
import { Notebook } from '../testing/screens/notebook'
import { notes } from '../testing/screens/notes'

const browser = useSharedBrowser<Browser>('playwright', launchBrowser)

test("a story on Mantine shows Chromium's text after every step", async () => {
  const site = await serveScript(
    await bundle(`
      import { createElement } from 'react'
      import { createRoot } from 'react-dom/client'
      import { runProgram } from 'ulmus'
      import { Notebook } from './test/testing/screens/notebook'
      import { notes } from './test/testing/screens/notes'
      const store = runProgram({ init: notes.init, update: notes.update })
      createRoot(document.getElementById('root')).render(createElement(Notebook, { store }))`),
  )
  onTestFinished(site.close)
  const screen = reactScreen((store) => <Notebook store={store} />)
  const venue = { browser: await browser(), origin: site.origin }
  const app = await testInBrowser({ ...notes, screen }, venue)
  onTestFinished(app.finish)

  const page = await app.page()
  await page.addStyleTag({ path: `${projectRoot}/node_modules/@mantine/core/styles.css` })
  await app.settle()
  await app.click('button', 'Actions')
  await app.click('menuitem', 'New note')
  await app.press(null, 'Escape')
  await app.click('button', 'Actions')
  await app.click('menuitem', 'New note')
  await app.click('combobox', 'Tree')
  await app.click('option', 'Oak')
  await app.click('button', 'Save')
  await app.settle()
  expect(await page.locator('li').allTextContents()).toEqual(['Elm', 'Oak'])

  // A story that `explore` has printed is plain JavaScript, and may have any step.
  const untyped: any = app
  await expect(untyped.freeze()).rejects.toThrow('cannot repeat freeze in a real page')
  await expect(app.fail(fetch, { as: 'portal' })).rejects.toThrow("fail with as: 'portal'")
  await expect(app.disconnect({ silently: true })).rejects.toThrow('a silent disconnect')
})
