import { writeFileSync } from 'node:fs'
import { transformFileAsync } from '@babel/core'
import solidPreset from 'babel-preset-solid'
import { bundleFile, gzippedSize } from '../bundle.js'
import { meanRatio, printRace, race, ratios, withPages } from '../race.js'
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

const solidCompiler = {
  name: 'solid',
  setup: (build) =>
    build.onLoad({ filter: /solid\.jsx$/ }, async ({ path }) => ({
      contents: (await transformFileAsync(path, { presets: [solidPreset] })).code,
    })),
}

/** `compat` is the Mithril app, with `mithril` aliased. */
export const scriptOf = (app) =>
  app === 'solid'
    ? bundleFile('table/apps/solid.jsx', { plugins: [solidCompiler] })
    : bundleFile(`table/apps/${app === 'compat' ? 'mithril' : app}.js`, {
        alias: app === 'compat' ? { mithril: 'ulmus/compat' } : {},
      })

/** How much the JavaScript heap grows when a fresh page draws its first 1,000 rows, in kB. */
async function heapOf(page) {
  const protocol = await page.context().newCDPSession(page)
  const used = async () => {
    for (let round = 0; round < 3; round++) await protocol.send('HeapProfiler.collectGarbage')
    return (await protocol.send('Runtime.getHeapUsage')).usedSize
  }
  await page.waitForSelector('#run')
  const before = await used()
  await page.evaluate(() => document.getElementById('run').click())
  return Math.round(((await used()) - before) / 1000)
}

export async function run({ rounds, apps = APPS, layout, chartPath }) {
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
    const script = await race(pages, { rounds, layout: false })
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
    const withLayout = layout && (await race(pages, { rounds: Math.ceil(rounds / 4), layout }))
    if (layout) printRace('Table: time with layout', withLayout)
    if (chartPath) {
      writeFileSync(
        chartPath,
        chart({ 'Script time': script, ...(layout && { 'With layout': withLayout }) }),
      )
    }
  })
}
