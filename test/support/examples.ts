import { cpSync, existsSync, mkdtempSync, renameSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { createServer, type PluginOption, type ViteDevServer } from 'vite'
import { afterAll, beforeAll, inject } from 'vitest'
import { entries } from '../../scripts/entries.js'
import { projectRoot } from './root'

/**
 * Vite bundles these ahead, as it does an installed package. Served file by file, they would be
 * some 140 requests for each page, which is most of a test's time.
 */
const IN_BROWSER = entries
  .map(({ name }) => name)
  .filter((name) => !/\/(explore|node|playwright|server|testing|vite)$/.test(name))

/** Runs the server of `npm start` for a test file. Returns the function that gives a path's URL. */
export function useExamples(plugins: PluginOption[] = []) {
  let server: ViteDevServer
  let cacheDir: string
  // The first file to end leaves its bundles here. Each later server gets a copy, since Vite
  // writes to its cache when the config differs.
  const runFolder = inject('runFolder' as never) as string
  const prebundled = join(runFolder, 'prebundled')

  beforeAll(async () => {
    cacheDir = mkdtempSync(join(runFolder, 'examples-'))
    if (existsSync(prebundled)) cpSync(prebundled, cacheDir, { recursive: true })
    server = await createServer({
      root: resolve(projectRoot, 'examples'),
      mode: 'development',
      cacheDir,
      plugins,
      optimizeDeps: { include: IN_BROWSER },
      logLevel: 'error',
      server: { host: '127.0.0.1', port: 0, watch: null },
    })
    await server.listen()
  })
  afterAll(async () => {
    await server?.close()
    try {
      if (!plugins.length && existsSync(join(cacheDir, 'deps'))) renameSync(cacheDir, prebundled)
    } catch (error) {
      if (!existsSync(prebundled)) throw error
    }
  })

  return (path: string) => new URL(path, server.resolvedUrls!.local[0]).href
}
