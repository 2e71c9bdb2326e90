import { expect, test } from 'vitest'
import { useBrowser } from '../support/browser'
import { useExamples } from '../support/examples'

const browser = useBrowser()
const urlOf = useExamples()
const eventually = (read) => expect.poll(read)

test('one timer runs under React, Vue, Svelte, Mithril and our renderer, each with one panel', async () => {
  const page = await browser.visit('about:blank')
  await page.clock.install({ time: 0 })
  await page.goto(urlOf('/adapters/'))
  const times = () => page.getByRole('timer').allTextContents()
  await eventually(times).toEqual(Array(5).fill('30'))
  await page.clock.pauseAt(3_600_000)
  for (const id of ['ulmus', 'mithril', 'svelte', 'vue', 'react']) {
    await page.click(`#${id} .primary`)
    await page.clock.runFor(1100)
  }
  await eventually(times).toEqual(['29', '28', '27', '26', '25'])
  expect(await page.locator('ulmus-panel').count()).toBe(5)
})
