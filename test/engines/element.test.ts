import { expect, test } from 'vitest'
import { bundle, eventually, useEngine } from '../support/engines'
import { useExamples } from '../support/examples'

const browser = useEngine()
const urlOf = useExamples()

/** The like example, with its replies held back until `release`. */
async function likes(post: string) {
  const page = await browser.visit(urlOf('/like/'))
  const part = (description) => ({ ...description, within: `[post=${post}]` })
  return { page, part, release: page.hold('/api/likes/') }
}

test('a like shows at once, survives a move, and reaches the page as an event', async () => {
  const { page, part, release } = await likes('elm')
  await page.click(part({ role: 'button' }))
  await page.read('[post=elm]', (node) => document.querySelector('main')!.append(node))
  expect(await page.text(part({ role: 'button', css: '[aria-pressed=true]' }))).toContain('42')
  expect(await page.text('#heard')).toBe('none')
  release()
  await eventually(() => page.text('#heard')).toBe('{"post":"elm","liked":true}')
})

test('a like that the server refuses is taken back', async () => {
  const { page, part, release } = await likes('archive')
  await page.click(part({ role: 'button', name: 'Like · 3' }))
  expect(await page.text(part({ role: 'button' }))).toContain('4')
  release()
  await eventually(() => page.text(part({ role: 'status' }))).toBe('That was not saved.')
  expect(await page.text(part({ role: 'button', css: '[aria-pressed=false]' }))).toContain('3')
  expect(await page.text('#heard')).toBe('none')
})

test("the like button's production bundle runs in plain HTML, and follows its attributes", async () => {
  const script = await bundle(`import './examples/like/main'`, {
    production: true,
    ignoreAnnotations: true,
  })
  const page = await browser.open(script, { body: '<like-button likes="5" liked></like-button>' })
  await page.click({ role: 'button', name: 'Like · 5', css: '[aria-pressed=true]' })
  expect(await page.text('button')).toContain('4')
  await page.evaluate(() => document.querySelector('like-button')!.setAttribute('likes', '9'))
  expect(await page.text('button')).toContain('9')
})
