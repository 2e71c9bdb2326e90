import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { scratch, searchWith } from './search.js'
import { printTable } from './statistics.js'

const patches = fileURLToPath(new URL('bugs', import.meta.url))
const FOLDERS = {
  'examples/conduit': 'conduit',
  'examples/board': 'board',
  'cli/template': 'template',
}

const appOf = (patch) =>
  FOLDERS[
    Object.keys(FOLDERS).find((path) =>
      readFileSync(join(patches, patch), 'utf8').includes(`b/${path}/`),
    )
  ]

export async function run({ apps }) {
  const folder = scratch()
  const chosen = readdirSync(patches).filter(
    (patch) => !apps || apps.includes(patch.replace('.patch', '')),
  )
  const baselineOf = (app) => join(folder, `${app}.json`)
  const right = await searchWith()
  for (const app of new Set(chosen.map(appOf))) {
    // The second search replays what the first has recorded, which must pass with no bug planted.
    for (const size of [{}, { stories: 1 }]) {
      const { story } = await right(app, { baseline: baselineOf(app), ...size })
      if (story) throw new Error(story)
    }
  }
  const rows = []
  for (const patch of chosen.sort()) {
    const [app, search] = [appOf(patch), await searchWith(join(patches, patch))]
    const alone = await search(app)
    // One story of its own, so that this column is the baseline's work alone.
    const recorded = await search(app, { baseline: baselineOf(app), stories: 1 })
    if (apps) console.log(`\n${patch}: ${alone.story ?? recorded.story ?? 'nothing found'}`)
    rows.push([
      patch.replace('.patch', ''),
      alone.check ?? 'missed',
      alone.seconds,
      recorded.story ? 'found' : 'missed',
      recorded.seconds,
    ])
    console.error(rows.at(-1).join('  '))
  }
  const found = (test) => `${rows.filter(test).length} of ${rows.length}`
  printTable(
    'Planted bugs, against explore with no rules. Seconds are of CPU time, and include the shortening',
    [
      ['bug', 'with no rules', 'seconds', 'by the baseline', 'seconds'],
      ...rows,
      ['found', found((row) => row[1] !== 'missed'), '', found((row) => row[3] !== 'missed'), ''],
      ['found by either', '', '', found((row) => row[1] !== 'missed' || row[3] !== 'missed'), ''],
    ],
  )
}
