import * as fs from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import react from '@vitejs/plugin-react'
import { createLogger, createServer, type InlineConfig } from 'vite'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { useBrowser } from '../../support/browser'
import { installTarball, shell } from '../../support/installed'
import { projectRoot } from '../../support/root'

// The packed package, so that Vite pre-bundles it as it does for an app.
const browser = useBrowser()
const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'ulmus-vite-')))
let ulmus

beforeAll(async () => {
  fs.writeFileSync(join(folder, 'package.json'), '{ "private": true }')
  await installTarball(folder)
  for (const name of ['react', 'react-dom', 'mithril', 'vite', 'vitest']) {
    const path = join('node_modules', name)
    fs.symlinkSync(join(projectRoot, path), join(folder, path), 'junction')
  }
  // tutorial.test.ts loads the plugin by `import`.
  ;({ ulmus } = createRequire(join(folder, 'package.json'))('ulmus/vite'))
})
afterAll(() => fs.rmSync(folder, { recursive: true, force: true }))

const COMMON = {
  'package.json': '{ "private": true, "type": "module" }',
  'index.html': `<link rel="icon" href="data:,"><div id="a"></div><div id="b"></div>
    <script type="module" src="/main.jsx"></script>`,
  'vite.config.js': `import { ulmus } from 'ulmus/vite'; export default { plugins: [ulmus()] }`,
  'program.js': `
    import { Effect, Sub } from 'ulmus'
    const start = () => ((globalThis.running = (globalThis.running ?? 0) + 1), () => globalThis.running--)
    export const init = () => [{ count: 0 }, Effect.none()]
    export const update = ({ count }) => [{ count: count + 1 }, Effect.none()]
    export const subscriptions = () => Sub.from({ key: 'key', start })`,
  'view.jsx': `
    export const View = ({ count, dispatch }) => <button onclick={() => dispatch('add')}>old {count}</button>`,
  'counter.jsx': `
    import { createElmishRootComponent } from 'ulmus'
    import * as program from './program.js'
    import { View } from './view.jsx'
    export const Counter = createElmishRootComponent({ ...program, view: View })`,
  'main.jsx': `
    import { mount } from 'ulmus'
    import { Counter } from './counter.jsx'
    mount(document.getElementById('a'), Counter)`,
}

function makeApp(files: Record<string, string>) {
  const root = fs.mkdtempSync(join(folder, 'app-'))
  for (const [name, text] of Object.entries({ ...COMMON, ...files })) {
    fs.mkdirSync(dirname(join(root, name)), { recursive: true })
    fs.writeFileSync(join(root, name), text)
  }
  return root
}

/** Starts Vite, which may not warn of anything. */
async function startVite(root: string, { plugins = [], ...config }: InlineConfig = {}) {
  const warnings: string[] = []
  const warn = (message) => void warnings.push(message)
  const server = await createServer({
    root,
    configFile: false,
    customLogger: { ...createLogger('silent'), warn, warnOnce: warn, error: warn },
    server: { host: '127.0.0.1', port: 0 },
    plugins: [ulmus(), ...plugins],
    ...config,
  })
  onTestFinished(async () => {
    await server.close()
    expect(warnings).toEqual([])
  })
  return server
}

/** Stands where the extension does, and lists the names of the instances that connect. */
const EXTENSION = `
  window.connected = []
  window.__REDUX_DEVTOOLS_EXTENSION__ = {
    connect: ({ name }) => (connected.push(name), { init() {}, send() {}, subscribe: () => () => {}, unsubscribe() {} }),
    send() {},
  }`

async function develop(files: Record<string, string>, config?: InlineConfig) {
  const root = makeApp(files)
  const server = await (await startVite(root, config)).listen()
  const page = await browser.visit('about:blank')
  const complaints: string[] = []
  page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()))
  let loads = 0
  page.on('load', () => loads++)
  await page.addInitScript(EXTENSION)
  await page.goto(server.resolvedUrls!.local[0])
  const buttons = page.locator('body button')

  return {
    page,
    buttons,
    bundled: () => fs.readdirSync(join(server.config.cacheDir, 'deps')).join(' '),
    shows: (...texts) => expect.poll(() => buttons.allTextContents()).toEqual(texts),
    async edit(name, from, to) {
      const text = fs.readFileSync(join(root, name), 'utf8')
      expect(text).toContain(from)
      // Vite's watcher drops a second change to a file that follows within 50 ms.
      await page.waitForTimeout(100)
      const heard = page.waitForEvent('console', (message) =>
        /hot updated|Failed to reload|connected/.test(message.text()),
      )
      fs.writeFileSync(join(root, name), text.replace(from, to))
      await heard
    },
    /** That many programs run, each with one panel, in the page as it first loaded. */
    async runs(count: number) {
      const panels = page.locator('ulmus-panel')
      await expect
        .poll(async () => [await panels.count(), await page.evaluate('running'), loads])
        .toEqual([count, count, 1])
      expect(complaints).toEqual([])
    },
  }
}

type App = Awaited<ReturnType<typeof develop>>

async function expectStateToOutliveEdits({ buttons, edit, shows, runs }: App) {
  await buttons.click({ clickCount: 2 })
  await edit('view.jsx', 'old', 'new')
  await shows('new 2')
  await edit('program.js', 'count + 1', 'count + 10')
  // React draws the new version on a timer of the page's, which ends before this one.
  await buttons.page().evaluate('new Promise((done) => setTimeout(done, 300))')
  await buttons.click()
  await shows('new 12')
  await edit('main.jsx', "getElementById('a')", "getElementById('b')")
  await expect.poll(() => buttons.page().locator('#b').textContent()).toBe('new 12')
  await shows('new 12')
  await runs(1)
}

test('an app with no settings gets JSX, hot reload, the panel and Redux DevTools', async () => {
  const app = await develop({})
  await app.shows('old 0')
  expect(await app.page.evaluate('connected')).toEqual(['Counter'])
  expect(app.bundled()).not.toContain('react')
  await expectStateToOutliveEdits(app)

  await app.edit('counter.jsx', 'export const', 'mistake(); export const')
  await app.edit('counter.jsx', 'mistake(); ', '')
  await app.buttons.click()
  await app.shows('new 22')
})

test('several roots keep their own states, when one is added above them too', async () => {
  const { page, buttons, edit, shows, runs } = await develop({
    'main.jsx': `
      import * as Ulmus from 'ulmus'
      import { createElmishRootComponent as root } from 'ulmus'
      import { Counter } from './counter.jsx'
      import * as program from './program.js'
      import { View } from './view.jsx'
      document.title = 'Ülmus 🌳'
      const Cart = root({ ...program, view: View })
      Ulmus.mount(document.getElementById('a'), () => <><Counter /><Counter /></>)
      Ulmus.mount(document.body.appendChild(document.createElement('div')), Cart)`,
  })
  for (const index of [0, 1, 2]) await buttons.nth(index).click({ clickCount: index + 1 })
  expect(await page.evaluate('connected')).toEqual(['Counter', 'Counter', 'Cart'])
  await edit('view.jsx', 'old', 'new')
  await shows('new 1', 'new 2', 'new 3')
  await edit('main.jsx', 'const Cart', 'root({ ...program, view: View }); const Cart')
  await shows('new 1', 'new 2', 'new 3')
  await runs(3)
})

test.each([
  [
    'every tool',
    "insertPanel()(insertDebugger({ name: 'Own' })(hot(import.meta.hot)(run)))",
    'Own',
  ],
  ['the panel', 'insertPanel()(run)', 'Counter'],
])('an app that wires %s by hand has each tool once', async (_, transform, name) => {
  const app = await develop({
    'main.jsx': `
      import { createElmishRootComponent, mount } from 'ulmus'
      import { hot, insertDebugger, insertPanel } from 'ulmus/devtools'
      import * as program from './program.js'
      import { View } from './view.jsx'
      const Counter = createElmishRootComponent({ ...program, view: View, transformProgram: (run) => ${transform} })
      mount(document.getElementById('a'), Counter)
      ${name === 'Own' ? 'import.meta.hot?.accept()' : ''}`,
  })
  await app.buttons.click()
  expect(await app.page.evaluate('connected')).toEqual([name])
  await app.edit('view.jsx', 'old', 'new')
  await app.shows('new 1')
  await app.runs(1)
})

test('an edit to a lazy page shows at once, with the state of the page', async () => {
  const { buttons, edit, shows, runs } = await develop({
    'page.js': `
      import { View } from './view.jsx'
      export * from './program.js'
      export const view = (state, dispatch) => View({ ...state, dispatch })`,
    'counter.jsx': `
      import { createElmishRootComponent, Effect } from 'ulmus'
      import { createPages } from 'ulmus/pages'
      import { createRouter } from 'ulmus/router'
      const pages = createPages(createRouter({ routes: { home: '/' } }), {
        home: { load: () => import('./page.js') },
        notFound: { view: () => 'Not found' },
      })
      export const Counter = createElmishRootComponent(pages.embed({
        init: () => [{ page: pages.init() }, Effect.none()],
        update: (state) => [state, Effect.none()],
        view: ({ page, dispatch }) => pages.view(page, dispatch),
      }))`,
  })
  await buttons.click()
  await edit('view.jsx', 'old', 'new')
  await shows('new 1')
  await buttons.click()
  await shows('new 2')
  await runs(1)
})

const REACT = {
  'package.json': '{ "type": "module", "dependencies": { "react": "*" } }',
  'view.jsx': COMMON['view.jsx'].replace('onclick', 'onClick'),
  'counter.jsx': COMMON['counter.jsx'].replace("'ulmus'", "'ulmus/react'"),
  'main.jsx': `
    import { StrictMode } from 'react'
    import { createRoot } from 'react-dom/client'
    import { Counter } from './counter.jsx'
    createRoot(document.getElementById('a')).render(<StrictMode><Counter /></StrictMode>)`,
}

test.each([
  ['with', () => [react()]],
  ['without', () => []],
])('React keeps its JSX and gets the tools, %s Fast Refresh', async (_, plugins) => {
  await expectStateToOutliveEdits(await develop(REACT, { plugins: plugins() }))
})

test('Fast Refresh does not reload the page when the module that mounts also makes a component', async () => {
  const main = `
    import { useId } from 'react'
    import { createRoot } from 'react-dom/client'
    import { createElmishRootComponent } from 'ulmus/react'
    import * as program from './program.js'
    import { View } from './view.jsx'
    const Counter = createElmishRootComponent({ ...program, view: View })
    const Shell = () => <Counter />
    createRoot(document.getElementById('a')).render(<Shell />)`
  const app = await develop({ ...REACT, 'main.jsx': main }, { plugins: [react()] })
  await expectStateToOutliveEdits(app)
  await app.edit('main.jsx', '=> <Counter />', '=> { useId(); return <Counter /> }')
  await app.edit('view.jsx', 'new', 'newer')
  await app.shows('newer 12')
  await app.runs(1)
})

test('Mithril keeps its JSX and gets the tools', async () => {
  const app = await develop({
    'tsconfig.json':
      '{ "compilerOptions": { "jsx": "react", "jsxFactory": "m", "allowJs": true } }',
    'view.jsx': `
      import m from 'mithril'
      export const View = { view: ({ attrs }) => <button onclick={() => attrs.dispatch('add')}>old {attrs.count}</button> }`,
    'counter.jsx': COMMON['counter.jsx'].replace("'ulmus'", "'ulmus/mithril'"),
    'main.jsx': `
      import m from 'mithril'
      import { Counter } from './counter.jsx'
      m.mount(document.getElementById('a'), Counter)`,
  })
  await expectStateToOutliveEdits(app)
})

test('a custom element gets the panel, and an edit to it reloads the page', async () => {
  const { page, edit, shows, runs } = await develop({
    'counter.jsx': `
      import { createElmishElement } from 'ulmus/element'
      import * as program from './program.js'
      import { View } from './view.jsx'
      customElements.define('my-counter', createElmishElement({ ...program, view: View }))
      export const Counter = () => <my-counter />`,
  })
  await runs(1)
  await Promise.all([page.waitForEvent('load'), edit('view.jsx', 'old', 'new')])
  await shows('new 0')
})

const RENDERED = `
  import { m } from 'ulmus'
  import { renderToString } from 'ulmus/server'
  import { Counter } from './counter.jsx'
  export const html = renderToString(m(Counter))`

test('a server gets only the JSX', async () => {
  const server = await startVite(makeApp({ 'server.js': RENDERED }))
  expect((await server.ssrLoadModule('/server.js')).html).toMatch(/^<button>old .*0<\/button>$/)
  expect((await server.environments.ssr.transformRequest('/counter.jsx'))!.code).not.toContain(
    'virtual:',
  )
})

test('Vitest gets only the JSX, in a DOM too', async () => {
  const root = makeApp({
    'app.test.js': `
      // @vitest-${'environment'} jsdom
      import { expect, test } from 'vitest'
      test('draws', async () => {
        document.body.innerHTML = '<div id="a"></div>'
        await import('./main.jsx')
        expect(document.documentElement.innerHTML).toBe('<head></head><body><div id="a"><button>old 0</button></div></body>')
      })`,
  })
  expect(await shell(root, 'node ../node_modules/vitest/vitest.mjs run')).toMatch(/Tests +1 passed/)
})

test('a build is the same, byte for byte, as one with only the JSX settings', async () => {
  async function built(files) {
    const root = makeApp(files)
    await shell(root, 'node ../node_modules/vite/bin/vite.js build')
    const assets = join(root, 'dist/assets')
    return fs.readdirSync(assets).map((name) => fs.readFileSync(join(assets, name), 'utf8'))
  }
  const scripts = await built({})
  expect(scripts.join()).toContain('old ')
  expect(scripts.join()).not.toMatch(/ulmus-panel|REDUX|vite:/)
  expect(scripts).toEqual(
    await built({ 'vite.config.js': `export default { oxc: { jsx: { importSource: 'ulmus' } } }` }),
  )
})

test('a build that lacks an optional peer says what to install', async () => {
  const root = makeApp({ 'main.jsx': `import { widget } from 'ulmus/zag'; window.widget = widget` })
  await expect(shell(root, 'node ../node_modules/vite/bin/vite.js build')).rejects.toThrow(
    'npm install @zag-js/vanilla',
  )
})
