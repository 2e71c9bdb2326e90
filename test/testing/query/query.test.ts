import { bind, createElmishRootComponent, Effect, m } from 'ulmus'
import { query } from 'ulmus/query'
import { describe, expect, onTestFinished, test, vi } from 'vitest'

const page = () =>
  query(
    m(
      'div',
      m('span', 'first'),
      m('#main', m('p', 'Tom (cat) & "Jerry"')),
      m(
        'ul',
        [1, 2, 3, 4].map((n) => m('li', { class: n % 2 ? 'odd' : 'even' }, `item ${n}`)),
      ),
    ),
  )

const toggle = () => {
  let visible = true
  return () => m(visible ? '.visible' : '.hidden', { onclick: () => void (visible = !visible) })
}

test('it needs no globals and leaves none', () => {
  expect(page().rootEl.isConnected).toBe(true)
  expect(globalThis).not.toHaveProperty('document')
})

test('it renders into the global document when there is one', () => {
  const document = page().rootEl.ownerDocument
  vi.stubGlobal('document', document)
  onTestFinished(() => void vi.unstubAllGlobals())
  const view = query(m('b', 'here'))
  expect(document.querySelector('b')).toBe(view.first('b'))
  view.onremove()
  expect(view.rootEl.isConnected).toBe(false)
})

describe('queries', () => {
  test('first, find, has, contains and log', () => {
    const view = page()
    expect(view.first('li').textContent).toBe('item 1')
    expect(view.find('.even').map((li) => li.textContent)).toEqual(['item 2', 'item 4'])
    expect([view.has('div > span'), view.has('div > div > span')]).toEqual([true, false])
    expect([view.contains('item 3'), view.contains('item 5')]).toEqual([true, false])
    const write = vi.fn()
    view.log('.odd', write)
    expect(write).toHaveBeenCalledWith(view.find('.odd'))
  })

  test.each([
    [':contains(item 2)', ['li']],
    ['ul:contains(item 2)', ['ul']],
    ['li:not(:contains(2))', ['li', 'li', 'li']],
    ['li:contains(3) + li, :contains(first)', ['span', 'li']],
    [':contains(Tom (cat))', ['p']],
    [`:contains('& "Jerry"')`, ['p']],
    ['[title=":contains(item)"]', []],
  ])('%s', (selector, tags) => {
    const view = page()
    const html = view.rootEl.innerHTML
    expect(view.find(selector).map(({ localName }) => localName)).toEqual(tags)
    expect(view.rootEl.innerHTML).toBe(html)
  })

  test('should passes and fails', () => {
    const { should } = page()
    should.have('span')
    should.have(2, '.even')
    should.have.at.least(3, 'li')
    should.have(['.odd', '#main'])
    should.not.have('table')
    should.contain('first')
    should.not.contain('last')
    expect(() => should.have(['.odd', 'table'])).toThrow(
      'Expected at least 1 of "table", and found 0.',
    )
    expect(() => should.have(3, 'li')).toThrow('Expected 3 of "li", and found 4.')
    expect(() => should.have.at.least(5, 'li')).toThrow('at least 5')
    expect(() => should.not.have('#main')).toThrow('Expected 0 of "#main"')
    expect(() => should.contain('last')).toThrow('Expected to find the text "last".')
    expect(() => should.not.contain('first')).toThrow('Expected not to find')
  })

  test('a failure prints the HTML', () => {
    expect(() => page().click('button')).toThrow(`Nothing matches "button". The HTML is:

<div>
  <span>first</span>
  <div id="main"><p>Tom (cat) &amp; "Jerry"</p></div>
  <ul>
    <li class="odd">item 1</li>`)
    expect(() => page().find('li >>> [')).toThrow('is not a CSS selector')
  })
})

describe('events', () => {
  test.each([
    'click',
    'dblclick',
    'focus',
    'blur',
    'mousedown',
    'mouseup',
    'mouseover',
    'mouseout',
    'mouseenter',
    'mouseleave',
  ])('%s is heard once, with the given fields', (type) => {
    const heard: unknown[] = []
    const view = query(
      m('input', {
        [`on${type}`]: (event) => void heard.push([event.target.value, event.shiftKey]),
      }),
    )
    view[type]('input', { target: { value: 'given' }, shiftKey: true })
    expect(heard).toEqual([['given', true]])
  })

  test('focus moves the focus, a click submits a form, and a disabled button is deaf', () => {
    const [onsubmit, onclick] = [vi.fn(() => false), vi.fn()]
    const view = query(
      m(
        'form',
        { onsubmit },
        m('input'),
        m('button', 'Go'),
        m('button[disabled]', { onclick }, 'No'),
      ),
    )
    view.focus('input')
    expect(view.rootEl.ownerDocument.activeElement).toBe(view.first('input'))
    view.click(':contains(Go)')
    view.click(':contains(No)')
    view.trigger('form', 'onsubmit')
    view.trigger('form', 'submit')
    expect([onsubmit.mock.calls.length, onclick.mock.calls.length]).toEqual([3, 0])
  })

  test.each([
    ['enter', 'Enter', 13],
    [27, 'Escape', 27],
    ['page down', 'PageDown', 34],
    ['left', 'ArrowLeft', 37],
    ['space', ' ', 32],
    ['A', 'A', 65],
    ['é', 'é', 0],
  ])('the key %s', (given, key, keyCode) => {
    const heard: unknown[] = []
    const note = (event) =>
      void heard.push([event.type, event.key, event.keyCode, event.altKey, event.target.value])
    const view = query(m('input', { onkeydown: note, onkeypress: note, onkeyup: note }))
    const types = ['keydown', 'keypress', 'keyup']
    for (const type of types) view[type]('input', given, { altKey: true, value: 'text' })
    expect(heard).toEqual(types.map((type) => [type, key, keyCode, true, 'text']))
  })

  test('an unknown key is refused', () => {
    expect(() => page().keydown('li', 'entre')).toThrow('"entre" is not a key')
  })

  test('an event redraws, unless it is silent', async () => {
    const view = query(toggle)
    view.click('.visible')
    view.click('.hidden', null, true)
    await Promise.resolve()
    expect(view.has('.hidden')).toBe(true)
    view.redraw()
    expect(view.has('.visible')).toBe(true)
  })

  test("a handler's error and a view's error reach the test", () => {
    const fail = () => {
      throw new Error('broken')
    }
    expect(() => query(m('a', { onclick: fail })).click('a')).toThrow('broken')
    expect(() => query(fail)).toThrow('broken')
  })
})

test('a component gets its attrs, and its hooks run to the end', () => {
  const onremove = vi.fn()
  const view = query({ view: ({ attrs }) => m('p', attrs.name), onremove }, { name: 'Elm' })
  expect(view.rootEl.innerHTML).toBe('<p>Elm</p>')
  view.onunload()
  expect(onremove).toHaveBeenCalledOnce()
})

test('a root component runs its program until it is removed', () => {
  let signal: AbortSignal | undefined
  const hang = (_, context) => new Promise(() => (signal = context.signal))
  const Form = createElmishRootComponent({
    init: ({ start }: { start: string }) => [
      { name: start, size: 's', agreed: false },
      Effect.from({ promise: hang }),
    ],
    update: (state, change: object) => [{ ...state, ...change }, Effect.none()],
    view: ({ name, size, agreed, dispatch }) => [
      m(
        'input.name',
        bind.text(name, (name) => dispatch({ name })),
      ),
      m(
        'select',
        bind.select(size, (size) => dispatch({ size })),
        m('option', 's'),
        m('option', 'l'),
      ),
      m(
        'input.agree',
        bind.checkbox(agreed, (agreed) => dispatch({ agreed })),
      ),
      m('output', `${name} ${size} ${agreed}`),
    ],
  })
  const form = query(Form, { start: 'Ash' })
  form.should.contain('Ash s false')
  form.setValue('.name', 'Elm')
  form.setValue('select', 'l')
  form.click('.agree')
  form.should.contain('Elm l true')
  expect(signal!.aborted).toBe(false)
  form.onremove()
  expect(signal!.aborted).toBe(true)
})
