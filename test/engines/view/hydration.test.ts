import { spawn } from 'node:child_process'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { eventually, useEngine } from '../../support/engines'
import { takeTurn } from '../../support/examples'
import { projectRoot } from '../../support/root'

const browser = useEngine()
let server
let address: string
let endTurn: () => void

beforeAll(async () => {
  endTurn = await takeTurn('server-example')
  server = spawn(process.execPath, ['examples/server/serve.js'], {
    cwd: projectRoot,
    env: { ...process.env, PORT: '0', NODE_ENV: 'development' },
  })
  address = await new Promise((resolve, reject) => {
    server.stdout.on(
      'data',
      (text) => /^http/m.test(text) && resolve(`${text}`.match(/^http\S+/m)![0]),
    )
    server.on('exit', reject)
  })
})
afterAll(() => {
  server.kill()
  endTurn()
})

test('concurrent requests each get their own page', async () => {
  const names = Array.from({ length: 20 }, (_, n) => `elm${n}`)
  const pages = await Promise.all(
    names.map(async (name) => (await fetch(`${address}?name=${name}`)).text()),
  )
  expect(pages.map((html) => [...new Set(html.match(/elm\d+/g))].join())).toEqual(names)
})

test('what was typed before the script loaded stays, in the same nodes', async () => {
  const page = await browser.visit(`${address}?name=${encodeURIComponent('</script>')}`, {
    hold: 'client.ts',
  })
  await page.focus('input')
  await page.press('End')
  await page.press('ArrowLeft')
  await page.type('s')
  await page.evaluate(`window.served = document.querySelector('button')`)
  page.release()
  await eventually(() => page.text('[role=status]')).toContain('Hello, </scripts>!')
  await page.type('!')
  expect(await page.evaluate(`served === document.querySelector('button')`)).toBe(true)
  await page.click('button')
  expect(await page.text('[role=status]')).toBe('Hello, </scripts!>! Waves so far: 1')
  expect(page.warnings.filter((text) => text.startsWith('Ulmus'))).toEqual([])
})
