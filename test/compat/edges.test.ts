import { expect, test } from 'vitest'
import { useBothMithrils } from '../support/two-mithrils'

const both = useBothMithrils()

test('a root is locked against m.render from its own views and hooks', async () => {
  const log = await both(({ m, log }) => {
    for (const name of ['view', 'oninit', 'oncreate', 'onupdate', 'onbeforeremove', 'onremove']) {
      const root = document.createElement('div')
      const again = () => {
        try {
          m.render(root, m(Box))
        } catch (error: any) {
          log(name, error.name, /locked/.test(error.message))
        }
      }
      const Box = { view: () => null, [name]: again }
      for (const children of [m(Box), m(Box), []]) m.render(root, children)
    }
  })
  expect(log).toHaveLength(7)
})

test('a select whose value is null has no choice', () =>
  both(({ m, root, log }) => {
    for (const first of ['a', '']) {
      for (const values of [['b', null, null, 'b', undefined], [null], [undefined]]) {
        m.render(root, null)
        for (const value of values) {
          m.render(
            root,
            m(
              'select',
              { value },
              [first, 'b'].map((value) => m('option', { value })),
            ),
          )
          log(root.firstChild.selectedIndex)
        }
      }
    }
  }))

test('the dom of what is empty', () =>
  both(({ m, root, log }) => {
    const vnodes = [
      m.fragment({}),
      m.fragment({}, [null]),
      m.trust(''),
      m({ view: () => null }),
      m({ view: () => m.fragment({}) }),
    ]
    m.render(root, vnodes)
    log(vnodes.map(({ dom, domSize }) => [String(dom), domSize]))
  }))

test('backslashes in a selector', () =>
  both(({ m, log }) => {
    for (const value of [
      'b\\]c',
      '"b\\]c"',
      "'b\\'\\\"c'",
      '"\\d+"',
      '"b\\\\c"',
      'b\\\\c',
      '"]"',
      '""',
      '',
    ])
      log(m(`i[a=${value}].x[z]`).attrs.a, m(`i[a=${value}].x[z]`).attrs.className)
  }))

test('xlink:href is set and removed', () =>
  both(({ m, root, log }) => {
    for (const href of ['#a', '#b', null]) {
      m.render(root, m('svg', m('use', { 'xlink:href': href })))
      log(
        [...root.querySelector('use').attributes].map(({ name, namespaceURI, value }) => [
          name,
          namespaceURI,
          value,
        ]),
      )
    }
  }))
