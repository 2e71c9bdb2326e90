/**
 * Pages for the tests under test/engines, which run in Chromium, Firefox and WebKit.
 *
 *     const browser = useEngine()
 *     test('the counter counts', async () => {
 *       const page = await browser.open(await bundle(`import './examples/counter/main'`))
 *       await page.click({ role: 'button', name: 'Increase' })
 *       await eventually(() => page.text('output')).toBe('1')
 *     })
 *
 * `page.ts` lists what a page can do, and `find.ts` how to name an element.
 */
import { afterEach, beforeEach, expect, inject, type TestContext } from 'vitest'
import { serveScript } from '../serve'
import { useSharedBrowser } from '../shared-browser'
import { type Engine, startDriver } from './driver'
import { createPage } from './page'
import { startProxy } from './proxy'

export { bundle } from '../bundle'
export { eventually, type Page } from './page'

export const engine = inject('engine' as never) as Engine

interface Visit {
  viewport?: { width: number; height: number }
  /** Holds back the requests whose path has this text, until `page.release()`. The load is not awaited. */
  hold?: string
}

/**
 * Gives a test file its browser. Pages close after each test, and an uncaught error in one fails
 * the test unless the test takes it out of `errors`.
 */
export function useEngine() {
  if (!engine)
    throw new Error('useEngine is for the tests under test/engines. Move this file there.')
  const driver = useSharedBrowser(engine, () => startDriver(engine))
  let context: TestContext
  const errors: string[] = []
  const closers: (() => unknown)[] = []

  beforeEach((current) => void (context = current))
  afterEach(async () => {
    for (const close of closers.splice(0).reverse()) await close()
    expect(errors.splice(0)).toEqual([])
  })

  /** Opens an address of a local server, in a new tab with an origin of its own. */
  async function visit(url: string, { viewport, hold }: Visit = {}) {
    const target = new URL(url)
    const warnings: string[] = []
    const reports = { error: errors, warning: warnings, start: [], arrival: [] }
    const proxy = await startProxy(target, reports)
    closers.push(proxy.close)
    // A script that is not loaded throws nothing, and leaves only an empty page.
    context.onTestFailed(() => console.error({ url, failedRequests: proxy.failures, warnings }))
    const tab = await (await driver()).newTab()
    closers.push(tab.close)
    const page = {
      ...createPage(tab, proxy.origin, reports),
      /** What the page gave to `console.warn` and `console.error`. */
      warnings,
      /** Holds back the requests whose path has this text. Returns the function that lets them go. */
      hold: proxy.hold,
      release: hold ? proxy.hold(hold) : () => {},
    }
    if (viewport) await page.resize(viewport.width, viewport.height)
    await page.goto(target.href.slice(target.origin.length), { loaded: !hold })
    return page
  }

  /** Opens a page that runs a bundled script. Every path gives the same page, by default with a `#root`. */
  async function open(
    script: string,
    { body, path = '/', ...options }: Visit & { body?: string; path?: string } = {},
  ) {
    const site = await serveScript(script, body)
    closers.push(site.close)
    return visit(site.origin + path, options)
  }

  /** Ends a test as skipped in the engines that cannot drive it: `skipIn(['webkit'], 'Why.')`. */
  function skipIn(engines: Engine[], reason: string) {
    if (engines.includes(engine)) context.skip(`Not in ${engine}: ${reason}`)
  }

  return { open, visit, skipIn, errors }
}
