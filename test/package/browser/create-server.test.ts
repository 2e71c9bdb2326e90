import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { useBrowser } from '../../support/browser'
import { packedTarball, pinVersions, serveWith, shell } from '../../support/installed'

const browser = useBrowser()
const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'ulmus-create-server-')))
const app = join(scratch, 'app')

beforeAll(async () => {
  await shell(scratch, `npx --yes --package "${packedTarball()}" ulmus create app --server`)
  if (!process.env.CI) pinVersions(app)
  await shell(app, 'npm install')
})
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }))

const htmlAt = async (url: string) => (await fetch(url)).text()

test('in development it renders on the server, and keeps a form through an edit', async () => {
  const url = await serveWith(app, ['run', 'dev', '--', '--host', '127.0.0.1', '--port', '0'])
  expect(await htmlAt(url)).toContain('<strong>Alder</strong>')
  const page = await browser.visit(`${url}plant`)
  await page.locator('ulmus-panel').waitFor({ state: 'attached' })
  await page.getByLabel('Name', { exact: true }).fill('Hazel')
  const file = join(app, 'src/pages/plant.tsx')
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('<h1>Plant a', '<h1>Add a'))
  await page.getByRole('heading', { name: 'Add a tree' }).waitFor()
  expect(await htmlAt(`${url}plant`)).toContain('<h1>Add a tree</h1>')

  await page.getByRole('button', { name: 'Plant', exact: true }).click()
  await page.locator('#app li', { hasText: 'Hazel' }).waitFor()
  expect(await htmlAt(url)).toContain('<strong>Hazel</strong>')
})

test('its tests pass', async () => {
  expect(await shell(app, 'npm test')).toMatch(/Tests +2 passed/)
})

test('its build starts at PORT, preloads a lazy page and plants a tree', async () => {
  await shell(app, 'npm run build')
  const url = await serveWith(app, ['start'], { PORT: '0' })
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:(?!3000\/)/)
  expect(await htmlAt(`${url}plant`)).toMatch(/rel="modulepreload"[^>]+\/assets\/plant-/)
  expect((await fetch(`${url}nowhere`)).status).toBe(404)

  const page = await browser.visit(`${url}plant`)
  await page.locator('[aria-live]').waitFor({ state: 'attached' })
  await page.getByLabel('Name', { exact: true }).fill('Rowan')
  await page.keyboard.press('Enter')
  await page.locator('#app li', { hasText: 'Rowan' }).waitFor()
  expect(await page.locator('ulmus-panel').count()).toBe(0)

  const bare = await browser.visit(`${url}plant`, { javaScriptEnabled: false })
  await bare.getByLabel('Name', { exact: true }).fill('Rowan')
  await bare.keyboard.press('Enter')
  await bare.getByText('That tree is planted already.').waitFor()
  await bare.getByLabel('Name', { exact: true }).fill('Willow')
  await bare.keyboard.press('Enter')
  await bare.locator('#app li', { hasText: 'Willow' }).waitFor()

  const preview = await serveWith(app, [
    'exec',
    '--',
    'vite',
    'preview',
    '--host',
    '127.0.0.1',
    '--port',
    '0',
  ])
  expect(await htmlAt(preview)).toContain('<strong>Alder</strong>')
})
