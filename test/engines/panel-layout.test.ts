import { beforeAll, expect, test } from 'vitest'
import { bundle, eventually, type Page, useEngine } from '../support/engines'

const browser = useEngine()

let script: string
beforeAll(async () => {
  script = await bundle(`import { start } from './test/support/word-app'
    import { insertPanel } from 'ulmus/devtools'
    start(insertPanel())`)
})

/** A long page with a fixed bar at its top and a fixed button in its corner. */
const BODY = `
  <header style="position: fixed; top: 0; left: 0; width: 100%; height: 30px"></header>
  <main style="height: 2000px"></main><footer style="height: 30px"></footer>
  <button id="corner" style="position: fixed; right: 200px; bottom: 0">Help</button>`

async function open(width: number, body = BODY) {
  const page = await browser.open(script, { body, viewport: { width, height: 700 } })
  await page.click('.launcher')
  return page
}
const boxOf = (page: Page, css: string) =>
  page.read(css, (element) => element.getBoundingClientRect().toJSON())
const sizeOf = (page: Page, side: string) =>
  eventually(async () => Math.round((await boxOf(page, '.panel'))[side]))
const press = (page: Page, name: string) => page.click({ role: 'button', name })

/** With the page scrolled to its end, none of these is under the panel. */
const hidesNothing = (page: Page, parts = 'header, footer, #corner') =>
  page
    .expect((parts) => {
      scrollTo(0, 1e6)
      const panel = document.querySelector('ulmus-panel')!.shadowRoot!.querySelector('.panel')!
      const { left, top } = panel.getBoundingClientRect()
      return [...document.querySelectorAll(parts)]
        .filter((part) => {
          const { right, bottom } = part.getBoundingClientRect()
          return right > left + 1 && bottom > top + 1
        })
        .map(({ localName }) => localName)
    }, parts)
    .toEqual([])

test('docked, resized or folded, it hides nothing of the page, and a reload finds it so', async () => {
  const page = await open(1100)
  await sizeOf(page, 'height').toBe(700)
  await hidesNothing(page)
  await page.focus({ role: 'separator' })
  await page.press('ArrowLeft', 'ArrowLeft')
  await sizeOf(page, 'width').toBe(460)
  await hidesNothing(page)

  await press(page, 'Dock to the bottom')
  await page.focus({ role: 'separator' })
  await page.press('ArrowDown')
  await sizeOf(page, 'height').toBe(320)
  await hidesNothing(page)

  await press(page, 'Fold')
  await page.reload()
  await page.pointOf({ role: 'slider' })
  await sizeOf(page, 'height').toBeLessThan(50)
  await hidesNothing(page)
  await press(page, 'Unfold')
  await sizeOf(page, 'height').toBe(320)
  await press(page, 'Dock to the right')
  await sizeOf(page, 'width').toBe(460)

  await press(page, 'Close')
  await eventually(async () => (await boxOf(page, '#corner')).right).toBeGreaterThan(850)
  expect((await boxOf(page, 'main')).width).toBeGreaterThan(1000)
})

test('its edge can be dragged', async () => {
  browser.skipIn(['firefox', 'webkit'], 'Only the DevTools protocol holds a mouse button down.')
  const page = await open(1100)
  const [x, y] = await page.pointOf({ role: 'separator' })
  for (const [type, by] of [
    ['mousePressed', 0],
    ['mouseMoved', 100],
    ['mouseReleased', 100],
  ] as const)
    await page.protocol('Input.dispatchMouseEvent', {
      type,
      x: x - by,
      y,
      button: 'left',
      buttons: 1,
    })
  await sizeOf(page, 'width').toBeGreaterThan(510)
})

test.each([
  ['a long page', ''],
  ['a page that overflows its root', '<style>html, body { height: 100% }</style>'],
  ['a page that does not scroll', '<style>body { overflow: hidden }</style>'],
])('at phone width it is at the bottom, and %s can be scrolled clear of it', async (_, style) => {
  const page = await open(360, style + BODY)
  await hidesNothing(page)
  for (const name of ['Export', 'Fold', 'Close', 'Live'])
    await page.pointOf({ role: 'button', name })
  expect(await page.read('.panel', (panel) => panel.scrollWidth <= panel.clientWidth)).toBe(true)
})

test('a damaged layout in storage is passed over', async () => {
  const page = await open(1100)
  await page.evaluate(`localStorage['ulmus-panel'] = '{"dock":7,"width":"wide"}'`)
  await page.reload()
  await sizeOf(page, 'width').toBe(420)
})
