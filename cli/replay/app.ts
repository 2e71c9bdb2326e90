// Loads an app's source through the app's own Vite, with its config, so that errors have true lines.
import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { isAbsolute, join, relative, resolve, sep } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { Plugin, ViteDevServer } from 'vite'
import type { Update } from '../../src/history/history'
import { messageOf } from '../../src/history/print-value'
import { loadCode } from '../../src/program/inspect'
import type { Next } from '../../src/program/program'

export interface AppOptions {
  /** A module's path, and after a `#` the name of its export. */
  readonly app?: string | undefined
  readonly config?: string | undefined
}

interface Program {
  readonly init: (...args: unknown[]) => Next<unknown, unknown>
  readonly update: Update
}

export interface App {
  readonly program: Program
  readonly file: string
  /** The program's export, or `*` if the module itself is the program. */
  readonly name: string
  /** That of the copy of Ulmus which the app uses. */
  readonly reproduce: (program: Program, visit: object) => Promise<unknown>
  /** The file and line in the app's own source from which an error comes. */
  readonly placeOf: (error: unknown) => string | undefined
  readonly close: () => Promise<void>
}

/** Where a program is looked for. A module for tests comes first, since it may add a screen. */
const USUAL_FILES = ['test-app', 'program', 'app'].flatMap((name) =>
  ['tsx', 'ts', 'jsx', 'js'].map((end) => `src/${name}.${end}`),
)
const USUAL_NAMES = ['default', 'program', 'app']

const KIT = 'virtual:ulmus/kit'

/** Imported from a module of the app's, the test kit is the very copy that the app's imports reach. */
const kit: Plugin = {
  name: 'ulmus:kit',
  resolveId: (id) => (id === KIT ? `\0${KIT}` : undefined),
  load: (id) => (id === `\0${KIT}` ? "export { reproduce } from 'ulmus/testing'" : undefined),
}

const isProgram = (value: unknown): value is Program =>
  ['init', 'update'].every((name) => typeof Object(value)[name] === 'function')

function programName(module: Record<string, unknown>, path: string, wanted?: string): string {
  const names = Object.keys(module).filter((name) => isProgram(module[name]))
  const name =
    wanted ?? (names.length === 1 ? names[0] : USUAL_NAMES.find((usual) => names.includes(usual)))
  if (name && names.includes(name)) return name
  if (!wanted && isProgram(module)) return '*'
  throw new Error(
    names.length
      ? `${path} exports these programs: ${names.join(', ')}. Name one, as in --app ${path}#${names[0]}`
      : `${path} exports no program, which is an object with init and update. Name the module that does with --app.`,
  )
}

async function startVite(config: string | undefined): Promise<ViteDevServer> {
  let entry: string
  try {
    entry = createRequire(join(process.cwd(), 'package.json')).resolve('vite')
  } catch (cause) {
    const advice = "Run this in the app's folder, after: npm install --save-dev vite"
    throw new Error(
      `The app's source is loaded with Vite, which is not installed here. ${advice}`,
      { cause },
    )
  }
  const { createServer } = (await import(pathToFileURL(entry).href)) as typeof import('vite')
  return createServer({
    ...(config !== undefined && { configFile: resolve(config) }),
    logLevel: 'silent',
    appType: 'custom',
    server: { middlewareMode: true, hmr: false, ws: false, watch: null },
    // A development server may be running on the app's own cache.
    cacheDir: 'node_modules/.ulmus/vite',
    optimizeDeps: { noDiscovery: true },
    plugins: [kit],
  })
}

function placeIn(stack: string): string | undefined {
  for (const [, path, line] of stack.matchAll(/^\s+at (?:.*?\()?(.+?):(\d+):\d+\)?$/gm)) {
    const local = relative('', path)
    if (isAbsolute(path) && !local.split(sep).includes('node_modules')) return `${local}:${line}`
  }
}

export async function loadApp({ app, config }: AppOptions): Promise<App> {
  const [path, wanted] = app?.split('#') ?? [USUAL_FILES.find((file) => existsSync(file))]
  if (path === undefined)
    throw new Error(
      'No src/program.ts or src/app.tsx is here. Name the module of the program with --app.',
    )
  if (!existsSync(path)) throw new Error(`There is no file ${path}.`)
  const vite = await startVite(config)
  try {
    const file = resolve(path)
    const module = await vite.ssrLoadModule(file).catch((cause: unknown) => {
      const advice = 'It must load in Node, as in a test, so name a module that mounts nothing.'
      throw new Error(`${path} could not be loaded: ${messageOf(cause)}\n${advice}`, { cause })
    })
    const name = programName(module, path, wanted)
    const program = (name === '*' ? { ...module } : module[name]) as Program
    await loadCode(program)
    const { reproduce } = (await vite.ssrLoadModule(KIT)) as Pick<App, 'reproduce'>
    const placeOf = (error: unknown): string | undefined => {
      if (!(error instanceof Error)) return
      vite.ssrFixStacktrace(error)
      return placeIn(error.stack ?? '')
    }
    return { program, file, name, reproduce, placeOf, close: () => vite.close() }
  } catch (error) {
    await vite.close()
    throw error
  }
}
