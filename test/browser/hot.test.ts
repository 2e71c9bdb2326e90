import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createServer } from 'vite'
import { expect, onTestFinished, test } from 'vitest'
import { alias } from '../../scripts/entries.js'
import { useBrowser } from '../support/browser'
import { projectRoot } from '../support/root'

const browser = useBrowser()

const files = {
  'index.html': '<div id="app"></div><script type="module" src="/main.js"></script>',
  'program.js': `
    import { Effect, Sub } from 'ulmus'
    const load = () => void (window.loads = (window.loads ?? 0) + 1)
    const start = () => ((window.listening = (window.listening ?? 0) + 1), () => window.listening--)
    export const init = () => [{ count: 0 }, Effect.from({ func: load })]
    export const update = (state) => [{ ...state, count: state.count + 1 }, Effect.none()]
    export const subscriptions = () => Sub.from({ key: 'key', start })`,
  'view.js': `
    import { m } from 'ulmus'
    export const view = ({ count, dispatch }) => m('button.count', { onclick: () => dispatch('add') }, 'old ', count)`,
  'main.js': `
    import { createElmishRootComponent, m, mount } from 'ulmus'
    import { hot, insertPanel } from 'ulmus/devtools'
    import * as program from './program.js'
    import { view } from './view.js'
    const transformProgram = (run) => insertPanel()(hot(import.meta.hot)(run))
    const Counter = createElmishRootComponent({ ...program, view, transformProgram })
    window.remount = () => mount(document.getElementById('app'), () => [m(Counter), m(Counter)])
    remount()
    import.meta.hot?.accept()`,
}

async function open(files: Record<string, string>) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'ulmus-hot-')))
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, name), text)
  const server = await createServer({
    root,
    mode: 'development',
    logLevel: 'silent',
    resolve: { alias },
    server: { host: '127.0.0.1', port: 0, fs: { allow: [root, projectRoot] } },
  })
  onTestFinished(async () => {
    await server.close()
    rmSync(root, { recursive: true, force: true })
  })
  await server.listen()

  const page = await browser.visit(server.resolvedUrls!.local[0])
  const buttons = page.locator('.count')
  const shows = (...texts) => expect.poll(() => buttons.allTextContents()).toEqual(texts)
  async function edit(name, from, to) {
    const updated = page.waitForEvent('console', (message) =>
      /hot updated|Failed to reload/.test(message.text()),
    )
    writeFileSync(join(root, name), readFileSync(join(root, name), 'utf8').replace(from, to))
    await updated
    // Vite's watcher drops a second change to a file that follows within 50 ms.
    await page.waitForTimeout(100)
  }

  return { page, buttons, shows, edit }
}

test('the state outlives edits to update and to a view, under real Vite', async () => {
  const { page, buttons, shows, edit } = await open(files)
  await buttons.first().click({ clickCount: 2 })
  await buttons.last().click()
  await edit('view.js', 'old', 'new')
  await shows('new 2', 'new 1')

  await edit('program.js', 'count + 1', 'count + 10')
  await buttons.first().click()
  await shows('new 12', 'new 1')

  await edit('main.js', 'remount()\n', 'mistake()\n')
  await buttons.last().click()
  await edit('main.js', 'mistake()', 'remount()')
  await shows('new 12', 'new 11')
  expect(await page.evaluate('[loads, listening]')).toEqual([2, 2])
  expect(await page.locator('ulmus-panel').count()).toBe(2)

  await page.evaluate('remount()')
  await shows('new 0', 'new 0')

  await buttons.first().click()
  await edit('program.js', '{ count: 0 }', '{ count: 5, step: 1 }')
  await shows('new 5', 'new 5')
})

test('a record is found in the entries from before an edit, also by a holds that the edit adds', async () => {
  const main = `
    import { compose, createElmishRootComponent, m, mount } from 'ulmus'
    import { createData, record, resource, serverEvent } from 'ulmus/data'
    import { hot } from 'ulmus/devtools'
    const tree = record('tree', ({ id }) => id)
    const load = async () => [{ id: 1, age: (window.loads = (window.loads ?? 0) + 1) && 0 }]
    const old = resource('old', load, { holds: [tree] })
    const young = resource('young', load, {})
    const grown = serverEvent('grown', (age) => tree.change(1, (one) => ({ ...one, age })))
    const App = createElmishRootComponent({
      ...compose({
        parts: { data: createData([tree, old, young, grown]) },
        reads: () => ({ lists: [old.of(), young.of()] }),
        update: (state, { age }) => [state, grown.apply(age)],
        view: (_, dispatch, { reads }) => reads.lists.map(({ value: [{ age }] = [{}] }) =>
          m('button.count', { onclick: () => dispatch({ type: 'grown', age: age + 1 }) }, age)),
      }),
      transformProgram: hot(import.meta.hot),
    })
    mount(document.getElementById('app'), () => m(App))
    import.meta.hot?.accept()`
  const { page, buttons, shows, edit } = await open({ ...files, 'main.js': main })
  await shows('0', '0')
  await buttons.first().click()
  await shows('1', '0')
  await edit('main.js', 'load, {})', 'load, { holds: [tree] })')
  await buttons.first().click()
  await shows('2', '2')
  expect(await page.evaluate('loads')).toBe(2)
})
