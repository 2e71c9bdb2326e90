import { setTimeout as sleep } from 'node:timers/promises'
import { beforeAll, expect, test } from 'vitest'
import { bundle, eventually, type Page, useEngine } from '../support/engines'
import { TRICKY } from '../support/nursery/app'
import { startNursery } from '../support/nursery/server'

const browser = useEngine()

let script: string
beforeAll(async () => {
  script = await bundle(`
    import { createElmishRootComponent, hydrate } from 'ulmus'
    import { resume } from 'ulmus/browser'
    import { app } from './test/support/nursery/app'
    const start = async () => {
      hydrate(document.getElementById('app'), createElmishRootComponent(await resume(app)))
      window.isHydrated = true
    }
    if (location.search === '?wait') window.start = start
    else start()`)
})

async function open(path: string, visit = {}) {
  const site = await startNursery({ script })
  return { site, page: await browser.visit(site.origin + path, visit) }
}

async function fill(page: Page, name: string, text: string) {
  await page.click(`[name="${name}"]`)
  await page.type(text)
}

test('a page with no script posts its controls, shows its errors, and saves', async () => {
  const { site, page } = await open('/plain')
  await fill(page, 'note', 'é <b>\nb')
  for (const control of ['wrapped]', 'size][value="2"]', 'extras][value="3"]'])
    await page.click(`[name=${control}`)
  await page.navigation(() => page.click('#buy'))
  expect(await page.texts('[role=alert]')).toEqual(['name: Give a name.'])
  expect(await page.count('script')).toBe(0)

  await fill(page, 'name', 'Ash')
  await page.navigation(() => page.click('#quote'))
  expect(await page.text('h1')).toBe('Home')
  expect(site.saved).toMatchObject([
    { name: 'Ash', note: 'é <b>\nb', wrapped: false, insured: true, size: 2, extras: [1, 3] },
  ])
  expect(site.saved[0].intent).toBe('quote')
})

test('a form is posted before a slow script, which then takes over the page with its errors', async () => {
  const { site, page } = await open('/order', { hold: 'script.js' })
  await fill(page, 'note', 'Soon')
  await page.navigation(() => page.click('#buy'), { loaded: false })
  expect(await page.text('[role=alert]')).toBe('name: Give a name.')
  page.release()
  await page.waitFor('window.isHydrated')
  expect(await page.texts('[role=alert]')).toEqual(['name: Give a name.'])

  await fill(page, 'name', 'Ash')
  await eventually(() => page.count('[role=alert]')).toBe(0)
  await page.evaluate('window.isSameDocument = true')
  await page.click('#buy')
  await page.expect('location.pathname').toBe('/')
  expect(await page.evaluate('window.isSameDocument')).toBe(true)
  expect(site.saved).toMatchObject([{ name: 'Ash', note: 'Soon' }])
  expect(page.warnings).toEqual([])
})

test('a second press, in a page that has hydrated while its post was on the way, saves nothing more', async () => {
  const { site, page } = await open('/account?wait')
  site.reply = async () => {
    await eventually(() => page.warnings).toContain('Pressed again')
    // A second save, if there is one, has this long to come.
    return sleep(900, Response.json({}))
  }
  await fill(page, 'name', 'Ash')
  // A driver cannot reach a page that is navigating, so the page itself goes on.
  await page.navigation(() =>
    page.evaluate(`void setTimeout(() => {
      const form = document.getElementById('signIn')
      form.requestSubmit()
      setTimeout(async () => {
        await start()
        sessionStorage.stamps = form.querySelectorAll('[name=ulmus-form]').length
        form.requestSubmit()
        console.warn('Pressed again')
      }, 100)
    })`),
  )
  expect(await page.evaluate('sessionStorage.stamps')).toBe('0')
  expect(site.saved).toEqual([{ name: 'Ash', password: '' }])
})

test('the head is the same from the server and after a navigation, and is put back', async () => {
  const { page } = await open('/french')
  const head = () =>
    page.evaluate(() => ({
      lang: document.documentElement.lang,
      links: [...document.querySelectorAll('link[rel=alternate]')]
        .map((link: any) => `${link.hreflang || link.type} ${link.getAttribute('href')}`)
        .sort(),
      tags: [...document.querySelectorAll('meta[property]')].map((meta: any) => meta.content),
      data: [...document.querySelectorAll('[type="application/ld+json"]')].map((one) =>
        JSON.parse(one.textContent),
      ),
    }))
  const french = {
    lang: 'fr',
    links: ['application/rss+xml /feed', 'de /de', 'en /?a&b'],
    tags: ['orme', TRICKY],
    data: [{ '@type': 'Article', name: TRICKY }],
  }
  const own = { lang: 'en', links: ['de /de', 'en /own'], tags: [], data: [] }
  expect(await head()).toEqual(french)
  expect(await page.count('script[type=module], #ulmus-state')).toBe(0)

  await page.navigation(() => page.click('a'))
  await page.waitFor('window.isHydrated')
  await page.click('a')
  await eventually(head).toEqual(french)
  expect(await page.evaluate('window.isHydrated')).toBe(true)
  await page.click('a')
  await eventually(head).toEqual(own)
})

test("the document's own language comes back after a page whose language the server wrote", async () => {
  const { page } = await open('/french')
  await page.evaluate(`import('/script.js').then(() => {})`)
  await page.waitFor('window.isHydrated')
  expect(await page.count('meta[property]')).toBe(2)
  await page.click('a')
  await page.expect('document.documentElement.lang').toBe('en')
  expect(await page.evaluate('window.isHydrated')).toBe(true)
})
