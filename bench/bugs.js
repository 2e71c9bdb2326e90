import { execFileSync } from 'node:child_process'
import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { build } from 'esbuild'
import { median, printTable } from './statistics.js'

const root = fileURLToPath(new URL('..', import.meta.url))
const patches = join(root, 'bench/bugs')
/** The first is the seed of Conduit's own test. */
const SEEDS = [1, 2, 3, 4, 5]

/** Conduit's own search, in a development build of a copy that has the patch. */
async function searchWith(patch) {
  const folder = mkdtempSync(join(tmpdir(), 'ulmus-bugs-'))
  try {
    cpSync(join(root, 'examples/conduit'), join(folder, 'examples/conduit'), { recursive: true })
    if (patch) execFileSync('git', ['apply', join(patches, patch)], { cwd: folder })
    const outfile = join(folder, 'search.mjs')
    await build({
      entryPoints: [join(folder, 'examples/conduit/test/search.ts')],
      tsconfig: join(root, 'tsconfig.json'),
      nodePaths: [join(root, 'node_modules')],
      bundle: true,
      format: 'esm',
      platform: 'node',
      outfile,
    })
    return (await import(pathToFileURL(outfile))).exploreConduit
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

async function attempt(search, seed) {
  const { log } = console
  const start = performance.now()
  console.log = () => {}
  const story = await search({ seed }).then(
    () => undefined,
    (error) => (/^ {2}const app/m.test(error.message) ? error.message : Promise.reject(error)),
  )
  console.log = log
  const steps = story?.match(/^ {2}(await )?app\./gm)?.length ?? 0
  return { story, steps, seconds: (performance.now() - start) / 1000 }
}

export async function run({ apps, rounds }) {
  const seeds = SEEDS.slice(0, rounds)
  const rows = []
  for (const patch of ['', ...readdirSync(patches).sort()]) {
    const name = patch.replace('.patch', '') || 'none'
    if (apps && !apps.includes(name)) continue
    const search = await searchWith(patch)
    const results = []
    for (const seed of seeds) results.push(await attempt(search, seed))
    const [{ story, steps, seconds }] = results
    if (apps) console.log(`\n${name}: ${story ?? 'nothing found'}`)
    rows.push([
      name,
      story ? 'yes' : 'no',
      seconds.toFixed(1),
      story ? steps : '',
      results.filter((result) => result.story).length,
      median(results.map((result) => result.seconds)).toFixed(1),
    ])
  }
  printTable(
    'Bugs planted in Conduit, against its own explore test. Times include the shortening',
    [
      [
        'bug',
        'found',
        'seconds',
        'steps',
        `found by seeds 1 to ${seeds.length}`,
        'their median seconds',
      ],
      ...rows,
    ],
  )
}
