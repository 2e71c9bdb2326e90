import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, join, resolve } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { useBrowser } from '../../support/browser'
import { blocks } from '../../support/doc-blocks'
import { packedTarball, pinVersions, serveWith, shell } from '../../support/installed'
import { projectRoot } from '../../support/root'

// The README's install lines and then the tutorial, step by step, outside the checkout.
const TUTORIAL = 'docs/tutorial.md'
const browser = useBrowser()
const scratch = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'ulmus-tutorial-')))
const commandsOf = (page) =>
  blocks(page, 'sh')
    .find((code) => code.includes(' create '))!
    .replace(/ +#.*/g, '')
    .trim()
    .split('\n')
let app = join(scratch, 'ulmus')

beforeAll(async () => {
  fs.mkdirSync(app)
  for (const line of commandsOf('README.md')) {
    // pack.ts has run this line, and the tests below run the last.
    if (line === 'npm pack') fs.cpSync(packedTarball(), join(app, basename(packedTarball())))
    else if (line.startsWith('cd ')) app = resolve(app, line.slice(3))
    else if (line !== 'npm run dev') {
      if (line === 'npm install' && !process.env.CI) pinVersions(app)
      await shell(app, line)
    }
  }
})
afterAll(() => fs.rmSync(scratch, { recursive: true, force: true }))

const open = async (script: string) =>
  browser.visit(await serveWith(app, ['run', script, '--', '--host', '127.0.0.1', '--port', '0']))

/** Saves a block in the file that its first line names. A diff adds lines after its first. */
function follow(block: string) {
  const [, name, body] = /^\/\/ (\S+)\n(.*)$/s.exec(block)!
  const file = join(app, name)
  if (!/^\+/m.test(body)) return fs.writeFileSync(file, block)
  const [before, after] = [body.replace(/^\+.*\n/gm, ''), body].map((text) =>
    text.replace(/^./gm, ''),
  )
  expect(fs.readFileSync(file, 'utf8')).toContain(before)
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(before, after))
}

const steps = blocks(TUTORIAL, 'tsx?|diff')

test('the tutorial starts as the README does', () => {
  expect(commandsOf('README.md')).toEqual(expect.arrayContaining(commandsOf(TUTORIAL)))
})

test("the README's line installs Ulmus in an app that exists", async () => {
  const folder = join(scratch, 'other')
  fs.mkdirSync(folder)
  fs.writeFileSync(join(folder, 'package.json'), '{ "private": true }')
  const readme = fs.readFileSync(join(projectRoot, 'README.md'), 'utf8')
  await shell(folder, /npm install \S+\.tgz/.exec(readme)![0])
  expect(await shell(folder, `node -p "typeof require('ulmus').mount"`)).toBe('function\n')
})

test('the new app plants a tree, keeps a form through an edit, and gains a page', async () => {
  const page = await open('dev')
  await page.getByRole('link', { name: 'Plant a tree' }).click()
  await page.getByLabel('Name', { exact: true }).fill('Elm')
  const file = join(app, 'src/pages/plant.tsx')
  fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace('<h1>Plant a', '<h1>Add a'))
  await page.getByRole('heading', { name: 'Add a tree' }).waitFor()
  expect(await page.locator('ulmus-panel').count()).toBe(1)

  await page.getByRole('button', { name: 'Plant', exact: true }).click()
  await page.getByText('That tree is planted already.').waitFor()
  await page.getByLabel('Name', { exact: true }).fill('Hazel')
  await page.keyboard.press('Enter')
  await page.locator('#app li', { hasText: 'Hazel' }).waitFor()

  const link = page.getByRole('link', { name: 'Search' })
  for (const step of steps.slice(0, -1)) {
    follow(step)
    // Vite's watcher drops a second change to a file that follows within 50 ms.
    await page.waitForTimeout(300)
  }
  await link.click()
  await page.getByLabel('Tree', { exact: true }).fill('el')
  await expect
    .poll(() => page.locator('#app li').allTextContents())
    .toEqual(['Elder', 'Elm', 'Hazel'])
})

test('the page compiles, and its race is found with the story that the tutorial shows', async () => {
  await shell(app, 'npx tsc')
  await expect(shell(app, 'npm test -- search')).rejects.toThrow(blocks(TUTORIAL, 'text')[0].trim())
})

test('with the last step the tests pass, and the build works with no panel', async () => {
  follow(steps.at(-1)!)
  expect(await shell(app, 'npm test')).toMatch(/Tests +3 passed/)
  await shell(app, 'npm run build')
  const page = await open('preview')
  await page.getByRole('link', { name: 'Search' }).click()
  await page.getByLabel('Tree', { exact: true }).fill('oak')
  await expect.poll(() => page.locator('#app li').allTextContents()).toEqual(['Oak'])
  expect(await page.locator('ulmus-panel').count()).toBe(0)
})
