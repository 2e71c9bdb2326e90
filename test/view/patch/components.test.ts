import mithril from 'mithril'
import { flush, m as typed, memo, mount, redraw, render } from 'ulmus'
import { describe, expect, test, vi } from 'vitest'
import { useDom } from '../../support/dom'
import { pause, uncaughtDuring } from '../../support/programs'

const m: any = typed
const dom = useDom()
const html = (vnode) => (render(dom.root, vnode), dom.root.innerHTML)

describe('components', () => {
  test('each use of an object has its own state', () => {
    const Seen = {
      start: 10,
      oninit() {
        this.count = this.start
      },
      view: ({ state, attrs, children }) => [attrs.name, children, state.count++],
    }
    html(m(Seen, { name: 'a' }))
    expect(html([m(Seen, { name: 'a' }), m(Seen, { name: 'b' }, '-')])).toBe('a11b-10')
  })

  test('a function that returns a function runs once', () => {
    const Stateful =
      ({ n: first }) =>
      ({ n, children }) => [first, n, children]
    html(m(Stateful, { n: 1 }))
    expect(html(m(Stateful, { n: 2 }, 'x'))).toBe('12x')
  })

  test.each(['function', 'object'])(
    'memo skips a %s with equal props, until an event inside it',
    (kind) => {
      const view = vi.fn(() => m('b', { onclick() {} }))
      const Memo = memo(kind === 'function' ? view : { view })
      const runs = (...args) => (render(dom.root, m(Memo, ...args)), view.mock.calls.length)
      expect([
        runs({ a: NaN }),
        runs({ a: NaN }),
        runs({ a: 1 }),
        runs({ b: undefined }),
        runs({ c: undefined }),
        runs({}, 'x'),
        runs({}, 'x'),
        runs({}),
      ]).toEqual([1, 1, 2, 3, 4, 5, 5, 6])
      dom.find('b').click()
      expect(runs({})).toBe(7)
    },
  )

  test('dom gets the element once, in the page, and its cleanup runs on removal', () => {
    const log: unknown[] = []
    const view = () =>
      m(
        'p',
        m('div', {
          dom: (node) => (
            log.push(node.isConnected),
            node.append('own'),
            () => log.push('cleanup')
          ),
        }),
      )
    html(view())
    expect(html(view())).toBe('<p><div>own</div></p>')
    html(null)
    expect(log).toEqual([true, 'cleanup'])
  })
})

describe('hooks', () => {
  const names = ['oninit', 'oncreate', 'onbeforeupdate', 'onupdate', 'onbeforeremove', 'onremove']

  test("they run in Mithril's order, with its dom", () => {
    const story = (h, draw) => {
      const log: string[] = []
      const hooks = (who) =>
        Object.fromEntries(
          names.map((name) => [
            name,
            (vnode) =>
              void log.push(
                `${who} ${name} ${/^on(init|beforeupdate)/.test(name) ? '' : `${vnode.dom.tagName} ${vnode.dom.isConnected}`}`,
              ),
          ]),
        )
      const Box = {
        ...hooks('box'),
        view: ({ children }) => (log.push('view'), h('section', hooks('section'), children)),
      }
      const root = dom.newRoot()
      const view = (more) =>
        h(
          'main',
          hooks('main'),
          h(
            Box,
            hooks('attrs'),
            h('b', hooks('b')),
            more && h.fragment(hooks('fragment'), h('i', hooks('i'))),
          ),
        )
      for (const vnode of [
        view(false),
        view(true),
        view(true),
        view(false),
        h('main'),
        view(true),
        null,
      ])
        draw(root, vnode)
      return log
    }
    expect(story(m, render)).toEqual(story(mithril, mithril.render))
  })

  test('onbeforeupdate can skip an update, and sees the last vnode that was drawn', () => {
    const view = (n) =>
      m('p', { n, onbeforeupdate: (vnode, old) => vnode.attrs.n > old.attrs.n + 1 }, n)
    expect([1, 2, 3].map((n) => (html(view(n)), dom.root.textContent))).toEqual(['1', '1', '3'])
  })

  test('onbeforeremove keeps the node until its promise settles', async () => {
    let finish
    const onremove = vi.fn()
    html([
      m('a', {
        key: 1,
        onremove,
        onbeforeremove: () => new Promise((resolve) => (finish = resolve)),
      }),
    ])
    expect(html([m('b', { key: 2 })])).toBe('<a></a><b></b>')
    expect(onremove).not.toHaveBeenCalled()
    finish()
    await pause()
    expect(dom.root.innerHTML).toBe('<b></b>')
    expect(onremove).toHaveBeenCalledOnce()
  })

  test('a hook may render into another root, or its own', () => {
    const other = dom.newRoot()
    html([
      m('p', { oninit: () => render(other, m('b')) }),
      m('p', { oninit: () => render(dom.root, 'second') }),
    ])
    expect([other.innerHTML, dom.root.innerHTML]).toEqual(['<b></b>', 'second'])
  })
})

describe('mount', () => {
  test('it replaces the content, batches redraws, and null removes it', async () => {
    dom.root.innerHTML = '<p>Loading</p>'
    let runs = 0
    mount(dom.root, () => ++runs)
    redraw()
    redraw()
    expect(dom.root.innerHTML).toBe('1')
    await Promise.resolve()
    expect(dom.root.innerHTML).toBe('2')
    redraw()
    mount(dom.root, null)
    flush()
    expect([dom.root.innerHTML, runs]).toEqual(['', 2])
  })

  test.each(['view', 'oninit', 'oncreate', 'onbeforeupdate', 'onupdate', 'onremove'])(
    'an error in %s is reported once, and nothing else is harmed',
    async (where) => {
      let [n, armed] = [0, false]
      const explode = () => {
        if (armed && !(armed = false)) throw new Error(where)
      }
      const Part = {
        [where]: explode,
        view: ({ attrs }) => (where === 'view' && explode(), m('b', attrs.n)),
      }
      const Memo = memo(({ n }) => [m(Part, { n }), m(Part, { n, key: n })])
      const other = dom.newRoot()
      mount(dom.root, () => [m(Memo, { n }), n])
      mount(other, () => n)
      const errors = await uncaughtDuring(() => ((n = 1), (armed = true), redraw()))
      expect([errors.map(({ message }) => message), other.textContent]).toEqual([[where], '1'])
      redraw()
      flush()
      expect(dom.root.innerHTML).toBe('<b>1</b><b>1</b>1')
    },
  )
})

describe('messages', () => {
  test('a duplicate key names the key and the component', () => {
    const TodoList = () =>
      m(
        'ul',
        [7, 7].map((key) => m('li', { key })),
      )
    html(m(TodoList))
    html(m(TodoList))
    expect(dom.takeMessages()).toEqual([
      expect.stringContaining('Two children of <ul> in TodoList have the key 7. Give each'),
    ])
  })

  test('an object, a Date or a bare component as a child', () => {
    const Profile = () => [m('p', {}, { name: 'x' }), m('time', new Date()), m('nav', {}, Profile)]
    html(m(Profile))
    expect(dom.takeMessages()).toEqual([
      expect.stringMatching(/\{name\} is a child of <p> in Profile/),
      expect.stringMatching(/A Date .* in Profile/),
      expect.stringMatching(/Write m\(Component\)/),
    ])
  })

  test('an undefined component', () => {
    const Page = () => m(undefined)
    expect(() => html(m(Page))).toThrow(
      /given undefined as a component .* in Page\. Check its import/,
    )
  })

  test('a missing root', () => {
    expect(() => mount(null as any, () => '')).toThrow(/root to render into is null.*Check the id/)
  })

  test('a redraw loop', () => {
    const Spinner = () => m('p', { onupdate: redraw })
    mount(dom.root, Spinner)
    redraw()
    expect(flush).toThrow(/redraw loop: .*Spinner/)
  })

  test('a component that renders itself without end', () => {
    const Tree = () => m(Tree)
    expect(() => html(m(Tree))).toThrow(/nested more than \d+ levels deep at .*Tree/)
    expect(html('fine')).toBe('fine')
  })
})

test('an element that gains or loses dom is a new one', () => {
  const log: string[] = []
  html(m('div', 'Loading'))
  expect(html(m('div', { dom: (node) => (node.append('chart'), () => log.push('cleanup')) }))).toBe(
    '<div>chart</div>',
  )
  expect([html(m('div', m('p'))), log]).toEqual(['<div><p></p></div>', ['cleanup']])
})

test("a hook that redraws at once cannot remove a node before that node's own hooks", async () => {
  const log: string[] = []
  let shown = true
  const hide = () => ((shown = false), redraw(), flush())
  mount(dom.root, () => [
    m('p', { oncreate: hide }),
    shown &&
      m('i', { dom: (node) => (log.push(`dom ${node.isConnected}`), () => log.push('cleanup')) }),
  ])
  await pause()
  expect(log).toEqual(['dom true', 'cleanup'])
})

test('an onremove that oncreate gives to the state is called', () => {
  const onremove = vi.fn()
  html(m('p', m({ oncreate: ({ state }) => (state.onremove = onremove), view: () => '' })))
  html(null)
  expect(onremove).toHaveBeenCalledOnce()
})
