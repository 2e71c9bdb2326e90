import fc from 'fast-check'
import { m as typed } from 'ulmus'
import { renderToString } from 'ulmus/server'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { bundle, useEngine } from '../../support/engines'
import { serve } from '../../support/serve'
import type * as agreement from './agreement'

// These are the page's globals, for the functions that are sent to it.
declare const m, root, render, mount, hydrate, flush, redraw, toHtml, log
declare const changesOf: typeof agreement.changesOf, checkAgreement: typeof agreement.checkAgreement

const browser = useEngine()
const PIXEL = '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>'
const requests: string[] = []
let site
let body = ''

beforeAll(async () => {
  const script = await bundle(`
    import * as ulmus from 'ulmus'
    import { renderToString } from 'ulmus/server'
    import * as agreement from './test/engines/view/agreement'
    const root = document.getElementById('root')
    Object.assign(window, ulmus, agreement, { toHtml: renderToString, root, log: [] })`)
  site = await serve((request, response) => {
    requests.push(request.url!)
    const [type, content] = {
      '/': [
        'text/html',
        `<!doctype html><html lang="en"><head><title>Test</title><script type="module" src="/script.js"></script></head><body><div id="root">${body}</div></body></html>`,
      ],
      '/script.js': ['text/javascript', script],
      '/pixel.svg': ['image/svg+xml', PIXEL],
      '/sheet.css': ['text/css', 'i {}'],
    }[request.url!] ?? ['text/plain']
    response
      .writeHead(content ? 200 : 404, { 'content-type': `${type}; charset=utf-8` })
      .end(content)
  })
})
afterAll(() => site?.close())

/** Opens a page whose root holds the server's HTML for the view. */
function open(view: (m: any, log: unknown[]) => unknown = () => null) {
  requests.length = 0
  body = renderToString(view(typed, []) as any)
  return browser.visit(`${site.origin}/`)
}
const pause = () => new Promise((done) => setTimeout(done, 300))

test('for any view, the server and the browser agree, and hydration changes nothing', async () => {
  const page = await open()
  const { seed, numRuns = 100 } = fc.readConfigureGlobal()
  const parameters = { seed, numRuns: numRuns * 3 }
  expect(await page.evaluate((given) => checkAgreement(given), parameters)).toBe(parameters.numRuns)
  expect(page.warnings).toEqual([])
})

describe('special content', () => {
  const inert = (m) => [
    ['noscript', 'template', 'iframe', 'noembed', 'noframes'].map((tag) =>
      m(
        tag,
        m('style', '#root{display:none}'),
        m('img', { src: `/inert-${tag}.png` }),
        m.trust(`<img src="/inert-trusted-${tag}.png">`),
      ),
    ),
    m('noscript', m('noscript'), m('style', '</noscript>'), m('img', { src: '/inert.png' })),
  ]

  test.each(['hydrate', 'mount'])('stays inert in %s', async (start) => {
    const page = await open(start === 'hydrate' ? inert : undefined)
    await pause()
    // While Firefox parses, it fetches a template's images ahead.
    const early = requests.splice(0).filter((path) => /inert(?!.*template)/.test(path))
    expect(early).toEqual([])
    await page.evaluate((start, view) => (window as any)[start](root, () => view(m)), start, inert)
    await pause()
    expect(await page.evaluate('getComputedStyle(root).display')).toBe('block')
    expect([requests.filter((path) => path.startsWith('/inert')), page.warnings]).toEqual([[], []])
  })

  test('a script runs as it was written, and hydration leaves it', async () => {
    const view = (m) =>
      m(
        'script',
        `var scripts = [1], script = 2, i = 0\r\n;window.ran = [i<scripts.length, i<script , /(?<!--)a/.test('a'), '</script><!--<script>', /<\\/script>|\\</.test('<')]`,
      )
    const page = await open(view)
    expect(await page.evaluate('ran')).toEqual([true, true, true, '</script><!--<script>', true])
    expect(await page.evaluate((view) => changesOf(root, () => view(m)), view)).toEqual([])
  })
})

describe('hydration', () => {
  test('leaves controls, properties and content attrs as they are', async () => {
    const view = (m) => [
      m('input', { value: 'a\0', readOnly: true, maxLength: 3 }),
      m('input[type=checkbox]', { value: 1, checked: true }),
      m('input', { defaultValue: 'b' }),
      m('textarea', { value: '\nc\r' }),
      m('textarea', { defaultValue: 'd' }),
      m(
        'select',
        { value: 2 },
        [1, 2].map((value) => m('option', { value }, value)),
      ),
      m('label', { htmlFor: 'e', textContent: 'half \ud83d' }),
      m('video', { muted: true }),
      m('p', { innerHTML: m.trust("<B id='f'>&eacute;<br/></B>") }),
      m('p', 'g', m.trust('h<i></i>i'), '', 'j \ud83d'),
      m('p', 'k'.repeat(70_000), 'l'),
    ]
    const page = await open(view)
    expect(await page.evaluate((view) => changesOf(root, () => view(m)), view)).toEqual([])
    expect(page.warnings).toEqual([])
  })

  test('takes over a declarative shadow root', async () => {
    const view = (m, log) =>
      m('div', m('template[shadowrootmode=open]', m('b', log.length)), 'light')
    const page = await open(view)
    expect(await page.evaluate((view) => changesOf(root, () => view(m, log)), view)).toEqual([])
    await page.evaluate('log.push(1), redraw()')
    await page.expect('root.firstChild.shadowRoot.innerHTML').toBe('<b>1</b>')
  })

  test('calls the handler of each event that came too early, once', async () => {
    const view = (m, log) => {
      const hear = (id, ...types) => ({
        id,
        ...Object.fromEntries(
          types.map((type) => [`on${type}`, () => void log.push(`${id} ${type}`)]),
        ),
      })
      return [
        m('img[src=/pixel.svg]', hear('image', 'load', 'error')),
        m('img[src=/gone.png]', hear('broken', 'load', 'error')),
        m('img', hear('empty', 'load', 'error')),
        m('iframe[srcdoc=a]', hear('frame', 'load')),
        m('video[src=/gone.webm]', hear('video', 'error', 'canplay')),
        m('details', hear('opened', 'toggle'), m('summary', 'More')),
        m('details[open]', hear('untouched', 'toggle')),
        m('input', hear('field', 'focus')),
        m(
          'div',
          { ...hear('box', 'scroll'), style: 'height: 9px; overflow: auto' },
          m('p', 'Tall'),
        ),
        m('div[contenteditable]', hear('note', 'input'), 'a'),
      ]
    }
    const page = await open(view)
    await page.click('summary')
    await page.focus('#field')
    await page.evaluate(`box.scrollTop = 5, note.textContent = 'typed'`)
    await page.waitFor('video.error !== null')
    await pause()
    expect(await page.evaluate((view) => changesOf(root, () => view(m, log)), view)).toEqual([])
    await page.expect('log.length').toBeGreaterThan(7)
    await pause()
    expect(await page.evaluate('log.sort()')).toEqual([
      'box scroll',
      'broken error',
      'field focus',
      'frame load',
      'image load',
      'note input',
      'opened toggle',
      'video error',
    ])
  })

  test('tells how a style sheet and a script ended', async () => {
    browser.skipIn(['webkit'], 'Its resource timing has no status.')
    const view = (m, log) =>
      [
        ['link[rel=stylesheet]', 'href', '/sheet.css'],
        ['script', 'src', '/gone.js'],
      ].map(([tag, name, url]) =>
        m(tag, {
          [name]: url,
          onload: () => log.push(`${url} load`),
          onerror: () => log.push(`${url} error`),
        }),
      )
    const page = await open(view)
    await page.evaluate((view) => hydrate(root, () => view(m, log)), view)
    await page.expect('log').toEqual(['/sheet.css load', '/gone.js error'])
  })

  test('an image that is complete, with its event still queued, is heard once', async () => {
    const page = await open((m) => m('img[src=/pixel.svg]'))
    await page.evaluate(() => {
      const view = () => m('img[src=/pixel.svg]', { onload: () => log.push('load') })
      root.innerHTML = toHtml(view())
      hydrate(root, view)
    })
    await page.expect('log.length').toBeGreaterThan(0)
    await pause()
    expect(await page.evaluate('log')).toEqual(['load'])
  })
})

describe('what the browser changes by itself', () => {
  test.each([false, true])('a reset form shows the model (with a handler: %s)', async (listens) => {
    const page = await open()
    await page.evaluate((listens) => {
      const Fields = (window as any).memo(() => [
        m('input', { value: 'a' }),
        m('textarea', { value: 'b' }),
        m('input[type=checkbox]', { checked: true }),
        m('select', { value: 'd' }, m('option', 'c'), m('option', 'd')),
        m('input#free[name=elements]'),
      ])
      mount(root, () => [
        m(
          'form#form',
          { onreset: listens && (() => {}) },
          m(Fields),
          m('button[type=reset]', 'Reset'),
        ),
        m('input[form=form]', { value: 'e' }),
      ])
      root.querySelector('#free').value = 'typed'
    }, listens)
    await page.click('button')
    await page
      .expect(() =>
        [...root.querySelectorAll('input, textarea, select')].map(
          (field) => field.checked || field.value,
        ),
      )
      .toEqual(['a', 'b', true, 'd', '', 'e'])
  })

  test('details follow a view that hears of their toggle, and else the user', async () => {
    const page = await open()
    await page.evaluate(() => {
      let open = false
      mount(root, () => [
        m(
          'details',
          { open, ontoggle: ({ target }) => void (open = target.open) },
          m('summary#a', 'A'),
        ),
        m('details', { open: false, ontoggle: () => log.push('refused') }, m('summary#b', 'B')),
        m('details', { open: false }, m('summary#c', 'C')),
      ])
    })
    for (const id of ['#c', '#a', '#b']) await page.click(id)
    await page
      .expect(() => log.length && [...root.children].map(({ open }) => open))
      .toEqual([true, false, true])
  })
})

test('no name of a field or an image disturbs the renderer, whatever member of the DOM it hides', async () => {
  const page = await open()
  const outcome = await page.evaluate(() => {
    const namesOf = (node) => {
      const names: string[] = []
      for (const name in node) names.push(name)
      return [...names, 'constructor']
    }
    const [inForm, inDocument] = [namesOf(document.createElement('form')), namesOf(document)]
    const view = (step, hides) => {
      const form = (key) =>
        m(
          'form',
          {
            key,
            class: `s${step}`,
            style: { top: `${step}px` },
            title: step ? null : 'a',
            noValidate: !step,
            onclick: () => log.push('click'),
            onkeyup: step ? () => {} : null,
          },
          m(
            'p',
            inForm.map((name) => m('input', { name: hides && name, value: step })),
          ),
          step ? [m('b'), 'text', m.trust('<i></i>'), m('svg')] : 'start',
        )
      const keys = [[0, 1, 2, 3, 4, 5, 6, 7, 8, 9], [9, 10, 1, 0], []][step]
      return [
        m(
          'p',
          inDocument.map((name) => m('img', { name: hides && name })),
        ),
        m('div', keys.map(form), step),
      ]
    }
    const story = (hides) => {
      let step = 0
      root.innerHTML = toHtml(view(0, hides))
      const seen = changesOf(root, () => view(step, hides))
      const draw = (next) => {
        step = next
        redraw()
        flush()
        root.querySelector('b')?.click()
        seen.push(root.innerHTML.replace(/ name="\w+"/g, ''))
      }
      ;[1, 2, 0, 1].forEach(draw)
      mount(root, null)
      return seen.join()
    }
    const same = story(true) === story(false)
    return [same, log.length]
  })
  expect([outcome, page.warnings]).toEqual([[true, 4], []])
})

describe('attrs', () => {
  test('a style has its priority, and loses it', async () => {
    const page = await open()
    const texts = await page.evaluate(() =>
      ['red !important', 'blue', 'blue ! IMPORTANT ', null].map((color) => {
        render(root, m('p', { style: { color, backgroundColor: color } }))
        return root.firstChild.style.cssText
      }),
    )
    expect(texts).toEqual([
      'color: red !important; background-color: red !important;',
      'color: blue; background-color: blue;',
      'color: blue !important; background-color: blue !important;',
      '',
    ])
  })

  test('a property that is left out has its value from before', async () => {
    const page = await open()
    const values = await page.evaluate(() => {
      customElements.define(
        'x-tag',
        class extends HTMLElement {
          label = 'none'
          size = 3
          items = [1]
          on = true
        },
      )
      render(root, [
        m('x-tag', { label: 'a', size: 4, items: [], on: false, translate: 'no' }),
        m('audio', { volume: 0.5, ariaLabel: 'a' }),
      ])
      const [tag, audio] = root.children
      const { translate } = tag
      render(root, [m('x-tag', { label: 'b' }), m('audio')])
      render(root, [m('x-tag'), m('audio')])
      return [translate, tag.label, tag.size, tag.items, tag.on, audio.volume, root.innerHTML]
    })
    expect(values).toEqual([false, 'none', 3, [1], true, 1, '<x-tag></x-tag><audio></audio>'])
  })
})
