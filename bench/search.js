// Runs `explore` on a development build of the examples.
import { execFileSync } from 'node:child_process'
import { cpSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { build } from 'esbuild'

const root = fileURLToPath(new URL('..', import.meta.url))
const LIST = 'test/support/explored-examples.ts'

const folders = []
process.on('exit', () => {
  for (const folder of folders) rmSync(folder, { recursive: true, force: true })
})

/** Makes a folder that lasts as long as this process. */
export function scratch() {
  folders.push(mkdtempSync(join(tmpdir(), 'ulmus-search-')))
  return folders.at(-1)
}

/** Gives a function that searches one example with every check. With a patch, it is a patched copy. */
export async function searchWith(patch) {
  const copy = scratch()
  for (const path of ['examples', 'cli/template', LIST])
    cpSync(join(root, path), join(copy, path), { recursive: true })
  if (patch) execFileSync('git', ['apply', patch], { cwd: copy })
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'), 'junction')
  const outfile = join(copy, 'search.mjs')
  await build({
    stdin: {
      contents: `export { explore } from 'ulmus/explore'; export * from './${LIST}'`,
      resolveDir: copy,
    },
    tsconfig: join(root, 'tsconfig.json'),
    bundle: true,
    format: 'esm',
    platform: 'node',
    outfile,
  })
  const { explore, examples } = await import(pathToFileURL(outfile))
  return async (name, options) => {
    const [program, size] = examples[name]
    const { log } = console
    const start = process.cpuUsage()
    console.log = () => {}
    const failure = await explore(program, { ...size, checks: 'all', seed: 1, ...options })
      .then(
        () => undefined,
        (error) => (error.check ? error : Promise.reject(error)),
      )
      .finally(() => (console.log = log))
    const seconds = (process.cpuUsage(start).user / 1e6).toFixed(1)
    return { check: failure?.check, story: failure?.message, seconds }
  }
}
