import { beforeAll, describe, expect, test } from 'vitest'
import { bundle, eventually, type Page, useEngine } from '../support/engines'

const browser = useEngine()

let script: string
beforeAll(async () => {
  script = await bundle(`
    import * as app from './test/engines/pages/meddling-app'
    Object.assign(window, app)`)
})

async function open(start: string) {
  const page = await browser.open(`(() => {${script}})();${start}`, {
    viewport: { width: 1100, height: 700 },
  })
  await page.waitFor('window.store')
  return page
}
/** Waits out the timers and frames of the app's hooks. */
const settle = (page: Page) =>
  page.evaluate(async () => {
    await new Promise((done) => setTimeout(done, 40))
    for (let frames = 0; frames < 3; frames++) await new Promise(requestAnimationFrame)
  })
const send = (page: Page, action: string) => page.evaluate(`store.dispatch('${action}')`)
const shows = (page: Page, text: string) => eventually(() => page.text('#shown')).toBe(text)
const focusOf = (page: Page) =>
  page.evaluate(`document.querySelector('ulmus-panel').shadowRoot.activeElement?.className`)
const isMarked = (page: Page) =>
  page.expect(`document.documentElement.hasAttribute('data-ulmus-past')`)

describe.each(['ulmus', 'react', 'mithril', 'element', 'store'])('drawn by %s', (layer) => {
  test('travel adds no step and moves no focus, whatever the hooks and handlers do', async () => {
    const page = await open(`start('${layer}')`)
    for (const action of ['edit', 'close', 'edit']) {
      await send(page, action)
      await settle(page)
    }
    // In the present the same hooks do act.
    const before: string[] = await page.evaluate('[...heard]')
    expect(before).toEqual(expect.arrayContaining(['created', 'timer', 'frame', 'measured']))
    expect(before).toContain('removed')

    await page.click('[aria-selected=true]')
    const seen = new Set<string>()
    for (const key of ['Home', 'ArrowDown', 'End', 'Home', 'PageDown', 'ArrowUp', 'End']) {
      await page.press(key)
      await settle(page)
      seen.add((await page.text('#shown')).split(' ')[0])
      expect([key, await focusOf(page)]).toEqual([key, 'list'])
    }
    expect([...seen]).toEqual(['closed', 'editing'])
    expect(await page.evaluate('heard')).toEqual(before)
  })

  test('a press or a key in the past returns to the present and does nothing else', async () => {
    const page = await open(`start('${layer}')`)
    await page.click('#add')
    for (const act of [
      () => page.click('#add'),
      () => page.focus('#add').then(() => page.press(' ')),
      () => page.focus('#text').then(() => page.press('x')),
    ]) {
      await page.click('#step-0')
      await shows(page, 'closed 0')
      await isMarked(page).toBe(true)
      await act()
      await shows(page, 'closed 1')
      await isMarked(page).toBe(false)
    }
    expect([await page.evaluate('heard'), await page.value('#text')]).toEqual([['add'], ''])
    await page.click('#add')
    await shows(page, 'closed 2')
  })

  test('replies, ticks and store.dispatch join the end while the past is shown', async () => {
    const page = await open(`start('${layer}')`)
    await send(page, 'ask')
    await page.click('#step-0')
    await page.evaluate(`outside.answer(); outside.tick(); store.dispatch('add')`)
    await page.expect('heard').toEqual(['ask', 'tick', 'add', 'answered'])
    await shows(page, 'closed 0')
    await page.click({ role: 'button', name: 'Live' })
    await shows(page, 'closed 1')
  })
})

test('the panel travels through a modal dialog, and its keys are its own', async () => {
  const page = await open(`startModal()`)
  await send(page, 'edit')
  await page.waitFor(`document.querySelector('dialog')?.open`)
  await page.click('[aria-selected=true]')
  for (const [key, dialogs] of [
    ['ArrowUp', 0],
    ['ArrowDown', 1],
    ['Home', 0],
    ['End', 1],
  ] as const) {
    await page.press(key)
    await settle(page)
    expect([await page.count('dialog[open]'), await focusOf(page)]).toEqual([dialogs, 'list'])
  }
  await page.press('Escape')
  await settle(page)
  expect([await page.count('dialog[open]'), await focusOf(page)]).toEqual([1, 'launcher'])
  expect(await page.evaluate('heard')).toEqual(['edit'])
})

test('a hot reload in the past goes on from the present', async () => {
  const page = await open(`startHot()`)
  await send(page, 'add')
  await page.click('#step-0')
  await page.expect('store.getState().count').toBe(0)
  await page.evaluate('reloadHot()')
  await page.expect('store.getState().count').toBe(1)
  await isMarked(page).toBe(false)
})

describe.each(['ulmus', 'react', 'mithril'])(
  'a field drawn by %s is left for the panel',
  (layer) => {
    test.each<[string, string[], (page: Page) => unknown]>([
      ['a click on nothing', [], (page) => page.click('#shown')],
      ['a travel and a click', ['Home', 'End'], (page) => page.click('#shown')],
      ['a travel and a click on a field', ['Home', 'End'], (page) => page.click('#text')],
      ['a travel and a move of the focus', ['Home', 'End'], (page) => page.focus('#text')],
    ])('and hears of one blur after %s', async (_, keys, leave) => {
      const page = await open(`start('${layer}')`)
      const blurs = () => page.evaluate(`heard.filter((action) => action === 'left').length`)
      await send(page, 'edit')
      await settle(page)
      await page.click('[aria-selected=true]')
      for (const key of keys) await page.press(key).then(() => settle(page))
      expect(await blurs()).toBe(0)
      await leave(page)
      await page.click('#add')
      await shows(page, 'editing 1')
      expect(await blurs()).toBe(1)
    })
  },
)

test('a drag of the slider goes on across a modal dialog, and may end over the page', async () => {
  browser.skipIn(['firefox', 'webkit'], 'Only the DevTools protocol holds a mouse button down.')
  const page = await open(`startModal()`)
  for (const action of ['add', 'add', 'edit', 'add', 'close', 'add']) await send(page, action)
  await settle(page)
  const [left, width, y] = await page.read({ css: '[type=range]' }, (slider) => {
    const { left, width, top, height } = slider.getBoundingClientRect()
    return [left + 8, width - 16, top + height / 2]
  })
  async function mouse(type: string, step: number, above = 0) {
    const [x, buttons] = [left + (width * step) / 6, +(type !== 'mouseReleased')]
    const event = { type, x, y: y - above, button: 'left', buttons, clickCount: 1 }
    await page.protocol('Input.dispatchMouseEvent', event)
    await settle(page)
    return `${await page.text('.slider .position')}, ${await page.count('dialog[open]')}`
  }
  await mouse('mousePressed', 6)
  const seen: string[] = []
  for (const step of [5, 4, 3, 2, 1, 3]) seen.push(await mouse('mouseMoved', step))
  expect(seen).toEqual(['5 / 6, 0', '4 / 6, 1', '3 / 6, 1', '2 / 6, 0', '1 / 6, 0', '3 / 6, 1'])
  await mouse('mouseMoved', -9, 200)
  expect(await mouse('mouseReleased', -9, 200)).toBe('0 / 6, 0')
})
