import { bind, flush, m as typed, mount, render } from 'ulmus'
import { describe, expect, test, vi } from 'vitest'
import { useDom } from '../../support/dom'
import { pause } from '../../support/programs'

const m: any = typed
const dom = useDom()
const html = (vnode) => (render(dom.root, vnode), dom.root.innerHTML)
const element = (vnode) => (render(dom.root, vnode), dom.root.firstChild)

describe('hyperscript', () => {
  test('a selector gives the tag, id, classes and attributes', () => {
    const node = element(
      m(`a#top.x.y[href="/a.b#c]"][title='it\\'s'][download][rel=next]`, { class: 'z', id: 'own' }),
    )
    expect([node.className, node.id, node.title, node.rel]).toEqual([
      'x y z',
      'own',
      "it's",
      'next',
    ])
    expect([node.getAttribute('href'), node.getAttribute('download')]).toEqual(['/a.b#c]', ''])
  })

  test('a change of selector keeps the element', () => {
    const node = element(m('.a#x'))
    expect(element(m('div.b'))).toBe(node)
    expect(node.outerHTML).toBe('<div class="b"></div>')
  })

  test('children of every kind render, and frozen arrays are fine', () => {
    expect(
      html(m('p', 0, '<', null, true, Object.freeze([1n, [m('b')]]), m.trust('<i>x</i>'))),
    ).toBe('<p>0&lt;1<b></b><i>x</i></p>')
  })

  test('JSX gives the same', () => {
    const Item = ({ name, children }) => <li title={name}>{children}</li>
    expect(
      html(
        <>
          {['a', 'b'].map((name) => (
            <Item key={name} name={name}>
              x{name}
            </Item>
          ))}
        </>,
      ),
    ).toBe('<li title="a">xa</li><li title="b">xb</li>')
  })

  test('one vnode constant is right in two places, and again later', () => {
    const constant = m('b', m('i', 'x'))
    expect(html([constant, constant])).toBe('<b><i>x</i></b>'.repeat(2))
    expect(html([m('b', m('i', 'y')), null, constant])).toBe('<b><i>y</i></b><b><i>x</i></b>')
    expect(html([constant, constant])).toBe('<b><i>x</i></b>'.repeat(2))
  })

  test('trusted HTML may be rows, or SVG', () => {
    expect(html(m('tbody', m.trust('<tr><td>1</td></tr>')))).toBe(
      '<tbody><tr><td>1</td></tr></tbody>',
    )
    expect(element(m('svg', m.trust('<circle/>'))).firstChild.namespaceURI).toMatch(/svg$/)
  })
})

describe('attributes', () => {
  test('their order does not matter', () => {
    expect(element(m('input', { value: 150, type: 'range', max: 200 })).value).toBe('150')
    expect(element(m('input', { value: 250, type: 'range', max: 300 })).value).toBe('250')
  })

  test('each means what HTML says', () => {
    const attrs = {
      list: 'l',
      form: 'f',
      width: '50%',
      spellcheck: false,
      draggable: true,
      translate: false,
      'aria-hidden': false,
      disabled: 0,
      required: true,
      hidden: false,
      tabIndex: 0,
    }
    expect(html(m('input', attrs))).toBe(
      '<input list="l" form="f" width="50%" spellcheck="false" draggable="true" translate="no" aria-hidden="false" required="" tabindex="0">',
    )
    expect(html(m('input'))).toBe('<input>')
    expect(
      html([m('a', { download: true }), m('a', { download: false }), m('label', { htmlFor: 'x' })]),
    ).toBe('<a download=""></a><a></a><label for="x"></label>')
  })

  test('styles change between objects, strings and nothing', () => {
    const css = (style) => element(m('p', { style })).style.cssText
    expect(css({ '--gap': 0, fontSize: '1px', 'z-index': 1, color: null })).toBe(
      '--gap: 0; font-size: 1px; z-index: 1;',
    )
    expect(css({ fontSize: '2px' })).toBe('font-size: 2px;')
    expect(css('color: red')).toBe('color: red;')
    expect(css({ margin: '1px', marginTop: '2px' })).toBe('margin: 2px 1px 1px;')
    expect(css({ margin: '3px', marginTop: '2px' })).toBe('margin: 2px 3px 3px;')
    expect(css(null)).toBe('')
  })

  test('SVG and MathML get their namespaces', () => {
    render(dom.root, [
      m(
        'svg.a',
        { viewBox: '0 0 1 1' },
        m('use', { 'xlink:href': '#x' }),
        m('foreignObject.b', m('p')),
      ),
      m('math', m('mi')),
    ])
    expect(
      ['svg.a', 'use', '.b', 'p', 'mi'].map((tag) => dom.find(tag).namespaceURI.split('/').at(-1)),
    ).toEqual(['svg', 'svg', 'svg', 'xhtml', 'MathML'])
    expect(dom.find('use').getAttributeNS('http://www.w3.org/1999/xlink', 'href')).toBe('#x')
    render(dom.find('use'), m('title'))
    expect(dom.find('title').namespaceURI).toMatch(/svg$/)
  })

  test('a custom element gets properties and is heard', () => {
    dom.window.customElements.define(
      'x-chart',
      class extends dom.window.HTMLElement {
        label = ''
      },
    )
    const [points, heard] = [[1], vi.fn()]
    const node = element(m('x-chart', { points, label: 'a', other: 'b', 'onmy-event': heard }))
    dom.fire(node, 'my-event', { bubbles: false })
    expect([node.points, node.label, node.outerHTML]).toEqual([
      points,
      'a',
      '<x-chart other="b"></x-chart>',
    ])
    expect(heard).toHaveBeenCalledOnce()
  })

  test('a bad attribute name is reported, and the rest is rendered', () => {
    expect(() => render(dom.root, [m('p', { 'a b': 1, id: 'x' }), 'after'])).toThrow(/a b/)
    expect(dom.root.innerHTML).toBe('<p id="x"></p>after')
  })

  test('a bad tag name is refused', () => {
    expect(() => m('img src=x')).toThrow('"img src=x" is not a tag name')
  })
})

describe("users' text stays text", () => {
  test.each([
    'javascript:go()',
    ' JaVa\tScRiPt:go()',
    '\x01java\nscript:go()',
    ['javascript:go()'],
  ])('%j is no URL', (url) => {
    render(dom.root, m('a', { href: '/safe' }))
    const vnodes = [
      m('a', { href: url }),
      m('iframe', { SRC: url }),
      m('form', { action: url }),
      m('button', { formAction: url, formaction: url }),
      m('svg', m('a', { 'xlink:href': url })),
    ]
    expect(html(vnodes)).not.toMatch(/go\(\)|safe/)
    expect(dom.takeMessages()[0]).toMatch(/javascript: URL was left out of "href"/)
  })

  test('a string is no handler', () => {
    expect(html(m('p', { onclick: 'go()', ONMOUSEOVER: 'go()' }))).toBe('<p></p>')
    expect(dom.takeMessages()[0]).toMatch(/not a function/)
  })

  test('parsed JSON never becomes an element or HTML', () => {
    for (const forged of [
      m('img'),
      m.trust('<img>'),
      { innerHTML: '<img>' },
      { outerHTML: m.trust('<img>') },
    ]) {
      const json = JSON.parse(JSON.stringify(forged))
      render(dom.root, [m('p', json), m('p', {}, json), json])
      expect(dom.find('img')).toBe(null)
    }
    expect(dom.takeMessages().join()).toMatch(/An object with the fields .* is a child of <p>/)
  })
})

describe('controls', () => {
  const options = (...values) => values.map((value) => m('option', { value, key: value }, value))

  test("a select shows the model's value, whenever its options come", () => {
    element(m('select', { value: 'b' }, options('a', 'b')))
    expect(element(m('select', { value: 'd' }, options('c', 'd'))).value).toBe('d')
    element(m('select', { value: 2 }))
    expect(element(m('select', { value: 2 }, options(1, 2))).value).toBe('2')
  })

  test('a value that goes is cleared, and an input without one is left alone', () => {
    const node = element(m('input', { value: 'a' }))
    expect(element(m('input')).value).toBe('')
    node.value = 'typed'
    expect(element(m('input', { value: undefined })).value).toBe('typed')
  })

  test('bind ties each kind of control to its value', () => {
    const model = { text: '', number: 1, on: false, size: 1, one: 'a', many: ['a'] }
    const set = (name) => (value) => (model[name] = value)
    mount(dom.root, () => [
      m('textarea', bind.text(model.text, set('text'))),
      m('input[type=number]', bind.number(model.number, set('number'))),
      m('input', bind.checkbox(model.on, set('on'))),
      [1, 2].map((size) => m('input[name=size]', bind.radio(model.size, size, set('size')))),
      m('select#one', bind.select(model.one, set('one')), options('a', 'b')),
      m('select#many', bind.multiple(model.many, set('many')), options('a', 'b', 'c')),
    ])
    const enter = (selector, value, type) =>
      dom.fire(Object.assign(dom.find(selector), { value }), type)
    enter('textarea', 'hi', 'input')
    enter('[type=number]', '', 'input')
    dom.find('[type=checkbox]').click()
    dom.find('[type=radio][value="2"]').click()
    enter('#one', 'b', 'change')
    dom.find('#many').options[2].selected = true
    dom.fire(dom.find('#many'), 'change')
    flush()
    expect(model).toEqual({
      text: 'hi',
      number: null,
      on: true,
      size: 2,
      one: 'b',
      many: ['a', 'c'],
    })
    expect([...dom.find('#many').options].map(({ selected }) => selected)).toEqual([
      true,
      false,
      true,
    ])
  })

  test('what the user typed in editable content is replaced only when the model changes', () => {
    const view = (text) => m('div', { contenteditable: true }, text)
    const node = element(view('a'))
    node.innerHTML = 'a<b>b</b>'
    expect(element(view('ab')).innerHTML).toBe('a<b>b</b>')
    expect(element(view('new')).innerHTML).toBe('new')
  })

  test('HTML that is editable for a while shows once', () => {
    const view = (contenteditable, html) => m('div', { contenteditable }, m.trust(html))
    const node = element(view(undefined, '<b>a</b>'))
    element(view(true, '<b>a</b>')).insertAdjacentHTML('beforeend', '<i>b</i>')
    const typed = node.lastChild
    expect(element(view(true, '<b>a</b><i>b</i>')).lastChild).toBe(typed)
    expect(element(view(undefined, '<u>c</u>')).innerHTML).toBe('<u>c</u>')
    expect(element(m('div', m('p'))).innerHTML).toBe('<p></p>')
  })
})

describe('events', () => {
  test('a handler gets the real event on its own element, and the newest one is called', () => {
    const log: string[] = []
    const view = (name) =>
      m(
        'div',
        { onclick: { handleEvent: (event) => log.push(`outer ${event.currentTarget.tagName}`) } },
        m('b', {
          onclick() {
            log.push(`${name} ${this.tagName}`)
          },
        }),
      )
    render(dom.root, view('old'))
    render(dom.root, view('new'))
    dom.find('b').click()
    expect(log).toEqual(['new B', 'outer DIV'])
  })

  test('returning false prevents the default and stops the event', () => {
    const outer = vi.fn()
    render(dom.root, m('div', { onclick: outer }, m('b', { onclick: () => false })))
    expect(dom.fire(dom.find('b'), 'click')).toBe(false)
    expect(outer).not.toHaveBeenCalled()
  })

  test.each(['click', 'focus'])(
    'a removed %s handler is not called, and a %s need not bubble',
    (type) => {
      const handler = vi.fn()
      dom.fire(element(m('b', { [`on${type}`]: handler })), type, { bubbles: false })
      dom.fire(element(m('b')), type)
      expect(handler).toHaveBeenCalledOnce()
    },
  )

  test('clicks are heard in a closed shadow root, a detached root and a node moved elsewhere', () => {
    const onclick = vi.fn()
    for (const root of [
      dom.newRoot().attachShadow({ mode: 'closed' }),
      dom.document.createElement('div'),
    ]) {
      render(root, m('b', { onclick }))
      ;(root.firstChild as any).click()
    }
    dom
      .newRoot()
      .appendChild(element(m('b', { onclick })))
      .click()
    expect(onclick).toHaveBeenCalledTimes(3)
  })

  test('a handler redraws every mount, again when its promise settles, and not if it opts out', async () => {
    const other = vi.fn()
    let settle
    mount(dom.newRoot(), other)
    mount(dom.root, () => [
      m('a', { onclick: (event) => ((event.redraw = false), 0) }),
      m('b', { onclick: () => new Promise((resolve) => (settle = resolve)) }),
    ])
    const runsAfter = async (work) => (work(), await pause(), other.mock.calls.length)
    expect(await runsAfter(() => dom.find('a').click())).toBe(1)
    expect(await runsAfter(() => (dom.find('b').click(), dom.find('b').click()))).toBe(2)
    expect(await runsAfter(() => settle())).toBe(3)
  })
})

describe("other code's elements", () => {
  const list = (...keys) =>
    m(
      'ul',
      keys.map((key) => m('li', { key }, key)),
    )

  test('one inserted among ours stays through every change', () => {
    const ul = element(list(...'abcdefghij'))
    ul.insertBefore(dom.document.createElement('ins'), ul.children[3])
    for (const keys of ['jihgfedcba', 'klmnopqrst', '', 'ab']) {
      expect(element(list(...keys)).textContent).toBe(keys)
      expect(ul.querySelectorAll('ins').length).toBe(1)
    }
  })

  test('one swapped for ours keeps its place', () => {
    const view = (before, after) => m('p', before, m('i.icon'), after && m('b', after), 'end')
    element(view('a', null))
    dom.find('i').replaceWith(dom.document.createElement('ins'))
    expect(html(view('b', 'c'))).toBe('<p>b<ins></ins><b>c</b>end</p>')
    expect(html(m('p', 'd'))).toBe('<p>d<ins></ins></p>')
  })
})

test('false leaves out a property that is a number or a string', () => {
  expect(html(m('input', { maxLength: false, tabIndex: false }))).toBe('<input>')
  expect(html(m('input', { maxLength: 3, ariaLabel: 'a' }))).toBe(
    '<input maxlength="3" aria-label="a">',
  )
  expect(html(m('input', { maxLength: false }))).toBe('<input>')
})

test("a custom element's data is not taken for a URL", () => {
  for (const data of [Object.create(null), ['JavaScript: a title']])
    expect(element(m('x-plot', { data })).data).toBe(data)
})

test('content as an attr takes turns with children, and is not parsed again', () => {
  const trusted = () => m('div', { innerHTML: m.trust('a<b></b>c') })
  html(m('div', 'Loading'))
  const bold = element(trusted()).children[0]
  expect(element(trusted()).children[0]).toBe(bold)
  expect(dom.root.innerHTML).toBe('<div>a<b></b>c</div>')
  expect(html(m('div', m('i'), 'x'))).toBe('<div><i></i>x</div>')
  expect(html(m('div', { textContent: '<' }))).toBe('<div>&lt;</div>')
  expect(html(m('div', 'y'))).toBe('<div>y</div>')
})

test('editable content in an array of one shows once', () => {
  const view = (content) => m('div[contenteditable]', [m.trust(content)])
  element(view('a')).insertAdjacentHTML('beforeend', '<p>b</p>')
  expect(element(view('a<p>b</p>')).innerHTML).toBe('a<p>b</p>')
})

test('a select with nothing chosen goes to its placeholder', () => {
  const view = (value) => m('select', { value }, m('option', { value: '' }, 'Choose'))
  expect([view('gone'), view('')].map((vnode) => element(vnode).selectedIndex)).toEqual([-1, 0])
})

test('a text input that becomes a checkbox keeps no value', () => {
  element(m('input', { value: 'abc' }))
  expect(element(m('input[type=checkbox]')).value).toBe('on')
})

test('clearing a list that other code took a node from leaves its siblings', () => {
  const view = (count) =>
    m(
      'ul',
      [...Array(count).keys()].map((key) => m('li', { key })),
      m('hr'),
    )
  element(view(10)).children[4].remove()
  expect(html(view(0))).toBe('<ul><hr></ul>')
})

test.each([
  ...['contenteditable', 'draggable', 'spellcheck', 'writingsuggestions'].map((name) => [
    name,
    'true',
    'false',
  ]),
  ...['autocorrect', 'autocapitalize', 'autocomplete'].map((name) => [name, 'on', 'off']),
  ['translate', 'yes', 'no'],
])('%s spells a boolean as %s or %s', (name, on, off) => {
  expect(
    [true, false, null].map((value) => element(m('input', { [name]: value })).getAttribute(name)),
  ).toEqual([on, off, null])
})

test('a view that always renders its own root gets an error that says so', () => {
  const Loop = () => render(dom.root, m(Loop))
  expect(Loop).toThrow(/A render loop: <div> was rendered 100 times/)
})

test('content that HTML cannot say is named in development', () => {
  render(dom.root, [m('title', 'a', m('b')), m('br', 'c'), m('input', null, false)])
  expect(dom.find('title').innerHTML).toBe('a')
  expect(dom.takeMessages()).toEqual([
    expect.stringContaining('holds only text, so its <b> was left out'),
    expect.stringContaining('A <br> in <div> has children'),
  ])
})

test('a camelCase rule takes a priority', () => {
  const { style } = element(m('p', { style: { backgroundColor: 'red !important' } }))
  expect(style.cssText).toBe('background-color: red !important;')
})
