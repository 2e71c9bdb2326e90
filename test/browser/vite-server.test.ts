import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { promisify } from 'node:util'
import type { Page } from 'playwright-core'
import { ulmus } from 'ulmus/vite'
import { createBuilder, createServer, type InlineConfig } from 'vite'
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { WebSocket as Socket, WebSocketServer } from 'ws'
import { alias } from '../../scripts/entries.js'
import { clientOf } from '../node/wire'
import { useBrowser } from '../support/browser'
import { projectRoot } from '../support/root'

const browser = useBrowser()
const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'ulmus-served-')))
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }))

function configOf(base = '/'): InlineConfig & { root: string } {
  const root = fs.mkdtempSync(join(scratch, 'app-'))
  fs.cpSync(join(import.meta.dirname, 'served'), root, { recursive: true })
  fs.symlinkSync(join(projectRoot, 'node_modules'), join(root, 'node_modules'), 'junction')
  return {
    root,
    base,
    configFile: false,
    logLevel: 'silent',
    cacheDir: join(root, '.cache'),
    plugins: [ulmus({ server: 'src/server.ts' })],
    resolve: { alias },
    server: { host: '127.0.0.1', port: 0, fs: { allow: [root, projectRoot] } },
  }
}

async function develop(config: InlineConfig) {
  const vite = await (await createServer(config)).listen()
  return { url: vite.resolvedUrls!.local[0], close: () => vite.close() }
}

async function start(config: InlineConfig & { root: string }) {
  await (await createBuilder(config)).buildApp()
  const server = spawn(process.execPath, [join(config.root, 'dist/server/start.js')], {
    env: { PORT: '0', ORIGIN: process.env.ORIGIN },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const [origin] = /http:\/\/127\.0\.0\.1:\d+/.exec((await once(server.stdout, 'data'))[0])!
  return { url: origin + config.base, close: () => void server.kill(), server }
}

const styleOf = (page: Page, selector: string, name = 'color') =>
  page.locator(selector).evaluate((one, name) => getComputedStyle(one)[name], name)
const descriptions = (page: Page) =>
  page.locator('[name=description]').evaluateAll((all) => all.map((one) => one['content']))
const hydrated = (page: Page) => page.locator('[data-hydrated]').waitFor()

describe.each([
  ['in development', '/', develop],
  ['in development', '/park/', develop],
  ['in a build', '/', start],
  ['in a build', '/park/', start],
])('%s, at %s', (_, base, serve) => {
  let url: string
  beforeAll(async () => {
    const site = await serve(configOf(base))
    url = site.url
    return site.close
  })

  test("before any script runs, a page has its CSS, its layout's and the entry's, and no other", async () => {
    await fetch(`${url}other`)
    const page = await browser.visit(`${url}grove/elm`, { javaScriptEnabled: false })
    expect(await styleOf(page, 'nav')).toBe('rgb(1, 0, 0)')
    expect(await styleOf(page, 'section')).toBe('rgb(2, 0, 0)')
    expect(await styleOf(page, 'h1')).toBe('rgb(3, 0, 0)')
    expect(await styleOf(page, 'nav', 'textTransform')).toBe('none')
    expect(await page.title()).toBe('elm')
    expect(await descriptions(page)).toEqual(['elm'])
    await page.goto(`${url}other`)
    expect(await styleOf(page, 'nav', 'textTransform')).toBe('uppercase')
  })

  test("users' text stays text, and the file's own tag returns for a page that has none", async () => {
    const name = `$& "></title><script>throw 1</script><!--ulmus-->`
    const page = await browser.visit(`${url}grove/${encodeURIComponent(name)}`)
    await hydrated(page)
    await page.getByText('Watered 0').click()
    await page.getByText('Watered 1').waitFor()
    expect([await page.title(), await page.textContent('h1')]).toEqual([name, name])
    expect(await descriptions(page)).toEqual([name])
    await page.getByRole('link').click()
    await expect.poll(() => descriptions(page)).toEqual(["The file's own"])
    expect(await page.locator('[property="og:title"]').count()).toBe(0)
  })

  test('it answers with a status, a public file and a WebSocket', async () => {
    expect((await fetch(`${url}nowhere`)).status).toBe(404)
    expect(await (await fetch(`${url}robots.txt`)).text()).toBe('User-agent: *\n')
    const page = await browser.visit(url)
    const heard = page.evaluate(
      () => new Promise((done) => (new WebSocket('/live').onmessage = ({ data }) => done(data))),
    )
    expect(await heard).toBe('http://localhost/live')
  })

  test('a GET that offers h2c gets its page', async () => {
    const { ask } = clientOf(+new URL(url).port)
    const { status } = await ask({ path: base, headers: { connection: 'upgrade', upgrade: 'h2c' } })
    expect(status).toBe(200)
  })

  if (serve !== start) return
  test('every script is named in the HTML, and cached for good', async () => {
    const html = await (await fetch(`${url}grove/elm`)).text()
    const page = await browser.visit(`${url}grove/elm`)
    await hydrated(page)
    const loaded = await page.evaluate(() =>
      performance.getEntriesByType('resource').map(({ name }) => new URL(name).pathname),
    )
    expect(loaded.filter((path) => /(grove|tree)-.*\.(js|css)$/.test(path))).toHaveLength(4)
    for (const path of loaded) {
      expect(html.split(`"${path}"`)).toHaveLength(2)
      const { headers } = await fetch(new URL(path, url), { method: 'HEAD' })
      expect(headers.get('cache-control')).toContain('immutable')
    }
    expect((await fetch(`${url}index.html`)).headers.get('cache-control')).toBe('no-cache')
  })
})

test('an edit reaches the open page and the next request, and so does the mending of an error', async () => {
  const config = configOf()
  const { url, close } = await develop(config)
  onTestFinished(close)
  const edit = (name: string, from: string, to: string) => {
    const file = join(config.root, 'src', name)
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(from, to))
  }
  const page = await browser.visit(`${url}grove/elm`)
  await hydrated(page)
  await page.evaluate('window.isSame = true')
  edit('grove.css', 'rgb(2', 'rgb(9')
  await expect.poll(() => styleOf(page, 'section')).toBe('rgb(9, 0, 0)')
  edit('tree.tsx', 'Watered', 'Fed')
  await page.getByText('Fed 0').waitFor()
  expect(await page.evaluate('window.isSame')).toBe(true)
  expect(await (await fetch(`${url}grove/elm`)).text()).toMatch(/rgb\(9[^]*Fed 0/)

  edit('server.ts', 'export default', 'export const misnamed =')
  await expect.poll(async () => (await fetch(url)).text()).toContain('needs a default export')
  await page.waitForTimeout(100)
  edit('server.ts', 'export const misnamed =', 'export default')
  await expect.poll(async () => (await fetch(url)).status).toBe(200)
})

test.for([
  ['in development', develop],
  ['in a build', start],
] as const)('%s, requests and WebSockets have the origin in ORIGIN', async ([, serve]) => {
  vi.stubEnv('ORIGIN', 'https://trees.example')
  onTestFinished(() => void vi.unstubAllEnvs())
  const { url, close } = await serve(configOf())
  onTestFinished(close)
  expect(await (await fetch(`${url}url`)).text()).toBe('https://trees.example/url')
  const socket = new Socket(`${url}live`)
  onTestFinished(() => socket.terminate())
  expect(`${(await once(socket, 'message'))[0]}`).toBe('https://trees.example/live')
})

test('a build can be imported without listening, and refuses a PORT that is no number', async () => {
  const config = configOf()
  await (await createBuilder(config)).buildApp()
  const node = (args: string[], env = {}) =>
    promisify(execFile)(process.execPath, args, { cwd: config.root, env })
  const script = `import('./dist/server/index.js').then(({ server, upgrade }) => console.log(server.listening, typeof upgrade))`
  expect((await node(['-e', script])).stdout).toBe('false function\n')
  await expect(node(['dist/server/start.js'], { PORT: 'web' })).rejects.toThrow('PORT is "web"')
})

test('a template with no place for the page fails the build', async () => {
  const config = configOf()
  const file = join(config.root, 'index.html')
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('<!--ulmus-->', ''))
  await expect((await createBuilder(config)).buildApp()).rejects.toThrow('where the page goes')
})

test.each(['SIGTERM', 'SIGINT'] as const)(
  'after %s a post is answered, streams and sockets end, and so does the process',
  async (signal) => {
    const { url, close, server } = await start(configOf())
    onTestFinished(close)
    const events = (await fetch(`${url}events`)).text().catch(() => {})
    const socket = new Socket(url)
    await once(socket, 'open')
    const headers = { 'content-length': 4, expect: '100-continue' }
    const post = clientOf(+new URL(url).port).open({ method: 'POST', path: '/echo', headers })
    await once(post, 'continue')

    const exit = once(server, 'exit')
    server.kill(signal)
    await Promise.all([events, once(socket, 'close')])
    await expect(fetch(url)).rejects.toThrow()
    const [response] = await once(post.end('late'), 'response')
    expect([await text(response), response.headers.connection]).toEqual(['late', 'close'])
    expect(await exit).toEqual([0, null])
  },
)

describe("Vite's options", () => {
  async function htmlOf(more: InlineConfig, serve: typeof develop = start as never) {
    const { url, close } = await serve({ ...configOf(), ...more })
    onTestFinished(close)
    return { url, html: await (await fetch(`${url}grove/elm`)).text() }
  }

  test.each([develop, start as never])(
    'every script and style has html.cspNonce',
    async (serve) => {
      const { url, html } = await htmlOf({ html: { cspNonce: 'elm' } }, serve)
      const tags = html.match(/<(script|style|link)\b[^>]*>/g)!
      expect(tags.filter((tag) => !/nonce="elm"|rel="icon"/.test(tag))).toEqual([])

      const page = await browser.visit(url)
      const policy = "script-src 'nonce-elm' 'strict-dynamic'; style-src 'nonce-elm'"
      await page.route('**/grove/elm', async (route) =>
        route.fulfill({
          response: await route.fetch(),
          headers: { 'content-type': 'text/html', 'content-security-policy': policy },
        }),
      )
      await page.goto(`${url}grove/elm`)
      await hydrated(page)
      expect(await styleOf(page, 'h1')).toBe('rgb(3, 0, 0)')
    },
  )

  test.each([
    ['assets/[name]-settings', 'no-cache'],
    ['[hash:12]/[name]', 'public, max-age=31536000, immutable'],
  ])('files named %s are %s', async (name, caching) => {
    const output = { chunkFileNames: `${name}.js`, assetFileNames: () => `${name}[extname]` }
    const { url, html } = await htmlOf({ build: { rollupOptions: { output } } })
    const paths = html.match(/(?<=href=")[^"]*(grove|tree)[^"]*\.(js|css)/g)!
    expect(paths).toHaveLength(4)
    for (const path of paths)
      expect((await fetch(new URL(path, url))).headers.get('cache-control')).toBe(caching)
  })

  test.each([false, { resolveDependencies: () => [] }])(
    'modulePreload: %o leaves only the style sheets',
    async (modulePreload) => {
      const { html } = await htmlOf({ build: { modulePreload } })
      expect(html).not.toContain('modulepreload')
      expect(html).toMatch(/tree-.*\.css/)
    },
  )

  test('links follow renderBuiltUrl', async () => {
    const { html } = await htmlOf({ experimental: { renderBuiltUrl: (name) => `/cdn/${name}` } })
    expect(html).toContain('"/cdn/assets/tree-')
    expect(html).not.toContain('"/assets/')
  })

  test('in development a page has server.headers, and server.proxy keeps its WebSockets', async () => {
    const sockets = new WebSocketServer({ host: '127.0.0.1', port: 0 })
    onTestFinished(() => sockets.close())
    await once(sockets, 'listening')
    sockets.on('connection', (line) => line.send('proxied'))
    const proxy = { '/far': `ws://127.0.0.1:${sockets.address()!['port']}` }
    const config = configOf()
    config.server = { ...config.server, headers: { 'x-tree': 'elm' }, proxy }
    const { url, close } = await develop(config)
    onTestFinished(close)
    expect((await fetch(url)).headers.get('x-tree')).toBe('elm')
    const socket = new Socket(`${url}far`)
    onTestFinished(() => socket.terminate())
    expect(`${(await once(socket, 'message'))[0]}`).toBe('proxied')
  })
})
