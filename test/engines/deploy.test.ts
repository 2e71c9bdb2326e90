import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { extname, join } from 'node:path'
import { build } from 'vite'
import { beforeAll, expect, onTestFinished, test } from 'vitest'
import { alias } from '../../scripts/entries.js'
import { eventually, useEngine } from '../support/engines'
import { serve } from '../support/serve'

const browser = useEngine()

const MAIN = `
  import { createElmishRootComponent, m, mount } from 'ulmus'
  import { createPages } from 'ulmus/pages'
  import { createRouter } from 'ulmus/router'
  // As Vite 6 and 7 do, this asks for its style sheet only once.
  let isAsked = false
  const styled = () => new Promise((onload, onerror) => {
    if (isAsked) return onload()
    isAsked = true
    document.head.append(Object.assign(document.createElement('link'), { rel: 'stylesheet', href: '/once.css', onload, onerror }))
  }).then(() => ({ view: () => m('h1', 'Styled') }))
  const pages = createPages(createRouter({ routes: { home: '/', lazy: '/lazy', styled: '/styled' } }), {
    home: { unsaved: () => window.isUnsaved, view: () => m('h1', 'Home') },
    lazy: { load: () => import('./lazy.js') },
    styled: { load: styled },
    notFound: { view: () => '' },
  })
  mount(document.getElementById('root'), createElmishRootComponent({
    ...pages.embed({ init: () => [{ page: pages.init() }, []], update: (state) => [state, []] }),
    view: ({ page, dispatch }) => [
      m('a#lazy[href=/lazy]', 'Lazy'),
      m('a#styled[href=/styled]', 'Styled'),
      page.pending?.status === 'failed' && m('button', { onclick: (window.retry = () => dispatch(pages.retry)) }, 'Retry'),
      pages.view(page, dispatch),
    ],
  }))`

/** The files of a production build, by path. */
async function release(version: string): Promise<Record<string, string>> {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'ulmus-deploy-')))
  const sources = {
    'index.html':
      '<!doctype html><html><head><script type="module" src="/main.js"></script></head><body><div id="root"></div></body></html>',
    'main.js': MAIN,
    'lazy.js': `
      import { m } from 'ulmus'
      import './lazy.css'
      fetch('/evaluated')
      export const view = () => m('h1', '${version}')`,
    'lazy.css': 'h1 { width: 77px }',
  }
  for (const [name, text] of Object.entries(sources)) writeFileSync(join(root, name), text)
  const built: any = await build({
    root,
    configFile: false,
    logLevel: 'silent',
    resolve: { alias },
    build: { write: false },
  })
  rmSync(root, { recursive: true })
  const files = built.output.map(({ fileName, code, source }) => [`/${fileName}`, code ?? source])
  return { ...Object.fromEntries(files), '/once.css': sources['lazy.css'] }
}

let first, second
beforeAll(
  async () => void ([first, second] = [await release('First'), await release('Second')]),
  120_000,
)

async function open() {
  const site = { files: first, isDown: (_path: string) => false, asked: [] as string[] }
  const { origin, close } = await serve(({ url }, response) => {
    site.asked.push(url!)
    const path = extname(url!) ? url! : '/index.html'
    const type = { '.js': 'text/javascript', '.css': 'text/css' }[extname(path)] ?? 'text/html'
    const status = site.isDown(path) ? 503 : path in site.files ? 200 : 404
    response.writeHead(status, { 'content-type': type, 'cache-control': 'no-store' })
    response.end(status === 200 ? site.files[path] : '')
  })
  onTestFinished(close)
  const page = await browser.visit(origin)
  await page.evaluate('window.isSameDocument = true')
  return { site, page }
}
const WIDTH = `getComputedStyle(document.querySelector('h1')).width`

test('after a new deploy, the retry loads the new version', async () => {
  const { site, page } = await open()
  site.files = second
  await page.click('#lazy')
  await page.navigation(() => page.click('button'))
  await eventually(() => page.texts('h1')).toEqual(['Second'])
  expect(await page.evaluate('location.pathname')).toBe('/lazy')
})

test('a retry during an outage keeps the document, and one after it brings the page with its styles', async () => {
  const { site, page } = await open()
  site.isDown = () => true
  await page.click('#lazy')
  await page.click('button')
  await eventually(() => page.warnings.length).toBe(2)
  expect(await page.evaluate('window.isSameDocument')).toBe(true)
  site.isDown = () => false
  await page.click('button')
  // An engine that remembers the failed import needs a new document, so the page may be on its way out.
  await eventually(() => site.asked).toContain('/evaluated')
  await eventually(() => page.texts('h1')).toEqual(['First'])
  expect(await page.evaluate(WIDTH)).toBe('77px')
})

test('a style sheet that failed is asked for again, with no reload', async () => {
  const { site, page } = await open()
  site.isDown = (path) => path.endsWith('.css')
  await page.click('#styled')
  await page.pointOf('button')
  site.isDown = () => false
  await page.click('button')
  await eventually(() => page.texts('h1')).toEqual(['Styled'])
  expect(await page.evaluate(`[${WIDTH}, window.isSameDocument]`)).toEqual(['77px', true])
})

test('retries that nobody pressed do not reload for ever', async () => {
  const { site, page } = await open()
  site.isDown = (path) => path.includes('/lazy-')
  await page.goto('/lazy')
  // A driver's script can count as the user's press.
  await page.evaluate(
    `Object.defineProperty(navigator, 'userActivation', { value: { isActive: false } }), window.isSameDocument = true`,
  )
  for (const failures of [2, 3]) {
    await page.pointOf('button')
    await page.evaluate('retry()')
    await eventually(() => page.warnings.length).toBe(failures)
  }
  expect(await page.evaluate('window.isSameDocument')).toBe(true)
})

test('the browser asks before a reload would lose the unsaved work that is still shown', async () => {
  const { site, page } = await open()
  site.files = second
  await page.evaluate('window.isUnsaved = true')
  await page.click('#lazy')
  await page.pointOf('button')
  const unloads = `dispatchEvent(new Event('beforeunload', { cancelable: true }))`
  expect(await page.evaluate(unloads)).toBe(false)
})
