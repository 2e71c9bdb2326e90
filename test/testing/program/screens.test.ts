import { createElement } from 'react'
import { Effect, m } from 'ulmus'
import { focus, onKey } from 'ulmus/browser'
import { explore } from 'ulmus/explore'
import { createRouter } from 'ulmus/router'
import { testProgram } from 'ulmus/testing'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'

beforeEach(() => {
  for (const name of ['log', 'warn'] as const) vi.spyOn(console, name).mockImplementation(() => {})
})
afterEach(() => vi.restoreAllMocks())

/** A program whose state is its actions. */
const showing = (view, browser = {}, more = {}): any => ({
  init: () => [{ heard: [] }, []],
  update: ({ heard }, action) => [{ heard: [...heard, action] }, []],
  view: ({ heard, dispatch }) => view(dispatch, heard),
  browser,
  ...more,
})
const form = (dispatch, ...children) =>
  m('form#f', { onsubmit: (event) => (event.preventDefault(), dispatch('sent')) }, children)
const modal = (dispatch) => [
  m('button', { onclick: () => dispatch('behind') }, 'Behind'),
  m(
    'dialog',
    { oncreate: ({ dom }: any) => dom.showModal() },
    m('button', { onclick: () => dispatch('in') }, 'In'),
  ),
]
const failureOf = (program, options): Promise<string> =>
  Promise.resolve(explore(program, { seed: 1, stories: 10, steps: 5, ...options })).then(
    () => 'none',
    ({ message }) => message,
  )

describe.each([true, false])('with dom: %s', (dom) => {
  const submits = async (view, texts = {}) => {
    const app = testProgram<any, any>(showing(view, { dom }))
    await app.submit('Go', texts)
    return app.state.heard.includes('sent')
  }

  test('a button that disables itself when clicked submits nothing', async () => {
    const view = (dispatch, heard) =>
      form(
        dispatch,
        m('button', { disabled: heard.length > 0, onclick: () => dispatch('clicked') }, 'Go'),
      )
    expect(await submits(view)).toBe(false)
  })

  test.each([
    [{ type: 'email' }, 'elm', 'elm@example.com'],
    [{ pattern: '\\d+' }, 'elm', '1'],
    [{ minlength: 2 }, 'a', 'ab'],
    [{ type: 'number', step: 2 }, '1', '2'],
  ])('a field with %j refuses %j and takes %j', async (attrs, bad, good) => {
    const view = (dispatch) => form(dispatch, m('input[aria-label=A]', attrs), m('button', 'Go'))
    expect([await submits(view, { A: bad }), await submits(view, { A: good })]).toEqual([
      false,
      true,
    ])
  })

  test('a button outside its form submits it, with an untouched required select', async () => {
    const view = (dispatch) => [
      form(dispatch, m('select[required]', m('option', 'Elm'))),
      m('button[form=f]', 'Go'),
    ]
    expect(await submits(view)).toBe(true)
  })

  test('explore enters only what a field can hold', async () => {
    const view = (dispatch) =>
      ['datetime-local', 'month', 'week', 'range'].map((type) =>
        m('input', {
          type,
          min: type === 'range' ? 5 : undefined,
          'aria-label': type,
          oninput: ({ target }: any) => dispatch(target.value),
        }),
      )
    const seen = new Set()
    const invariant = ({ heard }) => heard.forEach((value) => seen.add(value))
    expect(await failureOf(showing(view, { dom }), { invariant, stories: 20 })).toBe('none')
    expect([...seen].filter(Boolean).sort()).toEqual([
      '2000-01',
      '2000-01-01T12:00',
      '2000-W01',
      '5',
    ])
  })
})

test('a test leaves no globals of the DOM behind', async () => {
  const { setTimeout: own } = globalThis
  const app = testProgram(showing(modal))
  await app.click('button', 'In')
  expect([typeof document, globalThis.setTimeout]).toEqual(['undefined', own])
})

test('the focus effect moves the focus, and onKey hears a key', async () => {
  const update = (_, action) => [{ heard: [action] }, Effect.from({ promise: focus, input: '#b' })]
  const subscriptions = () => onKey('Escape', () => 'escaped')
  const app = testProgram<any, any>(
    showing(() => m('button#b', 'B'), {}, { update, subscriptions }),
  )
  await app.press(null, 'Escape')
  expect([app.state.heard, app.page.focused?.text]).toEqual([['escaped'], 'B'])
})

test('going back past a visit loads the page afresh', async () => {
  const router = createRouter({ routes: { any: '/:name' } })
  const subscriptions = () => router.onChange(({ url }) => url)
  const app = testProgram<any, any>(
    showing(() => m('a[href=/c]', 'C'), { url: '/a' }, { subscriptions }),
  )
  await app.visit('/b')
  await app.click('link', 'C')
  await app.back()
  expect(app.state.heard).toEqual(['/b', '/c', '/b'])
  await app.back()
  expect(app.state.heard).toEqual(['/a'])
})

describe('where the kit cannot know', () => {
  test('the fast screen says that it needs a DOM', async () => {
    const onclick = ({ target }) => target.classList.add('on')
    const app = testProgram(
      showing((dispatch) => [m('button', { onclick }, 'A'), modal(dispatch)], { dom: false }),
    )
    await expect(app.click('button', 'A')).rejects.toThrow("An element's classList needs a DOM")
    await expect(app.drag(['button', 'A'], ['button', 'Behind'])).rejects.toThrow(
      'Dragging needs a DOM',
    )
    expect(console.warn).toHaveBeenCalledWith(
      expect.stringContaining('A dialog that a script opens'),
    )
  })

  test('a key that steps through a select is refused', async () => {
    const app = testProgram(showing(() => m('select[aria-label=A]', m('option', 'Elm'))))
    await expect(app.press('A', 'ArrowDown')).rejects.toThrow('is up to the browser')
  })

  test('a hook that fails on jsdom is a warning, unless the DOM was asked for', async () => {
    const oncreate = ({ dom }) => dom.getContext('2d').fill()
    const view = (dispatch) => [
      m('canvas', { oncreate }),
      m('button', { onclick: () => dispatch(1) }, 'A'),
    ]
    const app = testProgram<any, any>(showing(view))
    await app.click('button', 'A')
    expect(app.state.heard).toEqual([1])
    expect(console.warn).toHaveBeenCalledWith(expect.stringContaining('A hook of the view failed'))
    await expect(testProgram(showing(view, { dom: true })).click('button', 'A')).rejects.toThrow(
      'fill',
    )
  })

  test('a failure that no DOM could confirm is reported as such', async () => {
    const view = (dispatch) => createElement('button', { onClick: () => dispatch(1) }, 'A')
    expect(await failureOf(showing(view), { invariant: ({ heard }) => !heard.length })).toContain(
      'No DOM has confirmed',
    )
  })
})

describe('explore', () => {
  test('goes on a DOM when it meets a dialog that a script opens', async () => {
    const never = (action) => ({ invariant: ({ heard }) => !heard.includes(action), steps: 1 })
    expect(await failureOf(showing(modal), never('in'))).toContain("app.click('button', 'In')")
    expect(await failureOf(showing(modal), never('behind'))).toBe('none')
  })

  test('reports no failure that happens only without a DOM', async () => {
    const oncreate = ({ dom }) => (dom.disabled = true)
    const view = (dispatch) => m('button', { oncreate, onclick: () => dispatch(1) }, 'A')
    const options = { invariant: ({ heard }) => !heard.length }
    expect(await failureOf(showing(view, { dom: false }), options)).toContain(
      'The invariant failed',
    )
    expect(await failureOf(showing(view), options)).toBe('none')
  })
})
