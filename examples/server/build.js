// node examples/server/build.js FOLDER
// Renders every route to a file, for a static host.
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const here = fileURLToPath(new URL('.', import.meta.url))
if (!process.argv[2]) throw new Error('Name the folder to write to: node build.js FOLDER')
const folder = resolve(process.argv[2])

const shared = { bundle: true, format: 'esm', minify: true }
await build({
  ...shared,
  entryPoints: [join(here, 'client.ts')],
  splitting: true,
  outdir: join(folder, 'server'),
})
copyFileSync(join(here, '../style.css'), join(folder, 'style.css'))

const { outputFiles } = await build({
  ...shared,
  stdin: { contents: `export * from './respond'; export * from './api'`, resolveDir: here },
  platform: 'node',
  write: false,
})
const { answer, TREES } = await import(
  `data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`
)

const paths = TREES.flatMap(({ name }) => [`trees/${name}/`, `api/trees/${name}.json`])
for (const path of ['', 'api/trees.json', ...paths]) {
  const response = await answer(new Request(`http://localhost/server/${path}`), '/server/client.js')
  if (!response.ok) throw new Error(`/server/${path} was answered with ${response.status}.`)
  const file = join(folder, 'server', path.endsWith('.json') ? path : `${path}index.html`)
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, await response.text())
}
