import { beforeAll, describe, expect, test } from 'vitest'
import { bundle, eventually, type Page, useEngine } from '../support/engines'

const browser = useEngine()
let script: string
beforeAll(async () => {
  script = await bundle(`import { start } from './test/engines/pages/site'; start()`, {
    production: true,
  })
})

const go = (page: Page, path: string) => page.click(`a[href="${path}"]`)
const shows = (page: Page, heading: string) => eventually(() => page.texts('h1')).toEqual([heading])

describe.each(['ulmus', 'react', 'mithril'])('drawn by %s', (layer) => {
  const open = (path = '/') => browser.open(script, { path: `${path}?layer=${layer}` })

  test('a page gives the title, is announced, and may crash alone', async () => {
    const page = await open()
    await shows(page, 'Home')
    expect(await page.text('[aria-live]')).toBe('')
    // Mithril has nothing to catch a component's error with.
    for (const path of layer === 'mithril' ? ['/broken'] : ['/broken', '/nested']) {
      await go(page, path)
      await shows(page, 'Broken')
      await go(page, '/other')
      await shows(page, 'Other')
    }
    await eventually(() => page.text('[aria-live]')).toBe('Other')
    expect(await page.evaluate('document.title')).toBe('Other')
  })

  test('Enter submits, a refusal takes the focus, silent autofill counts, and reset works', async () => {
    const page = await open('/editor')
    await page.focus('[name=name]')
    await page.type('Elm\n')
    await page.expect('document.activeElement.name').toBe('text')
    expect(await page.text('#note-text-error')).toBe('Too short')
    await page.evaluate(() => {
      const form = document.querySelector('form')!
      form.querySelector<HTMLInputElement>('[name=text]')!.value = 'Filled'
      form.requestSubmit()
    })
    await page.expect('sent').toEqual([{ name: 'Elm', text: 'Filled' }])
    await eventually(() => page.text('#note-text-error')).toBe('')
    await page.type('!')
    await page.click('[type=reset]')
    await eventually(() => page.value('[name=text]')).toBe('Filled')
  })
})

test('staying with unsaved work leaves the URL and the history as they were', async () => {
  const page = await browser.open(script)
  const place = () => page.evaluate('[location.pathname, history.length]')
  const unloads = () =>
    page.evaluate(`dispatchEvent(new Event('beforeunload', { cancelable: true }))`)
  for (const path of ['/editor', '/other']) await go(page, path)
  await shows(page, 'Other')
  await page.back()
  await page.focus('[name=name]')
  expect(await unloads()).toBe(true)
  await page.type('Elm')
  expect(await unloads()).toBe(false)
  const before = await place()
  await page.evaluate('window.asked = 0; window.confirm = () => (asked++, window.leaves)')

  const attempts = [
    () => go(page, '/'),
    ...[-1, 1].map((steps) => () => page.evaluate(`history.go(${steps})`)),
  ]
  for (const [index, attempt] of attempts.entries()) {
    await attempt()
    await page.expect('asked').toBe(index + 1)
    expect([await place(), await page.value('[name=name]')]).toEqual([before, 'Elm'])
  }

  await page.evaluate('window.leaves = true; history.forward()')
  await shows(page, 'Other')
  expect([await page.evaluate('asked'), await place()]).toEqual([4, ['/other', before[1]]])
})

test.each([
  ['the current entry', ['/other', '/editor', 'replace']],
  [
    'the entry before',
    ['/other', 'back', 'replace', 'forward', 'back', '/other', '/', 'back', 'replace', '/editor'],
  ],
  ['an entry that was left by Forward', ['/other', '/editor', 'back', 'replace', 'forward']],
  [
    'an entry in the middle',
    ['/other', '/editor', '/', 'back', 'back', 'replace', 'forward', 'replace'],
  ],
])('Back from unsaved work asks, though other code has replaced %s', async (_, moves) => {
  const page = await browser.open(script)
  for (const move of moves) {
    if (move === 'replace') await page.evaluate(`history.replaceState({ theirs: 1 }, '')`)
    else await (move === 'back' || move === 'forward' ? page[move]() : go(page, move))
  }
  await page.focus('[name=name]')
  await page.type('Elm')
  await page.evaluate(
    'window.asked = 0; window.confirm = () => (asked++, window.leaves); history.back()',
  )
  await page.expect('[asked, location.pathname]').toEqual([1, '/editor'])
  expect(await page.value('[name=name]')).toBe('Elm')
  await page.evaluate('window.leaves = true; history.back()')
  await shows(page, 'Other')
  expect(await page.evaluate('[asked, location.pathname]')).toEqual([2, '/other'])
})

test.each([
  ['the last entry', [], [`location.replace('#section')`], 1],
  ['an entry with one after it', ['/'], [`location.replace('#section')`], 1],
  ['an entry with two after it', ['/', '/other'], [`location.replace('#section')`], 1],
  ['an entry that a fragment added', [], [`location.hash = 'a'`, `location.replace('#b')`], 2],
])(
  'Back from unsaved work asks after a fragment has replaced %s',
  async (_, later, jumps, steps) => {
    const page = await browser.open(script)
    for (const path of ['/other', '/editor', ...later]) await go(page, path)
    for (const _ of later) await page.back()
    await page.focus('[name=name]')
    await page.type('Elm')
    await page.evaluate('void (window.asked = 0, window.confirm = () => (asked++, window.leaves))')
    for (const jump of jumps) {
      await page.evaluate(jump)
      await page.frame()
    }
    await page.evaluate(`history.go(-${steps})`)
    await page.expect('[asked, location.pathname]').toEqual([1, '/editor'])
    expect(await page.value('[name=name]')).toBe('Elm')
    await page.evaluate(`window.leaves = true; history.go(-${steps})`)
    await shows(page, 'Other')
  },
)

test('in hash mode, replacing the address with another route asks about unsaved work', async () => {
  const page = await browser.open(script, { path: '/?hash#/editor' })
  await page.focus('[name=name]')
  await page.type('Elm')
  await page.evaluate('void (window.asked = 0, window.confirm = () => (asked++, window.leaves))')
  await page.evaluate(`location.replace('#/other')`)
  await page.expect('[asked, location.hash]').toEqual([1, '#/editor'])
  expect(await page.value('[name=name]')).toBe('Elm')
  await page.evaluate(`window.leaves = true; location.replace('#/other')`)
  await shows(page, 'Other')
})

test('a view transition sees the old page, unless the user prefers reduced motion', async () => {
  browser.skipIn(['webkit'], 'With compositing off, any view transition crashes the page.')
  const page = await browser.open(script, { path: '/?transitions' })
  await shows(page, 'Home')
  const isKnown = await page.evaluate(() => {
    const seen: string[] = ((window as any).seen = [])
    const start = document.startViewTransition?.bind(document)
    const heading = () => document.querySelector('h1')!.textContent
    if (start) {
      document.startViewTransition = (update: any) =>
        start(async () => (seen.push(heading()), await update(), seen.push(heading())))
    }
    return !!start
  })
  await go(page, '/other')
  await shows(page, 'Other')
  const expected = isKnown ? ['Home', 'Other'] : []
  await page.expect('seen').toEqual(expected)
  await page.evaluate('window.matchMedia = () => ({ matches: true }); history.back()')
  await shows(page, 'Home')
  expect(await page.evaluate('seen')).toEqual(expected)
})
