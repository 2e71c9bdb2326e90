import { bundleFile, gzippedSize } from '../bundle.js'
import { heapOfPage, printRace, race, ratios, withScripts } from '../race.js'
import { solidCompiler } from '../solid-compiler.js'
import { printTable } from '../statistics.js'

const APPS = ['ulmus', 'ulmus-react', 'react', 'solid']
const PAIRS = [
  ['ulmus', 'react'],
  ['ulmus', 'solid'],
  ['ulmus-react', 'react'],
  ['ulmus-report', 'ulmus'],
]
const SIZES = [200, 2000, 20_000]
// React Router has `import.meta`, which the page's classic script cannot.
const OPTIONS = { plugins: [solidCompiler], supported: { 'import-meta': false }, logLevel: 'error' }

export async function run({ rounds, apps = APPS, collection }) {
  const scripts = {}
  for (const app of apps) scripts[app] = await bundleFile(`app/apps/${app}.jsx`, OPTIONS)
  const driver = await bundleFile('app/driver.js')
  const pairs = PAIRS.filter((pair) => pair.every((app) => apps.includes(app)))
  const [heaps, comparisons] = [[], []]

  for (const size of SIZES) {
    const items = `${size.toLocaleString('en')} items`
    await withScripts(driver, scripts, async (pages) => {
      const heap = []
      for (const page of Object.values(pages)) {
        await page.evaluate((size) => window.load(size), size)
        heap.push(Math.round((await heapOfPage(page)) / 1000))
      }
      heaps.push([`heap with ${items}`, ...heap])
      const result = await race(pages, { rounds, layout: false, collection })
      printRace(`App: script time with ${items}`, result)
      comparisons[0] = ['', ...result.operations]
      for (const [app, peer] of pairs) {
        const cells = ratios(result, app, peer).map((ratio) => ratio.toFixed(2))
        comparisons.push([`${app} / ${peer}, ${items}`, ...cells])
      }
    })
  }
  if (pairs.length) printTable('App: script time, as ratios', comparisons)
  printTable('App: memory and size', [
    ['kB', ...apps],
    ...heaps,
    ['app, gzipped', ...apps.map((app) => (gzippedSize(scripts[app]) / 1000).toFixed(2))],
  ])
}
