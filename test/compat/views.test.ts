import fc from 'fast-check'
import mithril from 'mithril'
import { createElmishRootComponent, each, Effect, flush, m as core } from 'ulmus'
import compat from 'ulmus/compat'
import { query } from 'ulmus/query'
import { renderToString } from 'ulmus/server'
import { describe, expect, test } from 'vitest'
import { outline, useDom } from '../support/dom'
import { builder, trees, treeSequences } from '../support/trees'
import { useBothMithrils } from '../support/two-mithrils'

const m: any = compat
const dom = useDom()
const both = useBothMithrils()
const HOOKS = ['oninit', 'oncreate', 'onbeforeupdate', 'onupdate', 'onbeforeremove', 'onremove']

describe('for any trees', () => {
  test("patching gives the DOM of Mithril's render", () => {
    fc.assert(
      fc.property(treeSequences({ strict: true }), (sequence) => {
        const [ours, theirs] = [
          dom.document.createElement('div'),
          dom.document.createElement('div'),
        ]
        const build = builder({ m })
        for (const tree of sequence) {
          m.render(ours, m('main', build(tree)))
          mithril.render(theirs, null)
          mithril.render(theirs, mithril('main', builder({ m: mithril })(tree)))
          expect(outline(ours)).toBe(outline(theirs))
          expect(
            outline(
              Object.assign(dom.document.createElement('div'), {
                innerHTML: renderToString(m('main', build(tree))),
              }),
            ),
          ).toBe(outline(theirs))
        }
      }),
    )
  })

  test("hooks run in Mithril's order through creation, an update and removal", () => {
    const story = (library, tree) => {
      const log: string[] = []
      let serial = 0
      const hook = (name) =>
        function (this: any) {
          log.push(`${name} ${(this.id ??= serial++)}`)
        }
      const build = builder({
        m: library,
        hooks: () => Object.fromEntries(HOOKS.map((name) => [name, hook(name)])),
      })
      const root = dom.document.createElement('div')
      const phases = [() => build(tree), () => build(tree), () => null]
      return phases.map((view) => (library.render(root, library('main', view())), log.splice(0)))
    }
    fc.assert(
      fc.property(trees({ strict: true }), (tree) => {
        const [ours, theirs] = [story(m, tree), story(mithril, tree)]
        expect([ours[0], ours[2]]).toEqual([theirs[0], theirs[2]])
        // Mithril updates a keyed list from its last member to its first.
        const keyed = /"(keyed|each)"/.test(JSON.stringify(tree))
        expect(keyed ? ours[1].sort() : ours[1]).toEqual(keyed ? theirs[1].sort() : theirs[1])
      }),
    )
  })
})

describe('as in Mithril', () => {
  test("a vnode's fields", () =>
    both(({ m, root, log }) => {
      const fields = (vnode) =>
        vnode?.tag
          ? [
              String(vnode.tag),
              vnode.key,
              vnode.text,
              vnode.attrs?.className,
              vnode.attrs?.id,
              fields(vnode.children),
            ]
          : Array.isArray(vnode)
            ? vnode.map(fields)
            : vnode
      const Box = { view: () => [m('a'), 'text'] }
      const box = m(Box, { key: 1 }, 'raw', [2])
      const page = m(
        'p#x.a',
        { class: 'b' },
        'text',
        1,
        null,
        [m('b')],
        m.trust('<i></i>'),
        m.fragment({}, box),
        m('[', 'x'),
      )
      log(fields(page), box.tag === Box)
      m.render(root, page)
      log(
        page.dom.tagName,
        box.dom.tagName,
        box.domSize,
        Object.getPrototypeOf(box.state) === Box,
        [...m.domFor(box)].map((node) => node.nodeName),
        root.textContent,
      )
    }))

  test('object, closure and class components', () =>
    both(({ m, root, log }) => {
      const hooks = (kind) =>
        Object.fromEntries(
          ['oninit', 'oncreate', 'onbeforeupdate', 'onupdate', 'onbeforeremove', 'onremove'].map(
            (name) => [
              name,
              function (this: any, vnode, old) {
                log(kind, name, this === vnode.state, vnode.attrs.n, old?.attrs.n)
              },
            ],
          ),
        )
      const object = { ...hooks('object'), view: ({ attrs }) => attrs.n }
      const closure = ({ attrs: first }) => ({
        ...hooks('closure'),
        view: ({ attrs }) => [first.n, attrs.n],
      })
      class Class {
        #first
        constructor(vnode) {
          this.#first = vnode.attrs.n
        }
        view({ children }) {
          return [this.#first, children]
        }
      }
      Object.assign(Class.prototype, hooks('class'))
      for (const n of [1, 2]) {
        m.render(
          root,
          [object, closure, Class].map((component) => m(component, { n, ...hooks('attrs') }, '!')),
        )
        log(root.innerHTML)
      }
      m.render(root, [])
    }))

  test('a vnode that is used again is not updated, and one that is changed before use is drawn so', () =>
    both(({ m, root, log }) => {
      const kept = m(
        'p',
        { onupdate: () => log('updated') },
        m({ view: () => (log('viewed'), 'x') }),
      )
      const Marker = {
        view: ({ children }) =>
          children.map(
            (child) => ((child.attrs.title = 'marked'), child.children.push(m('i')), child),
          ),
      }
      for (let n = 0; n < 2; n++) m.render(root, [kept, m(Marker, m('b', {}, n))])
      log(root.innerHTML)
    }))

  test('redraws wait for a frame, unless they are sync or refused', () =>
    both(async ({ m, root, log, settle }) => {
      let count = 0
      m.mount(root, {
        view: () => [
          m('a', { onclick: () => count++ }),
          m('b', { onclick: (event) => ((event.redraw = false), ++count) }),
          count,
        ],
      })
      for (const act of [
        () => root.children[0].click(),
        () => root.children[1].click(),
        m.redraw,
        () => (count++, m.redraw.sync()),
      ]) {
        act()
        await Promise.resolve()
        log(root.textContent)
        await settle()
        log(root.textContent)
      }
      m.mount(root, null)
      log(root.innerHTML)
    }))

  test('a redraw from onupdate is an animation', { tags: 'long' }, () =>
    both(async ({ m, root, log }) => {
      let frames = 0
      await new Promise((done) =>
        m.mount(root, {
          oncreate: m.redraw,
          onupdate: () => (++frames < 110 ? m.redraw() : done(0)),
          view: () => frames,
        }),
      )
      log(frames)
    }),
  )

  test("render's callback, censor, innerHTML and editable HTML", () =>
    both(({ m, root, log }) => {
      m.render(
        root,
        [
          m('a', { onclick: () => log('clicked'), innerHTML: '<b>x</b>' }),
          m('p[contenteditable]', m.trust('<i>y</i>')),
        ],
        () => log('callback'),
      )
      root.firstChild.click()
      log(
        root.firstChild.innerHTML,
        root.lastChild.innerHTML,
        m.censor({ key: 1, oninit: 1, onclick: 1, dom: 1, a: 1, b: 1 }, ['b']),
      )
    }))
})

test('a link that does nothing by javascript: does nothing still', () => {
  let clicks = 0
  m.render(dom.root, m('a[href=javascript:;]', { onclick: () => clicks++ }))
  expect([dom.fire(dom.find('a[href]'), 'click'), clicks]).toEqual([false, 1])
})

test('a closure that throws is reported, and tried again', () => {
  let tries = 0
  const Shaky = () => (tries++ ? { view: () => 'drawn' } : JSON.parse('{'))
  expect(() => m.render(dom.root, [m(Shaky), '!'])).toThrow(SyntaxError)
  m.render(dom.root, [m(Shaky), '!'])
  expect(dom.root.textContent).toBe('drawn!')
})

test('prop and withAttr', () => {
  const name = m.prop('a')
  m.render(
    dom.root,
    m('input', {
      value: name(),
      oninput: m.withAttr('value', name),
      'data-x': 'y',
      onclick: m.withAttr('data-x', name),
    }),
  )
  dom.fire(Object.assign(dom.find('input'), { value: 'b' }), 'input')
  expect(JSON.stringify({ name })).toBe('{"name":"b"}')
  dom.find('input').click()
  expect(name()).toBe('y')
})

test('a program lives inside a Mithril app, and a Mithril component inside the program', () => {
  const Label = () => ({ view: ({ children }) => m('b', children) })
  const Counter = createElmishRootComponent<any, any>({
    init: () => [{ n: 0 }, Effect.none()],
    update: ({ n }) => [{ n: n + 1 }, Effect.none()],
    view: ({ n, dispatch }) => core('button', { onclick: () => dispatch(1) }, m(Label, n)),
  })
  m.mount(dom.root, { view: () => m('main', m(Counter)) })
  dom.find('button').click()
  flush()
  expect(dom.root.innerHTML).toBe('<main><button><b>1</b></button></main>')
})

test.each(['closure', 'class', 'object', 'vnode'])('query works on a %s', (kind) => {
  const counter = (start) => ({
    count: start,
    view(this: any) {
      return m('button', { onclick: () => this.count++ }, this.count)
    },
  })
  const closure = ({ attrs }) => counter(attrs.start)
  class Class {
    #count
    constructor({ attrs }) {
      this.#count = attrs.start
    }
    view() {
      return m('button', { onclick: () => this.#count++ }, this.#count)
    }
  }
  const out = query(
    { closure, class: Class, object: counter(5), vnode: m(closure, { start: 5 }) }[kind] as any,
    { start: 5 },
  )
  out.click('button')
  expect(out.first('button').textContent).toBe('6')
  out.onremove()
})

test("a row of each may use compat's m, and is not taken for stale", () => {
  const Badge = { view: () => m('b') }
  for (let n = 0; n < 2; n++)
    m.render(
      dom.root,
      each([1], String, () => m(Badge)),
    )
  expect([dom.root.innerHTML, dom.takeMessages()]).toEqual(['<b></b>', []])
})
