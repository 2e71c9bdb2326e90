// One program under every view layer, with a view whose hooks and handlers dispatch and take the focus.
import mithril from 'mithril'
import { createElement, useEffect, useRef } from 'react'
import { createRoot } from 'react-dom/client'
import { createElmishRootComponent, Effect, m, mount, redraw, runProgram, Sub } from 'ulmus'
import { hot, insertPanel } from 'ulmus/devtools'
import { createElmishElement } from 'ulmus/element'
import * as forMithril from 'ulmus/mithril'
import * as forReact from 'ulmus/react'

export const heard: string[] = []
export const outside: Record<string, () => void> = {}

const ask = () => new Promise<void>((resolve) => (outside.answer = resolve))

const program: any = {
  init: () => [{ editing: false, count: 0 }, []],
  update({ editing, count }, action) {
    heard.push(action)
    return [
      {
        editing: action === 'edit' || (editing && action !== 'close'),
        count: count + +(action === 'add'),
      },
      action === 'ask' ? Effect.from({ promise: ask, then: () => 'answered' }) : [],
    ]
  },
  subscriptions: () =>
    Sub.from({ key: 'ticks', start: (emit) => void (outside.tick = () => emit('tick')) }),
  transformProgram: (run) => (config) =>
    ((window as any).store = insertPanel({ open: true })(run)(config)),
}

function meddle(input: HTMLInputElement, dispatch) {
  const act = (action) => {
    dispatch(action)
    input.focus()
  }
  act('created')
  input.select()
  setTimeout(() => act('timer'), 10)
  requestAnimationFrame(() => requestAnimationFrame(() => act('frame')))
  const observer = new ResizeObserver(() => (observer.disconnect(), act('measured')))
  observer.observe(input)
  return () => dispatch('removed')
}

const summary = ({ editing, count }) => `${editing ? 'editing' : 'closed'} ${count}`

/** The view in hyperscript, ours or Mithril's. */
const viewWith = (h, { dispatch, ...state }) =>
  h(
    'div',
    h('output#shown', summary(state as any)),
    h('button#add', { onclick: () => dispatch('add') }, 'Add'),
    h('input#text', { oninput: () => dispatch('typed') }),
    state.editing &&
      h('input#edit', {
        oncreate: ({ dom }) => void (dom.end = meddle(dom, dispatch)),
        onremove: ({ dom }) => dom.end(),
        onblur: () => dispatch('left'),
      }),
  )

function ReactEditor({ dispatch }) {
  const ref = useRef(null)
  useEffect(() => meddle(ref.current!, dispatch), [dispatch])
  return createElement('input', { ref, onBlur: () => dispatch('left') })
}

const ReactView = ({ dispatch, ...state }) =>
  createElement(
    'div',
    null,
    createElement('output', { id: 'shown' }, summary(state as any)),
    createElement('button', { id: 'add', onClick: () => dispatch('add') }, 'Add'),
    createElement('input', { id: 'text', onChange: () => dispatch('typed') }),
    state.editing && createElement(ReactEditor, { dispatch }),
  )

const root = () => document.getElementById('root')!
const view = (props) => viewWith(m, props)

const LAYERS = {
  ulmus: () => mount(root(), createElmishRootComponent({ ...program, view }) as any),
  react: () =>
    createRoot(root()).render(
      createElement(forReact.createElmishRootComponent({ ...program, view: ReactView })),
    ),
  mithril: () =>
    mithril.mount(
      root(),
      forMithril.createElmishRootComponent({
        ...program,
        view: { view: ({ attrs }) => viewWith(mithril, attrs) },
      }),
    ),
  element() {
    customElements.define('meddling-app', createElmishElement({ ...program, view }))
    root().append(document.createElement('meddling-app'))
  },
  store() {
    const { getState, dispatch, subscribe } = program.transformProgram(runProgram)(program)
    mount(root(), () => view({ ...getState(), dispatch }))
    subscribe(() => redraw())
  },
}

export const start = (layer: keyof typeof LAYERS) => LAYERS[layer]()

export function startModal() {
  const view = ({ editing, dispatch }) => {
    document.onkeydown = () => dispatch('key')
    return (
      editing &&
      m(
        'dialog',
        { dom: (dialog) => dialog.showModal(), onclose: () => dispatch('close') },
        m('button', 'Inside'),
      )
    )
  }
  mount(root(), createElmishRootComponent({ ...program, view }) as any)
}

const data = {}
let beforeUpdate: () => void

/** Here the panel is further in than `hot`. */
export function startHot() {
  const on = (event, listener) => void (event === 'vite:beforeUpdate' && (beforeUpdate = listener))
  hot({ data, on })(program.transformProgram(runProgram))(program)
}

export function reloadHot() {
  beforeUpdate()
  ;(window as any).store.stop()
  startHot()
}
