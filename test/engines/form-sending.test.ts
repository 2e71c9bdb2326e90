import { beforeAll, expect, test } from 'vitest'
import { bundle, useEngine } from '../support/engines'

declare const show, showServed, showNested, sent, fill

const browser = useEngine()
let script: string
beforeAll(async () => {
  script = await bundle(
    `import * as site from './test/engines/form/sending'; Object.assign(window, site)`,
  )
})

test('Enter in a form whose script has not run puts no field in the URL', async () => {
  const page = await browser.open(script)
  await page.evaluate(() => showServed())
  await page.focus('[name=text]')
  await page.press(...'secret', 'Enter')
  await page.waitFor(() => !('showServed' in window) || !document.querySelector('form'))
  expect(await page.evaluate(() => location.href)).not.toContain('secret')
})

test('typing stays in its row when a fill puts another above it', async () => {
  const page = await browser.open(script)
  await page.evaluate(() => show())
  await page.focus('[name="rows.0.n"]')
  await page.evaluate(() => fill({ rows: ['ann', 'bob'].map((id) => ({ id, n: '' })) }))
  await page.press('1', '5', 'Enter')
  await page
    .expect(() => sent[0]?.rows)
    .toEqual([
      { id: 'ann', n: '' },
      { id: 'bob', n: '15' },
    ])
})

test.each(['a click', 'Enter', 'Tab and a click'])(
  'what a script has put in the controls is sent by %s',
  async (how) => {
    const page = await browser.open(script)
    await page.evaluate(() => show())
    await page.focus('[name=text]')
    await page.evaluate(() => {
      const { text, area, count, agrees, size, tags } = document.forms[0]
      ;[text.value, area.value, count.value, size.value] = ['elm', 'a\nb', '7', 'large']
      ;[agrees.checked, tags[0].checked, tags[1].checked] = [true, false, true]
    })
    if (how !== 'a click') await page.press(how.split(' ')[0])
    if (how !== 'Enter') await page.click('button')
    await page
      .expect(() => sent[0])
      .toMatchObject({
        text: 'elm',
        area: 'a\nb',
        count: 7,
        agrees: true,
        size: 'large',
        tags: ['b'],
      })
  },
)

test('what a browser makes of a value is no edit', async () => {
  const page = await browser.open(script)
  await page.evaluate(() => show({ area: 'a\r\nb' }))
  await page.focus('[name=text]')
  await page.press('Tab')
  await page.click('button')
  await page.expect(() => sent[0]?.area).toBe('a\r\nb')
})

test('under React, a form in a portal neither sends nor resets the form around it', async () => {
  const page = await browser.open(script)
  await page.evaluate(() => showNested())
  await page.waitFor(() => !!document.querySelector('#inner'))
  await page.focus('#outer input')
  await page.press('a')
  await page.click('#inner [type=reset]')
  await page.click('#inner [type=submit]')
  await page.click('#outer [type=submit]')
  await page.expect(() => sent).toEqual([{ inner: '' }, { outer: 'a' }])
})
