// From a crash in a minified build, after a long visit, to a short test that passes once it is fixed.
import type { Page } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { SAMPLE_PASSWORD } from '../../examples/conduit/server/samples'
import { startServer } from '../support/board'
import { useBrowser } from '../support/browser'
import { useWorkspace } from '../support/cli'
import { EXAMPLES } from './crashes/plants'

const browser = useBrowser()
const workspace = useWorkspace()

/** The help desk's own server lists its reports. Those of the others are taken on their way. */
async function reportOf(page: Page, name: string, meet: () => Promise<unknown>): Promise<string> {
  if (name !== 'helpdesk')
    return (await Promise.all([page.waitForRequest('**/reports'), meet()]))[0].postData()!
  await Promise.all([page.waitForResponse('**/reports'), meet()])
  await page.goto(new URL('/reports', page.url()).href)
  const href = await page.getByRole('link').first().getAttribute('href')
  return (await page.request.get(new URL(href!, page.url()).href)).text()
}

test.each(Object.entries(EXAMPLES))(
  'each crash planted in %s becomes a test',
  { timeout: 600_000 },
  async (name, example) => {
    const { plants } = example
    const app = workspace.copy(`examples/${name}`, name)
    for (const edit of [...example.wiring, ...plants.map(({ edit }) => edit)]) app.edit(...edit)
    const { origin, stop } = await startServer(`${app.folder}/serve.js`)
    onTestFinished(() => void stop())

    for (const plant of plants) {
      const page = await browser.visit(origin, { serviceWorkers: 'block' })
      await example.enter(page)
      for (let count = 0; count < example.rounds; count++) await example.round(page, count)
      const secrets = [
        SAMPLE_PASSWORD,
        ...(await page.context().cookies()).map(({ value }) => value),
        ...(await page.evaluate(() => localStorage.getItem('jwtToken')?.split('.') ?? [])),
      ]
      const text = await reportOf(page, name, () => plant.meet(page))
      await page.close()
      const { report, steps } = JSON.parse(text)
      expect(report.phase, plant.name).toBe(plant.phase)
      expect(report.dropped + steps.length, plant.name).toBeGreaterThan(500)
      expect(secrets.length).toBeGreaterThan(1)
      expect(secrets.filter((secret) => text.includes(secret))).toEqual([])

      app.write(`${plant.name}.json`, text)
      const out = `${plant.name}.crash.test.ts`
      const { err, code } = await app.ulmus(
        'replay',
        `${plant.name}.json`,
        '--app',
        example.app,
        '--out',
        out,
      )
      expect(code, err).toBe(0)
      expect(err).toContain(`, in ${plant.edit[0]}:`)
      expect(err).not.toContain('other states')
      expect(/these steps: (.*)\./.exec(err)![1].split(', ').length).toBeLessThanOrEqual(10)
    }

    const outcomes = async () => Object.values(await app.vitest('.crash.test.ts'))
    expect(await outcomes()).toEqual(plants.map(() => expect.stringMatching(/^(Type|Range)Error/)))
    for (const {
      edit: [file, right, wrong],
    } of plants)
      app.edit(file, wrong, right)
    expect(await outcomes()).toEqual(plants.map(() => 'passed'))
  },
)
