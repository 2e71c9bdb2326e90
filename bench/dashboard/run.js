import { bundle } from '../bundle.js'
import { printRace, race, withPages } from '../race.js'

const APPS = ['dom', 'ulmus', 'ivi', 'inferno', 'mithril', 'hyperapp', 'preact', 'react']

export async function run({ rounds, apps = APPS, layout, collection }) {
  const scripts = {}
  for (const app of apps) {
    scripts[app] = await bundle(
      `import { ${app} as start } from './dashboard/apps.js'; window.draw = start(document.getElementById('app'))`,
    )
  }
  await withPages('./dashboard/driver.js', scripts, async (pages) => {
    printRace('Dashboard: script time', await race(pages, { rounds, layout: false, collection }))
    if (layout)
      printRace('Dashboard: time with layout', await race(pages, { rounds, layout, collection }))
  })
}
