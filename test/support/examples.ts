import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { createServer, type PluginOption, type ViteDevServer } from 'vite'
import { afterAll, beforeAll } from 'vitest'
import { projectRoot } from './root'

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
