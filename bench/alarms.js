import { searchWith } from './search.js'
import { printTable } from './statistics.js'

const STORIES = 100

/** Every example, on one seed for each round. Any story is a false alarm, or a bug of the example's. */
export async function run({ apps, rounds }) {
  const search = await searchWith()
  const rows = []
  for (const app of apps ?? ['template', 'conduit', 'board', 'todomvc', 'server']) {
    let alarms = 0
    for (let seed = 1; seed <= rounds; seed++) {
      const { story } = await search(app, { seed, stories: STORIES })
      if (story) console.log(`${app}: ${story}\n`)
      if (story) alarms++
    }
    rows.push([app, rounds, alarms])
  }
  printTable('Alarms in the examples, with every check', [['example', 'seeds', 'alarms'], ...rows])
}
