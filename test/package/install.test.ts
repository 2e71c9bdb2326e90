import { execFile } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { build } from 'esbuild'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { entries } from '../../scripts/entries.js'
import { projectRoot } from '../support/root'
import { installTarball, packedTarball } from '../support/installed'

const manifest = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'))
const names = entries.map(({ name }) => name)
const run = async (cwd, command, ...args) =>
  (await promisify(execFile)(command, args, { cwd })).stdout
const scratch = mkdtempSync(join(tmpdir(), 'ulmus-package-'))
afterAll(() => rmSync(scratch, { recursive: true, force: true }))

const SMOKE = `
  const store = ulmus.runProgram({ init: () => [0, railway.Effect.from({ action: 2 })], update: (n, by) => [n + by, ulmus.Effect.none()] })
  console.log(server.renderToString(ulmus.m('b', jsx.jsx('i', { children: store.getState() }))))`
const MODULES = {
  ulmus: 'ulmus',
  railway: 'ulmus/railway',
  server: 'ulmus/server',
  jsx: 'ulmus/jsx-runtime',
}

/** Runs code in the folder twice, with `load` as `import` and as `require`. */
const bothWays = async (folder, code) => [
  await run(
    folder,
    process.execPath,
    '--input-type=module',
    '-e',
    `const load = (name) => import(name); ${code}`,
  ),
  await run(
    folder,
    process.execPath,
    '--no-experimental-require-module',
    '--input-type=commonjs',
    '-e',
    `const load = require; (async () => { ${code} })()`,
  ),
]

test('the tarball has no script that an install would warn of, and the clone keeps its own', async () => {
  const packed = JSON.parse(
    await run(scratch, 'tar', '-xOzf', packedTarball(), 'package/package.json'),
  )
  expect(Object.keys(packed.scripts).filter((name) => /^(prepare|.*install)$/.test(name))).toEqual(
    [],
  )
  expect(manifest.scripts.prepare).toBeTypeOf('string')
})

// An install from git fetches every development dependency to build the package, so CI alone does it.
describe.each(process.env.CI ? ['npm pack', 'git'] : ['npm pack'])(
  'installed from %s',
  (source) => {
    const folder = join(scratch, source.replace(' ', '-'))

    beforeAll(async () => {
      mkdirSync(folder)
      writeFileSync(join(folder, 'package.json'), '{ "private": true }')
      if (source === 'git')
        await run(folder, 'npm', 'install', '--prefer-offline', `git+${pathToFileURL(projectRoot)}`)
      else await installTarball(folder)
    }, 900_000)

    test('it works by import and by require, with no peer installed, and entries share their modules', async () => {
      const imports = Object.entries(MODULES).map(
        ([local, name]) => `const ${local} = await load('${name}');`,
      )
      expect(await bothWays(folder, imports.join('') + SMOKE)).toEqual(
        Array(2).fill('<b><i>2</i></b>\n'),
      )
    })

    test('its command makes an app', async () => {
      await run(folder, 'npx', '--no-install', 'ulmus', 'create', 'app', '--server')
      const made = JSON.parse(readFileSync(join(folder, 'app/package.json'), 'utf8'))
      expect(made.dependencies.ulmus).toMatch(source === 'git' ? /^git\+file:/ : /^file:/)
    })

    test.each([
      ['ulmus/zag', '@zag-js/vanilla'],
      ['ulmus/virtual', '@tanstack/virtual-core'],
      ['ulmus/react', 'react'],
      ['ulmus/vue', 'vue'],
      ['ulmus/svelte', 'svelte'],
      ['ulmus/mithril', 'mithril'],
      ['ulmus/offline', 'idb'],
    ])('%s without its peer says to install %s', async (entry, peer) => {
      const [imported, required] = await bothWays(
        folder,
        `try { await load('${entry}') } catch (error) { console.log(error.message) }`,
      )
      expect(imported).toContain(`Cannot find package '${peer}'`)
      expect(required).toContain(`Run: npm install ${peer}\n`)
      const stdin = { contents: `export * from '${entry}'`, resolveDir: folder }
      const { errors } = await build({
        stdin,
        bundle: true,
        write: false,
        logLevel: 'silent',
      }).catch((failure) => failure)
      expect(errors[0].text).toContain(peer)
      expect(errors[0].location.lineText).toContain(`Run: npm install ${peer}`)
    })

    test('every entry loads with no DOM, and adds no global', async () => {
      for (const peer of Object.keys(manifest.peerDependencies)) {
        mkdirSync(dirname(join(folder, 'node_modules', peer)), { recursive: true })
        symlinkSync(
          join(projectRoot, 'node_modules', peer),
          join(folder, 'node_modules', peer),
          'junction',
        )
      }
      const code = `
      await load('@zag-js/vanilla') // Zag and Vue add globals of their own.
      await load('vue')
      const before = Object.getOwnPropertyNames(globalThis).length
      const sizes = []
      for (const name of ${JSON.stringify(names)})
        // Svelte has no CommonJS build.
        sizes.push(Object.keys(await (name.endsWith('/svelte') ? import(name) : load(name))).length)
      console.log(sizes.every(Boolean), Object.getOwnPropertyNames(globalThis).length - before)`
      expect(await bothWays(folder, code)).toEqual(Array(2).fill('true 0\n'))
    })
  },
)

describe('a production bundle of the installed package', () => {
  const bundled = async (contents) => {
    const { outputFiles } = await build({
      stdin: { contents, resolveDir: join(scratch, 'npm-pack') },
      define: { 'process.env.NODE_ENV': '"production"' },
      external: ['react', 'mithril', 'vue', 'svelte'],
      bundle: true,
      minify: true,
      format: 'esm',
      write: false,
    })
    return outputFiles[0].text
  }

  test('has no development message, and nothing of the debugger', async () => {
    const code = await bundled(`export * from 'ulmus'`)
    expect(code).toContain('insertBefore')
    expect(code).not.toMatch(/console\.|Look for|process\.|REDUX/)
  })

  test.each(['react', 'mithril', 'vue', 'svelte'])('for %s has no renderer', async (name) => {
    const code = await bundled(
      `export { Effect, Sub, child } from 'ulmus'; export * from 'ulmus/${name}'`,
    )
    expect(code).toContain('AbortController')
    expect(code).not.toMatch(/insertBefore|createTextNode|xhtml/)
  })
})

test('package.json exports the entries of tsconfig.json', () => {
  expect(Object.keys(manifest.exports).map((path) => `ulmus${path.slice(1)}`)).toEqual([
    ...names,
    'ulmus/package.json',
  ])
})

test.each([['publint', '--strict'], ['attw']])(
  '%s passes',
  async (tool, ...flags) => {
    await expect(run(projectRoot, 'npx', tool, packedTarball(), ...flags)).resolves.toMatch(
      /All good|No problems/,
    )
  },
  300_000,
)
