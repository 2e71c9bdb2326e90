// The table against its fastest peers, with only a minor garbage collection before each operation.
import { meanRatio, printRace, race, withPages } from '../race.js'
import { printTable } from '../statistics.js'
import { scriptOf } from './run.js'

const APPS = ['ulmus-each', 'ivi', 'inferno', 'solid']

export async function run({ rounds, apps = APPS }) {
  const scripts = {}
  for (const app of apps) scripts[app] = await scriptOf(app)
  await withPages('./table/driver.js', scripts, async (pages) => {
    const result = await race(pages, { rounds, layout: false, collection: 'minor' })
    printRace('Table: script time after a minor collection', result)
    const [first, ...peers] = apps
    printTable('Table: the same, as ratios', [
      ['', 'mean'],
      ...peers.map((peer) => [`${first} / ${peer}`, meanRatio(result, first, peer).toFixed(2)]),
    ])
  })
}
