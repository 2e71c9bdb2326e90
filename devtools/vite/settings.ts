import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs'
import { dirname, join, resolve, sep } from 'node:path'
import type { UserConfig } from 'vite'

/** Whether a tsconfig or jsconfig in the folder gives JSX to another library, or to a pragma. */
const namesOtherJsx = (root: string): boolean =>
  existsSync(root) &&
  readdirSync(root)
    .filter((name) => /^[jt]sconfig.*\.json$/.test(name))
    .some((name) =>
      /^(?!\s*\/[/*]).*"jsx(ImportSource|Factory)"\s*:\s*"(?!ulmus")/m.test(
        readFileSync(join(root, name), 'utf8'),
      ),
    )

/** React's JSX is the default, so an app that uses it need not name it. */
function dependsOnReact(root: string): boolean {
  const file = join(root, 'package.json')
  if (existsSync(file)) return /"react"\s*:/.test(readFileSync(file, 'utf8'))
  return dirname(root) !== root && dependsOnReact(dirname(root))
}

/** Gives JSX to Ulmus, unless the app or another plugin has chosen. Before Vite 8, esbuild compiles it. */
export function jsxSettings({ root = '', oxc, esbuild }: UserConfig, hasOxc: boolean): UserConfig {
  const isChosen = [oxc, esbuild].some(
    (options) => options === false || Object.keys(options ?? {}).some((key) => /^jsx/.test(key)),
  )
  if (isChosen || namesOtherJsx(resolve(root)) || dependsOnReact(resolve(root))) return {}
  // The scan for dependencies compiles JSX too, with settings of its own.
  if (hasOxc) {
    const jsx = { runtime: 'automatic', importSource: 'ulmus' } as const
    return { oxc: { jsx }, optimizeDeps: { rolldownOptions: { transform: { jsx } } } }
  }
  const options = { jsx: 'automatic', jsxImportSource: 'ulmus' } as const
  return { esbuild: options, optimizeDeps: { esbuildOptions: options } }
}

/** Whether the app has a copy of the package. Vite serves a linked one as source. */
function isInstalled(folder: string): boolean {
  const path = join(folder, 'node_modules', 'ulmus')
  if (existsSync(path)) return realpathSync(path).split(sep).includes('node_modules')
  return dirname(folder) !== folder && isInstalled(dirname(folder))
}

/**
 * Names the imports that Vite's scan cannot see, as a late discovery reloads the page. They are
 * pre-bundled only if `ulmus` is: otherwise there would be two copies of the renderer.
 */
export function bundlingSettings({ root = '', optimizeDeps = {} }: UserConfig): UserConfig {
  const { include, exclude, noDiscovery } = optimizeDeps
  const isBundled =
    include?.includes('ulmus') ||
    (!noDiscovery && !exclude?.includes('ulmus') && isInstalled(resolve(root)))
  return isBundled ? { optimizeDeps: { include: ['ulmus/devtools', 'ulmus/jsx-dev-runtime'] } } : {}
}
