import { boundary, m } from 'ulmus'
import { respond } from 'ulmus/server'
import { beforeAll, describe, expect, test } from 'vitest'
import { bundle, eventually, type Page, useEngine } from '../support/engines'
import { createShelf } from './pages/shelf'

const browser = useEngine()
const scripts: Record<string, string> = {}
const SOURCES = {
  ulmus: `
    import { boundary, createElmishRootComponent, hydrate, m, mount } from 'ulmus'
    import { resume } from 'ulmus/browser'
    const app = createShelf({ h: m, boundary, modal: { oncreate: ({ dom }) => dom.showModal() } })
    resume(app).then((resumed) => (resumed === app ? mount : hydrate)(root, createElmishRootComponent(resumed)))`,
  react: `
    import { createElement } from 'react'
    import { createRoot } from 'react-dom/client'
    import { boundary, createElmishRootComponent, toProps } from 'ulmus/react'
    const h = (tag, attrs, ...children) => createElement(tag, toProps(attrs), ...children)
    const app = createShelf({ h, boundary, modal: { ref: (dialog) => void dialog?.showModal() } })
    createRoot(root).render(createElement(createElmishRootComponent(app)))`,
}
beforeAll(async () => {
  for (const [layer, source] of Object.entries(SOURCES)) {
    scripts[layer] = await bundle(
      `import { createShelf, router } from './test/engines/pages/shelf'; window.router = router; ${source}`,
      { production: true },
    )
  }
})

const LINK = 'a[href="/shelves/a/books/30"]'
const BUTTON = `${LINK} + button`
const TEXT = `"></title><img src=x onerror="throw 1"> &amp; $&`
const focused = (page: Page) =>
  page.expect('document.activeElement === document.body || document.activeElement.textContent')
const dialogs = (page: Page) => eventually(() => page.count('dialog[open]'))
const pane = (page: Page) =>
  page.expect(() => {
    const pane = document.querySelector('[data-scroll]')
    return [pane?.scrollLeft, pane?.scrollTop]
  })
const head = (page: Page) =>
  page.expect(() => [
    document.title,
    ...[...document.querySelectorAll('[name=description], [property], [rel=canonical]')]
      .map((tag) =>
        [...tag.attributes]
          .map(({ value }) => value)
          .join(' ')
          .trim(),
      )
      .sort(),
  ])
const SHELF_HEAD = ['Shelf', 'description A shelf', 'og:type website']
const BOOK_HEAD = [
  TEXT,
  `canonical /books/${TEXT}`,
  `description ${TEXT}`,
  `og:title ${TEXT}`,
  'og:type website',
]

/** Scrolls the window and the pane, and presses Enter on the element. */
async function enter(page: Page, selector: string) {
  await page.read(LINK, () => {
    scrollTo(0, 1200)
    document.querySelector('[data-scroll]')!.scrollTo(50, 300)
  })
  await page.frame()
  await page.read(selector, (element) => element.focus({ preventScroll: true }))
  await page.press('Enter')
}

describe.each(Object.keys(SOURCES))('drawn by %s', (layer) => {
  const open = (path = '/shelves/a') => browser.open(scripts[layer], { path })

  test.each([
    ['a link', LINK, 'Book 30', (page: Page) => page.click('#close')],
    ['Back', BUTTON, 'Open 30', (page: Page) => page.back()],
    ['replace', BUTTON, 'Open 30', (page: Page) => page.click('#replace')],
  ])(
    'a dialog closed by %s keeps the scroll, and gives the focus back',
    async (_, opener, text, close) => {
      const page = await open()
      await enter(page, opener)
      await dialogs(page).toBe(1)
      await page.frame()
      expect(await page.evaluate('[scrollY, !!document.activeElement.closest("dialog")]')).toEqual([
        1200,
        true,
      ])
      await close(page)
      await dialogs(page).toBe(0)
      await focused(page).toBe(text)
      expect(await page.evaluate('scrollY')).toBe(1200)
      await pane(page).toEqual([50, 300])
    },
  )

  test('the focus finds an opener that was drawn anew in another list', async () => {
    const page = await open()
    await enter(page, BUTTON)
    await page.click('#lend')
    await page.expect('document.activeElement.matches("ol button")').toBe(true)
    expect(await page.evaluate('scrollY')).toBe(1200)
  })

  test('a reload opens the dialog over the same scroll, and then a link to it gets the focus', async () => {
    const page = await open()
    await enter(page, BUTTON)
    await dialogs(page).toBe(1)
    await page.reload()
    await dialogs(page).toBe(1)
    await page.expect('scrollY').toBe(1200)
    await pane(page).toEqual([50, 300])
    await page.click('#close')
    await focused(page).toBe('Book 30')
    expect(await page.evaluate('scrollY')).toBe(1200)
  })

  test('each of two dialogs gives the focus back, also when Forward has opened them', async () => {
    const page = await open()
    await enter(page, BUTTON)
    await page.focus('#burn')
    await page.press('Enter')
    await dialogs(page).toBe(2)
    await page.back()
    await focused(page).toBe('Burn')
    await page.back()
    await focused(page).toBe('Open 30')
    await page.forward()
    await dialogs(page).toBe(1)
    await page.click('#close')
    await focused(page).toBe('Open 30')
  })

  test('Back restores the scroll, the panes and the focus of late content, and Tab goes on', async () => {
    const page = await open()
    await page.read(BUTTON, (button) => {
      button.onkeydown = (event) => (
        event.preventDefault(),
        window['router'].push({ name: 'away' })
      )
    })
    await enter(page, BUTTON)
    await eventually(() => page.texts('h2')).toEqual(['Away'])
    await page.focus('#push')
    await page.back()
    await focused(page).toBe('Open 30')
    await page.expect('scrollY').toBe(1200)
    await pane(page).toEqual([50, 300])
    await page.forward()
    await focused(page).toBe('Push')
    await page.reload()
    await page.back()
    await focused(page).toBe('Open 30')
    await pane(page).toEqual([50, 300])
    await page.press('Tab')
    await focused(page).toBe('Book 31')
    expect(await page.evaluate('sessionStorage.getItem("ulmus-scroll")')).not.toContain('Open')
  })

  test('a plain link, router.link and push can each add an entry and keep the scroll and the focus', async () => {
    const page = await open()
    const length = await page.evaluate('history.length')
    for (const id of ['plain', 'link', 'push']) {
      await enter(page, `#${id}`)
      await page.expect('location.search').toBe(`?sort=${id}`)
      await page.frame()
      expect(await page.evaluate('[scrollY, document.activeElement.id]')).toEqual([1200, id])
    }
    expect(await page.evaluate('history.length')).toBe(length + 3)
    await enter(page, '#off')
    await page.expect('scrollY').toBe(0)
    await focused(page).toBe(true)
  })

  test('a layout keeps its DOM while the page inside it changes, and the head follows the page', async () => {
    const page = await open()
    await page.focus('input')
    await page.type('kept')
    await head(page).toEqual(SHELF_HEAD)
    await enter(page, '#about')
    await eventually(() => page.texts('h2')).toEqual(['About'])
    await page.expect('scrollY').toBe(0)
    await page.evaluate(
      (id) => window['router'].push({ name: 'book', params: { shelf: 'a', id } }),
      TEXT,
    )
    await head(page).toEqual(BOOK_HEAD)
    await page.click('#close')
    await head(page).toEqual(SHELF_HEAD)
    expect(await page.value('input')).toBe('kept')
    await pane(page).toEqual([50, 300])
    await page.click('#away')
    await head(page).toEqual(['Away'])
  })
})

test('a dialog that the server drew opens, and its tags stay text and follow the page', async () => {
  const path = `/shelves/a/books/${encodeURIComponent(TEXT)}`
  const app = createShelf({ h: m, boundary, modal: {} })
  const response = await respond(new Request(`http://localhost${path}`), app as any, {
    // The page of the test has begun its body, so the tags are moved to where a server puts them.
    document: ({ head, body }) =>
      `<div id="root">${body}</div><div id="head">${head}</div>
      <script>document.querySelector('title')?.remove(); document.head.append(...head.children); served = root.querySelector('input')</script>`,
  })
  const page = await browser.open(scripts.ulmus, { path, body: await response.text() })
  await dialogs(page).toBe(1)
  await head(page).toEqual(BOOK_HEAD)
  await page.click('#close')
  await head(page).toEqual(SHELF_HEAD)
  expect(await page.evaluate('[served.isConnected, document.images.length]')).toEqual([true, 0])
})
