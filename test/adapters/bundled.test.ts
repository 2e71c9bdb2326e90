import {
  createElmishRootComponent as create,
  each,
  Effect,
  flush,
  m as typed,
  memo,
  mount,
  redraw,
  render,
} from 'ulmus'
import { expect, test, vi } from 'vitest'
import { useDom } from '../support/dom'
import { manual, pause } from '../support/programs'

const m: any = typed
const dom = useDom()

/** A root component whose actions are patches of its state. */
function app(view, options = {}) {
  const handle: any = { runs: 0 }
  handle.App = create<any, any, any>({
    init: () => [{ n: 0 }, Effect.none()],
    update: (state, patch) => [patch ? { ...state, ...patch } : state, Effect.none()],
    view: (props) => (handle.runs++, (handle.dispatch = props.dispatch), view(props)),
    ...options,
  } as any)
  return handle
}

test("a counter in ts-elmish's style runs", async () => {
  const App = create<any, any>({
    init: () => [{ count: 0 }, Effect.none()],
    update: ({ count }, action) => [
      { count: action === 'increment' ? count + 1 : count - 1 },
      Effect.none(),
    ],
    view: {
      view: ({ attrs: { count, dispatch } }) =>
        m('div', [m('output', count), m('button', { onclick: () => dispatch('increment') }, '+')]),
    },
  })
  mount(dom.root, { view: () => m(App, {}) })
  dom.find('button').click()
  await Promise.resolve()
  expect(dom.find('output').textContent).toBe('1')
})

test('a state change redraws only its own root component, once, in its place', () => {
  const [a, b] = [app(({ n }) => Array(n).fill(m('a'))), app(({ n }) => n)]
  const page = vi.fn(() => m('p', 'x', [null, m(a.App)], m(b.App)))
  mount(dom.root, page)
  a.dispatch({ n: 1 })
  a.dispatch({ n: 2 })
  flush()
  expect(dom.root.innerHTML).toBe('<p>x<a></a><a></a>0</p>')
  expect([page.mock.calls.length, a.runs, b.runs]).toEqual([1, 2, 1])
})

test('an event redraws the root component it is in and skips the others; redraw() reaches all', () => {
  const [a, b] = [app(() => m('button', { onclick() {} })), app(() => '')]
  const Hidden = memo(() => m(b.App))
  mount(dom.root, () => [m(a.App), m(Hidden)])
  dom.find('button').click()
  flush()
  expect([a.runs, b.runs]).toEqual([2, 1])
  redraw()
  flush()
  expect([a.runs, b.runs]).toEqual([3, 2])
})

test('it redraws under a plain render, and inside a row that is skipped', () => {
  const a = app(({ n }) => n)
  render(
    dom.root,
    each([1], String, () => m(a.App)),
  )
  a.dispatch({ n: 5 })
  flush()
  expect(dom.root.textContent).toBe('5')
})

test('options that a nested program loads later get the value of the select', () => {
  const a = app(({ n }) => [...Array(n).keys()].map((value) => m('option', { value })))
  render(dom.root, m('select', { value: 2 }, m(a.App)))
  a.dispatch({ n: 3 })
  flush()
  expect(dom.find('select').value).toBe('2')
})

test('it restarts for new attrs, but not for skipped ones or hooks', () => {
  const init = vi.fn(({ id }) => [{ n: id }, Effect.none()])
  const a = app(({ n, label }) => [label, n], { init, skipRestartOnAttrChange: ['label'] })
  const oncreate = vi.fn()
  const text = (attrs) => (
    render(dom.root, m(a.App, { ...attrs, oncreate: () => oncreate() })),
    dom.root.textContent
  )
  text({ id: 1, label: 'a' })
  a.dispatch({ n: 9 })
  expect(text({ id: 1, label: 'b' })).toBe('b9')
  expect(text({ id: 2, label: 'b' })).toBe('b2')
  expect(init.mock.calls).toEqual([[{ id: 1, label: 'a' }], [{ id: 2, label: 'b' }]])
  expect(oncreate).toHaveBeenCalledOnce()
})

test('a restart for a new function alone gets a message', () => {
  const a = app(() => '')
  for (const onPick of [() => {}, () => {}]) render(dom.root, m(a.App, { onPick }))
  expect(dom.takeMessages()).toEqual([
    expect.stringMatching(/"onPick" is a new function.*skipRestartOnAttrChange/),
  ])
})

test('a state field called key is only a field', () => {
  const a = app(({ key }) => m('p', key))
  render(dom.root, m(a.App))
  const p = dom.find('p')
  a.dispatch({ key: 'Enter' })
  flush()
  expect(p.textContent).toBe('Enter')
})

test('removal aborts a request in flight, with no update and no warning', async () => {
  const { run, calls } = manual()
  const update = vi.fn()
  const a = app(() => '', {
    init: () => [{}, Effect.from({ promise: run, then: () => 1, error: () => 2 })],
    update,
  })
  render(dom.root, m('div', m(a.App)))
  render(dom.root, null)
  expect(calls[0].signal.aborted).toBe(true)
  calls[0].reject(calls[0].signal.reason)
  await pause()
  expect(update).not.toHaveBeenCalled()
})

test('an error in its view goes to onError, and the next state is drawn', () => {
  const onError = vi.fn()
  const a = app(({ n }) => (n === 1 ? JSON.parse('{') : n), { onError })
  mount(dom.root, a.App)
  for (const n of [1, 2]) {
    a.dispatch({ n })
    flush()
  }
  expect(onError.mock.calls).toEqual([
    [expect.any(SyntaxError), { phase: 'view', action: undefined }],
  ])
  expect(dom.root.textContent).toBe('2')
})

test('one that is leaving is not redrawn, and goes whole', async () => {
  let finish
  const a = app(({ n }) => m(n ? 'b' : 'i'))
  render(dom.root, [
    m(a.App, { key: 1, onbeforeremove: () => new Promise((resolve) => (finish = resolve)) }),
    m('p', { key: 2 }),
  ])
  render(dom.root, [m('p', { key: 2 })])
  a.dispatch({ n: 1 })
  flush()
  finish()
  await pause()
  expect(dom.root.innerHTML).toBe('<p></p>')
})

test('siblings that each replace their nodes keep their order', () => {
  const apps = [...'abc'].map((name) =>
    app(({ n }) => [n === 2 && 'new ', m(n ? 'b' : 'i', name), n === 1 && '!']),
  )
  render(
    dom.root,
    apps.map(({ App }) => m(App)),
  )
  for (const [n, text] of [
    [1, 'a!b!c!'],
    [2, 'new anew bnew c'],
    [0, 'abc'],
  ]) {
    for (const { dispatch } of apps) dispatch({ n })
    flush()
    expect(dom.root.textContent).toBe(text)
  }
})

test('empty root components that fill in one flush take their places, in any order', () => {
  const dispatches: any[] = []
  const Slot = create<any, any, any>({
    init: () => [{ shown: false }, Effect.none()],
    update: (_, shown) => [{ shown }, Effect.none()],
    view: ({ id, shown, dispatch }) => ((dispatches[id] = dispatch), shown && m('i', id)),
  })
  render(
    dom.root,
    [0, 1, 2, 3, 4, 5].map((id) => [m(Slot, { id }), id % 3 ? null : '|']),
  )
  const steps: [number[], boolean, string][] = [
    [[5, 1, 3], true, '|13|5'],
    [[4, 0, 2], true, '0|123|45'],
    [[1, 0], false, '|23|45'],
  ]
  for (const [ids, shown, text] of steps) {
    for (const id of ids) dispatches[id](shown)
    flush()
    expect(dom.root.textContent).toBe(text)
  }
})
