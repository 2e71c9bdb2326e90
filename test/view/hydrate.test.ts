import fc from 'fast-check'
import { bind, each, flush, hydrate, m as typed, mount, redraw, render } from 'ulmus'
import { renderToString } from 'ulmus/server'
import { expect, test } from 'vitest'
import { outline, useDom } from '../support/dom'
import { builder, treeSequences } from '../support/trees'

const m: any = typed
const dom = useDom()
const build = builder({ m, each })
const fresh = (vnode) => {
  const root = dom.document.createElement('div')
  render(root, vnode)
  return outline(root)
}
const nodesOf = (node) => [...node.childNodes].flatMap((child) => [child, ...nodesOf(child)])

test('every node is reused, and later redraws are right', () => {
  fc.assert(
    fc.property(treeSequences(), (sequence) => {
      const root = dom.newRoot()
      let [tree] = sequence
      root.innerHTML = renderToString(build(tree))
      const served = nodesOf(root)
      hydrate(root, () => build(tree))
      expect(served.filter((node) => !root.contains(node))).toEqual([])
      for (tree of sequence) {
        redraw()
        flush()
        expect(outline(root)).toBe(fresh(build(tree)))
      }
      mount(root, null)
      expect(dom.takeMessages()).toEqual([])
    }),
  )
})

test('any mismatch is repaired, with one message', () => {
  fc.assert(
    fc.property(treeSequences(), ([served, tree]) => {
      const root = dom.newRoot()
      root.innerHTML = renderToString(build(served))
      const before = outline(root)
      hydrate(root, () => build(tree))
      expect(outline(root)).toBe(fresh(build(tree)))
      const messages = dom.takeMessages()
      if (before === outline(root)) expect(messages).toEqual([])
      else if (before.replace(/\s/g, '') !== outline(root).replace(/\s/g, ''))
        expect(messages).toEqual([expect.stringContaining("server's HTML differs")])
      mount(root, null)
    }),
  )
})

test('the message says where and what', () => {
  dom.root.innerHTML = '\n  <p>old</p>\n'
  const Page = () => m('p', 'new')
  hydrate(dom.root, Page)
  expect(dom.takeMessages()).toEqual([
    expect.stringContaining('at <p> in Page: expected "new", and found "old"'),
  ])
})

test('what the user entered early stays, and reaches the model', () => {
  const model = { text: 'a', note: '\nkept', on: false, size: 1, pick: 'a' }
  const set = (name) => (value) => (model[name] = value)
  const Form = () => [
    m('input#text', bind.text(model.text, set('text'))),
    m(
      'textarea',
      bind.text(model.note, () => (model.note = 'wrong')),
    ),
    m('input#on', bind.checkbox(model.on, set('on'))),
    [1, 2].map((size) => m('input[name=size]', bind.radio(model.size, size, set('size')))),
    m('select', bind.select(model.pick, set('pick')), m('option', 'a'), m('option', 'b')),
    m('input#free'),
  ]
  dom.root.innerHTML = renderToString(m(Form))
  dom.find('#text').value = dom.find('#free').value = 'typed'
  dom.find('#on').checked = dom.find('[value="2"]').checked = true
  dom.find('select').value = 'b'
  hydrate(dom.root, Form)
  flush()
  expect(model).toEqual({ text: 'typed', note: '\nkept', on: true, size: 2, pick: 'b' })
  expect(
    ['#text', '#free', 'textarea', 'select', '[name]:checked'].map(
      (selector) => dom.find(selector).value,
    ),
  ).toEqual(['typed', 'typed', '\nkept', 'b', '2'])
})

test('early edits reach the model one after another, and the rest is left as the user had it', () => {
  let form = { a: '', b: '', on: false }
  const Form = () => {
    const now = form
    return [
      ['a', 'b'].map((name) =>
        m('input', {
          id: name,
          ...bind.text(now[name], (text) => (form = { ...now, [name]: text })),
        }),
      ),
      m('input#on[type=checkbox]', {
        checked: now.on,
        onclick: () => (form = { ...now, on: !now.on }),
      }),
      m('details', { innerHTML: m.trust('<input id="free">') }),
    ]
  }
  dom.root.innerHTML = renderToString(m(Form))
  for (const id of ['a', 'b', 'free']) dom.find(`#${id}`).value = id
  dom.find('#on').checked = dom.find('details').open = true
  hydrate(dom.root, Form)
  expect([form, dom.find('#free').value, dom.find('details').open]).toEqual([
    { a: 'a', b: 'b', on: true },
    'free',
    true,
  ])
})

test('a second hydrate is a second mount', () => {
  dom.root.innerHTML = '<p>a</p>'
  hydrate(dom.root, () => m('p', 'a'))
  hydrate(dom.root, () => m('b', 'b'))
  expect(dom.root.innerHTML).toBe('<b>b</b>')
})

test('joined texts stay one node, unless a hook may look at one of them', () => {
  const seen: string[] = []
  const Word = {
    view: () => 'b',
    oncreate: ({ dom }) => seen.push(dom.previousSibling.data, dom.data),
  }
  const view = () => [m('p', 'a', 'b'), m('p', 'a', m(Word))]
  dom.root.innerHTML = renderToString(view())
  hydrate(dom.root, view)
  expect([dom.root.firstChild.childNodes.length, seen]).toEqual([1, ['a', 'b']])
})
