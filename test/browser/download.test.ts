import { readFileSync } from 'node:fs'
import { replay } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { bundle, useBrowser } from '../support/browser'
import { words } from '../support/word-app'

const browser = useBrowser()

test("the panel's export is saved to the disk, and a file chosen from there imports", async () => {
  const page = await browser.open(
    await bundle(`
    import { insertPanel } from 'ulmus/devtools'
    import { dispatchers, start } from './test/support/word-app'
    start(insertPanel({ open: true, name: 'My Words' }))
    dispatchers.word('a')`),
  )
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Export' }).click(),
  ])
  expect(download.suggestedFilename()).toBe('my-words.history.json')
  const path = await download.path()
  expect(replay<any, any>(words, readFileSync(path, 'utf8')).map(({ word }) => word)).toEqual([
    '>',
    '>a',
  ])
  await page.getByLabel('Import').setInputFiles(path)
  await page.getByText('Imported 1 step').waitFor()
})
