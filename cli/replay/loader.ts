// Runs an app's modules in this process, through the app's own Vite and its config.
import { createRequire, isBuiltin } from 'node:module'
import { join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import type * as Vite from 'vite'
import { manifestIn } from '../manifest'

type Module = Record<string, unknown>

export interface Loader {
  readonly load: (id: string) => Promise<Module>
  /** Whether the modules run with jsdom's globals, which a test of them must then have too. */
  readonly hasDom: boolean
  readonly close: () => Promise<void>
}

/** Imported as a module of the app's, the test kit is the very copy that the app's imports reach. */
export const KIT = 'virtual:ulmus/kit'

const ENVIRONMENT = 'replay'

/** These compile a component for a server unless they are told that it is for a browser. */
const COMPILERS = ['@vitejs/plugin-vue', '@sveltejs/vite-plugin-svelte']

async function importOwn<Exports>(name: string): Promise<Exports> {
  let entry: string
  try {
    entry = createRequire(join(process.cwd(), 'package.json')).resolve(name)
  } catch (cause) {
    const advice = `Run this in the app's folder, after: npm install --save-dev ${name}`
    throw new Error(`Loading the app's source needs ${name}. ${advice}`, { cause })
  }
  return (await import(pathToFileURL(entry).href)) as Exports
}

/** Gives this process a window, as Vitest's jsdom environment does. The test kit borrows it. */
async function addDom(): Promise<void> {
  if ('jsdom' in globalThis) return
  const { JSDOM } = await importOwn<typeof import('jsdom')>('jsdom')
  const jsdom = new JSDOM('<!doctype html>', { url: 'http://localhost/', pretendToBeVisual: true })
  const window = jsdom.window as unknown as Module
  for (const name of Object.getOwnPropertyNames(window)) {
    const isOfDom = /Event(Target)?$|^(navigator|FormData)$/.test(name)
    if (name.startsWith('_') || (name in globalThis && !isOfDom)) continue
    const get = (): unknown => window[name]
    const set = (value: unknown): void =>
      void Object.defineProperty(globalThis, name, { value, writable: true })
    Object.defineProperty(globalThis, name, { get, set, configurable: true })
  }
  Object.assign(globalThis, { jsdom })
}

const kit: Vite.Plugin = {
  name: 'ulmus:kit',
  resolveId: (id) => (id === KIT ? `\0${KIT}` : undefined),
  load: (id) => (id === `\0${KIT}` ? "export { reproduce } from 'ulmus/testing'" : undefined),
}

/** Marks an import that is left to Node. */
const EXTERNAL = 'ulmus-external:'

/**
 * What is compiled for a browser still runs in Node, which loads the packages itself. Svelte and
 * those that import it are the exception, since Node would pick its build for servers.
 */
const forNode: Vite.Plugin = {
  name: 'ulmus:for-node',
  enforce: 'pre',
  applyToEnvironment: ({ name }) => name === ENVIRONMENT,
  async resolveId(id, importer) {
    if (/\.(css|less|s[ac]ss|styl)$/.test(id)) return '\0ulmus:no-style'
    if (isBuiltin(id)) return EXTERNAL + id
    if (!/^[\w@]/.test(id) || /svelte|^(ulmus|esm-env)\b/.test(id)) return
    const found = await this.resolve(id, importer)
    return found?.id.includes('/node_modules/') ? EXTERNAL + id : found
  },
  load: (id) => (id === '\0ulmus:no-style' ? 'export default {}' : undefined),
}

function leavingExternals(environment: Vite.DevEnvironment): Vite.DevEnvironment {
  const fetchModule = environment.fetchModule.bind(environment)
  environment.fetchModule = async (id, ...rest) => {
    const name = id.split(EXTERNAL)[1] ?? id
    return isBuiltin(name) ? { externalize: name, type: 'builtin' } : fetchModule(name, ...rest)
  }
  return environment
}

/** Bundling the packages ahead would only cost time. */
const withoutBundling: Vite.Plugin = {
  name: 'ulmus:without-bundling',
  configResolved({ environments }) {
    for (const { optimizeDeps } of Object.values(environments))
      Object.assign(optimizeDeps, { noDiscovery: true, include: [] })
  },
}

export async function createLoader(config: string | undefined): Promise<Loader> {
  const { dependencies, devDependencies } = manifestIn(process.cwd())
  const hasDom = COMPILERS.some((name) => name in { ...dependencies, ...devDependencies })
  // Before the config, whose plugin imports Vue, which keeps the document that it finds.
  if (hasDom) await addDom()
  const vite = await importOwn<typeof Vite>('vite')
  if (!vite.createRunnableDevEnvironment)
    throw new Error("Loading the app's source needs Vite 6.1 or later.")
  const server = await vite.createServer({
    ...(config !== undefined && { configFile: resolve(config) }),
    logLevel: 'silent',
    appType: 'custom',
    server: { middlewareMode: true, hmr: false, ws: false, watch: null },
    // A development server may be running on the app's own cache.
    cacheDir: 'node_modules/.ulmus/vite',
    plugins: [kit, forNode, withoutBundling],
    environments: {
      [ENVIRONMENT]: {
        consumer: 'client',
        keepProcessEnv: true,
        resolve: { externalConditions: ['node'] },
        dev: {
          moduleRunnerTransform: true,
          createEnvironment: (name, resolved) =>
            leavingExternals(vite.createRunnableDevEnvironment(name, resolved)),
        },
      },
    },
  })
  const isCompiled = server.config.plugins.some(({ name }) =>
    /^vite(:vue|-plugin-svelte)/.test(name),
  )
  const runner = vite.createServerModuleRunner(
    server.environments[isCompiled ? ENVIRONMENT : 'ssr'],
    { hmr: false },
  )
  const close = (): Promise<void> => runner.close().then(() => server.close())
  return { load: (id) => runner.import(id), hasDom, close }
}
