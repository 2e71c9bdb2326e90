import { beforeAll, expect, test } from 'vitest'
import { bundle, engine, useEngine } from '../support/engines'

const { open } = useEngine()
let script: string
beforeAll(async () => {
  script = await bundle(`
    import { m, render, runProgram } from 'ulmus'
    import { createRouter } from 'ulmus/router'
    const mode = location.pathname === '/hash.html' ? 'hash' : 'history'
    const router = createRouter({ mode, routes: { home: '/', page: '/pages/:id' } })
    const store = runProgram({
      init: () => ['', []],
      update: (_, url) => [url, []],
      subscriptions: () => router.onChange(({ url }) => url),
    })
    Object.assign(window, { router, m, render, at: store.getState, loadedAt: location.href })`)
})

const box = '<rect width="40" height="40"/>'
const image = `data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg'/%3E`

test("SVG's links and an area are followed, and an editable link is not", async () => {
  const page = await open(script, {
    body: `<svg width="40" height="40" id="a"><a href="/pages/a">${box}</a></svg>
      <svg width="40" height="40" id="b"><a xlink:href="/pages/b">${box}</a></svg>
      <img id="c" src="${image}" usemap="#map" width="40" height="40" style="position: fixed; top: 200px; left: 0">
      <map name="map"><area shape="rect" coords="0,0,40,40" href="/pages/c"></map><div id="root"></div>
      <p contenteditable><a id="e" href="/pages/e">edit</a> <a id="f" contenteditable="false" href="/pages/f">fixed</a></p>`,
  })
  await page.evaluate(`render(root, [
    m('svg#d[width=40][height=40]', m('a', router.link({ url: '/pages/d' }), m('rect[width=40][height=40]'))),
    m('p[contenteditable=true]', m('a#g', router.link({ url: '/pages/g' }), 'edit')),
  ])`)
  await page.clickAt(20, 220)
  await page.expect('at()').toBe('/pages/c')
  for (const [id, expected] of ['aa', 'bb', 'dd', 'ed', 'gd', 'ff']) {
    await page.click(`#${id}`)
    await page.expect('at()').toBe(`/pages/${expected}`)
  }
  expect(await page.evaluate('loadedAt')).toBe(`${page.origin}/`)
})

test('under a base element, hash mode changes only the fragment', async () => {
  const page = await open(script, {
    path: '/hash.html?x=1',
    body: '<base href="/assets/"><div id="root"></div>',
  })
  await page.evaluate(`render(root, m('a', { href: router.href({ url: '/pages/a' }) }, 'go'))`)
  await page.click('a')
  await page
    .expect('[at(), location.href]')
    .toEqual(['/pages/a', `${page.origin}/hash.html?x=1#/pages/a`])
  expect(await page.evaluate('loadedAt')).toBe(`${page.origin}/hash.html?x=1`)
})

test("a fragment indicates what HTML's rule says", async () => {
  const targets = [
    '<a name="old">a</a>',
    '<a name="both">b</a>',
    '<p id="both">c</p>',
    '<p id="é">d</p>',
    '<p id="%41">e</p>',
    '<p id="A">f</p>',
    '<details><summary>g</summary><p id="shut">h</p></details>',
    '<input name="field">',
  ]
  const page = await open(script, {
    body: ['', ...targets, ''].join('<div style="height: 2000px"></div>'),
  })
  for (const [hash, selector] of [
    ['old', '[name=old]'],
    ['both', '#both'],
    ['%C3%A9', '#é'],
    ['%41', '[id="%41"]'],
    ['shut', '[open] #shut'],
    ['field', 'html'],
  ]) {
    await page.evaluate((url) => (window as any).router.push({ url }), `/pages/a#${hash}`)
    await page.waitFor(
      (selector) =>
        Math.abs(document.querySelector(selector)?.getBoundingClientRect().top ?? 9) < 2,
      selector,
    )
  }
  expect(await page.evaluate('scrollY')).toBe(0)
})

test.each(['replace', 'push'])(
  'past the rate limit of %s, the route follows at once and the URL in the end',
  async (move) => {
    // WebKit takes ten seconds for each hundred entries.
    const last = move === 'push' && engine === 'webkit' ? 189 : 239
    const page = await open(script)
    const behind = await page.evaluate(`(async () => {
    let behind = 0
    for (let id = 0; id <= ${last}; id++) {
      router.${move}({ name: 'page', params: { id } })
      if (at() !== '/pages/' + id) behind++
      await new Promise((done) => setTimeout(done, 8))
    }
    return behind
  })()`)
    expect(behind).toBe(0)
    await page.expect('[at(), location.pathname]').toEqual([`/pages/${last}`, `/pages/${last}`])
  },
)
