// Finds the program in an app's source.
import { existsSync } from 'node:fs'
import { isAbsolute, relative, resolve, sep } from 'node:path'
import type { Update } from '../../src/history/history'
import { messageOf } from '../../src/history/print-value'
import { loadCode } from '../../src/program/inspect'
import type { Next } from '../../src/program/program'
import { createLoader, KIT, type Loader } from './loader'

export interface AppOptions {
  /** A module's path, and after a `#` the name of its export. */
  readonly app?: string | undefined
  readonly config?: string | undefined
}

interface Program {
  readonly init: (...args: unknown[]) => Next<unknown, unknown>
  readonly update: Update
}

export interface App extends Omit<Loader, 'load'> {
  readonly program: Program
  readonly file: string
  /** The program's export, or `*` if the module itself is the program. */
  readonly name: string
  /** That of the copy of Ulmus which the app uses. */
  readonly reproduce: (program: Program, visit: object) => Promise<unknown>
}

/** Where a program is looked for. A module for tests comes first, since it may add a screen. */
const USUAL_FILES = ['test-app', 'program', 'app'].flatMap((name) =>
  ['tsx', 'ts', 'jsx', 'js'].map((end) => `src/${name}.${end}`),
)
const USUAL_NAMES = ['default', 'program', 'app']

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

/** The file and line in the app's own source from which an error comes. */
export function placeOf(error: unknown): string | undefined {
  const { stack = '' } = Object(error) as Partial<Error>
  for (const [, path, line] of `${stack}`.matchAll(/^\s+at (?:.*?\()?(.+?):(\d+):\d+\)?$/gm)) {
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
  const { load, ...loader } = await createLoader(config)
  try {
    const file = resolve(path)
    const module = await load(file).catch((cause: unknown) => {
      const advice = 'It must load in Node, as in a test, so name a module that mounts nothing.'
      throw new Error(`${path} could not be loaded: ${messageOf(cause)}\n${advice}`, { cause })
    })
    const name = programName(module, path, wanted)
    const program = (name === '*' ? { ...module } : module[name]) as Program
    await loadCode(program)
    const { reproduce } = (await load(KIT)) as Pick<App, 'reproduce'>
    return { ...loader, program, file, name, reproduce }
  } catch (error) {
    await loader.close()
    throw error
  }
}
