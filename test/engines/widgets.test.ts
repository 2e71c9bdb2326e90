import { createElmishRootComponent, m } from 'ulmus'
import { renderToString } from 'ulmus/server'
import { beforeAll, describe, expect, test } from 'vitest'
import { init, update } from '../../examples/widgets/program'
import { view } from '../../examples/widgets/view'
import { bundle, eventually, type Page, useEngine } from '../support/engines'

declare const actions, jump, served
const browser = useEngine()

/** The gallery's example. `jump` puts another state in the store, as time travel does. */
const SCRIPT = `
  import { createElmishRootComponent, Effect, hydrate } from 'ulmus'
  import { init, update } from './examples/widgets/program'
  import { view } from './examples/widgets/view'
  import common from './examples/style.css'
  import own from './examples/widgets/style.css'
  document.head.appendChild(document.createElement('style')).textContent = common + own
  document.title = 'Widgets'
  document.documentElement.lang = 'en'
  window.actions = []
  window.served = [...document.querySelectorAll('#root *')]
  hydrate(document.getElementById('root'), createElmishRootComponent({
    init,
    update: (state, action) =>
      action.jump ? [{ ...state, ...action.jump }, Effect.none()] : (actions.push(action), update(state, action)),
    view: (props) => ((window.jump = (jump) => props.dispatch({ jump })), view(props)),
  }))`

const SUMMARY = '.fields [role=status]'
const part = (scope, name) => `[data-scope=${scope}][data-part=${name}]`
const focusIsOn = (page: Page, css) =>
  page.waitFor((css) => document.activeElement!.matches(css), css)
const passesAxe = async (page: Page) => expect((await page.axe()).violations).toEqual([])
async function settle(page: Page) {
  for (let frames = 0; frames < 4; frames++) await page.frame()
}

describe('served and hydrated', () => {
  let script: string
  beforeAll(async () => void (script = await bundle(SCRIPT, { loader: { '.css': 'text' } })))

  /** Opens the page, and goes by Tab alone to the element. */
  async function open(target?: string) {
    const html = renderToString(m(createElmishRootComponent({ init, update, view })))
    const body = `<main><h1>Widgets</h1><div id="root">${html}</div></main>`
    const page = await browser.open(script, { body, viewport: { width: 800, height: 900 } })
    await settle(page)
    // In WebKit `:focus` matches nothing while the window is not the active one.
    const isThere = () => page.evaluate((css) => document.activeElement!.matches(css), target)
    for (let presses = 0; target && !(await isThere()); presses++) {
      if (presses === 12) throw new Error(`Tab never reached ${target}.`)
      await page.press('Tab')
    }
    return page
  }

  test('every node of the server is kept, with no mismatch and no action', async () => {
    const page = await open()
    expect(await page.evaluate(() => served.length)).toBeGreaterThan(100)
    expect(await page.evaluate(() => served.every((node) => node.isConnected))).toBe(true)
    expect(page.warnings).toEqual([])
    expect(await page.evaluate('actions')).toEqual([])
    await passesAxe(page)
  })

  test('tabs follow the arrow keys', async () => {
    const page = await open('[role=tab]')
    await page.press('ArrowRight')
    await eventually(() => page.texts({ role: 'tabpanel' })).toEqual(['Nothing is planted yet.'])
    expect(await page.evaluate('actions')).toEqual([{ type: 'changed', to: { tab: 'planted' } }])
    await passesAxe(page)
  })

  test('the combobox filters, and Enter chooses', async () => {
    const page = await open('[role=combobox]')
    await page.type('el')
    await eventually(() => page.texts({ role: 'option' })).toEqual(['Elm', 'Hazel'])
    await page.press('ArrowDown')
    await eventually(() => page.texts('[role=option][data-highlighted]')).toEqual(['Elm'])
    await passesAxe(page)
    await page.press('Enter')
    await eventually(() => page.text(SUMMARY)).toMatch(/^Elm,/)
    await eventually(() => page.value('[role=combobox]')).toBe('Elm')
  })

  test('the menu opens, chooses and gives the focus back', async () => {
    const page = await open(part('menu', 'trigger'))
    await page.press('Enter')
    await focusIsOn(page, '[role=menu]')
    await passesAxe(page)
    await page.press('End', 'Enter')
    await eventually(() => page.text(SUMMARY)).toContain('standard')
    await focusIsOn(page, part('menu', 'trigger'))
  })

  test('a date is typed, and then moved in the calendar', async () => {
    const page = await open(part('date-picker', 'input'))
    await page.type('03/14/2030\n')
    await eventually(() => page.text(SUMMARY)).toContain('2030-03-14')
    await page.press('Tab', 'Enter')
    await focusIsOn(page, '[data-value="2030-03-14"]')
    await passesAxe(page)
    await page.press('PageDown')
    await focusIsOn(page, '[data-value="2030-04-14"]')
    await page.press('ArrowRight')
    await focusIsOn(page, '[data-value="2030-04-15"]')
    await page.press('Enter')
    await eventually(() => page.text(SUMMARY)).toContain('2030-04-15')
    await eventually(() => page.value(part('date-picker', 'input'))).toBe('04/15/2030')
  })

  test('the dialog is in the body, traps the focus, and closes by Escape or by the state', async () => {
    const trigger = part('dialog', 'trigger')
    const page = await open(trigger)
    await page.press('Enter')
    await focusIsOn(page, part('dialog', 'close-trigger'))
    expect(await page.count('main [role=dialog]')).toBe(0)
    await passesAxe(page)
    await page.press('Tab', 'Tab')
    await focusIsOn(page, part('dialog', 'close-trigger'))
    await page.press('Escape')
    await focusIsOn(page, trigger)
    await page.press('Enter')
    await focusIsOn(page, part('dialog', 'close-trigger'))
    await page.press('Tab', 'Enter')
    await focusIsOn(page, trigger)
    expect(await page.texts({ role: 'tab' })).toContain('Planted (1)')
  })

  test('the tooltip shows on focus, and Escape hides it', async () => {
    const page = await open(part('tooltip', 'trigger'))
    await eventually(() => page.count({ role: 'tooltip' })).toBe(1)
    await passesAxe(page)
    await page.press('Escape')
    await eventually(() => page.count({ role: 'tooltip' })).toBe(0)
  })

  test('another state moves every value, and no action echoes it', async () => {
    const page = await open()
    const travel = async (to) => (await page.evaluate((to) => jump(to), to), settle(page))
    await travel({ tree: 'Oak', day: '2031-01-02', size: 'Seedling' })
    expect(await page.value('[role=combobox]')).toBe('Oak')
    expect(await page.value(part('date-picker', 'input'))).toBe('01/02/2031')
    expect(await page.text('[role=menuitemradio][aria-checked=true]')).toBe('Seedling')
    await travel({ confirming: true })
    expect(await page.count({ role: 'dialog' })).toBe(1)
    await travel({ confirming: false, tree: null, day: null })
    expect(await page.count({ role: 'dialog' })).toBe(0)
    expect(await page.value('[role=combobox]')).toBe('')
    expect(await page.value(part('date-picker', 'input'))).toBe('')
    await travel({ tab: 'planted' })
    expect(await page.text('[role=tab][aria-selected=true]')).toBe('Planted (0)')
    expect(await page.evaluate(() => actions)).toEqual([])
  })
})

const DIALOG = `
  import * as dialog from '@zag-js/dialog'
  import { m, render } from 'ulmus'
  import { portal, widget } from 'ulmus/zag'
  window.heard = []
  window.root = document.getElementById('root')
  const one = (props) => widget(dialog, { onOpenChange: ({ open }) => heard.push(open), ...props }, (api) => [
    m('button', api.getTriggerProps(), 'Open'),
    portal(m('div', api.getPositionerProps(), m('div', api.getContentProps(), m('button', api.getCloseTriggerProps(), 'Close')))),
  ])
  window.draw = (...all) => render(root, all.map(one))`

test('a widget that is removed while open leaves nothing behind', async () => {
  const page = await browser.open(await bundle(DIALOG))
  await page.evaluate(`draw({ id: 'a', open: true })`)
  await page.expect('document.body.style.overflow').toBe('hidden')
  await page.evaluate('draw()')
  await page.expect('document.body.style.overflow').toBe('')
  await page.press('Escape')
  expect(await page.count('[role=dialog], [aria-hidden]')).toBe(0)
  expect(await page.evaluate('heard')).toEqual([])
})

test('a controlled value waits for the state, after any number of redraws', async () => {
  const page = await browser.open(await bundle(DIALOG))
  await page.evaluate(`for (let n = 0; n < 3000; n++) draw({ id: 'a', open: false })`)
  await page.click({ role: 'button', name: 'Open' })
  await page.expect('heard').toEqual([true])
  expect(await page.count({ role: 'dialog' })).toBe(0)
})

test('a widget works in a shadow root', async () => {
  const page = await browser.open(await bundle(DIALOG))
  await page.evaluate(`root = root.attachShadow({ mode: 'open' }); draw({ id: 'a' })`)
  await page.click({ role: 'button', name: 'Open' })
  await page.expect('root.activeElement?.textContent').toBe('Close')
})

test('a new id is a new machine, and an id that is used twice is named', async () => {
  const page = await browser.open(await bundle(DIALOG))
  await page.evaluate(`draw({ id: 'a' }, { id: 'b' })`)
  expect(page.warnings).toEqual([])
  await page.evaluate(`draw({ id: 'a' }, { id: 'a' })`)
  await eventually(() => page.warnings.join()).toContain('have the id "a"')
})

test('the panel travels through an open dialog, which neither closes nor takes its focus', async () => {
  const page = await browser.open(
    await bundle(`
      import * as dialog from '@zag-js/dialog'
      import { createElmishRootComponent, m, mount } from 'ulmus'
      import { insertPanel } from 'ulmus/devtools'
      import { portal, widget } from 'ulmus/zag'
      window.actions = []
      mount(document.getElementById('root'), createElmishRootComponent({
        init: () => [{ open: false }, []],
        update: (state, action) => (actions.push(action), [action === 'left' ? state : { open: action === 'open' }, []]),
        view: ({ open, dispatch }) => ((window.send = dispatch),
          widget(dialog, { id: 'a', open, onOpenChange: ({ open }) => dispatch(open ? 'open' : 'close') }, (api) => [
            m('button', api.getTriggerProps(), 'Open'),
            portal(m('div', api.getContentProps(), m('input', { onblur: () => dispatch('left') }))),
          ])),
        transformProgram: insertPanel({ open: true }),
      }))`),
    { viewport: { width: 1100, height: 800 } },
  )
  for (const action of ['open', 'close', 'open']) {
    await page.evaluate(`send('${action}')`)
    await settle(page)
  }
  await page.click('.list')
  await settle(page)
  const before = await page.evaluate('[...actions]')
  expect(before.filter((action) => action === 'close')).toHaveLength(1)

  await page.press('End')
  const shown: number[] = []
  for (const _ of before) {
    await page.press('ArrowUp')
    await settle(page)
    shown.push(await page.count('[role=dialog]:not([hidden])'))
    expect(await page.evaluate('document.activeElement.localName')).toBe('ulmus-panel')
  }
  expect(shown.join('')).toMatch(/0+1+0$/)

  await page.press('End')
  await settle(page)
  for (const key of ['Tab', 'Shift+Tab', 'Escape']) {
    await page.press(key)
    await settle(page)
    expect(await page.evaluate('document.activeElement.localName')).toBe('ulmus-panel')
  }
  expect(await page.count('[role=dialog]:not([hidden])')).toBe(1)
  expect(await page.evaluate('actions')).toEqual(before)
})

test('a dialog that is opened and removed within a microtask leaves the body unlocked', async () => {
  const page = await browser.open(
    await bundle(`
      import * as dialog from '@zag-js/dialog'
      import { m, render } from 'ulmus'
      import { widget } from 'ulmus/zag'
      window.draw = (isThere) => render(root, isThere && widget(dialog, { id: 'a' }, (api) => {
        window.api = api
        return m('div', api.getContentProps(), m('button', 'Inside'))
      }))
      window.body = () => document.body.cloneNode().outerHTML.replace(' style=""', '')`),
  )
  const unlocked = await page.evaluate('body()')
  await page.evaluate('draw(true); api.setOpen(true)')
  await page.expect('body()').not.toBe(unlocked)
  await page.evaluate('draw(false)')
  await page.expect('body()').toBe(unlocked)

  await page.evaluate('draw(true); api.setOpen(true); draw(false)')
  await settle(page)
  expect(await page.evaluate('body()')).toBe(unlocked)
})
