import type { Page } from 'playwright-core'
import { vi } from 'vitest'
import { launchBrowser, launchFirefox } from '../../../scripts/launch-browser.js'
import type { Driver, Tab } from './driver'
import { PATIENCE } from './page'

/** Playwright loses track of a page that returns from the back-forward cache. The protocol does not. */
async function throughProtocol(page: Page): Promise<Partial<Tab>> {
  const session = await page.context().newCDPSession(page)
  return {
    protocol: (method, parameters) => session.send(method as never, parameters as never),
    async run(expression) {
      const { result, exceptionDetails } = await session.send('Runtime.evaluate', {
        expression,
        awaitPromise: true,
      })
      if (exceptionDetails) throw new Error(result.description)
      return result.value
    },
  }
}

/**
 * Playwright may hear of a new document in Firefox after the test has, and fails every script until
 * then. A test's own script cannot be sent again, since it may have run, so an empty one goes first.
 */
const catchUp = (page: Page) => vi.waitFor(() => page.evaluate('0'), PATIENCE)

/** Drives Chromium or Firefox. */
export async function startPlaywright(engine: 'chromium' | 'firefox'): Promise<Driver> {
  const browser = await (engine === 'firefox' ? launchFirefox() : launchBrowser())
  return {
    close: () => browser.close(),
    async newTab() {
      const context = await browser.newContext()
      const page = await context.newPage()
      return {
        navigate: (url) => page.goto(url, { waitUntil: 'commit', timeout: 0 }),
        run: (expression) => page.evaluate(expression),
        pointAt: (x, y) => page.mouse.move(x, y),
        click: (x, y, clickCount) => page.mouse.click(x, y, { clickCount }),
        async press(chords) {
          for (const keys of chords) {
            // Playwright has keys only for the characters of a US keyboard.
            if (/^[^ -~]$/u.test(keys[0])) await page.keyboard.type(keys[0])
            else await page.keyboard.press(keys.join('+'))
          }
        },
        resize: (width, height) => page.setViewportSize({ width, height }),
        close: () => context.close(),
        ...(engine === 'chromium' ? await throughProtocol(page) : { catchUp: () => catchUp(page) }),
      }
    },
  }
}
