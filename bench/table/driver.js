// Runs in the page: the nine operations on a keyed table.
import { initial, reduce } from './model.js'

let expected = initial

/** A step is the element to click. The oracle takes the same step. */
function button(type) {
  expected = reduce(expected, { type })
  return document.getElementById(type)
}

function link(type, index) {
  expected = reduce(expected, { type, id: expected.rows[index].id })
  return document.querySelector(
    `tr:nth-child(${index + 1}) .${type === 'select' ? 'label' : 'remove'} a`,
  )
}

/** Reads markup, because walking the nodes would make their wrapper objects for the app. */
export function check() {
  const html = expected.rows.map(
    ({ id, label }) =>
      `<tr${id === expected.selected ? ' class="danger"' : ''}><td class="id">${id}</td><td class="label"><a>${label}</a></td><td class="remove"><a><span class="icon" aria-hidden="true"></span></a></td><td class="rest"></td></tr>`,
  )
  const actual = document
    .querySelector('tbody')
    .innerHTML.replaceAll(' class=""', '')
    .replaceAll('aria-hidden="true" class="icon"', 'class="icon" aria-hidden="true"')
  return actual === html.join('')
}

const from = (start, step) => ({ prepare: () => button(start), step })

export const operations = {
  'create 1,000': from('clear', () => button('run')),
  replace: from('run', () => button('run')),
  'update every tenth': from('run', () => button('update')),
  select: from('run', () => link('select', 1)),
  swap: from('run', () => button('swap')),
  remove: from('run', () => link('remove', 3)),
  'create 10,000': from('clear', () => button('runlots')),
  append: from('run', () => button('add')),
  clear: from('run', () => button('clear')),
}
