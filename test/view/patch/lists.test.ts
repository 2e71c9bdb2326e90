import { each, m as typed, render } from 'ulmus'
import { describe, expect, test, vi } from 'vitest'
import { useDom } from '../../support/dom'

const m: any = typed
const dom = useDom()
const html = (vnode) => (render(dom.root, vnode), dom.root.innerHTML)
const range = (count) => [...Array(count).keys()]

describe('keys', () => {
  test('1, "1" and "__proto__" are three keys, among holes', () => {
    const list = (keys) => keys.map((key) => key !== null && m('i', { key }, typeof key, key))
    html(list([1, null, '1', '__proto__']))
    const [a, b, c] = dom.root.children
    html(list(['__proto__', '1', null, null, 1]))
    expect([c, b, a].map((node) => [...dom.root.children].indexOf(node))).toEqual([0, 1, 2])
  })

  test('duplicates still give the right DOM', () => {
    for (const keys of ['aab', 'baaa', 'abab', 'b'])
      expect(html([...keys].map((key, index) => m.fragment({ key }, key, index)))).toBe(
        [...keys].map((key, index) => key + index).join(''),
      )
    expect(dom.takeMessages()[0]).toContain('the key "a"')
  })

  test('an item that renders nothing is moved, filled and removed', () => {
    const list = (...items) => items.map(([key, content]) => m.fragment({ key }, m.trust(content)))
    html(list([1, ''], [2, 'b'], [3, '']))
    expect(html(list([3, ''], [2, 'b'], [1, '']))).toBe('b')
    expect(html(list([1, 'a'], [3, 'c'], [2, 'b']))).toBe('acb')
    expect(html(list([2, '']))).toBe('')
  })

  test('unkeyed siblings around keyed ones keep their elements', () => {
    const list = (keys) => [
      m('header'),
      ...keys.map((key) => m('i', { key })),
      m('input'),
      ...keys.map((key) => m('b', { key: -key })),
    ]
    html(list([1, 2]))
    const input = dom.find('input')
    html(list([3]))
    expect(dom.find('input')).toBe(input)
  })
})

describe('cloned rows', () => {
  test('rows of unlike shape come out right', () => {
    const row = (n) =>
      m(
        'li',
        { class: n % 2 && 'odd', 'data-n': n % 3 ? `${n}` : null },
        n % 4 ? m('b.x', n % 5 ? m('u') : n) : 'text',
        n % 3 ? m('i') : [m('b'), m('s')],
        n % 7 ? null : 'tail',
      )
    const alone = range(40).map((n) => html(m.fragment({ key: n }, row(n + 1))))
    html(null)
    render(
      dom.root,
      range(40).map((n) => row(n + 1)),
    )
    const parsed = Object.assign(dom.newRoot(), { innerHTML: alone.join('') })
    dom.root.normalize()
    expect(dom.root.isEqualNode(parsed)).toBe(true)
  })

  test('what a hook or a control did to one row is in no other', () => {
    const row = (n) =>
      m(
        'li',
        m('p', { dom: (node) => n || node.append('touched') }),
        m('input', n ? {} : { value: 'first', checked: true }),
        m('select', { multiple: true }, m('option', 'a')),
      )
    render(dom.root, range(20).map(row))
    const last = dom.root.lastChild
    expect([
      last.firstChild.textContent,
      last.children[1].value,
      last.children[1].checked,
      last.lastChild.selectedIndex,
    ]).toEqual(['', '', false, -1])
  })

  test('a row may have its content as an attr', () => {
    render(
      dom.root,
      range(20).map((n) => m('li', n ? { innerHTML: m.trust('<i></i>') } : m('b'))),
    )
    expect(dom.root.lastChild.innerHTML).toBe('<i></i>')
  })

  test('a custom element is constructed once for each row', () => {
    let made = 0
    dom.window.customElements.define(
      'x-cell',
      class extends dom.window.HTMLElement {
        order = made++
      },
    )
    render(
      dom.root,
      range(20).map(() => m('li', m('b'), m('x-cell'))),
    )
    expect(made).toBe(20)
  })
})

describe('each', () => {
  const items = range(3).map((id) => ({ id }))
  const idOf = ({ id }) => id

  test('a row is drawn again only for a new item, a new dependency or an event inside it', () => {
    vi.stubEnv('NODE_ENV', 'production')
    const drawn: number[] = []
    const draw = (list, selected) => {
      render(
        dom.root,
        each(
          list,
          idOf,
          ({ id }) => (drawn.push(id), m('i', { onclick() {} }, id)),
          ({ id }) => [id === selected],
        ),
      )
      return drawn.splice(0)
    }
    expect(draw(items, -1)).toEqual([0, 1, 2])
    expect(draw([...items].reverse(), -1)).toEqual([])
    expect(draw(items.with(2, { id: 2 }), 0)).toEqual([0, 2])
    dom.root.children[1].click()
    expect(draw(items, 0)).toEqual([1, 2])
    vi.unstubAllEnvs()
  })

  test('a stale row is named in development', () => {
    const Table = ({ selected }) =>
      each(items, idOf, ({ id }) => m('i', { onclick() {}, class: id === selected && 'on' }))
    for (const selected of [-1, -1]) html(m(Table, { selected }))
    expect(dom.takeMessages()).toEqual([])
    html(m(Table, { selected: 2 }))
    expect(dom.takeMessages()).toEqual([
      expect.stringMatching(/key 2 in .*Table is stale.*dependsOn/),
    ])
  })

  test('a row whose view threw is drawn by the next redraw', () => {
    const list = (broken) =>
      each(items, idOf, ({ id }) => (broken && id === 1 ? JSON.parse('{') : id))
    expect(() => html(list(true))).toThrow(SyntaxError)
    expect(dom.root.textContent).toBe('02')
    expect(html(list(false))).toBe('012')
  })
})
