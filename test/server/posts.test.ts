import { request as send } from 'node:http'
import fc from 'fast-check'
import { JSDOM } from 'jsdom'
import { compose, m } from 'ulmus'
import { createForm } from 'ulmus/form'
import { request } from 'ulmus/http'
import { createOfflineData, durable } from 'ulmus/offline'
import { respond } from 'ulmus/server'
import { describe, expect, test, vi } from 'vitest'
import * as z from 'zod'
import { app } from '../support/nursery/app'
import { startNursery } from '../support/nursery/server'

const OWN = { 'sec-fetch-site': 'same-origin' }
const FORM = { 'content-type': 'application/x-www-form-urlencoded' }
const { window } = new JSDOM()

/** A page as a browser with no script has it. */
async function pageOf(response: Response) {
  const html = await response.text()
  const document = new window.DOMParser().parseFromString(html, 'text/html')
  const fields = (typed = {}, form = 'form') => {
    const all = new URLSearchParams([...new window.FormData(document.querySelector(form)!)] as any)
    for (const [name, texts] of Object.entries<any>(typed)) {
      all.delete(name)
      for (const text of [texts].flat()) all.append(name, text)
    }
    return all
  }
  const post = (body, init: RequestInit = {}) =>
    fetch(response.url, { method: 'POST', headers: OWN, body, redirect: 'manual', ...init }).then(
      pageOf,
    )
  return {
    html,
    fields,
    post,
    status: response.status,
    headers: response.headers,
    outcome: [response.status, response.headers.get('location')],
    errors: [...document.querySelectorAll('[role=alert]')].map((one) => one.textContent),
    submit: (typed = {}, form?: string) => post(fields(typed, form)),
  }
}

async function open(path: string, options = {}) {
  const site = await startNursery(options)
  return { site, page: await fetch(site.origin + path).then(pageOf) }
}

const ORDER = {
  name: 'Ash',
  note: '',
  count: 1,
  day: null,
  wrapped: true,
  insured: true,
  size: 1,
  soil: 'clay',
  extras: [1],
  colours: ['red'],
  rows: [{ tree: 'Elm' }, { tree: 'Oak' }],
  intent: 'buy',
}

describe('a post', () => {
  test('gives the write each kind of control in its own type, and follows the navigation', async () => {
    const { site, page } = await open('/order')
    const answer = await page.submit({
      name: 'Ash',
      note: 'One\r\nTwo',
      count: '2,5',
      day: '2030-05-06',
      wrapped: [],
      size: '2',
      soil: 'sand',
      extras: ['2', '3'],
      colours: [],
      'rows.1.tree': 'Yew',
      intent: 'quote',
    })
    expect(answer.outcome).toEqual([303, '/'])
    expect(site.saved).toEqual([
      {
        ...ORDER,
        note: 'One\nTwo',
        count: 2.5,
        day: '2030-05-06T00:00:00.000Z',
        wrapped: false,
        size: 2,
        soil: 'sand',
        extras: [2, 3],
        colours: [],
        rows: [{ tree: 'Elm' }, { tree: 'Yew' }],
        intent: 'quote',
      },
    ])
  })

  test('sets nothing that the page does not offer', async () => {
    const { site, page } = await open('/order')
    const fields = page.fields({ name: 'Ash', intent: 'steal', size: '7', extras: ['1', '8'] })
    const stamp = JSON.parse(fields.get('ulmus-form')!)
    for (const name of ['insured', 'admin', '__proto__.admin', 'rows.length']) {
      stamp.shown.push([name, ''])
      fields.set(name, '')
    }
    fields.set('ulmus-form', JSON.stringify(stamp))
    expect((await page.post(fields)).status).toBe(303)
    expect(site.saved).toEqual([ORDER])
  })

  test('that is refused comes back with its errors and what was typed, and can be mended', async () => {
    const { site, page } = await open('/order')
    const answer = await page.submit({ count: '1x', wrapped: [], extras: '3' })
    expect([answer.status, answer.headers.get('cache-control')]).toEqual([422, 'no-store'])
    expect(answer.errors).toEqual(['name: Give a name.', 'count: Enter a valid number.'])
    expect(answer.fields().get('count')).toBe('1x')
    await answer.submit({ name: 'Ash', count: '3' })
    expect(site.saved).toEqual([{ ...ORDER, count: 3, wrapped: false, extras: [3] }])
  })

  test('brings any text back as that text', async () => {
    const { page } = await open('/order')
    const piece = fc.constantFrom(
      '</script>',
      '</textarea>',
      '"',
      '<!--',
      '$&',
      '&amp;',
      'é🌳',
      "'",
    )
    await fc.assert(
      fc.asyncProperty(fc.string({ unit: piece, minLength: 1 }), async (text) => {
        const answer = await page.submit({ name: text, note: text, count: '10' })
        expect(Object.fromEntries(answer.fields())).toMatchObject({ name: text, note: text })
      }),
      { numRuns: 10 },
    )
  })

  test('reaches only its own form, waits for its checks, and returns to its page', async () => {
    const { site, page } = await open('/account?from=a')
    expect((await page.submit({ name: 'taken' }, '#subscribe')).errors).toEqual([
      'name: It is taken.',
    ])
    const answer = await page.submit({ name: 'Ash' }, '#subscribe')
    expect(answer.outcome).toEqual([303, '/account?from=a'])
    const names = await fetch(`${site.origin}/names`).then(pageOf)
    await names.submit({ name: 'Oak tree' }, '#oak')
    expect(site.saved).toEqual([{ subscriber: 'Ash' }, { key: 'oak', name: 'Oak tree' }])
  })

  test('passes on the cookie of its write, and never sends a password back', async () => {
    const { site, page } = await open('/account')
    site.reply = () => new Response(null, { status: 401 })
    const refused = await page.submit({ name: 'Ash', password: 'hunter22' })
    expect([refused.status, refused.errors]).toEqual([422, ['password: Wrong password.']])
    expect(refused.html).not.toContain('hunter22')
    expect(refused.fields().get('name')).toBe('Ash')

    site.reply = () => Response.json({}, { headers: { 'set-cookie': 'session=1; Path=/' } })
    const answer = await refused.submit({ password: 'right' })
    expect([answer.status, answer.headers.getSetCookie()]).toEqual([303, ['session=1; Path=/']])
  })

  test('sends a file, which a page with errors does not hold', async () => {
    const { site, page } = await open('/photo')
    const withFile = (name: string) => {
      const body = new FormData()
      for (const [key, text] of page.fields({ name, photo: [] })) body.append(key, text)
      body.append('photo', new File(['leaf'], 'leaf.txt'))
      return page.post(body)
    }
    expect((await withFile('')).errors).toEqual(['name: Give a name.'])
    expect([(await withFile('Ash')).status, (await withFile('Ash')).status]).toEqual([303, 303])
    expect((await page.submit({ name: 'Ash', photo: 'leaf.txt' })).errors.at(-1)).toMatch(/enctype/)
    expect(site.saved).toEqual(['leaf'])
  })

  test('does not pass a guard, or reach a form that its page lacks', async () => {
    const { site, page } = await open('/order')
    const body = page.fields({ name: 'Ash' })
    const at = (path) =>
      fetch(site.origin + path, { method: 'POST', headers: OWN, body, redirect: 'manual' })
    expect((await at('/member').then(pageOf)).outcome).toEqual([303, '/account'])
    expect([(await at('/account')).status, (await at('/none')).status]).toEqual([409, 404])
    expect(site.saved).toEqual([])
  })

  test('whose write hangs is aborted at the deadline, and is not left for the script to send', async () => {
    const { site, page } = await open('/order', { posts: { deadline: 300 } })
    let signal!: AbortSignal
    site.reply = (request) => (({ signal } = request), new Promise(() => {}))
    const answer = await page.submit({ name: 'Ash' })
    expect([answer.status, answer.fields().get('name'), signal.aborted]).toEqual([503, 'Ash', true])
    expect(answer.errors).toEqual([expect.stringMatching(/may not have been sent/)])
    expect(answer.html).toContain('"writes":[]')
  })

  test('goes through steps, and keeps the later ones when an earlier one is refused', async () => {
    const { site, page } = await open('/steps')
    const second = await page.submit({ name: 'Ash' })
    const again = await second.submit()
    expect([second.status, again.errors]).toEqual([200, ['city: Where?']])
    site.reply = () => new Response(null, { status: 409 })
    const first = await (await again.submit({ city: 'Ulm' })).submit({ password: 'hunter22' })
    expect(first.errors).toEqual(['name: It is taken.'])
    expect(first.html).not.toContain('hunter22')

    site.reply = () => Response.json({})
    const last = await (await first.submit({ name: 'Yew' })).submit()
    expect((await last.submit({ password: 'other' })).outcome).toEqual([303, '/'])
    expect(site.saved).toEqual([
      { name: 'Ash', city: 'Ulm', password: 'hunter22' },
      { name: 'Yew', city: 'Ulm', password: 'other' },
    ])
  })
})

describe('when the record has changed since the page was sent', () => {
  test("only the user's own changes are sent, also after an error", async () => {
    const { site, page } = await open('/bed')
    site.bed.owner = 'Yew'
    const refused = await page.submit({ name: '', variety: 'sessile', kind: 'oak' })
    site.bed.owner = 'Fir'
    await refused.submit({ name: 'South' })
    expect(site.saved).toEqual([{ name: 'South', kind: 'oak', variety: 'sessile' }])
  })

  test('an edit does not land in another row', async () => {
    const { site, page } = await open('/bed')
    site.bed.rows.unshift({ id: 2, tree: 'B' })
    const answer = await page.submit({ name: 'South', 'rows.0.tree': 'A2' })
    expect([answer.status, site.saved]).toEqual([409, []])
    expect(answer.errors[0]).toMatch(/has changed/)
    await answer.submit({ 'rows.1.tree': 'A2' })
    expect(site.saved).toMatchObject([{ name: 'South', rows: [{ tree: 'B' }, { tree: 'A2' }] }])
  })
})

describe('a repeated post', () => {
  test('is applied once, although the client drops the first', async () => {
    const { site, page } = await open('/order')
    let release!: (response: Response) => void
    site.reply = () => new Promise((resolve) => (release = resolve))
    const body = page.fields({ name: 'Ash' })
    const first = new AbortController()
    const dropped = page.post(body, { signal: first.signal }).catch(() => {})
    await expect.poll(() => site.saved).toHaveLength(1)
    first.abort()
    await dropped
    const second = page.post(body)
    release(Response.json({}, { headers: { 'set-cookie': 'a=1; Path=/' } }))
    for (const answer of [await second, await page.post(body)])
      expect([answer.outcome, answer.headers.getSetCookie()]).toEqual([[303, '/'], ['a=1; Path=/']])
    expect(site.saved).toHaveLength(1)
  })

  test('is a new one from a new page, or with other values', async () => {
    const { site, page } = await open('/order')
    await page.submit({ name: 'Ash' })
    await page.submit({ name: 'Yew' })
    await (await fetch(`${site.origin}/order`).then(pageOf)).submit({ name: 'Ash' })
    expect(site.saved.map(({ name }) => name)).toEqual(['Ash', 'Yew', 'Ash'])
  })

  test('gets its page again, but not with other cookies', async () => {
    const { site, page } = await open('/order')
    site.reply = () => new Response(null, { status: 500 })
    const as = (cookie) => page.post(page.fields({ name: 'Ash' }), { headers: { ...OWN, cookie } })
    const first = await as('user=a')
    expect([first.status, (await as('user=a')).html]).toEqual([422, first.html])
    expect((await as('')).outcome).toEqual([303, '/order'])
    expect(site.saved).toHaveLength(1)
  })
})

describe('the server refuses', () => {
  test.each([
    [{ 'sec-fetch-site': 'cross-site', origin: 'http://localhost' }, 403],
    [{ 'sec-fetch-site': 'same-site' }, 403],
    [{ origin: 'http://localhost.example' }, 403],
    [{ origin: 'null' }, 403],
    [{}, 403],
    [{ ...OWN, 'content-type': 'text/plain' }, 415],
    [{ ...OWN, 'content-type': 'multipart/form-data; boundary=x' }, 400],
    [{ ...OWN, origin: 'null' }, 303],
    [{ origin: 'http://localhost' }, 303],
  ])('or takes a post with %j: %i', async (headers, status) => {
    const { site, page } = await open('/order')
    expect((await page.post(page.fields({ name: 'Ash' }), { headers })).status).toBe(status)
    expect(site.saved).toHaveLength(+(status === 303))
  })

  test('a stamp that is missing or damaged', async () => {
    const { site, page } = await open('/order')
    const stamp = JSON.parse(page.fields().get('ulmus-form')!)
    const damages = [{ id: 1 }, { shown: [1] }, { step: 1e9 }, { carried: [null] }, { copy: -1 }]
    const texts = [[], '{', 'null', ...damages.map((one) => JSON.stringify({ ...stamp, ...one }))]
    for (const text of texts)
      expect((await page.submit({ name: 'Ash', 'ulmus-form': text })).status).toBe(400)
    expect(site.saved).toEqual([])
  })

  test.each([
    ['says its length', { 'content-length': 1e9 }, 1],
    ['has no length', {}, 1_000_001],
  ])('a body over the limit that %s, before it ends', async (_, length, size) => {
    const { origin } = await startNursery()
    const request = send(`${origin}/order`, {
      method: 'POST',
      headers: { ...OWN, ...FORM, ...length },
    })
    request.on('error', () => {}).write('a'.repeat(size))
    const { statusCode } = await new Promise<any>((resolve) => request.on('response', resolve))
    request.destroy()
    expect(statusCode).toBe(413)
  })

  test('a body that stalls', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
    const init = { method: 'POST', headers: { ...OWN, ...FORM }, duplex: 'half' }
    const request = new Request('http://localhost/order', { ...init, body: new ReadableStream() })
    const answer = respond(request, app, { document: () => '', posts: true })
    await vi.advanceTimersByTimeAsync(30_000).finally(vi.useRealTimers)
    expect((await answer).status).toBe(408)
  })

  test.each([
    [{ posts: { limit: NaN } }, /posts.limit is NaN/],
    [{ posts: { deadline: -1 } }, /posts.deadline is -1/],
    [{ posts: true, render: () => '' }, /own renderer/],
  ])('the options %j', (options, message) =>
    expect(
      respond(new Request('http://localhost/'), app, { document: () => '', ...options }),
    ).rejects.toThrow(message),
  )
})

test('only a page with a form is kept from caches, and without posts nothing is added', async () => {
  const { site, page } = await open('/order', { cacheControl: 'public' })
  expect(page.headers.get('cache-control')).toBe('no-store')
  expect((await fetch(site.origin)).headers.get('cache-control')).toBe('public')
  expect((await open('/order', { posts: false })).page.html).not.toContain('ulmus-form')
})

test('two forms with one id take no post', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const form = createForm('twin', { schema: z.object({}), values: {} })
  const twins = compose({
    parts: { a: form, b: form },
    view: (_, __, { parts }) => [m('form', parts.a.attrs), m('form', parts.b.attrs)],
  })
  const options = { document: ({ body }) => body, posts: true }
  const response = await respond(new Request('http://localhost/'), twins, options)
  expect(await response.text()).not.toMatch(/ulmus-form|<!--/)
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('two forms have the id "twin"'))
  warn.mockRestore()
})

test.each([
  [200, 303],
  [422, 422],
  [503, 503],
])('a durable write is tried once, and its %i gives a %i', async (reply, status) => {
  const save = durable('save', (json: object, call) => request({ url: '/api', json }, call))
  const program = compose({
    parts: {
      data: createOfflineData({ save }, { name: 'shop', version: 1 }),
      form: createForm('form', { schema: z.object({}), values: {}, submit: save }),
    },
    view: (_, __, { parts }) => m('form', parts.form.attrs),
  })
  const api = vi.fn(() => Response.json({}, { status: reply }))
  const answer = (init = {}) =>
    respond(new Request('http://localhost/', init), program, {
      document: ({ body }) => body,
      fetch: api,
      posts: true,
    })
  const body = (await answer().then(pageOf)).fields()
  expect((await answer({ method: 'POST', headers: OWN, body })).status).toBe(status)
  expect(api).toHaveBeenCalledOnce()
})

test('a page that needs no script has none, also when it answers a post', async () => {
  const { page } = await open('/plain')
  const refused = await page.submit()
  expect(refused.errors).toEqual(['name: Give a name.'])
  expect(page.html + refused.html).not.toMatch(/<script|modulepreload/)
})
