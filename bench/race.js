import { createServer } from 'node:http'
import { launchBrowser } from '../scripts/launch-browser.js'
import { bundle } from './bundle.js'
import { geometricMean, median, printTable } from './statistics.js'

const WARM_UP_ROUNDS = 5

const STYLE =
  'section { display: flex } p { flex: 1; margin: 1px } i { display: block; height: 2px }'

/** `withScripts`, for a driver whose steps the stopwatch times. */
export async function withPages(driver, scripts, work) {
  const stopwatch = await bundle(
    `import { install } from './stopwatch.js'; import * as driver from '${driver}'; install(driver)`,
  )
  return withScripts(stopwatch, scripts, work)
}

/** Opens each app, after `setUp`, in a page and a process of its own, and hands the pages to `work`. */
export async function withScripts(setUp, scripts, work) {
  const server = createServer((request, response) => {
    response.writeHead(200, {
      'content-type': 'text/html; charset=utf-8',
      // An isolated page gets a clock of 5 µs, and not 100.
      'cross-origin-opener-policy': 'same-origin',
      'cross-origin-embedder-policy': 'require-corp',
    })
    response.end(`<!doctype html><style>${STYLE}</style><div id="app"></div>`)
  })
  await new Promise((done) => server.listen(0, '127.0.0.1', done))
  const browser = await launchBrowser(['--js-flags=--expose-gc'])
  try {
    const pages = {}
    for (const [name, script] of Object.entries(scripts)) {
      const page = (pages[name] = await browser.newPage())
      page.on('pageerror', (error) => console.error(`${name}: ${error.message}`))
      await page.goto(`http://127.0.0.1:${server.address().port}/`)
      for (const content of [setUp, script])
        await page.addScriptTag({ content: `(() => {${content}})()` })
    }
    return await work(pages, browser.version())
  } finally {
    await browser.close()
    server.close()
  }
}

/** The bytes in use in a page's JavaScript heap, after full collections. */
export async function heapOfPage(page) {
  const protocol = await page.context().newCDPSession(page)
  for (let round = 0; round < 3; round++) await protocol.send('HeapProfiler.collectGarbage')
  return (await protocol.send('Runtime.getHeapUsage')).usedSize
}

/** Median times in ms, by app and operation. The apps take turns, and a new one leads each round. */
export async function race(pages, { rounds, layout, collection = 'major' }) {
  const apps = Object.keys(pages)
  const operations = await pages[apps[0]].evaluate(() => window.operationNames)
  const samples = Object.fromEntries(apps.map((app) => [app, operations.map(() => [])]))
  for (let round = layout ? -1 : -WARM_UP_ROUNDS; round < rounds; round++) {
    for (const [index, operation] of operations.entries()) {
      for (const turn of apps.keys()) {
        const app = apps.at((turn + round) % apps.length)
        const time = await pages[app]
          .evaluate((args) => window.measure(...args), [operation, layout, collection])
          .catch((cause) => Promise.reject(new Error(`${app} failed at "${operation}"`, { cause })))
        if (round >= 0) samples[app][index].push(time)
      }
    }
  }
  return {
    operations,
    times: Object.fromEntries(apps.map((app) => [app, samples[app].map(median)])),
  }
}

export const ratios = ({ times }, app, other) =>
  times[app].map((time, index) => time / times[other][index])

export const meanRatio = (result, app, other) => geometricMean(ratios(result, app, other))

export function printRace(title, result) {
  const apps = Object.keys(result.times)
  const ms = (time) => time.toFixed(time < 1 ? 3 : time < 10 ? 2 : time < 100 ? 1 : 0)
  printTable(title, [
    ['ms', ...apps],
    ...result.operations.map((name, index) => [
      name,
      ...apps.map((app) => ms(result.times[app][index])),
    ]),
    [`mean ratio to ${apps[0]}`, ...apps.map((app) => meanRatio(result, app, apps[0]).toFixed(2))],
  ])
}
