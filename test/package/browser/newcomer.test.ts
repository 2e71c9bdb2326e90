import { execFile } from 'node:child_process'
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { createServer } from 'vite'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { serve, useBrowser } from '../../support/browser'
import { blocks } from '../../support/doc-blocks'
import { projectRoot } from '../../support/root'
import { installTarball } from '../../support/installed'

// The README, followed in an empty folder with the packed package.
const browser = useBrowser()
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ulmus-newcomer-')))
const named = (page, name) => blocks(page, 'tsx?').find((code) => code.startsWith(`// ${name}`))!
const pageFor = (script) =>
  `<!doctype html><div id="app"></div><script type="module" src="${script}"></script>`
const tool = (path, ...args) =>
  promisify(execFile)(process.execPath, [join(projectRoot, 'node_modules', path), ...args], {
    cwd: folder,
    env: { PATH: process.env.PATH, NO_COLOR: '1' },
  }).catch((error) => Promise.reject(new Error(error.stdout + error.stderr)))

const FILES = {
  'package.json': '{ "private": true, "type": "module" }',
  'tsconfig.json': JSON.stringify({
    compilerOptions: {
      strict: true,
      noEmit: true,
      target: 'es2022',
      module: 'esnext',
      moduleResolution: 'bundler',
      types: [],
      verbatimModuleSyntax: true,
      erasableSyntaxOnly: true,
      jsx: 'react-jsx',
      jsxImportSource: 'ulmus',
    },
    include: ['src', 'race'],
  }),
  'index.html': pageFor('/src/counter.tsx'),
  'src/counter.tsx': blocks('README.md', 'tsx')[0],
  'jsx.html': pageFor('/src/jsx.tsx'),
  'src/greeting.tsx': named('docs/views.md', 'greeting.tsx'),
  'src/jsx.tsx': `import { mount } from 'ulmus'; import { Greeting } from './greeting'; mount(document.body, () => <><Greeting name="elm" /></>)`,
  'src/classic.tsx': `/** @jsxRuntime classic */\n/** @jsx m */\n/** @jsxFrag m.Fragment */\nimport { m } from 'ulmus'\nexport const page = <><input oninput={(event) => event.currentTarget.value} /></>`,
}

beforeAll(async () => {
  mkdirSync(join(folder, 'src'))
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text)
  await installTarball(folder)
})
afterAll(() => rmSync(folder, { recursive: true, force: true }))

async function expectCounter(url) {
  const page = await browser.visit(url)
  await page.locator('button').last().click()
  expect(await page.textContent('body')).toContain('1')
}

const serveFiles = (root, index) =>
  serve((request, response) => {
    const isScript = request.url!.endsWith('.js')
    response.setHeader('content-type', isScript ? 'text/javascript' : 'text/html')
    response.end(isScript ? readFileSync(join(root, request.url!)) : index)
  })

test('the code type-checks, with no other package installed', async () => {
  expect((await tool('typescript/bin/tsc')).stdout).toBe('')
})

test("the counter and JSX run in Vite's server", async () => {
  const server = await createServer({
    root: folder,
    configFile: false,
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0 },
  })
  const [address] = (await server.listen()).resolvedUrls!.local
  try {
    await expectCounter(address)
    expect(await (await browser.visit(`${address}jsx.html`)).textContent('h1.big')).toBe(
      'Hello, elm',
    )
  } finally {
    await server.close()
  }
})

test("the counter runs from Vite's build", async () => {
  await tool('vite/bin/vite.js', 'build')
  const site = await serveFiles(join(folder, 'dist'), readFileSync(join(folder, 'dist/index.html')))
  await expectCounter(site.origin).finally(site.close)
})

test('the counter runs from a plain script tag', async () => {
  const site = await serveFiles(
    join(folder, 'node_modules/ulmus/dist'),
    blocks('docs/tutorial.md', 'html')[0],
  )
  await expectCounter(site.origin).finally(site.close)
})

test("the README's race is found, with the story that it shows", async () => {
  for (const name of ['vitest', 'fast-check']) {
    const path = join('node_modules', name)
    symlinkSync(join(projectRoot, path), join(folder, path), 'junction')
  }
  mkdirSync(join(folder, 'race'))
  for (const name of ['shop.tsx', 'shop.test.ts'])
    writeFileSync(join(folder, 'race', name), named('README.md', name))
  await expect(tool('vitest/vitest.mjs', 'run', 'race')).rejects.toThrow(
    blocks('README.md', 'text')[0].trim(),
  )
})
