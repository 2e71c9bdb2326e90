import { expect, test } from 'vitest'
import { engine, eventually, useEngine } from '../support/engines'

// The other tests of this folder are worth only as much as these hold.
const browser = useEngine()

test('values and errors come back from the page', async () => {
  const page = await browser.open('')
  expect(await page.evaluate((a, b) => [a + b, new Date(0), NaN, undefined], 1, 2)).toEqual([
    3,
    new Date(0),
    NaN,
    undefined,
  ])
  await expect(page.evaluate('Promise.reject(new Error("no"))')).rejects.toThrow('Error: no')
})

test('uncaught errors are heard, from the first script on and across a reload', async () => {
  const page = await browser.open(
    `console.warn('careful'); Promise.reject(new Error('later')); throw new Error('now')`,
  )
  await eventually(() => browser.errors.length).toBe(2)
  await page.reload()
  await eventually(() => browser.errors.length).toBe(4)
  expect(browser.errors.splice(0).sort()).toEqual(['later', 'later', 'now', 'now'])
  expect(page.warnings).toEqual(['careful', 'careful'])
})

test('clicks and keys are real, and reach into shadow roots and below the fold', async () => {
  const page = await browser.open(
    `window.log = []
    host.attachShadow({ mode: 'open' }).innerHTML = '<button>Go</button><input aria-label="Name">'
    addEventListener('click', (event) => log.push(event.isTrusted))`,
    { body: '<p id="host" style="margin-top: 3000px"></p>' },
  )
  await page.click({ role: 'button', name: 'Go' })
  await page.press('Tab')
  await page.type('Elm + é!x')
  await page.press('Shift+ArrowLeft', 'Backspace', 'Shift+Tab', ' ', 'Enter')
  expect(await page.value({ name: 'Name', within: '#host' })).toBe('Elm + é!')
  expect(await page.evaluate('log')).toEqual([true, true, true])
})

test('a double click is one', async () => {
  browser.skipIn(['firefox'], 'Playwright sends each press alone, and Firefox counts them anew.')
  const page = await browser.open('', { body: '<p ondblclick="this.append(`!`)">Elm</p>' })
  await page.click('p', { count: 2 })
  expect(await page.text('p')).toBe('Elm!')
})

test('Escape closes a modal dialog, and the focus returns', async () => {
  const page = await browser.open('', {
    body: '<button id="opener" onclick="box.showModal()">Open</button><dialog id="box"><button id="ok">OK</button></dialog>',
  })
  await page.press('Tab', 'Enter')
  await page.expect('document.activeElement.id').toBe('ok')
  await page.press('Escape')
  await page.expect('[box.open, document.activeElement.id]').toEqual([false, 'opener'])
})

test('back and forward cross documents, in Chromium through the back-forward cache', async () => {
  const page = await browser.open(
    `addEventListener('pageshow', (event) => (window.cached = event.persisted))`,
    { path: '/a' },
  )
  await page.goto('/b')
  await page.back()
  expect(await page.evaluate('location.pathname')).toBe('/a')
  if (engine === 'chromium') await page.expect('cached').toBe(true)
  await page.forward()
  expect(await page.evaluate('location.pathname')).toBe('/b')
})

test('Chromium drops a flood of history changes, as it does for users', async () => {
  browser.skipIn(['firefox', 'webkit'], "The flag that would hide this is Chromium's.")
  const page = await browser.open(`for (let n = 1; n <= 500; n++) history.replaceState(n, '')`)
  expect(await page.evaluate('history.state')).toBeLessThan(500)
})

test('two pages keep their own size and storage', async () => {
  const narrow = await browser.open('localStorage.a = 1', { viewport: { width: 360, height: 600 } })
  const wide = await browser.open('', { viewport: { width: 1100, height: 700 } })
  const state = '[innerWidth, localStorage.length]'
  expect([await narrow.evaluate(state), await wide.evaluate(state)]).toEqual([
    [360, 1],
    [1100, 0],
  ])
})

test('a held script runs only once it is released', async () => {
  const page = await browser.open(`root.textContent = 'ran'`, { hold: 'script.js' })
  expect(await page.text('#root')).toBe('')
  page.release()
  await eventually(() => page.text('#root')).toBe('ran')
})

test('axe finds a fault', async () => {
  const page = await browser.open('', { body: '<main><h1>Elm</h1><input></main>' })
  expect((await page.axe()).violations).toEqual(['label: <input>'])
})
