import { execFileSync } from 'node:child_process'
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { useBrowser } from '../support/browser'
import { projectRoot } from '../support/root'
import { serve } from '../support/serve'

const browser = useBrowser()

test('a lazy page that was rendered at build time is taken over, with no second request', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'ulmus-static-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  execFileSync(process.execPath, ['examples/server/build.js', folder], { cwd: projectRoot })

  const asked: string[] = []
  const { origin, close } = await serve(({ url = '' }, response) => {
    asked.push(url)
    const file = join(folder, url.replace(/\/$/, '/index.html'))
    if (!existsSync(file)) return response.writeHead(404).end()
    const type = { js: 'text/javascript', css: 'text/css' }[file.split('.').at(-1)!] ?? 'text/html'
    // The script in front notes the heading before the app's own can run.
    const spy =
      type === 'text/html' && !url.endsWith('.json')
        ? `<script>window.served = document.querySelector('h1')</script>`
        : ''
    response.writeHead(200, { 'content-type': type }).end(readFileSync(file) + spy)
  })
  onTestFinished(close)

  const page = await browser.visit(`${origin}/server/trees/oak/`)
  await page.locator('[aria-live]').waitFor({ state: 'attached' })
  await page.waitForLoadState('networkidle')
  expect(await page.evaluate('[served.isConnected, served.textContent]')).toEqual([
    true,
    'Quercus robur',
  ])
  expect(asked.filter((url) => url.includes('/api/'))).toEqual([])

  await page.getByRole('link', { name: 'All trees' }).click()
  await page.getByRole('link', { name: 'rowan' }).click()
  await expect.poll(() => page.title()).toBe('Sorbus aucuparia · Ulmus')
  expect(asked.filter((url) => url.endsWith('/'))).toEqual(['/server/trees/oak/'])
})
