// The view layers behind one interface, for tests on jsdom that hold under each.
import mithril from 'mithril'
import { createElement } from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import * as ulmus from 'ulmus'
import * as forMithril from 'ulmus/mithril'
import * as forReact from 'ulmus/react'
import { beforeEach, onTestFinished, vi } from 'vitest'

const LAYERS = {
  'our renderer': {
    ...ulmus,
    h: ulmus.m,
    component: (view) => view,
    onNode: (dom) => ({ dom }),
    show: (element, root) => (ulmus.mount(element, root), () => ulmus.mount(element, null)),
    drawn: (work) => (work(), ulmus.flush()),
  },
  React: {
    ...forReact,
    h: createElement,
    component: (view) => view,
    onNode: (note) => ({ ref: (node) => void (node && note(node)) }),
    show(element, component) {
      const root = createRoot(element, { onCaughtError() {} })
      flushSync(() => root.render(createElement(component)))
      return () => root.unmount()
    },
    drawn: flushSync,
  },
  Mithril: {
    ...forMithril,
    h: mithril,
    component: (view) => ({ view: ({ attrs }) => view(attrs) }),
    onNode: (note) => ({ oncreate: ({ dom }) => note(dom) }),
    show: (element, root) => (mithril.mount(element, root), () => mithril.mount(element, null)),
    drawn: (work) => (work(), mithril.redraw.sync()),
  },
}

function start(layer, app) {
  let element: any = document.body.appendChild(document.createElement('div'))
  let store
  const transformProgram = (run) => (config) => (store = run(config))
  let remove = layer.show(element, layer.createElmishRootComponent({ ...app, transformProgram }))
  const stop = () => void (remove?.(), element?.remove(), (store = remove = element = undefined))
  onTestFinished(stop)

  /** Does the work, and draws all that follows from it. */
  async function step(work: () => unknown = () => {}) {
    layer.drawn(work)
    await new Promise((resolve) => setTimeout(resolve))
    layer.drawn(() => {})
    await undefined
  }
  return {
    stop,
    step,
    text: () => element.textContent,
    find: (selector) => element.querySelector(selector),
    dispatch: (action) => step(() => store.dispatch(action)),
  }
}

/** Each layer's name, and its exports with `h` and `start`. */
export function useLayers(): [string, any][] {
  beforeEach(() => {
    vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false)
    vi.stubGlobal('scrollTo', () => {})
    history.replaceState(null, '', '/')
  })
  return Object.entries(LAYERS).map(([name, layer]) => [
    name,
    { ...layer, start: (app) => start(layer, app) },
  ])
}
