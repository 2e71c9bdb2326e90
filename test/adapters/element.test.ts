// @vitest-environment jsdom
import { Effect, m, render } from 'ulmus'
import { createElmishElement } from 'ulmus/element'
import { afterEach, expect, test, vi } from 'vitest'
import { profileProgram, profileText } from '../support/profile'
import { pause } from '../support/programs'

let count = 0
const newTag = () => `test-${++count}`
const textOf = (element) => element.shadowRoot.textContent
afterEach(() => {
  document.body.replaceChildren()
  vi.restoreAllMocks()
  vi.unstubAllGlobals()
})

/** An element that shows its attrs as JSON. */
const echo = (attrs) =>
  createElmishElement<any, any, any>({
    attrs,
    init: (given) => [{ given }, Effect.none()],
    update: (state) => [state, Effect.none()],
    view: ({ given }) => JSON.stringify(given),
  } as any)

function echoing(attributes: string, defaults: object): any {
  const tag = newTag()
  customElements.define(tag, echo(defaults))
  document.body.innerHTML = `<${tag} ${attributes}></${tag}>`
  return document.body.firstChild
}
const shown = (element) => JSON.parse(textOf(element))

function profile(options = {}) {
  const made = profileProgram()
  const tag = newTag()
  const attrs = { user: 7, label: 'User' }
  customElements.define(
    tag,
    createElmishElement({ ...made.program, attrs, view: profileText, ...options }),
  )
  return { ...made, tag, element: document.createElement(tag) as any }
}

test('attributes are read as the types of their defaults, which stand in for absent ones', async () => {
  const defaults = { userId: 1, label: 'none', open: false, tags: ['a'] }
  const element = echoing('user-id="2.5" label="" open tags="b"', defaults)
  expect(shown(element)).toEqual({ userId: 2.5, label: '', open: true, tags: ['a'] })
  for (const name of ['user-id', 'label', 'open']) element.removeAttribute(name)
  await pause()
  expect(shown(element)).toEqual(defaults)
})

test.each(['many', '', 'Infinity'])('the number "%s" gets the default and a message', (text) => {
  const error = vi.spyOn(console, 'error').mockImplementation(() => {})
  expect(shown(echoing(`page-size="${text}"`, { pageSize: 10 }))).toEqual({ pageSize: 10 })
  expect(error.mock.calls).toEqual([
    [expect.stringContaining(`page-size="${text}" is not a number`)],
  ])
})

test('properties take any value, read text as an attribute does, and belong to one element', async () => {
  const element = echoing('size="1"', { size: 0, tags: [] })
  const tags = ['a']
  Object.assign(element, { size: '3', tags })
  expect([element.size, element.tags === tags]).toEqual([3, true])
  await pause()
  expect(shown(element)).toEqual({ size: 3, tags })
  expect((document.createElement(element.localName) as any).tags).toEqual([])
})

test('a property that was set before the element was defined counts, and stays live', async () => {
  const tag = newTag()
  const element = Object.assign(document.createElement(tag), { size: 5 })
  element.setAttribute('size', '1')
  document.body.append(element)
  customElements.define(tag, echo({ size: 0 }))
  expect(shown(element)).toEqual({ size: 5 })
  element.size = 6
  await pause()
  expect(shown(element)).toEqual({ size: 6 })
})

test('nothing starts outside a page', async () => {
  const { element, requests } = profile()
  element.user = 8
  document.createElement('div').append(element)
  await pause()
  expect(requests).toEqual([])
})

test('a move keeps the state and the request in flight', async () => {
  const { element, requests, emit } = profile()
  document.body.append(element)
  emit('visited')
  document.body.appendChild(document.createElement('div')).append(element)
  await pause()
  requests[0].resolve('Elm')
  await pause()
  expect([textOf(element), requests.length]).toEqual(['User Elm 2', 1])
})

test('toEvent fires on the element that had the action, once the state has changed', () => {
  const toEvent = ({ visits }, action) =>
    action === 'visited' && new CustomEvent('visit', { detail: visits, bubbles: true })
  const { element, emit } = profile({ toEvent })
  const heard: unknown[] = []
  const parent = document.body.appendChild(document.createElement('div'))
  parent.addEventListener('visit', (event: any) => heard.push([event.target, event.detail]))
  parent.append(element)
  emit({ set: { name: 'Elm' } })
  emit('visited')
  expect(heard).toEqual([
    [element, 1],
    [element, 2],
  ])
})

test('with toEvent, an update that returns a bare state is still explained', () => {
  const onError = vi.fn()
  document.body.append(profile({ onError, toEvent: () => null, update: () => ({}) }).element)
  expect(onError.mock.calls[0][0].message).toMatch(/Return \[state, effect\]/)
})

test('it works in a view of our own renderer', async () => {
  const { tag, requests } = profile({ toEvent: () => new Event('step') })
  const root = document.body.appendChild(document.createElement('div'))
  const onstep = vi.fn()
  const draw = (user) => render(root, m('p', m(tag, { user, onstep }), 'after'))
  draw(1)
  draw(2)
  await pause()
  expect(requests.map(({ input }) => input)).toEqual([1, 2])
  expect([textOf(root.querySelector(tag)), root.textContent]).toEqual(['User … 1', 'after'])
  expect(onstep).toHaveBeenCalledTimes(2)
})

test.each(['title', 'children', 'key', 'oninit'])('an attr called %s is refused', (name) => {
  expect(() => echo({ [name]: '' })).toThrow(`The attr "${name}"`)
})

test('with no DOM, the error says so', () => {
  vi.stubGlobal('HTMLElement', undefined)
  expect(() => echo({})).toThrow(/needs a DOM/)
})

test('an attr is also read from its own name, which HTML puts in lower case', async () => {
  const element = echoing('userId="7" page-size="2" pageSize="3"', { userId: 1, pageSize: 1 })
  element.removeAttribute('pagesize')
  await pause()
  expect(shown(element)).toEqual({ userId: 7, pageSize: 2 })
  element.removeAttribute('userId')
  await pause()
  expect(shown(element).userId).toBe(1)
})
