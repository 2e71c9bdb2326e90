import { createHash } from 'node:crypto'
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { build as bundle } from 'esbuild'
import { createBuilder } from 'vite'
import { alias } from '../../../scripts/entries.js'

const root = fileURLToPath(new URL('..', import.meta.url))

/** Builds the service worker, with the list of the files that it is to keep. */
function buildWorker(client) {
  const names = [
    'index.html',
    ...readdirSync(join(client, 'assets'))
      .filter((name) => !/\.(br|gz)$/.test(name))
      .map((name) => `assets/${name}`),
  ]
  const files = names.map((name) => ({
    url: `/${name}`,
    revision: createHash('sha256')
      .update(readFileSync(join(client, name)))
      .digest('hex'),
  }))
  return bundle({
    entryPoints: [join(root, 'sw.ts')],
    outfile: join(client, 'sw.js'),
    define: { FILES: JSON.stringify(files), 'process.env.NODE_ENV': '"production"' },
    bundle: true,
    minify: true,
  })
}

/** Builds the board in a folder that lasts as long as this process, and imports its server. */
export async function buildBoard() {
  const outDir = mkdtempSync(join(tmpdir(), 'ulmus-board-'))
  process.on('exit', () => rmSync(outDir, { recursive: true, force: true }))
  writeFileSync(join(outDir, 'package.json'), '{ "type": "module" }')

  // Here the plugin is still TypeScript. An app imports it from 'ulmus/vite'.
  const plugin = join(outDir, 'plugin.js')
  const entry = alias.find(({ find }) => find.test('ulmus/vite')).replacement
  await bundle({
    entryPoints: [entry],
    outfile: plugin,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  })
  const { ulmus } = await import(pathToFileURL(plugin))

  const builder = await createBuilder({
    root,
    configFile: false,
    logLevel: 'warn',
    plugins: [ulmus({ server: 'server/index.ts' })],
    // The page names its files as the gallery serves them.
    resolve: { alias: [...alias, { find: /^\/board\//, replacement: root }] },
    ssr: { noExternal: true },
    build: { outDir: join(outDir, 'dist'), emptyOutDir: true },
  })
  await builder.buildApp()
  await buildWorker(join(outDir, 'dist/client'))
  return import(pathToFileURL(join(outDir, 'dist/server/index.js')))
}
