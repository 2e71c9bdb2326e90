// Builds an app that renders on the server: `client` for the browser, and `server` for Node.
import { mkdir, readFile, writeFile } from 'node:fs/promises'
import type { Server } from 'node:http'
import { dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Plugin } from 'vite'
import { ASSETS } from '../../src/node/site'
import { templateOf } from '../../src/node/template'
import { onWebSocket } from '../../src/node/upgrade'
import { assetsOf } from './assets'
import { compressFolder } from './compress'
import { LAZY } from './lazy-imports'

const ENTRY = 'virtual:ulmus/server'

const entrySource = (file: string): string => `import { fileURLToPath } from 'node:url'
import { createSite } from 'ulmus/node'
import { lazy } from '${LAZY}'
import * as own from ${JSON.stringify(file)}
export * from ${JSON.stringify(file)}
export const server = createSite(fileURLToPath(new URL(/* @vite-ignore */ '../client', import.meta.url)), own, lazy, { origin: process.env.ORIGIN || undefined })
`

const START = `// Set before the app is imported, because packages read it as they load.
process.env.NODE_ENV ??= 'production'
export const { server } = await import('./index.js')

const port = process.env.PORT || '3000'
if (!/^\\d+$/.test(port)) throw new Error(\`PORT is "\${port}". Give a number.\`)
await new Promise((listening) => server.listen(+port, process.env.HOST || '127.0.0.1', listening))

// The requests in flight get this long, which is within the 10 seconds that Docker gives.
const GRACE = 9000
const SIGNALS = ['SIGTERM', 'SIGINT']
const appListens = SIGNALS.filter((signal) => process.listenerCount(signal))
for (const signal of SIGNALS) {
  process.on(signal, () => {
    if (!server.listening) return
    setTimeout(() => process.exit(1), GRACE).unref()
    // An app that listens for the signal may have work of its own to finish.
    server.close(() => appListens.includes(signal) || process.exit())
  })
}

const { address, port: chosen } = server.address()
console.log(\`Listening at http://\${address.includes(':') ? \`[\${address}]\` : address}:\${chosen}/\`)
`

export function serverBuild(entry: string): Plugin {
  let outDir = 'dist'
  return {
    name: 'ulmus:server-build',

    config({ base, build }) {
      if (base === '' || base?.startsWith('.')) {
        throw new Error(
          `base is "${base}", but pages are served at every depth. Give a path that starts with a slash.`,
        )
      }
      outDir = build?.outDir ?? outDir
      const output = { entryFileNames: 'index.js', chunkFileNames: 'chunks/[name]-[hash].js' }
      return {
        builder: {},
        environments: {
          client: { build: { outDir: join(outDir, 'client') } },
          ssr: {
            build: {
              outDir: join(outDir, 'server'),
              copyPublicDir: false,
              rollupOptions: { input: ENTRY, output },
            },
          },
        },
      }
    },

    resolveId: (id) => (id === ENTRY ? `\0${ENTRY}` : undefined),
    load(id) {
      if (id === `\0${ENTRY}`) return entrySource(resolve(this.environment.config.root, entry))
    },

    async writeBundle(output, bundle) {
      const { dir } = output
      const write = async (name: string, text: string): Promise<void> => {
        await mkdir(dirname(join(dir!, name)), { recursive: true })
        await writeFile(join(dir!, name), text)
      }
      if (this.environment.name === 'ssr') {
        await write('start.js', START)
        await write('package.json', '{ "type": "module" }\n')
      } else if ('index.html' in bundle) {
        // A template that cannot be filled fails the build, and not the first start.
        templateOf(await readFile(join(dir!, 'index.html'), 'utf8'))
        const assets = assetsOf(bundle, output, this.environment.config)
        await write(ASSETS, JSON.stringify({ ...assets, compressed: await compressFolder(dir!) }))
      }
    },

    async configurePreviewServer({ config, middlewares, httpServer }) {
      const built = pathToFileURL(resolve(config.root, outDir, 'server/index.js'))
      const { server } = (await import(/* @vite-ignore */ built.href)) as { server: Server }
      middlewares.use((incoming, outgoing) => {
        for (const [name, value] of Object.entries(config.preview.headers ?? {}))
          if (value !== undefined) outgoing.setHeader(name, value)
        server.emit('request', incoming, outgoing)
      })
      if (server.listenerCount('upgrade'))
        onWebSocket(httpServer, (...connection) => server.emit('upgrade', ...connection))
    },
  }
}
