import { m } from 'ulmus'
import { renderToString } from 'ulmus/server'
import { windowed } from 'ulmus/virtual'
import { describe, expect, test } from 'vitest'
import { bundle, eventually, type Page, useEngine } from '../support/engines'
import { useExamples } from '../support/examples'

const browser = useEngine()

const SCRIPT = `
  import { hydrate, m, mount, redraw } from 'ulmus'
  import { scrollToKey, windowed } from 'ulmus/virtual'
  const root = document.getElementById('root')
  const scrolls = root.style.overflow === 'auto'
  const range = (from, length) => Array.from({ length }, (_, index) => from + index)
  Object.assign(window, {
    root, range, items: range(0, 100000), empty: 0, generation: 0, ends: 0, starts: 0, followsEnd: false,
    gap: () => Math.round(scroller.scrollHeight - scroller.scrollTop - scroller.clientHeight),
    chat: (first) => ((followsEnd = true), (starts = 0), generation++, show(first)),
    keysRead: 0, chosen: -1,
    served: root.querySelector('button'),
    scroller: scrolls ? root : document.scrollingElement,
    show: (next) => ((items = next), redraw()),
    go: (key, align = 'start', list = 'list') => scrollToKey({ list, key, align }),
    topOf: (id) => Math.round(document.getElementById('row' + id).getBoundingClientRect().top - (scrolls ? root.getBoundingClientRect().top : 0)),
    unmount: () => mount(root, null),
  })
  const row = (id) => (id < 0 || id >= empty) && m('div', { id: 'row' + id, style: 'height: calc(var(--scale, 1) * ' + (30 + (Math.abs(id) % 7) * 10) + 'px)' }, m('button', id, id === chosen && '!'))
  const List = () => windowed(items, (id) => (keysRead++, id), row, { id: 'list', estimate: 40, dependsOn: (id) => id === chosen, followsEnd, onEndNear: () => ends++, onStartNear: () => starts++ })
  const App = () => [m(List, { key: generation })]
  ;(served ? hydrate : mount)(root, App)`

const ROW = '[role=listitem]'
async function settle(page: Page) {
  for (let frames = 0; frames < 4; frames++) await page.frame()
}

describe.each([
  ['an element', 'height: 400px; overflow: auto'],
  ['the window', 'overflow-x: hidden'],
])('scrolling in %s', (_, style) => {
  async function open({ html = '', hidden = '' } = {}) {
    const body = `<main><h1 style="height: 150px">Rows</h1><div id="root" ${hidden} style="${style}">${html}</div></main>`
    const page = await browser.open(await bundle(SCRIPT), {
      body,
      viewport: { width: 800, height: 600 },
    })
    await settle(page)
    return page
  }

  test('few rows are drawn, each below the last, and each knows its place', async () => {
    const page = await open()
    expect(await page.evaluate('keysRead')).toBeLessThan(2000)
    await page.evaluate('scroller.scrollTop = 2000000')
    await settle(page)
    // A long jump makes one pass over the items.
    expect(await page.evaluate('keysRead')).toBeLessThan(110_000)
    const rows = await page.evaluate(() =>
      [...document.querySelectorAll('[role=listitem]')].map((row) => {
        const { top, bottom } = row.getBoundingClientRect()
        return { top, bottom, id: +row.textContent!, at: +row.ariaPosInSet!, of: row.ariaSetSize }
      }),
    )
    expect(rows.length).toBeLessThan(30)
    expect(rows[0].id).toBeGreaterThan(49_000)
    expect(rows[0].top).toBeLessThan(150)
    expect(rows.at(-1).bottom).toBeGreaterThan(600)
    for (const [index, row] of rows.entries()) {
      expect(row).toMatchObject({ at: row.id + 1, of: '100000' })
      if (index) expect(Math.abs(row.top - rows[index - 1].bottom)).toBeLessThan(1)
    }
    expect((await page.axe('#root')).violations).toEqual([])
  })

  test('scrollToKey lands on its row, even one that has just been added', async () => {
    const page = await open()
    expect(await page.evaluate('go(70000).then(() => topOf(70000))')).toBe(0)
    expect(
      await page.evaluate('show(range(0, 120000)), go(110000).then(() => topOf(110000))'),
    ).toBe(0)
    expect(await page.evaluate(`go('7').catch(String)`)).toContain('key is the string 7')
    expect(await page.evaluate(`unmount(), go(7).catch(String)`)).toContain('No windowed lists')
  })

  test.each([0, 500])('prepending does not move row %i, which is being read', async (id) => {
    const page = await open()
    if (id) await page.evaluate(`go(${id})`)
    const before = await page.evaluate(`topOf(${id})`)
    await page.evaluate('show([...range(-50, 50), ...items])')
    await settle(page)
    expect(await page.evaluate(`topOf(${id})`)).toBe(before)
    expect(await page.read(`#row${id}`, (row) => row.parentNode.ariaPosInSet)).toBe(`${id + 51}`)
  })

  test('the focused row stays when it scrolls away or is pushed down, and Tab goes on from it', async () => {
    const page = await open()
    await page.focus('#row3 button')
    await page.evaluate('go(60000)')
    await page.evaluate('show([...range(-50, 50), ...items])')
    await settle(page)
    expect(await page.count('#row10')).toBe(0)
    expect(await page.evaluate('document.activeElement.textContent')).toBe('3')
    await page.press('Tab')
    await page.expect('document.activeElement.textContent').toBe('4')
    await eventually(() => page.count('#row60000')).toBe(0)
  })

  test('the end is told once, again for a new end, and not for a list that comes back', async () => {
    const page = await open()
    expect(await page.evaluate('ends')).toBe(0)
    await page.evaluate(`go(99999, 'end')`)
    await page.evaluate('show(window.earlier = [...items])')
    await settle(page)
    expect(await page.evaluate('ends')).toBe(1)
    await page.evaluate(`show(range(0, 100100)), go(100099, 'end')`)
    await page.expect('ends').toBe(2)
    await page.evaluate('show(earlier)')
    await settle(page)
    expect(await page.evaluate('ends')).toBe(2)
  })

  test('a list that follows its end starts there, and stays while the reader does', async () => {
    const page = await open()
    const after = async (script: string) => (await page.evaluate(script), settle(page))
    await after('chat(range(0, 2000))')
    await page.expect('gap()').toBe(0)
    await after('show(range(0, 2003))')
    await page.expect('gap()').toBe(0)
    // Until it is measured, the last row sticks out of a box with `overflow-x: hidden`. A scrollbar
    // that came and went there would resize every row, and Firefox would report a resize loop.
    await after(`root.style.scrollbarWidth = 'none'`)
    await after(`row2002.style.height = '300px'`)
    await page.expect('gap()').toBe(0)
    expect(await page.evaluate('starts')).toBe(0)

    await after('go(1000)')
    await after('show(range(0, 2010))')
    expect(await page.evaluate('topOf(1000)')).toBe(0)
    await after('go(2)')
    expect(await page.evaluate('starts')).toBe(1)
    await after('show(range(-50, 2070))')
    expect(await page.evaluate('[topOf(2), starts]')).toEqual([0, 1])
  })

  test('such a list may start empty, outgrow its screen, and get older rows while it is short', async () => {
    const page = await open()
    for (const script of [
      'chat([])',
      'show(range(0, 3))',
      'show(range(-30, 33))',
      'show(range(-30, 90))',
    ]) {
      await page.evaluate(script)
      await settle(page)
      await page.expect('gap()').toBe(0)
    }
    expect(await page.count('#row59')).toBe(1)
  })

  test('a row follows dependsOn and its own height, and the list may empty and fill', async () => {
    const page = await open()
    await page.evaluate('chosen = 2, show(items)')
    expect(await page.text('#row2')).toBe('2!')
    await page.evaluate(`document.getElementById('row1').style.height = '5px'`)
    await page.expect('topOf(2) - topOf(1)').toBe(5)
    await page.evaluate('go(5000).then(() => show([]))')
    await eventually(() => page.count(ROW)).toBe(0)
    await settle(page)
    await page.evaluate('show(range(0, 1000))')
    await eventually(() => page.count('#row0')).toBe(1)
    expect(await page.evaluate('go(800).then(() => topOf(800))')).toBe(0)
  })

  test('a hidden list draws few rows, and works once it shows', async () => {
    const page = await open({ hidden: 'hidden' })
    expect(await page.count(ROW)).toBe(25)
    await page.evaluate('root.hidden = false')
    await settle(page)
    await page.evaluate('scroller.scrollTop = 40000')
    await eventually(() => page.count('#row0')).toBe(0)
    await page.evaluate('root.hidden = true')
    await settle(page)
    expect(await page.count(ROW)).toBeLessThan(30)
  })

  test('scrollToKey arrives under smooth scrolling', async () => {
    const page = await open()
    await page.evaluate(`scroller.style.scrollBehavior = 'smooth'`)
    expect(await page.evaluate('go(70000).then(() => topOf(70000))')).toBe(0)
  })

  test('thousands of rows may draw nothing', async () => {
    const page = await open()
    await page.evaluate('empty = 3000, generation++, show(items)')
    await eventually(() => page.count('#row3003')).toBe(1)
  })

  test("whatever hides, moves, resizes or remakes the list keeps the reader's row", async () => {
    const page = await open()
    await page.evaluate('go(80).then(() => go(90)).then(() => go(100))')
    const heading = `document.querySelector('h1')`
    for (const steps of [
      ['root.hidden = true', 'root.hidden = false'],
      [`list.style.display = 'none'`, `list.style.display = ''`],
      [`${heading}.style.height = '400px', show(items)`],
      [`root.style.paddingTop = '70px', show(items)`],
      [`root.style.setProperty('--scale', 2)`],
      ['generation++, show(items)'],
      [`root.style.setProperty('--scale', 0.8)`],
      ['show([...items])'],
    ]) {
      for (const step of steps) {
        await page.evaluate(step)
        await settle(page)
      }
      await page
        .expect(`[${JSON.stringify(steps[0])}, window.row100 && Math.abs(topOf(100)) < 2]`)
        .toEqual([steps[0], true])
      await settle(page)
    }
  })

  test.each([0, 100])('a list that is hidden at row %i keeps its elements', async (id) => {
    const page = await open()
    await page.evaluate(`go(${id})`)
    for (const hidden of ['root', 'list']) {
      await settle(page)
      await page.evaluate(`void (before = [0, 1, 2, 3, 4].map((n) => window['row' + (${id} + n)]))`)
      await page.evaluate(`${hidden}.style.display = 'none', show([...items])`)
      await page.evaluate('new Promise((done) => setTimeout(done, 300))')
      await page.evaluate(`${hidden}.style.display = ''`)
      await settle(page)
      if (id) await page.expect(`Math.abs(topOf(${id})) < 2`).toBe(true)
      await page.expect(`document.querySelectorAll('${ROW}').length < 30`).toBe(true)
      expect(await page.evaluate('before.map((row) => row.isConnected)')).toEqual(
        Array(5).fill(true),
      )
    }
  })

  test('a list that is hidden before its scrolling has ended comes back with its rows', async () => {
    const page = await open()
    await page.evaluate('go(100).then(() => (root.hidden = true))')
    // virtual-core reads the offset once more, 150 ms after the last scroll event.
    await page.evaluate('new Promise((done) => setTimeout(done, 300))')
    await page.evaluate('root.hidden = false')
    await page.expect('window.row100 && Math.abs(topOf(100)) < 2').toBe(true)
  })

  test("the server's rows are taken over with no mismatch", async () => {
    const row = (id) =>
      m(
        'div',
        { id: `row${id}`, style: `height: calc(var(--scale, 1) * ${30 + (id % 7) * 10}px)` },
        m('button', id),
      )
    const items = [...Array(100_000).keys()]
    const html = renderToString(windowed(items, (id) => id, row, { id: 'list', estimate: 40 }))
    const page = await open({ html })
    expect(await page.evaluate('served.isConnected')).toBe(true)
    expect(page.warnings).toEqual([])
    expect(await page.evaluate('go(9000).then(() => topOf(9000))')).toBe(0)
  })
})

test('a feed does not keep the size of every row that has passed through it', async () => {
  const page = await browser.open(
    await bundle(`
      import { Virtualizer } from '@tanstack/virtual-core'
      import { flush, m, mount, redraw } from 'ulmus'
      import { windowed } from 'ulmus/virtual'
      let items = []
      window.play = async () => {
        const cores = new Set()
        Object.defineProperty(Virtualizer.prototype, 'itemSizeCache', {
          set(value) {
            Object.defineProperty(this, 'itemSizeCache', { value, writable: true })
            cores.add(this)
          },
        })
        const row = (id) => m('div', { style: 'height: 5px' })
        mount(root, () => windowed(items, (id) => id, row, { estimate: 6 }))
        const sizes = []
        for (let round = 0; round < 60; round++) {
          items = Array.from({ length: 50 }, (_, index) => round * 50 + index)
          redraw()
          flush()
          await new Promise(requestAnimationFrame)
          sizes.push([...cores][0].itemSizeCache.size)
        }
        return sizes
      }`),
  )
  const sizes = await page.evaluate('play()')
  expect(Math.max(...sizes)).toBeGreaterThan(2000)
  expect(sizes.at(-1)).toBeLessThan(2000)
})

test.each([100, 990])('Back and a reload return to row %i of uneven rows', async (id) => {
  const page = await browser.open(
    await bundle(`
      import { createElmishRootComponent, m, mount } from 'ulmus'
      import { createRouter } from 'ulmus/router'
      import { scrollToKey, windowed } from 'ulmus/virtual'
      const router = createRouter({ routes: { list: '/', row: '/rows/:id' } })
      const items = [...Array(1000).keys()]
      const row = (id) => m('a', { id: 'row' + id, href: '/rows/' + id, style: 'display: block; height:' + (60 + (id % 7) * 20) + 'px' }, id)
      window.go = (key) => scrollToKey({ list: 'list', key, align: 'center' })
      mount(root, createElmishRootComponent({
        init: () => [{}, []],
        update: (_, { route }) => [route, []],
        subscriptions: () => router.onChange((visit) => visit),
        view: ({ name }) => [m('h1', name), name === 'list' && windowed(items, (id) => id, row, { id: 'list', estimate: 40 })],
      }))`),
    { viewport: { width: 800, height: 600 } },
  )
  await page.waitFor('window.row0 && true')
  await page.evaluate(`go(${id - 40}).then(() => go(${id - 20})).then(() => go(${id}))`)
  const top = `window.row${id}?.getBoundingClientRect().top`
  await page.pointOf(`#row${id}`)
  await settle(page)
  const before = await page.evaluate(top)
  for (const leave of [() => page.click(`#row${id}`).then(page.back), page.reload]) {
    await leave()
    await page.expect(`Math.abs(${top} - ${before})`).toBeLessThan(2)
    await settle(page)
    await settle(page)
    expect(Math.abs((await page.evaluate(top)) - before)).toBeLessThan(2)
  }
})

const exampleUrl = useExamples()

test("the gallery's list goes to a record, and stars it", async () => {
  const page = await browser.visit(exampleUrl('/long-list/'))
  await page.waitFor(() => !!document.querySelector('input'))
  await page.focus('input')
  await page.type('75000\n')
  await page.click({ role: 'button', name: 'Star No. 75000' })
  await eventually(() => page.text('#app [role=status]')).toBe('100,000 records, 1 starred')
})
