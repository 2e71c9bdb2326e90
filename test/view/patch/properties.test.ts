import fc from 'fast-check'
import mithril from 'mithril'
import { each, m, render } from 'ulmus'
import { expect, test } from 'vitest'
import { outline, useDom } from '../../support/dom'
import { builder, treeSequences } from '../../support/trees'

const dom = useDom()
const fresh = (vnode) => {
  const root = dom.document.createElement('div')
  render(root, vnode)
  return outline(root)
}
const byPath = (root) =>
  new Map([...root.querySelectorAll('[data-path]')].map((node) => [node.dataset.path, node]))

test('patching gives the DOM of a fresh render, and every create hook gets one remove hook', () => {
  fc.assert(
    fc.property(treeSequences(), (sequence) => {
      const root = dom.document.createElement('div')
      const alive = new Set()
      const hooks = () => ({
        oncreate: ({ state }) => (expect(alive.has(state)).toBe(false), alive.add(state)),
        onremove: ({ state }) => expect(alive.delete(state)).toBe(true),
      })
      const build = builder({ m, each, hooks })
      for (const tree of sequence) {
        render(root, build(tree))
        expect(outline(root)).toBe(fresh(builder({ m, each })(tree)))
      }
      render(root, null)
      expect([alive.size, root.childNodes.length]).toEqual([0, 0])
    }),
  )
})

test('a keyed node keeps its element', { tags: 'long' }, () => {
  let kept = 0
  fc.assert(
    fc.property(treeSequences(), (sequence) => {
      const root = dom.document.createElement('div')
      const build = builder({ m, each })
      let before = new Map()
      for (const tree of sequence) {
        render(root, build(tree))
        const after = byPath(root)
        for (const [path, node] of after)
          if (before.has(path)) expect(node, `${path} ${kept++}`).toBe(before.get(path))
        before = after
      }
    }),
  )
  expect(kept).toBeGreaterThan(100)
})

test('the same trees give the same HTML as Mithril', () => {
  fc.assert(
    fc.property(treeSequences({ strict: true }), (sequence) => {
      const [ours, theirs] = [dom.document.createElement('div'), dom.document.createElement('div')]
      const [build, buildTheirs] = [builder({ m, each }), builder({ m: mithril })]
      for (const tree of sequence) {
        render(ours, m('main', build(tree), 'end'))
        // Mithril starts afresh, because its own patch misplaces a moved key whose tag changes.
        mithril.render(theirs, null)
        mithril.render(theirs, mithril('main', buildTheirs(tree), 'end'))
        expect(outline(ours)).toBe(outline(theirs))
      }
    }),
  )
})

test('whatever a translator or an extension did, changed text shows once and foreign elements stay', () => {
  const words = fc.array(fc.constantFrom('text', 'element', 'hole'), { maxLength: 6 })
  const meddling = fc.constantFrom('translate', 'merge', 'split', 'edit', 'insert', 'drop')
  fc.assert(
    fc.property(fc.array(fc.tuple(words, meddling, fc.nat()), { maxLength: 5 }), (steps) => {
      const root = dom.document.createElement('div')
      let foreign = 0
      steps.forEach(([kinds, how, pick], round) => {
        const children = kinds.map((kind, index) =>
          kind === 'text'
            ? `t${round}.${index} `
            : kind === 'element'
              ? m('b', `e${round}.${index} `)
              : null,
        )
        render(root, m('p', ...children))
        const p = root.firstElementChild!
        expect(p.textContent).toBe(
          kinds
            .map((kind, index) => (kind === 'hole' ? '' : `${kind[0]}${round}.${index} `))
            .join(''),
        )
        expect(p.querySelectorAll('ins').length).toBe(foreign)

        const texts = [p, ...p.querySelectorAll('b')]
          .flatMap((node) => [...node.childNodes])
          .filter((node) => node.nodeType === 3) as Text[]
        const text = texts[pick % texts.length]
        if (how === 'translate')
          for (const node of texts)
            node.replaceWith(
              Object.assign(dom.document.createElement('font'), { textContent: 'übersetzt' }),
            )
        if (how === 'merge') p.normalize()
        if (how === 'split') text?.splitText(2)
        if (how === 'edit') text?.appendData('!')
        if (how === 'drop') text?.remove()
        if (how === 'insert' && ++foreign)
          p.insertBefore(dom.document.createElement('ins'), p.childNodes[pick % 7] ?? null)
      })
    }),
    { numRuns: 500 },
  )
})

test('a reordering takes the fewest moves', () => {
  const keys = fc.shuffledSubarray([...Array(12).keys()])
  fc.assert(
    fc.property(keys, keys, (from, to) => {
      const root = dom.document.createElement('div')
      const list = (ids) => ids.map((key) => m('i', { key }, key))
      render(root, list(from))
      const observer = new dom.window.MutationObserver(() => {})
      observer.observe(root, { childList: true })
      render(root, list(to))
      const common = Array.from({ length: from.length + 1 }, () => Array(to.length + 1).fill(0))
      from.forEach((a, i) =>
        to.forEach(
          (b, j) =>
            (common[i + 1][j + 1] =
              a === b ? common[i][j] + 1 : Math.max(common[i][j + 1], common[i + 1][j])),
        ),
      )
      expect(observer.takeRecords().flatMap((record) => [...record.addedNodes]).length).toBe(
        to.length - common[from.length][to.length],
      )
    }),
  )
})
