import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { SourceMap } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { ulmus } from 'ulmus/vite'
import { createServer } from 'vite'
import { expect, onTestFinished, test } from 'vitest'

const SOURCE = `import { createElmishRootComponent, mount } from 'ulmus'
type Gone = { é: string }
const App = createElmishRootComponent(firstName as Gone), other = secondName
mount(thirdName, App); customElements.define(fourthName)
`

test("the plugin's source map leads back to each line and column", async () => {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'ulmus-map-')))
  writeFileSync(join(root, 'main.ts'), SOURCE)
  writeFileSync(join(root, 'empty.js'), '')
  const server = await createServer({
    root,
    configFile: false,
    logLevel: 'silent',
    plugins: [
      ulmus(),
      {
        name: 'no-bundling',
        configResolved: ({ optimizeDeps }) => void (optimizeDeps.include = []),
      },
    ],
    resolve: { alias: [{ find: /^ulmus.*/, replacement: join(root, 'empty.js') }] },
    server: { middlewareMode: true, ws: false, watch: null },
  })
  onTestFinished(async () => (await server.close(), rmSync(root, { recursive: true })))

  const { code, map } = (await server.transformRequest('/main.ts'))!
  expect(code).toContain('__ulmus.root(')
  const placeOf = (text: string, name: string): [number, number] => {
    const lines = text.slice(0, text.indexOf(name)).split('\n')
    return [lines.length - 1, lines.at(-1)!.length]
  }
  for (const name of SOURCE.match(/\w+Name/g)!) {
    const entry: any = new SourceMap(map as any).findEntry(...placeOf(code, name))
    expect([entry.originalLine, entry.originalColumn]).toEqual(placeOf(SOURCE, name))
  }
})
