// What the Vite plugin gives a provider and a root component, under each framework's own plugin.
import {
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { svelte } from '@sveltejs/vite-plugin-svelte'
import react from '@vitejs/plugin-react'
import vue from '@vitejs/plugin-vue'
import { ulmus } from 'ulmus/vite'
import { createServer } from 'vite'
import { expect, onTestFinished, test, vi } from 'vitest'
import { alias } from '../../scripts/entries.js'
import { useBrowser } from '../support/browser'
import { projectRoot } from '../support/root'

const browser = useBrowser()

const shared = (layer: string, view: string) => ({
  'index.html': '<div id="app"></div><script type="module" src="/main.js"></script>',
  'data.js': `
    import { resource } from 'ulmus/data'
    export const tree = resource('tree', async () => ((window.loads = (window.loads ?? 0) + 1), 'elm'))`,
  'program.js': `
    import { compose } from 'ulmus'
    import { createData, serveComponents } from 'ulmus/data'
    import { tree } from './data.js'
    const data = createData([tree])
    export const counter = { init: () => [{ count: 0 }, []], update: (state) => [{ ...state, count: state.count + 1 }, []] }
    export const app = compose({ ...counter, parts: { data, components: serveComponents(data) } })`,
  'hooks.js': `
    import { createProvider } from 'ulmus/${layer}'
    import { app } from './program.js'
    export const { Provider, provide, useDispatch, useRead, useSelector } = createProvider(app)`,
  'root.js': `
    import { createElmishRootComponent } from 'ulmus/${layer}'
    import { counter } from './program.js'
    import view from './${view}'
    export const Root = createElmishRootComponent({ ...counter, view })`,
})

const HOOKS = `import { useDispatch, useRead, useSelector } from './hooks.js'; import { tree } from './data.js'`
const USES = `const count = useSelector((state) => state.count), read = useRead(tree.of()), dispatch = useDispatch()`

const LAYERS = [
  [
    'react',
    'jsx',
    react,
    {
      'main.js': `
      import { createElement, StrictMode } from 'react'
      import { createRoot } from 'react-dom/client'
      import App from './App.jsx'
      createRoot(app).render(createElement(StrictMode, null, createElement(App)))`,
      'App.jsx': `
      import Count from './Count.jsx'; import { Provider } from './hooks.js'; import { Root } from './root.js'
      export default function App() { return <><Provider><Count /></Provider><Root /></> }`,
      'Count.jsx': `${HOOKS}
      export default function Count() { ${USES}; return <button onClick={() => dispatch('add')}>old {count} {read.value}</button> }`,
      'View.jsx': `export default function View({ count, dispatch }) { return <button onClick={() => dispatch('add')}>old {count}</button> }`,
    },
  ],
  [
    'vue',
    'vue',
    vue,
    {
      'main.js': `import { createApp } from 'vue'; import App from './App.vue'; createApp(App).mount('#app')`,
      'App.vue': `
      <script setup>import Count from './Count.vue'; import { Provider } from './hooks.js'; import { Root } from './root.js'</script>
      <template><Provider><Count /></Provider><Root /></template>`,
      'Count.vue': `
      <script setup>${HOOKS}; ${USES}</script>
      <template><button @click="dispatch('add')">old {{ count }} {{ read.value }}</button></template>`,
      'View.vue': `
      <script setup>defineProps(['count', 'dispatch'])</script>
      <template><button @click="dispatch('add')">old {{ count }}</button></template>`,
    },
  ],
  [
    'svelte',
    'svelte',
    () => svelte({ configFile: false }),
    {
      'main.js': `import { mount } from 'svelte'; import App from './App.svelte'; mount(App, { target: app })`,
      'App.svelte': `
      <script>import Count from './Count.svelte'; import { provide } from './hooks.js'; import { Root } from './root.js'; provide()</script>
      <Count /><Root />`,
      'Count.svelte': `
      <script>${HOOKS}; ${USES}</script>
      <button onclick={() => dispatch('add')}>old {count.current} {read.current.value}</button>`,
      'View.svelte': `
      <script>const { count, dispatch } = $props()</script>
      <button onclick={() => dispatch('add')}>old {count}</button>`,
    },
  ],
] as const

/** Stands in for the extension, whose own monitor is tested with the packed package. */
const EXTENSION = `window.monitors = new Set()
  window.__REDUX_DEVTOOLS_EXTENSION__ = { connect() {
    const monitor = { init() {}, send() {}, error() {}, unsubscribe: () => monitors.delete(monitor),
      subscribe: (listener) => void (monitor.tell = listener) }
    return monitors.add(monitor), monitor
  } }`

test.each(LAYERS)(
  'under %s, each has a panel, Redux DevTools, and a state that outlives edits',
  async (layer, kind, plugin, own) => {
    const root = realpathSync(mkdtempSync(join(tmpdir(), 'ulmus-provider-')))
    for (const [name, text] of Object.entries({ ...shared(layer, `View.${kind}`), ...own }))
      writeFileSync(join(root, name), text)
    symlinkSync(join(projectRoot, 'node_modules'), join(root, 'node_modules'), 'junction')
    vi.stubEnv('NODE_ENV', 'development')
    const server = await createServer({
      root,
      cacheDir: join(root, '.cache/node_modules'),
      configFile: false,
      logLevel: 'silent',
      plugins: [plugin(), ulmus()],
      resolve: { alias },
      optimizeDeps: {
        noDiscovery: true,
        include: layer === 'react' ? ['react-dom/client'] : [layer],
      },
      server: { host: '127.0.0.1', port: 0, fs: { allow: [root, projectRoot] } },
    })
    onTestFinished(async () => {
      vi.unstubAllEnvs()
      await server.close()
      rmSync(root, { recursive: true, force: true })
    })
    await server.listen()

    const page = await browser.visit('about:blank')
    await page.addInitScript(EXTENSION)
    await page.goto(server.resolvedUrls!.local[0])
    const buttons = page.locator('#app button')
    const shows = (...texts) =>
      expect.poll(() => buttons.allTextContents(), { timeout: 15_000 }).toEqual(texts)
    async function edit(name, from, to) {
      const updated = page.waitForEvent('console', (message) => /hot updated/.test(message.text()))
      writeFileSync(join(root, name), readFileSync(join(root, name), 'utf8').replace(from, to))
      await updated
      // Fast Refresh waits a moment, and Vite's watcher drops a change that follows within 50 ms.
      await page.waitForTimeout(300)
    }

    await buttons.first().click({ clickCount: 2 })
    await buttons.last().click()
    await shows('old 2 elm', 'old 1')
    await edit(`Count.${kind}`, 'old', 'new')
    await edit(`View.${kind}`, 'old', 'new')
    await shows('new 2 elm', 'new 1')

    const loads = await page.evaluate('loads')
    await edit('program.js', 'count + 1', 'count + 10')
    await buttons.first().click()
    await buttons.last().click()
    await shows('new 12 elm', 'new 11')
    expect(await page.evaluate('[loads, monitors.size]')).toEqual([loads, 2])
    expect(await page.locator('ulmus-panel').count()).toBe(2)

    await page.evaluate(
      `monitors.forEach(({ tell }) => tell({ type: 'DISPATCH', payload: { type: 'JUMP_TO_STATE', index: 0 } }))`,
    )
    await shows('new 2 elm', 'new 1')
  },
)
