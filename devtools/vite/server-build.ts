// Builds an app that renders on the server: `client` for the browser, and `server` for Node.
import { mkdir, readFile, writeFile } from 'node:fs/promises'
import type { Server } from 'node:http'
import { dirname, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Plugin, Rollup } from 'vite'
import { type Assets, ASSETS } from '../../src/node/site'
import { templateOf } from '../../src/node/template'
import { LAZY, nameIn } from './lazy-imports'

const ENTRY = 'virtual:ulmus/server'

const entrySource = (file: string): string => `import { fileURLToPath } from 'node:url'
import { createSite } from 'ulmus/node'
import { lazy } from '${LAZY}'
import * as own from ${JSON.stringify(file)}
export * from ${JSON.stringify(file)}
export const server = createSite(fileURLToPath(new URL(/* @vite-ignore */ '../client', import.meta.url)), own, lazy)
`

const START = `// Set before the app is imported, because packages read it as they load.
process.env.NODE_ENV ??= 'production'
export const { server } = await import('./index.js')

const port = process.env.PORT || '3000'
if (!/^\\d+$/.test(port)) throw new Error(\`PORT is "\${port}". Give a number.\`)
await new Promise((listening) => server.listen(+port, process.env.HOST || '127.0.0.1', listening))
const { address, port: chosen } = server.address()
console.log(\`Listening at http://\${address.includes(':') ? \`[\${address}]\` : address}:\${chosen}/\`)
`

/** The scripts and style sheets of chunks and of what they import, each after those it needs. */
function filesOf(
  bundle: Rollup.OutputBundle,
  names: readonly string[],
  seen = new Set<string>(),
): string[] {
  return names.flatMap((name) => {
    const chunk = bundle[name]
    if (chunk?.type !== 'chunk' || seen.has(name)) return []
    seen.add(name)
    const css = chunk.viteMetadata?.importedCss ?? []
    return [...filesOf(bundle, chunk.imports, seen), name, ...css]
  })
}

function assetsOf(bundle: Rollup.OutputBundle, root: string, base: string): Assets {
  const chunks = Object.values(bundle).filter((file) => file.type === 'chunk')
  const entries = chunks.filter(({ isEntry }) => isEntry).map(({ fileName }) => fileName)
  const inTemplate = new Set(filesOf(bundle, entries))
  const imported = new Set(chunks.flatMap(({ dynamicImports }) => dynamicImports))
  const lazy = chunks
    .filter(({ fileName }) => imported.has(fileName))
    .flatMap(({ fileName, facadeModuleId, moduleIds }) => {
      const files = filesOf(bundle, [fileName]).filter((name) => !inTemplate.has(name))
      return (facadeModuleId ? [facadeModuleId] : moduleIds).map((id) => [nameIn(root, id), files])
    })
  return {
    base,
    // An app may choose names with no hash, as it must for a service worker.
    hashed: Object.keys(bundle).filter((name) => /\/.*-[\w-]{8}\.\w+$/.test(name)),
    lazy: Object.fromEntries(lazy),
  }
}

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

    async writeBundle({ dir }, bundle) {
      const { root, base } = this.environment.config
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
        await write(ASSETS, JSON.stringify(assetsOf(bundle, root, base)))
      }
    },

    async configurePreviewServer({ config, middlewares, httpServer }) {
      const built = pathToFileURL(resolve(config.root, outDir, 'server/index.js'))
      const { server } = (await import(built.href)) as { server: Server }
      middlewares.use((incoming, outgoing) => server.emit('request', incoming, outgoing))
      if (server.listenerCount('upgrade'))
        httpServer.on('upgrade', (...connection) => server.emit('upgrade', ...connection))
    },
  }
}
