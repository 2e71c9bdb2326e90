import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import type axe from 'axe-core'
import type { Page } from 'playwright-core'

const axeSource = readFileSync(
  createRequire(import.meta.url).resolve('axe-core/axe.min.js'),
  'utf8',
)

/** What axe-core finds wrong with the page, and whether it scrolls sideways. */
export async function accessibilityProblems(page: Page): Promise<string[]> {
  if (await page.evaluate('!window.axe')) await page.evaluate(axeSource)
  // Only the violations come back: to describe and send every node that passed takes seconds.
  const violations = await page.evaluate<axe.Result[]>(
    `axe.run({ resultTypes: ['violations'] }).then(({ violations }) => violations)`,
  )
  const tooWide = await page.evaluate('document.documentElement.scrollWidth > innerWidth')
  return [
    ...violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`)),
    ...(tooWide ? ['the page scrolls sideways'] : []),
  ]
}
