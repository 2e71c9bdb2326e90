// @vitest-environment node
import * as tabs from '@zag-js/tabs'
import { m } from 'ulmus'
import { renderToString } from 'ulmus/server'
import { windowed } from 'ulmus/virtual'
import { widget } from 'ulmus/zag'
import { expect, test } from 'vitest'
import { init } from '../../examples/widgets/program'
import { view } from '../../examples/widgets/view'

const same = (item) => item

test('six widgets draw their controlled values with no DOM, under ids that are unique and stable', () => {
  const state = { ...init()[0], tree: 'Oak', day: '2030-03-14', confirming: true }
  const draw = () => renderToString(view({ ...state, dispatch() {} }))
  const html = draw()
  expect(typeof document).toBe('undefined')
  expect(new Set(html.match(/data-scope="[^"]+"/g)).size).toBe(6)
  expect(html).toMatch(/<input[^>]* value="Oak"/)
  expect(html).toMatch(/<input[^>]* value="03\/14\/2030"/)
  expect(html.match(/<div[^>]*role="dialog"[^>]*>/)![0]).not.toContain(' hidden')
  const ids = html.match(/ id="[^"]+"/g)!
  expect(ids).toEqual([...new Set(ids)])
  expect(draw()).toBe(html)
})

test('a windowed list draws its first rows, and reads no other item', () => {
  const read = new Set()
  const keyOf = (id) => (read.add(id), id)
  const items = [...Array(100_000).keys()]
  const html = renderToString(windowed(items, keyOf, (id) => m('b', id), { estimate: 50 }))
  expect(html.match(/(?<=<b>)\d+/g)!.map(Number)).toEqual(items.slice(0, 20))
  expect(html).toContain('aria-setsize="100000" aria-posinset="20"')
  expect(read.size).toBe(20)
})

test.each([
  [() => widget(tabs.machine, { id: 'a' }, same), /import \* as/],
  [() => widget(tabs, {}, same), /needs an id/],
  [() => windowed(null, same, same, { estimate: 9 }), /array of items/],
  [() => windowed([], same, same), /estimate: 40 }, and got undefined/],
  [() => windowed([], same, same, { estimate: 0 }), /and got 0/],
  [() => renderToString(windowed([{}], same, same, { estimate: 9 })), /key of row 0/],
])('bad input is named: %s', (attempt, message) => {
  expect(attempt).toThrow(message)
})
