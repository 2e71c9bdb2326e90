// Vue's and Svelte's components need their own Vite plugins, so their tests run in a project of their own.
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { packedTarball, pinVersions, shell } from '../support/installed'
import { projectRoot } from '../support/root'

const TOOLS = ['vue', '@vitejs/plugin-vue', 'svelte', '@sveltejs/vite-plugin-svelte']

test('testProgram, explore and ulmus replay run compiled Vue and Svelte components', async () => {
  const app = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'ulmus-screens-')))
  onTestFinished(() => fs.rmSync(app, { recursive: true, force: true }))
  fs.cpSync(join(import.meta.dirname, 'screens'), app, { recursive: true })
  fs.cpSync(join(projectRoot, 'test/testing/screens/shop.ts'), join(app, 'shop.ts'))
  const tested = JSON.parse(fs.readFileSync(join(projectRoot, 'package.json'), 'utf8'))
  const names = [...TOOLS, 'fast-check', 'jsdom', 'vite', 'vitest']
  const manifest = {
    type: 'module',
    dependencies: { ulmus: `file:${packedTarball()}` },
    devDependencies: Object.fromEntries(names.map((name) => [name, tested.devDependencies[name]])),
  }
  fs.writeFileSync(join(app, 'package.json'), JSON.stringify(manifest))
  pinVersions(app)

  expect(await shell(app, 'npm install && npx vitest run')).toMatch(/Tests +19 passed/)

  const step = { action: -2, changes: [{ path: ['count'], value: -1 }] }
  const report = { phase: 'view', name: 'RangeError', message: 'Invalid count value: -1' }
  const file = { format: 'ulmus-history', version: 1, report, start: { count: 1 }, steps: [step] }
  fs.writeFileSync(join(app, 'report.json'), JSON.stringify(file))
  for (const [name, line] of Object.entries({ vue: 6, svelte: 5 })) {
    const replay = `npx ulmus replay report.json --app "crashing.js#${name}" --out ${name}.test.ts 2>&1`
    expect(await shell(app, replay)).toContain(
      `The view throws from step 1 of 1, '-2', in Stars.${name}:${line}:`,
    )
  }
  const failures = await shell(app, 'npx vitest run test.ts 2>&1 || echo They fail')
  expect(failures).toMatch(/RangeError: Invalid count value.*Tests +2 failed/s)
})
