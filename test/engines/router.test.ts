import { beforeAll, describe, expect, test } from 'vitest'
import { bundle, type Page, useEngine } from '../support/engines'

const { open } = useEngine()
let script: string

// Each page is short until its content has "loaded", a few frames after the visit.
beforeAll(async () => {
  script = await bundle(`
    import { createElmishRootComponent, Effect, m, mount } from 'ulmus'
    import { createRouter } from 'ulmus/router'

    const mode = location.pathname === '/hash.html' ? 'hash' : 'history'
    const router = createRouter({ mode, base: '/app', routes: { home: '/', page: { path: '/pages/:id', query: { q: '' } } } })
    const to = (id, more) => ({ name: 'page', params: { id }, ...more })
    const link = (id, attrs) => m('a', { id, href: router.href(to('b')), ...attrs }, m('b', id), ' ')
    Object.assign(window, { router, visits: [], unmount: () => mount(root, null) })

    mount(root, createElmishRootComponent({
      init: () => [{}, Effect.none()],
      update: (state, action) => action === 'loaded'
        ? [{ ...state, loaded: true }, Effect.none()]
        : [{ url: action.url }, Effect.latest('load', Effect.delay(80, Effect.from({ action: 'loaded' })))],
      subscriptions: () => router.onChange((visit) => (visits.push(visit), visit)),
      view: ({ url, loaded }) => [
        m('nav', { style: 'position: fixed; top: 0' },
          m('button#first', 'First'),
          link('plain'),
          link('odd', { href: router.href(to('é/+ 東%', { query: { q: 'a+b c' } })) }),
          link('deep', { href: router.href(to('c', { hash: 'part' })) }),
          link('skip', { href: '#part' }),
          link('stateful', router.link(to('s', { state: { from: new Date(0) } }))),
          link('replacing', router.link(to('r', { replace: true }))),
          link('blank', { target: '_blank' }),
          link('download', { download: '' }),
          link('external', { rel: 'external' }),
          link('origin', { href: location.href.replace('127.0.0.1', 'localhost') }),
          link('outside', { href: '/application/pages/b' }),
          link('unknown', { href: '/app/report.pdf' }),
          link('ownBlank', { ...router.link(to('b')), target: '_blank' }),
        ),
        m('p#url', url),
        loaded && m('main', m('div', { style: 'height: 2000px' }), m('h2#part', 'Part'), m('button#after', 'After'), m('div', { style: 'height: 2000px' })),
      ],
    }))
  `)
})

const last = (page: Page) => page.evaluate('visits.at(-1)')
async function scrollDown(page: Page, top: number) {
  await page.waitFor(`document.querySelector('main')`)
  await page.evaluate(
    `new Promise((done) => { addEventListener('scroll', done, { once: true }); scrollTo(0, ${top}) })`,
  )
}

describe.each([
  ['history', '/app', '/app'],
  ['hash', '/hash.html', '/hash.html#'],
])('in %s mode', (_, path, prefix) => {
  const address = (page: Page) => page.evaluate('location.href.slice(location.origin.length)')

  test('links, back and forward change the route without loading a page', async () => {
    const page = await open(script, { path })
    await page.click('#plain b')
    expect(await address(page)).toBe(`${prefix}/pages/b`)
    await page.click('#plain')
    await page.evaluate('router.back()')
    await page.expect('url.textContent').toBe('/')
    await page.evaluate('router.forward()')
    await page
      .expect('visits.map((visit) => visit.url)')
      .toEqual(['/', '/pages/b', '/pages/b', '/', '/pages/b'])
  })

  test('awkward text and history state survive a reload', async () => {
    const page = await open(script, { path })
    await page.click('#odd')
    await page.reload()
    expect(await last(page)).toMatchObject({
      route: { params: { id: 'é/+ 東%' }, query: { q: 'a+b c' } },
      state: null,
    })
    await page.click('#stateful')
    await page.reload()
    expect(await last(page)).toMatchObject({ url: '/pages/s', state: { from: new Date(0) } })
    const length = await page.evaluate('history.length')
    await page.click('#replacing')
    expect(await page.evaluate('[history.length, visits.length, router.current().url]')).toEqual([
      length,
      2,
      '/pages/r',
    ])
  })

  test('a malformed address is a route like any other', async () => {
    const page = await open(script, { path: `${prefix}/pages/100%/?q=%E0%A4%A#%` })
    expect(await last(page)).toMatchObject({
      route: { params: { id: '100%' }, query: { q: '%E0%A4%A' }, hash: '%' },
    })
  })

  test('a new page starts at the top; back, forward and reload return to where it was left', async () => {
    const page = await open(script, { path })
    await scrollDown(page, 1500)
    await page.click('#plain')
    await page.waitFor(`document.querySelector('main')`)
    expect(await page.evaluate('scrollY')).toBe(0)
    await scrollDown(page, 700)
    await page.back()
    await page.expect('scrollY').toBe(1500)
    await page.forward()
    await page.expect('scrollY').toBe(700)
    await page.reload()
    await page.expect('scrollY').toBe(700)
  })

  test('after a push Tab starts from the top; replace leaves focus alone', async () => {
    const page = await open(script, { path })
    await page.focus('#plain')
    await page.press('Enter')
    await page.press('Tab')
    await page.evaluate(`router.replace({ name: 'home' })`)
    expect(
      await page.evaluate('[document.activeElement.id, document.body.hasAttribute("tabindex")]'),
    ).toEqual(['first', false])
  })

  test.each([
    ['deep', '/pages/c#part'],
    ['skip', '/pages/a#part'],
  ])('the %s link scrolls to its fragment, and Tab goes on from there', async (id, url) => {
    const page = await open(script, { path: `${prefix}/pages/a` })
    await page.waitFor(`document.querySelector('main')`)
    await page.click(`#${id}`)
    await page
      .expect(`Math.abs(Math.round(document.querySelector('#part')?.getBoundingClientRect().top))`)
      .toBe(0)
    await page.press('Tab')
    expect(await page.evaluate('[document.activeElement.id, visits.at(-1).url]')).toEqual([
      'after',
      url,
    ])
  })
})

test('other clicks are left to the browser', async () => {
  const page = await open(script, { path: '/app/' })
  // The last listener notes whether the router took the click, and then stops the browser from acting on it.
  const taken = (id: string, init = {}) =>
    page.evaluate(
      ([id, init]: any) =>
        new Promise((resolve) => {
          addEventListener(
            'click',
            (event) => (resolve(event.defaultPrevented), event.preventDefault()),
            { once: true },
          )
          document
            .getElementById(id)!
            .dispatchEvent(new MouseEvent('click', { bubbles: true, cancelable: true, ...init }))
        }),
      [id, init],
    )
  for (const id of ['blank', 'download', 'external', 'origin', 'outside', 'unknown', 'ownBlank']) {
    expect(await taken(id), id).toBe(false)
  }
  for (const init of [
    { ctrlKey: true },
    { metaKey: true },
    { shiftKey: true },
    { altKey: true },
    { button: 1 },
  ]) {
    expect([await taken('plain', init), await taken('stateful', init)]).toEqual([false, false])
  }
  expect([await page.evaluate('visits.length'), await taken('plain')]).toEqual([1, true])
})

test('a page outside the base is not found', async () => {
  const page = await open(script, { path: '/pages/a' })
  expect(await last(page)).toMatchObject({ route: { name: 'notFound' } })
})

test('once the program has stopped, links and scrolling are the browser’s again', async () => {
  const page = await open(script, {
    path: '/app/',
    body: '<div id="root"></div><a id="kept" href="/app/pages/k">Kept</a>',
  })
  await page.evaluate('unmount()')
  expect(await page.evaluate('history.scrollRestoration')).toBe('auto')
  await page.navigation(() => page.click('#kept'))
  expect(await page.evaluate('visits.map((visit) => visit.url)')).toEqual(['/pages/k'])
})
