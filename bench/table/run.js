import { writeFileSync } from 'node:fs'
import { bundleFile, gzippedSize } from '../bundle.js'
import { heapOfPage, meanRatio, printRace, race, ratios, withPages } from '../race.js'
import { solidCompiler } from '../solid-compiler.js'
import { printTable } from '../statistics.js'
import { chart } from './chart.js'

const APPS = [
  'dom',
  'ulmus-each',
  'ulmus-memo',
  'ivi',
  'inferno',
  'solid',
  'mithril',
  'compat',
  'hyperapp',
  'preact',
  'react',
]

/** `compat` is the Mithril app, with `mithril` aliased. */
export const scriptOf = (app) =>
  app === 'solid'
    ? bundleFile('table/apps/solid.jsx', { plugins: [solidCompiler] })
    : bundleFile(`table/apps/${app === 'compat' ? 'mithril' : app}.js`, {
        alias: app === 'compat' ? { mithril: 'ulmus/compat' } : {},
      })

/** How much the JavaScript heap grows when a fresh page draws its first 1,000 rows, in kB. */
async function heapOf(page) {
  await page.waitForSelector('#run')
  const before = await heapOfPage(page)
  await page.evaluate(() => document.getElementById('run').click())
  return Math.round(((await heapOfPage(page)) - before) / 1000)
}

export async function run({ rounds, apps = APPS, layout, collection, chartPath }) {
  const scripts = {}
  for (const app of apps) scripts[app] = await scriptOf(app)

  await withPages('./table/driver.js', scripts, async (pages, version) => {
    const heaps = []
    for (const app of apps) heaps.push(await heapOf(pages[app]))
    printTable(`Table: memory and size, in Chromium ${version}`, [
      ['kB', ...apps],
      ['heap after 1,000 rows', ...heaps],
      ['app, gzipped', ...apps.map((app) => (gzippedSize(scripts[app]) / 1000).toFixed(2))],
    ])
  })

  await withPages('./table/driver.js', scripts, async (pages) => {
    const script = await race(pages, { rounds, layout: false, collection })
    printRace('Table: script time', script)
    const pairs = [
      ['ulmus-each', 'ivi'],
      ['ulmus-each', 'inferno'],
      ['ulmus-each', 'solid'],
      ['ulmus-memo', 'inferno'],
      ['compat', 'mithril'],
    ]
    printTable('Table: script time, as ratios', [
      ['', 'mean', 'worst operation'],
      ...pairs
        .filter((pair) => pair.every((app) => apps.includes(app)))
        .map((pair) => [
          pair.join(' / '),
          meanRatio(script, ...pair).toFixed(2),
          Math.max(...ratios(script, ...pair)).toFixed(2),
        ]),
    ])

    // Layout makes a round ten times as long.
    const withLayout =
      layout && (await race(pages, { rounds: Math.ceil(rounds / 4), layout, collection }))
    if (layout) printRace('Table: time with layout', withLayout)
    if (chartPath) {
      writeFileSync(
        chartPath,
        chart({ 'Script time': script, ...(layout && { 'With layout': withLayout }) }),
      )
    }
  })
}
