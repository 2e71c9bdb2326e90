import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Client } from '@modelcontextprotocol/sdk/client/index.js'
import { StdioClientTransport } from '@modelcontextprotocol/sdk/client/stdio.js'
import { buildSync } from 'esbuild'
import { testProgram } from 'ulmus/testing'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { program as trees } from '../../cli/template/src/app'
import { server as api } from '../../cli/template/api/server'
import { useBrowser } from '../support/browser'
import { userEnv, useWorkspace } from '../support/cli'
import { projectRoot } from '../support/root'
import { serveScript } from '../support/serve'

const browser = useBrowser()
const workspace = useWorkspace()
const shop = workspace.copy('test/report/shop', 'shop')
const closers: (() => unknown)[] = []
afterAll(() => Promise.all(closers.map((close) => close())))

async function connect(cwd: string) {
  const client = new Client({ name: 'test', version: '1' })
  const args = [workspace.cli, 'mcp']
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args, cwd, env: userEnv }),
  )
  closers.push(() => client.close())
  const call = async (name: string, input = {}) => {
    const { content, isError } = (await client.callTool({ name, arguments: input })) as any
    expect(content[0].text.length).toBeLessThanOrEqual(6000)
    return `${isError ? 'Error: ' : ''}${content[0].text}`
  }
  return { client, call }
}

let origin: string
beforeAll(async () => {
  mkdirSync(join(shop.folder, 'node_modules'))
  const entryPoints = [join(projectRoot, 'devtools/vite/index.ts')]
  const outfile = join(shop.folder, 'plugin.js')
  buildSync({
    entryPoints,
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  })
  shop.edit(
    'vite.config.js',
    'export default {',
    "import { ulmus } from './plugin.js'\nexport default { plugins: [ulmus()],",
  )
  shop.write(
    'index.html',
    '<!doctype html><title>Shop</title><div id="app"></div><script type="module" src="/src/main.ts"></script>',
  )
  shop.write(
    'src/main.ts',
    `import { createElmishRootComponent, mount } from 'ulmus'
    import { program } from './program'
    const Shop = createElmishRootComponent(program)
    mount(document.getElementById('app'), Shop)`,
  )
  const args = [
    join(projectRoot, 'node_modules/vite/bin/vite.js'),
    '--host',
    '127.0.0.1',
    '--port',
    '0',
  ]
  const vite = spawn(process.execPath, args, { cwd: shop.folder, env: userEnv })
  closers.push(() => (vite.kill(), once(vite, 'close')))
  origin = await new Promise((resolve, reject) => {
    vite.stdout.on(
      'data',
      (text) => /http:.*\//.test(`${text}`) && resolve(/http:\S+/.exec(`${text}`)![0]),
    )
    vite.once('exit', reject)
  })
}, 60_000)

test('an agent finds the step that made a value wrong, and gets the test for it', async () => {
  const { client, call } = await connect(shop.folder)
  const { tools } = await client.listTools()
  expect(tools.map(({ name }) => name)).toEqual([
    'state',
    'steps',
    'cache',
    'dispatch',
    'travel',
    'test',
  ])
  expect(await call('state')).toContain('Error: No page is open.')

  const page = await browser.visit(origin)
  await page.getByRole('button', { name: 'Add' }).click()
  await call('dispatch', { action: { type: 'signedIn', token: 'tk-41f9-elm-oak' } })
  expect(await call('dispatch', { action: { type: 'typed', text: 'Hello' } })).toContain(
    "note: '' → 'Hello'",
  )
  await page.getByRole('button', { name: 'Remove' }).click()

  expect(await call('state', { path: 'total' })).toBe('Program Shop has 4 steps.\n5')
  expect(await call('state', { path: 'items[0].name', step: 1 })).toContain("'Elm'")
  expect(await call('state', { path: 'totl' })).toContain(
    "nothing at totl. The keys beside it: ['items', 'total'",
  )
  expect((await call('state')) + (await call('steps'))).not.toContain('41f9')
  expect((await call('steps', { path: 'items' })).match(/^step.*/gm)).toEqual([
    'step 4: removed',
    'step 1: added',
  ])

  expect(await call('travel', { step: 0 })).toContain('The page shows step 0.')
  await expect.poll(() => page.locator('output').first().textContent()).toBe('0')
  expect(await call('state', { path: 'total' })).toMatch(/shows step 0\.\n0$/)
  await call('travel')
  await expect.poll(() => page.locator('output').first().textContent()).toBe('5')

  expect(await call('test', { path: 'total', expected: 0, out: 'src/total.test.ts' })).toContain(
    'with 4 steps',
  )
  expect(await call('test', { out: 'src/visit.test.ts' })).toContain('with 4 steps')
  expect(await call('test', { out: '../outside.test.ts' })).toContain("inside the app's folder")
  expect(await shop.vitest()).toEqual({
    'src/total.test.ts': expect.stringContaining('to have property "total"'),
    'src/visit.test.ts': 'passed',
  })
  await page.close()
  shop.edit('src/program.ts', 'name !== action.name) }', 'name !== action.name), total: 0 }')
  expect(await shop.vitest('total')).toEqual({ 'src/total.test.ts': 'passed' })
}, 120_000)

test('a long answer comes in parts, each of which says how to ask for the next', async () => {
  const { call } = await connect(shop.folder)
  const page = await browser.visit(origin)
  await page.getByRole('button', { name: 'Add' }).waitFor()
  const text = Array.from({ length: 4000 }, (_, at) => at).join(' ')
  await call('dispatch', { action: { type: 'typed', text } })
  let [whole, offset]: [string, number | undefined] = ['', 0]
  while (offset !== undefined) {
    const [, part, next] = /^(.*?)(?:\n\[\d+ more .* offset: (\d+).*\])?$/s.exec(
      await call('state', { path: 'note', offset }),
    )!
    whole += part
    offset = next ? Number(next) : undefined
  }
  expect(whole).toBe(`Program Shop has 1 step.\n'${text}'`)
  await call('dispatch', { action: { type: 'couponCleared' } })
  expect(await call('steps', { step: 2 })).toMatch(/\n {2}coupon: \{ code: '' \} → undefined$/)
  expect(await call('dispatch', { action: { type: 'tagged' } })).toContain(
    "update threw: Cannot read properties of undefined (reading 'tags')",
  )
  expect(await call('state', { step: 9 })).toContain('There is no step 9.')
  expect(await call('state', { step: 'last' })).toMatch(
    /^Error: .*step must be integer.* state takes: path/,
  )
}, 60_000)

test("no page can use the agent's path, even with the token", async () => {
  const folder = join(shop.folder, 'node_modules/.ulmus/servers')
  const { url, token } = JSON.parse(readFileSync(join(folder, readdirSync(folder)[0]), 'utf8'))
  const request = {
    method: 'POST',
    body: JSON.stringify({ about: 'dispatch', action: { type: 'went', page: 'away' } }),
  }
  const headers = { authorization: `Bearer ${token}` }
  const page = await browser.visit(origin)
  await page.getByRole('button', { name: 'Add' }).waitFor()
  const send = ([url, init]: any) =>
    fetch(url, init).then(
      ({ status }) => status,
      () => 'blocked',
    )

  expect(await page.evaluate(send, [url, { ...request, headers }])).toBe(403)
  const site = await serveScript('')
  closers.push(site.close)
  const other = await browser.visit(site.origin)
  await other.evaluate(send, [url, { ...request, headers }])
  await other.evaluate(send, [url, { ...request, mode: 'no-cors' }])
  expect(await send([url, request])).toBe(403)
  expect(await (await connect(shop.folder)).call('steps')).toContain('has 0 steps')
  expect(await send([url, { ...request, headers }])).toBe(200)
}, 60_000)

test('the tools read a history file, with no browser and no server', async () => {
  const app = workspace.copy('cli/template', 'trees')
  const tab = testProgram({ ...trees, browser: {}, server: api })
  await tab.settle()
  app.write('visit.json', tab.history())
  const { call } = await connect(app.folder)
  expect(await call('state')).toContain('Error: No development server')
  expect(await call('cache', { file: 'visit.json' })).toMatch(/trees/)
  expect(await call('steps', { file: 'visit.json', path: 'data' })).toMatch(
    /^The file has \d+ steps\.\nstep \d+: data/,
  )
  expect(await call('state', { file: 'index.html' })).toContain(
    'Error: Cannot read index.html. The file is not a history',
  )
}, 60_000)
