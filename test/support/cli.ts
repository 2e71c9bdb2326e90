import { spawn } from 'node:child_process'
import { once } from 'node:events'
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { buildSync } from 'esbuild'
import { afterAll } from 'vitest'
import { projectRoot } from './root'

/** Vitest's own variables would tell a child that it runs a test. */
export const userEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(VITEST|NODE_ENV$)/.test(name)),
  ),
  NO_COLOR: '1',
} as Record<string, string>

/** A folder inside the project, so that it finds the packages, with the `ulmus` command built in it. */
export function useWorkspace() {
  mkdirSync(join(projectRoot, '.scratch'), { recursive: true })
  const root = mkdtempSync(join(projectRoot, '.scratch/cli-'))
  afterAll(() => rmSync(root, { recursive: true, force: true }))
  // An example's serve.js looks two folders up for these, and finds nothing to install.
  symlinkSync(join(projectRoot, 'scripts'), join(root, 'scripts'), 'junction')
  writeFileSync(join(root, 'package.json'), '{ "type": "module", "devDependencies": {} }')
  writeFileSync(join(root, 'package-lock.json'), '{}')
  const cli = join(root, 'dist/cli.js')
  buildSync({
    entryPoints: [join(projectRoot, 'cli/main.ts')],
    outfile: cli,
    bundle: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  })

  /** A copy of an app's folder, in which `ulmus` is the source. */
  function copy(from: string, name: string) {
    const folder = join(root, 'apps', name)
    cpSync(join(projectRoot, from), folder, { recursive: true })
    const write = (path: string, contents: string | Uint8Array) =>
      writeFileSync(join(folder, path), contents)
    write(
      'vite.config.js',
      `import { alias } from '../../scripts/entries.js'
      export default { resolve: { alias }, oxc: { jsx: { runtime: 'automatic', importSource: 'ulmus' } } }`,
    )
    async function node(...args: string[]) {
      const child = spawn(process.execPath, args, { cwd: folder, env: userEnv })
      const [out, err, [code]] = await Promise.all([
        text(child.stdout),
        text(child.stderr),
        once(child, 'close'),
      ])
      return { out, err, code }
    }
    const read = (path: string) => readFileSync(join(folder, path), 'utf8')
    return {
      folder,
      read,
      write,
      ulmus: (...args: string[]) => node(cli, ...args),
      edit(path: string, from: string, to: string) {
        if (!read(path).includes(from)) throw new Error(`${name}/${path} does not have: ${from}`)
        write(
          path,
          read(path).replace(from, () => to),
        )
      },
      /** Runs Vitest on the files. Gives, by file name, `passed` or the first line of the failure. */
      async vitest(...files: string[]): Promise<Record<string, string>> {
        const vitest = join(projectRoot, 'node_modules/vitest/vitest.mjs')
        await node(
          vitest,
          'run',
          '--reporter=json',
          '--outputFile=results.json',
          '--testTimeout=60000',
          '--no-isolate',
          '--maxWorkers=1',
          ...files,
        )
        return Object.fromEntries(
          JSON.parse(read('results.json')).testResults.map(
            ({ name, message, assertionResults: [one] }) => [
              name.slice(folder.length + 1),
              one?.status === 'passed'
                ? 'passed'
                : (one?.failureMessages[0] ?? `not run: ${message}`).split('\n')[0],
            ],
          ),
        )
      },
    }
  }
  return { cli, copy }
}
