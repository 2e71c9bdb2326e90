import { expect, test } from 'vitest'
import { bundle, useBrowser } from '../support/browser'
import { useExamples } from '../support/examples'

const browser = useBrowser()
const urlOf = useExamples()
const eventually = (read) => expect.poll(read)

test('one timer runs under React, Mithril and our renderer, each with one panel', async () => {
  const page = await browser.visit('about:blank')
  await page.clock.install({ time: 0 })
  await page.goto(urlOf('/adapters/'))
  const times = () => page.getByRole('timer').allTextContents()
  await eventually(times).toEqual(['30', '30', '30'])
  await page.clock.pauseAt(3_600_000)
  for (const id of ['ulmus', 'mithril', 'react']) {
    await page.click(`#${id} .primary`)
    await page.clock.runFor(1100)
  }
  await eventually(times).toEqual(['29', '28', '27'])
  expect(await page.locator('ulmus-panel').count()).toBe(3)
})

test('the Preact adapter starts, redraws, restarts and stops', async () => {
  const page = await browser.open(
    await bundle(`import { createRoot } from './examples/adapters/preact-adapter'
      import { h, render } from 'preact'
      import { Effect, Sub } from 'ulmus'
      window.log = []
      const App = createRoot({
        init: ({ start }) => [{ count: start }, Effect.none()],
        update: ({ count }) => [{ count: count + 1 }, Effect.none()],
        subscriptions: () => Sub.from({ key: 0, start: () => (log.push('on'), () => log.push('off')) }),
        view: ({ count, dispatch }) => h('button', { onClick: dispatch }, count),
      })
      window.draw = (start) => render(start && h(App, { start }), root)`),
  )
  const draw = (start) => page.evaluate(`draw(${start}), root.textContent`)
  await draw(1)
  await page.click('button')
  expect([await draw(1), await draw(5), await draw(null)]).toEqual(['2', '5', ''])
  expect(await page.evaluate('log')).toEqual(['on', 'off', 'on', 'off'])
})
