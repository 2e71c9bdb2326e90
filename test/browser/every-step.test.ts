// Every feature meets every tool here. A new feature belongs in the visit to an example that has it.
import { readdirSync, readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { replay } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { useBrowser } from '../support/browser'
import { useExamples } from '../support/examples'
import { projectRoot } from '../support/root'
import { VISITS } from './every-step/visits'
import { installWitness, type Witness } from './every-step/witness'

declare const witness: Witness

const browser = useBrowser()
const urlOf = useExamples()

async function open(url: string, parts: string, name: string | undefined) {
  const page = await browser.visit('about:blank', { viewport: { width: 1280, height: 800 } })
  page.setDefaultTimeout(30_000)
  const complaints: string[] = []
  page.on('console', (message) => {
    // A visit may ask for what the server refuses, and the browser logs that.
    if (/error|warning/.test(message.type()) && !/Failed to load resource/.test(message.text()))
      complaints.push(message.text())
  })
  await page.addInitScript(installWitness, { parts, name })
  await page.goto(urlOf(url))
  const panel = page.getByRole('complementary', { name: `History of ${name ?? ''}` }).first()
  await panel.waitFor({ state: 'attached' })
  return { page, panel, complaints }
}

const countOf = (page: Page) => page.evaluate(() => witness.count())

test('every example has a visit', () => {
  const folders = readdirSync(`${projectRoot}/examples`, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && entry.name !== 'node_modules')
    .map(({ name }) => name)
  expect([...new Set(VISITS.map(({ example }) => example))].sort()).toEqual(folders.sort())
})

test.each(VISITS.map((visit) => [[visit.example, visit.name].join(' ').trim(), visit] as const))(
  '%s: each step shows the page that was seen, and the export imports and replays',
  async (_, { example, url = `/${example}/`, name, parts = '#app', play, program, secrets }) => {
    const { page, panel, complaints } = await open(url, parts, name)
    await play(page)
    await page.evaluate(() => witness.rest())
    await panel.getByRole('button').first().click()
    const list = panel.getByRole('listbox')
    await list.waitFor()
    const seen = await page.evaluate(() => witness.stop())
    const last = await countOf(page)
    const address = page.url()
    const stored = await page.evaluate(() => JSON.stringify(localStorage))
    // Steps that come together are drawn as one, so only the last of them was ever seen.
    expect(Object.keys(seen).length).toBeGreaterThan(2)

    const check = async (position: number) => {
      const shown = await page.evaluate((texts) => witness.look(texts), seen[position])
      expect(shown.step).toBe(`step-${position}`)
      expect([position, shown.focus, shown.failures, shown.count]).toEqual([
        position,
        'listbox',
        [],
        last,
      ])
      if (seen[position])
        expect(seen[position], `step ${position}`).toEqual(expect.arrayContaining([shown.text]))
      return shown.text
    }
    const present = await check(last)
    for (let position = last - 1; position >= 0; position--) {
      await page.keyboard.press('ArrowUp')
      await check(position)
    }
    await page.keyboard.press('End')
    expect(await check(last)).toBe(present)

    // Redux DevTools travels through the same history.
    const earlier = Math.max(
      ...Object.keys(seen)
        .map(Number)
        .filter((at) => at < last),
    )
    for (const position of [earlier, last]) {
      await page.evaluate((position) => witness.jump(position), position)
      await check(position)
    }
    expect([page.url(), await page.evaluate(() => JSON.stringify(localStorage))]).toEqual([
      address,
      stored,
    ])

    const [download] = await Promise.all([
      page.waitForEvent('download'),
      panel.getByRole('button', { name: 'Export' }).click(),
    ])
    const path = await download.path()
    const file = readFileSync(path, 'utf8')
    for (const secret of secrets ?? []) expect(file).not.toContain(secret)
    expect(replay(await program(), file)).toHaveLength(last + 1)

    await page.evaluate(() => [localStorage, sessionStorage].forEach((area) => area.clear()))
    await page.goto('about:blank')
    await page.goto(urlOf(url))
    await panel.getByRole('button').first().click()
    await page.evaluate(() => witness.rest())
    await panel.getByLabel('Import').setInputFiles(path)
    await expect
      .poll(() => panel.getByRole('status').textContent())
      .toContain(`Imported ${last} steps`)
    const imported = await page.evaluate((text) => witness.look([text]), present)
    expect([imported.text, page.url(), imported.failures]).toEqual([present, address, []])
    expect(complaints).toEqual([])
  },
)
