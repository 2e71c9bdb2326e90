import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url))
const read = (path) => readFileSync(at(path), 'utf8')
const shared = { bundle: true, format: 'esm', write: false, outdir: at('dist') }

/** The app's files in a production build, by the path that they are served at. */
export async function buildApp() {
  const { outputFiles } = await build({
    ...shared,
    entryPoints: [at('main.ts'), at('style.css')],
    splitting: true,
    minify: true,
    chunkNames: '[name]-[hash]',
  })
  return new Map([
    ...outputFiles.map(({ path, text }) => [`/${basename(path)}`, text]),
    ['/default-avatar.svg', read('default-avatar.svg')],
    ['/index.html', read('index.html').replaceAll('/conduit/', '/').replace('main.ts', 'main.js')],
  ])
}

/** The module server/site.ts, which Node 20 cannot run as it is. */
export async function importSite() {
  const { outputFiles } = await build({
    ...shared,
    entryPoints: [at('server/site.ts')],
    platform: 'node',
  })
  return import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`)
}
