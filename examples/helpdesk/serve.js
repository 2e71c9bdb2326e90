// PORT=4300 node examples/helpdesk/serve.js
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'

const root = fileURLToPath(new URL('.', import.meta.url))
process.chdir(join(root, '../..'))
await import('../../scripts/install-missing.js')
const { build, preview, runnerImport } = await import('vite')
const { alias } = await import('../../scripts/entries.js')

const outDir = mkdtempSync(join(tmpdir(), 'ulmus-helpdesk-'))
process.on('exit', () => rmSync(outDir, { recursive: true, force: true }))
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit())

const config = {
  root,
  configFile: false,
  logLevel: 'warn',
  // The page names its files as the gallery serves them.
  resolve: { alias: [...alias, { find: /^\/helpdesk\//, replacement: root }] },
  build: {
    outDir,
    emptyOutDir: true,
    chunkSizeWarningLimit: 1000,
    // Mantine's "use client" means nothing to an app that runs only in the browser.
    rolldownOptions: {
      onLog: (level, log, print) => log.code === 'MODULE_LEVEL_DIRECTIVE' || print(level, log),
    },
  },
}
await build(config)

const { module } = await runnerImport(join(root, 'server/plugin.ts'), { resolve: { alias } })
const { httpServer } = await preview({
  ...config,
  plugins: [module.helpdeskServer()],
  preview: { host: '127.0.0.1', port: Number(process.env.PORT ?? 4300), strictPort: true },
})
console.log(`http://127.0.0.1:${httpServer.address().port}/`)
