import type { Browser, Page } from 'playwright-core'
import { afterEach, expect } from 'vitest'
import { launchBrowser } from '../../scripts/launch-browser.js'
import { serveScript } from './serve'
import { useSharedBrowser } from './shared-browser'

export { bundle } from './bundle'
export { serve } from './serve'

/**
 * Chromium, with all of Playwright. Pages close after each test, and an uncaught error in one fails the
 * test unless the test takes it out of `errors`.
 */
export function useBrowser() {
  const browser = useSharedBrowser<Browser>('playwright', launchBrowser)
  const errors: string[] = []
  const closers: (() => unknown)[] = []

  afterEach(async () => {
    for (const close of closers.splice(0).reverse()) await close()
    expect(errors.splice(0)).toEqual([])
  })

  async function visit(
    url: string,
    options: Parameters<Browser['newContext']>[0] = {},
  ): Promise<Page> {
    const context = await (await browser()).newContext(options)
    closers.push(() => context.close())
    const page = await context.newPage()
    page.on('pageerror', (error) => errors.push(error.message))
    await page.goto(url)
    return page
  }

  /** Opens a page that runs a bundled script. Every path of its server gives the same page. */
  async function open(script: string, { body = undefined as string | undefined, path = '/' } = {}) {
    const site = await serveScript(script, body)
    closers.push(site.close)
    return visit(site.origin + path)
  }

  return { open, visit, errors }
}
