import fc from 'fast-check'
import { each, m as typed, render } from 'ulmus'
import compat from 'ulmus/compat'
import { describe, expect, test } from 'vitest'
import { childLeavesOf } from '../../../src/view/dom/instance'
import { rootOf } from '../../../src/view/render'
import { outline, useDom } from '../../support/dom'

const m: any = typed
const dom = useDom()
const range = (count) => [...Array(count).keys()]
const ROWS = 11

/** For each row of a root, whether it is flat. */
const forms = (root): boolean[] => childLeavesOf(rootOf(root)).map((row: any) => !!row.flat)

/** An element as data. Any one may be given a twist, which changes a value or its shape. */
const { element: layouts } = fc.letrec<any>((tie) => ({
  element: fc.record({
    tag: fc.constantFrom('div', 'div.s', 'b', 'svg', 'input'),
    names: fc.shuffledSubarray(['class', 'title', 'data-n', 'style', 'onclick', 'onkeyup']),
    content: fc.oneof({ maxDepth: 2, depthIdentifier: 'row' }, fc.constantFrom('text', 'none'), {
      weight: 3,
      arbitrary: fc.array(fc.option(tie('element')), { minLength: 1, maxLength: 3 }),
    }),
  }),
}))
const rowLayouts = fc
  .array(layouts, { minLength: 1, maxLength: 2 })
  .map((content) => ({ tag: 'p', names: ['class'], content }))

const TWISTS = {
  tag: (parts) => (parts.tag = 'u'),
  key: (parts) => (parts.attrs.key = parts.id),
  moreAttrs: (parts) => (parts.attrs.lang = 'fr'),
  noAttrs: (parts) => (parts.attrs = {}),
  emptyAttrs: (parts) => Object.keys(parts.attrs).forEach((name) => (parts.attrs[name] = null)),
  control: (parts) => (Object.assign(parts, { tag: 'input' }).attrs.value ??= 'held'),
  hooks: (parts, hooks) => Object.assign(parts.attrs, hooks),
  empty: (parts) => (parts.children = []),
  blank: (parts) => (parts.children = ['']),
  text: (parts) => (parts.children = ['other']),
  hole: (parts) => (parts.children[0] = false),
  before: (parts) => parts.children.unshift('first'),
  after: (parts) => parts.children.push(parts.h('s')),
  nested: (parts) => (parts.children = [parts.children, 'last']),
  trusted: (parts) => (parts.children = [parts.h.trust('<q></q>')]),
}

const items = fc.record({
  value: fc.nat(2),
  twist: fc.option(fc.tuple(fc.constantFrom(...Object.keys(TWISTS)), fc.nat(4)), { freq: 2 }),
})

/** A row's vnode. Each handler tells which row, value and element it was made for. */
function viewRow(h, layout, { id, value, twist }, { heard = [] as string[], hooks = {} } = {}) {
  let count = 0
  const build = ({ tag, names, content }) => {
    const place = count++
    const values = {
      class: ['', 'a', 'b c'][value],
      style: [{ color: 'red' }, 'top: 0px', undefined][value],
      onclick: () => void heard.push(`click ${id} ${value} ${place}`),
      onkeyup: value && (() => void heard.push(`keyup ${id} ${value} ${place}`)),
    }
    const parts = {
      h,
      id,
      tag,
      attrs: Object.fromEntries(names.map((n) => [n, n in values ? values[n] : `v${value}`])),
      children: Array.isArray(content)
        ? content.map((child) => child && build(child))
        : content === 'text'
          ? [`t${id}.${value}`]
          : [],
    }
    // Mithril wants all of a list keyed, or none of it.
    if (twist?.[1] === place && (h === m || twist[0] !== 'key')) TWISTS[twist[0]](parts, hooks)
    return h(parts.tag, parts.attrs, ...(parts.tag === 'input' ? [] : parts.children))
  }
  return build(layout)
}

/** The same rows drawn each by itself, and so with instances from the start. */
function twinOf(draw) {
  const roots = range(ROWS).map(() => dom.document.createElement('div'))
  return { roots, draw: (rows) => rows.forEach((row, id) => draw(roots[id], row)) }
}

const stateOf = (node) => [
  outline({ childNodes: node.nodeType === 1 ? [node] : [] }),
  [...node.querySelectorAll('input')].map((input) => input.value),
]

/** An empty text may or may not have a node. */
const firstOf = (node) => [...node.childNodes].find((child) => child.data !== '')

const MEDDLING = {
  translate: (node) =>
    firstOf(node)?.nodeType === 3 &&
    firstOf(node).replaceWith(
      Object.assign(dom.document.createElement('font'), { textContent: 'übersetzt' }),
    ),
  split: (node) => firstOf(node)?.splitText?.(1),
  edit: (node) => firstOf(node)?.appendData?.('!'),
  insert: (node) => node.prepend(dom.document.createElement('ins')),
  take: (node) => firstOf(node)?.remove(),
  type: (node) => node.localName === 'input' && (node.value = 'typed'),
  click: (node) => dom.fire(node, 'click'),
  keyup: (node) => dom.fire(node, 'keyup'),
}

const steps = fc.array(
  fc.record({
    changes: fc.array(fc.tuple(fc.nat(ROWS - 1), items), { maxLength: 8 }),
    meddling: fc.array(
      fc.tuple(fc.nat(ROWS - 1), fc.nat(), fc.constantFrom(...Object.keys(MEDDLING))),
      { maxLength: 6 },
    ),
  }),
  { minLength: 2, maxLength: 4 },
)

describe.each([
  ['each', m, render, (rows, view) => each(rows, ({ id }: any) => id, view)],
  ['an array', m, render, (rows, view) => rows.map(view)],
  ['compat', compat, compat.render, (rows, view) => rows.map(view)],
])('rows of %s', (_, h, draw: any, list) => {
  test(
    'a flat row and one with instances cannot be told apart, whatever happens to them',
    { tags: 'long' },
    () => {
      const seen = { flat: 0, patchedFlat: 0, grown: 0, heard: 0 }
      fc.assert(
        fc.property(rowLayouts, steps, (layout, steps) => {
          const [ours, theirs] = range(2).map(() => {
            const heard: string[] = []
            const hooks = Object.fromEntries(
              ['oninit', 'oncreate', 'onupdate', 'onremove'].map((name) => [
                name,
                ({ dom }) => void heard.push(`${name} ${dom?.localName}`),
              ]),
            )
            const view = (row) => viewRow(h, layout, row, { heard, hooks })
            return { heard, view }
          })
          const root = dom.document.createElement('div')
          const twin = twinOf((one, row) => draw(one, list([row], theirs.view)))
          let rows = range(ROWS).map((id) => ({ id, value: id % 3, twist: null as any }))
          let before: boolean[] = []

          for (const { changes, meddling } of steps) {
            const changed = new Map(changes)
            rows = rows.map((row, id) => (changed.has(id) ? { id, ...changed.get(id)! } : row))
            const nodes = range(ROWS).map((id) => [root.children[id], twin.roots[id].firstChild])
            const elements = nodes.map((pair) =>
              pair.map((row: any) => (row ? [...row.querySelectorAll('*')] : [])),
            )
            draw(root, list(rows, ours.view))
            twin.draw(rows)

            forms(root).forEach((flat, id) => {
              if (flat) seen.flat++
              if (before[id] && changed.has(id)) seen[flat ? 'patchedFlat' : 'grown']++
            })
            before = forms(root)
            expect([...root.children].map(stateOf)).toEqual(
              twin.roots.map((one) => stateOf(one.firstChild)),
            )
            // The same elements were kept.
            for (const [id, [a, b]] of elements.entries())
              expect(a.map((node) => root.contains(node))).toEqual(
                b.map((node) => twin.roots[id].contains(node)),
              )

            for (const [id, pick, how] of meddling) {
              for (const row of [root.children[id], twin.roots[id].firstElementChild!]) {
                const all = [row, ...row.querySelectorAll('*')]
                MEDDLING[how](all[pick % all.length])
              }
            }
            seen.heard += ours.heard.length
            expect(ours.heard.splice(0).sort()).toEqual(theirs.heard.splice(0).sort())
          }
          for (const one of [root, ...twin.roots]) draw(one, null)
          expect(ours.heard).toEqual(theirs.heard)
        }),
      )
      for (const count of Object.values(seen)) expect(count).toBeGreaterThan(20)
    },
  )
})
