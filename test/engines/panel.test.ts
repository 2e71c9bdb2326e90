import { readFileSync } from 'node:fs'
import { replay } from 'ulmus/testing'
import { beforeAll, expect, test } from 'vitest'
import { bundle, eventually, useEngine } from '../support/engines'
import { useExamples } from '../support/examples'
import { words } from '../support/word-app'

const browser = useEngine()
const exampleUrl = useExamples()

let library: string
beforeAll(async () => {
  library = await bundle(`
    import * as app from './test/support/word-app'
    import { insertPanel } from 'ulmus/devtools'
    import { mount, runProgram } from 'ulmus'
    Object.assign(window, app, { insertPanel, mount, runProgram })`)
})

async function open(script = 'start(insertPanel({ open: true }))') {
  const page = await browser.open(`(() => {${library}})();${script}`)
  return {
    page,
    send: (...actions) =>
      page.evaluate(`${JSON.stringify(actions)}.forEach((action) => dispatchers.word(action))`),
    shows: (word) => eventually(() => page.text('#word')).toBe(word),
    has: (selector, ...expected) => eventually(() => page.texts(selector)).toEqual(expected),
    says: (text) => eventually(() => page.text('aside [role=status]')).toContain(text),
    importFile: (text) =>
      page.read(
        { css: 'input', name: 'Import' },
        (input, bytes) => {
          const chosen = new DataTransfer()
          chosen.items.add(
            new File([new Uint8Array(bytes)], 'saved.json', { type: 'application/json' }),
          )
          input.files = chosen.files
          input.dispatchEvent(new Event('change', { bubbles: true }))
        },
        [...Buffer.from(text)],
      ),
  }
}

test('it lists actions and effects, and holds the past while replies arrive', async () => {
  const { page, send, shows, has } = await open()
  await send('a', { type: 'left', action: { type: 'b' } }, { type: 'ask', word: 'elm' })
  await has('.name', 'start', 'a', 'left/b', 'ask')
  await has('.effects li', "lookUp('elm')")
  await page.click({ role: 'option', name: 'left/b' })
  await shows('>ab')
  await page.evaluate(`answers[0]('!')`)
  await has('.name', 'start', 'a', 'left/b', 'ask', 'add')
  await shows('>ab')
  await page.read({ role: 'slider' }, (slider) => {
    slider.value = '3'
    slider.dispatchEvent(new Event('input', { bubbles: true }))
  })
  await shows('>ab?')
  await page.click({ role: 'button', name: 'Live' })
  await shows('>ab?!')
  expect(await page.evaluate('asked')).toEqual(['elm'])
})

test('it marks what a step added, removed and replaced, and shows text as text', async () => {
  const { page, has } = await open(`
    const same = { deep: 1 }
    const { dispatch } = insertPanel({ open: true })(runProgram)({
      init: () => [{ list: ['a', 'b', 'c'], gone: 1, same, byId: new Map([[7, new Date(0)]]) }, []],
      update: (_, next) => [next, []],
    })
    dispatch({ list: ['a', 'c'], html: '<img src=x>', same, byId: new Map([[7, 5n]]) })`)
  await has('ins', "html: '<img src=x>'", '5n')
  await has('del', "1: 'b'", "new Date('1970-01-01T00:00:00.000Z')", 'gone: 1')
  expect(await page.count('img')).toBe(0)
  expect(await page.text('.tree')).not.toContain('deep: 1')
  await page.click({ role: 'button', name: 'same' })
  expect(await page.text('.tree')).toContain('deep: 1')
})

test('it works by keyboard, and the app hears none of it', async () => {
  const { page, send, shows } = await open(`
    start(insertPanel())
    window.heard = 0
    addEventListener('keydown', ({ key }) => key !== 'Tab' && heard++)
    mount(document.getElementById('root'), () => void (window.draws = (window.draws ?? 0) + 1))`)
  await send(...'abc')
  const { press } = page
  await press('Tab', 'Enter', 'ArrowUp')
  await shows('>ab')
  await press('Home', 'ArrowUp', 'ArrowDown')
  await shows('>a')
  await press('PageDown')
  await shows('>abc')
  await press('Tab', 'Tab', 'Tab', 'ArrowLeft')
  await shows('>ab')
  await press('Escape')
  expect(await page.text('.launcher:focus')).toContain('in the past')
  expect(await page.evaluate('[heard, draws]')).toEqual([0, 1])
})

test('it exports a file that replays and imports, and a bad file changes nothing', async () => {
  const { page, send, shows, says, importFile } = await open(
    `start(insertPanel({ open: true, name: 'My Words' }))`,
  )
  await send('a', { type: 'ask', word: 'elm' })
  // No protocol gives a download in all three engines. test/browser/download.test.ts makes a real one.
  await page.evaluate(`HTMLAnchorElement.prototype.click = function () { window.link = this }`)
  await page.click({ role: 'button', name: 'Export' })
  await page.expect('window.link?.download').toBe('my-words.history.json')
  const file = await page.evaluate('fetch(link.href).then((reply) => reply.text())')
  expect(replay<any, any>(words, file).map(({ word }) => word)).toEqual(['>', '>a', '>a?'])

  await send('b')
  await importFile(file.slice(0, -20))
  await says('cut short')
  await importFile(readFileSync(`${import.meta.dirname}/../devtools/fixtures/version-1.history`))
  await says('cannot run step 1')
  await shows('>a?b')
  await importFile(Buffer.from(`\uFEFF${file}`, 'utf16le'))
  await says('Imported 2 steps from saved.json.')
  await shows('>a?')
  expect(await page.evaluate('asked')).toEqual(['elm'])
})

test('10,000 actions and a long list make a small DOM, and every row can be reached', async () => {
  const { page, has } = await open(`
    window.store = insertPanel({ open: true })(runProgram)({
      init: () => [{ cells: Array(5000).fill(0) }, []],
      update: ({ cells }, [, n]) => [{ cells: n > 10_000 ? cells.with(3000, n) : cells, n }, []],
    })
    for (let n = 1; n <= 10_050; n++) store.dispatch(['set', n])`)
  await has('.slider .position', '10,000 / 10,000')
  await has('[aria-selected=true] .number', '10000')
  await has('ins', '10050', '10050')
  expect(await page.count('aside *')).toBeLessThan(300)

  await page.read({ role: 'listbox' }, (list) => (list.scrollTop = list.scrollHeight / 2))
  await page.click('#step-5003')
  expect(await page.evaluate('store.getState().n')).toBe(5053)
  await page.press('Home')
  await has('[aria-selected=true] .name', 'start')
})

test('each program has its own panel, which goes when it stops', async () => {
  const { page, has } = await open(
    `window.stopFirst = start(insertPanel()); start(insertPanel(), 'other')`,
  )
  await page.pointOf({ role: 'button', name: 'Ulmus 2' })
  await page.pointOf({ role: 'button', name: 'Ulmus 0' })
  await page.evaluate('stopFirst()')
  await has('.launcher', 'Ulmus 20')
})

test.each([1100, 360])(
  'in the search example, %i pixels wide, it fits and passes axe',
  async (width) => {
    const page = await browser.visit(exampleUrl('search/'), { viewport: { width, height: 700 } })
    const violations = async () => {
      const { passes, violations } = await page.axe('ulmus-panel')
      expect(passes).toContain('color-contrast')
      return violations
    }
    // axe measures contrast only inside the body.
    await page.evaluate(() => document.body.append(...document.querySelectorAll('ulmus-panel')))
    await page.focus({ role: 'searchbox', name: 'Promises' })
    await page.type('elm')
    await eventually(() => page.texts({ text: 'Elm' })).toContain('Elm')
    expect(await violations()).toEqual([])
    await page.click({ role: 'button', name: 'Promises' })
    expect(await violations()).toEqual([])
    await page.press('ArrowUp')
    await page.pointOf({ text: "findTrees('elm')" })
    expect(await violations()).toEqual([])
    const box = await page.read('.panel', (panel) => panel.getBoundingClientRect())
    expect([box.x >= 0, box.x + box.width <= width, box.y >= 0]).toEqual([true, true, true])
  },
)
