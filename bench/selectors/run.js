import { bundleFile } from '../bundle.js'
import { printRace, race, withPages } from '../race.js'

const APPS = ['react-redux', 'ulmus']

export async function run({ rounds, collection }) {
  const scripts = {}
  for (const app of APPS) scripts[app] = await bundleFile(`selectors/${app}.jsx`)
  await withPages('./selectors/driver.js', scripts, async (pages) => {
    for (const page of Object.values(pages)) await page.waitForFunction('window.dispatch')
    const result = await race(pages, { rounds, layout: false, collection })
    printRace('2,000 React components that each select one item: script time', result)
  })
}
