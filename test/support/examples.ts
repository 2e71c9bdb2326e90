import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { createServer, type PluginOption, type ViteDevServer } from 'vite'
import { afterAll, beforeAll } from 'vitest'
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

  beforeAll(async () => {
    cacheDir = mkdtempSync(join(tmpdir(), 'ulmus-examples-'))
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
    rmSync(cacheDir, { recursive: true, force: true })
  })

  return (path: string) => new URL(path, server.resolvedUrls!.local[0]).href
}
