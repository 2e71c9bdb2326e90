// @vitest-environment jsdom
import { act, createElement as h, type ReactNode, Suspense, use, useState } from 'react'
import { createRoot } from 'react-dom/client'
import { compose } from 'ulmus'
import { createPages } from 'ulmus/pages'
import { boundary, createElmishRootComponent } from 'ulmus/react'
import { createRouter } from 'ulmus/router'
import { afterAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'

beforeEach(() => {
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true)
  vi.stubGlobal('scrollTo', () => {})
  history.replaceState(null, '', '/')
})
afterAll(() => {
  vi.unstubAllGlobals()
  vi.restoreAllMocks()
})

const elementOf = (app) => h(Suspense, { fallback: 'Wait' }, h(createElmishRootComponent(app)))

async function show(app) {
  const element = document.body.appendChild(document.createElement('div'))
  const root = createRoot(element)
  onTestFinished(() => act(() => root.unmount()))
  await act(async () => root.render(elementOf(app)))
  const click = (selector) => act(async () => element.querySelector(selector).click())
  return { element, click }
}

const holding = (text: string) => compose({ view: () => h('p', null, useState(text)[0]) })

test('a part does not inherit the hooks of the part that it replaces', async () => {
  const { element, click } = await show(
    compose({
      init: () => [{ isOak: false }],
      parts: { elm: holding('Elm'), oak: holding('Oak') },
      update: (state, _: 'switched') => [{ ...state, isOak: true }],
      view: ({ isOak }, dispatch, { parts }) =>
        h('button', { onClick: () => dispatch('switched') }, isOak ? parts.oak : parts.elm),
    }),
  )
  expect(element.textContent).toBe('Elm')
  await click('button')
  expect(element.textContent).toBe('Oak')
})

describe.each([
  ['with', { boundary }],
  ['without', {}],
])('%s a boundary', (_, options) => {
  const siteOf = (home) =>
    compose({
      parts: {
        page: createPages(
          createRouter({ routes: { home: '/', oak: '/oak' } }),
          { home, oak: holding('Oak'), notFound: holding('Not found') },
          { ...options, crashed: (error): ReactNode => (error as Error).message },
        ),
      },
      view: (_, __, { parts }) =>
        h('main', null, h('a', { href: '/oak' }), parts.page as ReactNode),
    })

  test('a page does not inherit the hooks of the page before it', async () => {
    const { element, click } = await show(siteOf(holding('Elm')))
    await click('a')
    expect(element.textContent).toBe('Oak')
  })

  test('a page that throws between two hooks shows its own error, and can be left', async () => {
    vi.spyOn(console, 'error').mockImplementation(() => {})
    const page = compose({
      init: () => [{ isBroken: false }],
      update: (_, __: 'broke') => [{ isBroken: true }],
      view({ isBroken }, dispatch) {
        useState(0)
        if (isBroken) throw new Error('The view broke.')
        return h('button', { onClick: () => dispatch('broke') }, useState('Break')[0])
      },
    })
    const { element, click } = await show(siteOf(page))
    await click('button')
    expect(element.textContent).toBe('The view broke.')
    await click('a')
    expect(element.textContent).toBe('Oak')
  })

  test('a page may suspend', async () => {
    let resolve
    const text = new Promise<string>((given) => (resolve = given))
    const { element } = await show(siteOf(compose({ view: () => use(text) })))
    expect(element.textContent).toBe('Wait')
    await act(async () => resolve('Elm'))
    expect(element.textContent).toBe('Elm')
  })
})
