import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { useBrowser } from '../../support/browser'
import { packedTarball, pinVersions, serveWith, shell } from '../../support/installed'

const browser = useBrowser()
const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'ulmus-create-react-')))
const app = join(scratch, 'app')

beforeAll(async () => {
  await shell(scratch, `npx --yes --package "${packedTarball()}" ulmus create app --react`)
  if (!process.env.CI) pinVersions(app)
  await shell(app, 'npm install')
})
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }))

const open = async (script: string, path: string) =>
  browser.visit(
    (await serveWith(app, ['run', script, '--', '--host', '127.0.0.1', '--port', '0'])) + path,
  )

function edit(name: string, before: string, after: string) {
  const file = join(app, name)
  const text = fs.readFileSync(file, 'utf8')
  expect(text).toContain(before)
  fs.writeFileSync(file, text.replace(before, after))
}

test('in development it has the panel, and keeps a form through an edit', async () => {
  const page = await open('dev', '')
  await page.locator('#app li', { hasText: 'Alder' }).waitFor()
  await page.locator('ulmus-panel').waitFor({ state: 'attached' })
  await page.getByRole('link', { name: 'Plant a tree' }).click()
  await page.getByLabel('Name', { exact: true }).fill('Hazel')
  edit('src/pages/plant.tsx', '<h1>Plant a', '<h1>Add a')
  await page.getByRole('heading', { name: 'Add a tree' }).waitFor()

  await page.getByRole('button', { name: 'Plant', exact: true }).click()
  await page.locator('#app li', { hasText: 'Hazel' }).waitFor()
})

test('its build plants a tree, and has no panel', async () => {
  await shell(app, 'npm run build')
  const page = await open('preview', 'plant')
  await page.getByLabel('Name', { exact: true }).fill('Rowan')
  expect(await page.title()).toBe('Plant a tree')
  await page.keyboard.press('Enter')
  await page.locator('#app li', { hasText: 'Rowan' }).waitFor()
  expect(await page.locator('ulmus-panel').count()).toBe(0)
})

test('its tests pass, and its explore finds a failure that is not shown', async () => {
  expect(await shell(app, 'npm test')).toMatch(/explore found nothing[^]*Tests +2 passed/)
  edit('src/pages/plant.tsx', '{problem && <p role="alert">{problem.message}</p>}', '')
  await expect(shell(app, 'ULMUS_SEED=1 npm test')).rejects.toThrow('The silence check failed')
})
