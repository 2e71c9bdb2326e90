// One export for each library. Each draws a grid, unkeyed, into the element that it is given.
import * as hyper from 'hyperapp'
import { createVNode, render as renderInferno } from 'inferno'
import { ChildFlags, VNodeFlags } from 'inferno-vnode-flags'
import { createRoot as createIviRoot, html, update } from 'ivi'
import mithrilM from 'mithril'
import { h as preactH, render as renderPreact } from 'preact'
import { createElement } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { m, render } from 'ulmus'

// Every app names its `cell` and `section` once. V8 drops a closure's optimized code with the
// closure, so an app that made them anew in each draw would be slower for that alone.
function reactView(h) {
  const cell = ({ text, level, width }) =>
    h('p', { className: level }, h('b', null, text), h('i', { style: { width } }))
  const section = (row) => h('section', null, ...row.map(cell))
  return (grid) => h('div', null, ...grid.map(section))
}

function mithrilView(h) {
  const cell = ({ text, level, width }) =>
    h('p', { class: level }, h('b', text), h('i', { style: { width } }))
  const section = (row) => h('section', row.map(cell))
  return (grid) => h('div', grid.map(section))
}

export function ulmus(root) {
  const view = mithrilView(m)
  return (grid) => render(root, view(grid))
}

export function mithril(root) {
  const view = mithrilView(mithrilM)
  return (grid) => mithrilM.render(root, view(grid))
}

export function preact(root) {
  const view = reactView(preactH)
  return (grid) => renderPreact(view(grid), root)
}

export function react(root) {
  const view = reactView(createElement)
  const reactRoot = createRoot(root)
  return (grid) => flushSync(() => reactRoot.render(view(grid)))
}

export function hyperapp(root) {
  const { app, h, text } = hyper
  const cell = (reading) =>
    h('p', { class: reading.level }, [
      h('b', {}, text(reading.text)),
      h('i', { style: { width: reading.width } }),
    ])
  const section = (row) => h('section', {}, row.map(cell))
  const dispatch = app({
    node: root.appendChild(document.createElement('div')),
    init: { grid: [] },
    view: ({ grid }) => h('div', {}, grid.map(section)),
  })
  return (grid) => dispatch({ grid })
}

export function inferno(root) {
  const { HtmlElement: HTML } = VNodeFlags
  const { HasInvalidChildren: NONE, HasNonKeyedChildren: MANY, HasTextChildren: TEXT } = ChildFlags
  const cell = ({ text, level, width }) =>
    createVNode(
      HTML,
      'p',
      level,
      [
        createVNode(HTML, 'b', null, text, TEXT),
        createVNode(HTML, 'i', null, null, NONE, { style: { width } }),
      ],
      MANY,
    )
  const section = (row) => createVNode(HTML, 'section', null, row.map(cell), MANY)
  return (grid) => renderInferno(createVNode(HTML, 'div', null, grid.map(section), MANY), root)
}

export function ivi(root) {
  const iviRoot = createIviRoot(root)
  // prettier-ignore
  const cell = ({ text, level, width }) => html`<p class=${level}><b .textContent=${text} /><i ~width=${width} /></p>`
  const section = (row) => html`<section>${row.map(cell)}</section>`
  return (grid) => update(iviRoot, html`<div>${grid.map(section)}</div>`)
}

export function dom(root) {
  const board = root.appendChild(document.createElement('div'))
  const template = Object.assign(document.createElement('p'), { innerHTML: '<b> </b><i></i>' })
  let cells = []
  const addCell = (section) => {
    const element = section.appendChild(template.cloneNode(true))
    return { element, text: element.firstChild.firstChild, bar: element.lastChild.style, level: '' }
  }
  return (grid) => {
    if (!grid.length) [board.textContent, cells] = ['', []]
    grid.forEach((row, y) => {
      const section = cells[y] ? null : board.appendChild(document.createElement('section'))
      cells[y] ??= row.map(() => addCell(section))
      row.forEach(({ text, level, width }, x) => {
        const cell = cells[y][x]
        cell.text.nodeValue = text
        cell.bar.width = width
        if (cell.level !== level) cell.element.className = cell.level = level
      })
    })
  }
}
