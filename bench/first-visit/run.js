import { mkdirSync, mkdtempSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { launchBrowser } from '../../scripts/launch-browser.js'
import { median, printTable } from '../statistics.js'
import { pagesPerSecond } from './load.js'
import { BUILDERS, startSite } from './sites.js'
import { firstVisit, savesWithNoScript } from './visit.js'

const WARM_UP = 5000
const BURST = 1000

const ROWS = {
  'bytes for the first page, kB': ({ bytes }) => bytes / 1000,
  'until a link is handled by the app, ms': ({ handled }) => handled,
  'the lazy page, after 300 ms of pointing, ms': ({ lazy }) => lazy,
  'pages a second': ({ rate }) => rate,
}

async function measure(sites, browser, rounds) {
  const samples = sites.map(() => [])
  for (const { origin } of sites) await pagesPerSecond(origin, WARM_UP)
  for (let round = 0; round < rounds; round++) {
    for (const turn of sites.keys()) {
      const index = (turn + round) % sites.length
      const { origin } = sites[index]
      samples[index].push({
        ...(await firstVisit(browser, origin)),
        rate: await pagesPerSecond(origin, BURST),
      })
    }
  }
  const saved = []
  for (const { origin } of sites)
    saved.push((await savesWithNoScript(browser, origin)) ? 'saved' : 'lost')
  printTable('A first visit', [
    ['', 'Ulmus', 'SvelteKit', 'ratio'],
    ...Object.entries(ROWS).map(([name, figureOf]) => {
      const [own, peer] = samples.map((all) => median(all.map(figureOf)))
      return [name, own.toFixed(1), peer.toFixed(1), (own / peer).toFixed(2)]
    }),
    ['the form, with no script', ...saved, ''],
  ])
}

export async function run({ rounds }) {
  const parent = fileURLToPath(new URL('../../.scratch', import.meta.url))
  mkdirSync(parent, { recursive: true })
  const scratch = mkdtempSync(join(parent, 'first-visit-'))
  const sites = []
  const browser = await launchBrowser()
  try {
    for (const [name, build] of Object.entries(BUILDERS))
      sites.push(await startSite(build(join(scratch, name))))
    await measure(sites, browser, rounds)
  } finally {
    for (const { stop } of sites) stop()
    await browser.close()
    rmSync(scratch, { recursive: true, force: true })
  }
}
