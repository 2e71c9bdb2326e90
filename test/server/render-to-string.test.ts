import fc from 'fast-check'
import { createElmishRootComponent, each, Effect, m as typed, render, Sub } from 'ulmus'
import { jsonScript, renderToString } from 'ulmus/server'
import { describe, expect, test, vi } from 'vitest'
import { outline, useDom } from '../support/dom'
import { builder, trees } from '../support/trees'

const m: any = typed
const dom = useDom()
const parse = (vnode): any =>
  Object.assign(dom.document.createElement('div'), { innerHTML: renderToString(vnode) })
const built = (vnode): any => {
  const root = dom.document.createElement('div')
  render(root, vnode)
  return root
}

const hostile = fc
  .array(
    fc.oneof(
      fc.string({ maxLength: 3 }),
      fc.constantFrom(
        '<img src=x>',
        '</script>',
        '</STYLE >',
        '</textarea>',
        '</noscript>',
        '</title>',
        '<!--',
        '<script>',
        '-->',
        '"',
        "'",
        '&amp;',
        '\n',
        '\r',
        ' onload=',
        '>',
      ),
    ),
  )
  .map((parts) => parts.join(''))

describe('the parsed HTML is what the renderer builds', () => {
  test('for any tree', () => {
    const build = builder({ m, each })
    fc.assert(
      fc.property(
        trees(),
        (tree) => void expect(outline(parse(build(tree)))).toBe(outline(built(build(tree)))),
      ),
    )
  })

  test('for any text', () => {
    fc.assert(
      fc.property(hostile, hostile, (a, b) => {
        const vnode = [
          m('p', { title: a, class: b }, a, b),
          m('pre', a),
          m('textarea', a),
          m('br'),
          m('svg', m('style', a), m('text', b)),
        ]
        expect(outline(parse(vnode))).toBe(outline(built(vnode)))
      }),
    )
  })

  test('for any attrs', () => {
    const flag = fc.constantFrom(true, false, null, 0, '')
    const attrs = fc.record(
      {
        disabled: flag,
        required: flag,
        hidden: flag,
        readOnly: flag,
        spellcheck: fc.boolean(),
        'aria-busy': fc.boolean(),
        'data-x': flag,
        tabIndex: fc.nat(2),
        className: fc.constant('x'),
        style: fc.constantFrom(
          { fontSize: '1px', '--a': 0, top: null },
          { backgroundImage: 'url("a;b")' },
          { color: 'red;top:0' },
        ),
        key: fc.nat(),
        onclick: fc.constant(() => {}),
      },
      { requiredKeys: [] },
    )
    fc.assert(
      fc.property(
        attrs,
        (attrs) =>
          void expect(outline(parse(m('input.a', attrs)))).toBe(
            outline(built(m('input.a', attrs))),
          ),
      ),
    )
  })

  test('for the state of any form', () => {
    const stateOf = (root) =>
      [...root.querySelectorAll('input, textarea, option')].map(({ value, checked, selected }) => [
        value,
        checked,
        selected,
      ])
    const values = ['a', 'b & c', '1']
    const options = [
      m('option', ' a '),
      m('optgroup', m('option', 'b & c')),
      m(() => m('option', { value: 1 }, 'one')),
    ]
    fc.assert(
      fc.property(
        hostile,
        fc.boolean(),
        fc.constantFrom(...values),
        fc.subarray(values),
        (text, checked, one, many) => {
          const form = [
            m('input', { value: text }),
            m('textarea', { value: text }),
            m('input[type=checkbox]', { checked }),
            m('select', { value: one }, options),
            m('select[multiple]', { value: many }, options),
          ]
          expect(stateOf(parse(form))).toEqual(stateOf(built(form)))
        },
      ),
    )
  })
})

describe("users' text cannot break out", () => {
  test('of script, style, title or an attribute name', () => {
    fc.assert(
      fc.property(hostile, hostile, (a, b) => {
        const vnode = [
          m('script', a, b),
          m('style', a, b),
          m('title', a),
          m('noscript', m('style', a)),
          m('select', m('style', a)),
          m('p', { [a]: b, style: { [a]: b } }),
          m('hr'),
        ]
        const root = parse(vnode)
        expect([...root.children].map(({ localName }) => localName)).toEqual([
          'script',
          'style',
          'title',
          'noscript',
          'select',
          'p',
          'hr',
        ])
        expect(root.querySelector('img, [onload]')).toBe(null)
      }),
    )
    dom.takeMessages()
  })

  test('as a URL, a handler or parsed JSON', () => {
    const forged = JSON.parse(JSON.stringify(m.trust('<img>')))
    expect(
      renderToString(
        m('a', { href: ' java\nscript:go()', ONCLICK: 'go()', innerHTML: '<img>' }, forged),
      ),
    ).toBe('<a></a>')
    expect(dom.takeMessages()).toHaveLength(1)
  })

  test('of jsonScript, which gives the data back whole', () => {
    fc.assert(
      fc.property(fc.array(hostile), (texts) => {
        const root = parse([jsonScript('state', { texts }), m('hr')])
        expect([
          JSON.parse(root.querySelector('#state').textContent),
          root.lastChild.localName,
        ]).toEqual([{ texts }, 'hr'])
      }),
    )
  })

  test.each([
    [new Date(), 'a Date'],
    [new Map(), 'a Map'],
    [NaN, 'NaN'],
    [1n, 'a BigInt'],
  ])('jsonScript refuses %s', (when, name) => {
    expect(() => jsonScript('state', { list: [{ when }] })).toThrow(
      `JSON cannot carry ${name}, found at "when"`,
    )
  })
})

describe('components', () => {
  test('a root component gives its initial state, starts nothing and shares nothing', () => {
    const started = vi.fn()
    const App = createElmishRootComponent<any, any, any>({
      init: ({ name }) => [
        { log: [name] },
        Effect.batch(
          Effect.from({ func: () => 'sync', done: (word) => word }),
          Effect.from({ promise: started }),
          Effect.delay(0, Effect.from({ func: started })),
          [started],
        ),
      ],
      update: ({ log }, word) => [{ log: [...log, word] }, Effect.none()],
      subscriptions: () => Sub.from({ key: 'k', start: started }),
      view: ({ log }) => log.join(),
    })
    expect(['a', 'b'].map((name) => renderToString(m(App, { name })))).toEqual(['a,sync', 'b,sync'])
    expect(started).not.toHaveBeenCalled()
  })

  test('oninit runs, and no other hook', () => {
    const oncreate = vi.fn()
    const Box = {
      oninit: ({ state }) => (state.word = 'ready'),
      oncreate,
      view: ({ state, children }) => [state.word, children],
    }
    expect(
      renderToString(
        m(
          Box,
          m(() => () => '!'),
        ),
      ),
    ).toBe('ready!')
    expect(oncreate).not.toHaveBeenCalled()
  })

  test('one that renders itself without end is refused', () => {
    const Tree = () => m('b', m(Tree))
    expect(() => renderToString(m(Tree))).toThrow(/nested more than 1024/)
  })
})

test('only the foreignObject of an svg holds HTML', () => {
  const style = m('foreignObject', m('style', '<img>'))
  expect(
    parse([m('math', style), m('math', m('svg', style)), m('svg', style)]).querySelector('img'),
  ).toBe(null)
})

test('only what would end a script or a style is escaped', () => {
  const code = 'for(i=0;i<scripts.length;i++);a="</p></scripts><script>"'
  expect(renderToString([m('script', code), m('style', '</b></style>')])).toBe(
    `<script>${code}</script><style></b></\\73 tyle></style>`,
  )
})

test('plaintext, which nothing can end, is refused', () => {
  expect(() => renderToString(m('plaintext'))).toThrow(/Use <pre>/)
})
