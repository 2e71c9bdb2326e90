// @vitest-environment jsdom
import mithril from 'mithril'
import { createElmishRootComponent, Effect, m, render } from 'ulmus'
import { hot, insertDebugger } from 'ulmus/devtools'
import { createElmishElement } from 'ulmus/element'
import { createElmishRootComponent as createForMithril } from 'ulmus/mithril'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { profileProgram, profileText } from '../support/profile'
import { pause } from '../support/programs'
import { loadReact } from '../support/react'

/** A view layer, as its users drive it. */
interface Layer {
  /** Makes the root component. The function it returns draws it with attrs, or removes it. */
  attach(root: HTMLElement, options: any): (attrs: object | null) => void
  /** Does the work, and waits for the redraw that the layer does by itself. */
  step(work?: () => unknown): Promise<unknown>
}

const button = (h, onclick: string) => (props) =>
  h('button', { [onclick]: () => props.dispatch('visited') }, profileText(props))
const step = async (work) => (work?.(), pause())
let elements = 0

const bundled: Layer = {
  step,
  attach(root, options) {
    const App: any = createElmishRootComponent({ ...options, view: button(m, 'onclick') })
    return (attrs) => render(root, attrs && m(App, attrs))
  },
}

const element: Layer = {
  step,
  attach(root, options) {
    const tag = `profile-${++elements}`
    const attrs = { user: 0, label: '' }
    customElements.define(
      tag,
      createElmishElement({ ...options, attrs, view: button(m, 'onclick') }),
    )
    const node = document.createElement(tag)
    return (attrs) => {
      if (!attrs) return node.remove()
      Object.assign(node, attrs)
      if (!node.isConnected) root.append(node)
    }
  },
}

const realMithril: Layer = {
  step: (work) => step(work).then(() => new Promise(requestAnimationFrame)),
  attach(root, options) {
    const view = { view: ({ attrs }) => button(mithril, 'onclick')(attrs) }
    const App = createForMithril({ ...options, view })
    let shown
    return (attrs) => {
      const wasMounted = shown
      shown = attrs
      if (!attrs) mithril.mount(root, null)
      else if (wasMounted) mithril.redraw.sync()
      else mithril.mount(root, { view: () => mithril(App, shown) })
    }
  },
}

const reactLayer = (react, wrapper): Layer => ({
  step: react.step,
  attach(root, options) {
    const App = react.createElmishRootComponent({ ...options, view: button(react.h, 'onClick') })
    const tree = react.createRoot(root)
    return (attrs) => tree.render(attrs && react.h(react.React[wrapper], null, react.h(App, attrs)))
  },
})

const [react18, react19] = [await loadReact(18), await loadReact(19)]

describe.each(
  Object.entries({
    ulmus: bundled,
    'a custom element': element,
    Mithril: realMithril,
    'React 18': reactLayer(react18, 'Fragment'),
    'React 18 in StrictMode': reactLayer(react18, 'StrictMode'),
    'React 19': reactLayer(react19, 'Fragment'),
    'React 19 in StrictMode': reactLayer(react19, 'StrictMode'),
  }),
)('%s', (name, layer) => {
  let messages: unknown[]
  let remove: (() => Promise<unknown>) | undefined

  beforeEach(() => {
    messages = []
    vi.spyOn(console, 'error').mockImplementation((message) => messages.push(message))
  })
  afterEach(async () => {
    await remove?.()
    vi.restoreAllMocks()
    vi.unstubAllGlobals()
    expect(messages).toEqual([])
  })

  async function start(options = {}) {
    const profile = profileProgram()
    const root = document.body.appendChild(document.createElement('div'))
    const draw = layer.attach(root, { ...profile.program, ...options })
    const find = () => (root.firstElementChild?.shadowRoot ?? root).querySelector('button')!
    const app = {
      ...profile,
      find,
      text: () => find()?.textContent,
      draw: (attrs) => layer.step(() => draw(attrs)),
      click: () => layer.step(() => find().click()),
      send: (action) => layer.step(() => profile.emit(action)),
      reply: (index, name) => layer.step(() => profile.requests[index].resolve(name)),
      asked: () => profile.requests.map(({ input, signal }) => [input, signal.aborted]),
    }
    remove = () => app.draw(null)
    await app.draw({ user: 7, label: 'User' })
    return app
  }

  test('it starts once, with its attrs', async () => {
    const app = await start()
    expect([app.text(), app.asked(), app.listeners.size]).toEqual(['User … 1', [[7, false]], 1])
  })

  test('an event, a reply and a subscription each reach the page', async () => {
    const app = await start()
    await app.click()
    expect(app.text()).toBe('User … 2')
    await app.reply(0, '<b>Elm</b>')
    expect(app.text()).toBe('User <b>Elm</b> 2')
    await app.send('visited')
    expect(app.text()).toBe('User <b>Elm</b> 3')
  })

  test('equal attrs do not restart it', async () => {
    const app = await start()
    await app.click()
    await app.draw({ user: 7, label: 'User' })
    expect([app.text(), app.asked()]).toEqual(['User … 2', [[7, false]]])
  })

  test('new attrs restart it once, in the same DOM, and the old reply is dropped', async () => {
    const app = await start()
    const before = app.find()
    await app.click()
    await app.draw({ user: 8, label: 'Guest' })
    expect(app.asked()).toEqual([
      [7, true],
      [8, false],
    ])
    await app.reply(0, 'Old')
    expect([app.text(), app.listeners.size]).toEqual(['Guest … 1', 1])
    await app.reply(1, 'New')
    await app.click()
    expect(before.textContent).toBe('Guest New 2')
  })

  test('a skipped attr reaches the view without a restart', async () => {
    const app = await start({ skipRestartOnAttrChange: ['label'] })
    await app.click()
    await app.draw({ user: 7, label: 'Guest' })
    expect([app.text(), app.asked()]).toEqual(['Guest … 2', [[7, false]]])
    await app.draw({ user: 8, label: 'Guest' })
    expect(app.text()).toBe('Guest … 1')
  })

  test('removal aborts the request and ends the subscription, with no update and no warning', async () => {
    const update = vi.fn(profileProgram().program.update)
    const app = await start({ update })
    await app.draw(null)
    expect([app.asked(), app.listeners.size]).toEqual([[[7, true]], 0])
    update.mockClear()
    await app.reply(0, 'Late')
    expect(update).not.toHaveBeenCalled()
  })

  test('it starts afresh when it comes back', async () => {
    const app = await start()
    await app.click()
    await app.draw(null)
    await app.draw({ user: 7, label: 'User' })
    expect([app.text(), app.listeners.size, app.requests.length]).toEqual(['User … 1', 1, 2])
  })

  test("the first state has the results of init's synchronous effects, which run once", async () => {
    const func = vi.fn(() => 'Saved')
    const app = await start({
      init: () => [{ visits: 0 }, Effect.from({ func, done: (name) => ({ set: { name } }) })],
    })
    expect([app.text(), func.mock.calls.length]).toEqual(['User Saved 0', 1])
  })

  test('fields called key and tag do not disturb the view', async () => {
    const app = await start()
    const before = app.find()
    await app.send({ set: { key: 'Enter', tag: 'new', name: 'Elm' } })
    expect([before.isConnected, before.textContent]).toEqual([true, 'User Elm 1'])
  })

  test('errors of update and effects reach onError once, and the program goes on', async () => {
    const onError = vi.fn()
    const app = await start({ onError })
    await app.send('broke')
    await layer.step(() => app.requests[0].reject(new Error('offline')))
    await app.click()
    expect(onError.mock.calls).toEqual([
      [new Error('update broke'), { phase: 'update', action: 'broke' }],
      [new Error('offline'), { phase: 'effect', action: undefined }],
    ])
    expect(app.text()).toBe('User … 2')
  })

  test("an error in an action of init's reaches onError once", async () => {
    const onError = vi.fn()
    await start({ onError, init: () => [{}, Effect.from({ action: 'broke' })] })
    expect(onError).toHaveBeenCalledOnce()
  })

  test('an error in the view is reported once, and the next state is drawn', async () => {
    const onError = vi.fn()
    const app = await start({ onError })
    // React 18 also throws a caught error at the window.
    window.addEventListener('error', (event) => event.preventDefault())
    await app.reply(0, 'unprintable')
    // React logs what a boundary catches.
    messages.length = 0
    expect(onError.mock.calls).toEqual([
      [expect.objectContaining({ message: 'view broke' }), { phase: 'view', action: undefined }],
    ])
    await app.send({ set: { name: 'Elm' } })
    expect(app.text()).toBe('User Elm 1')
  })

  test('the debugger has one instance, and the page follows its time travel', async () => {
    // The extension's own monitor drives the bridge in test/browser/redux-devtools.test.ts.
    const monitor = { init() {}, send() {}, error() {}, subscribe: vi.fn(), unsubscribe: vi.fn() }
    const connect = vi.fn(() => monitor)
    vi.stubGlobal('__REDUX_DEVTOOLS_EXTENSION__', { connect })
    const app = await start({ transformProgram: insertDebugger() })
    const jump = (index) =>
      layer.step(() =>
        monitor.subscribe.mock.calls[0][0]({
          type: 'DISPATCH',
          payload: { type: 'JUMP_TO_STATE', index },
        }),
      )
    await app.click()
    await jump(0)
    expect(app.text()).toBe('User … 0')
    await app.reply(0, 'Elm')
    expect(app.text()).toBe('User … 0')
    await jump(3)
    expect(app.text()).toBe('User Elm 2')
    await app.draw(null)
    expect([connect.mock.calls.length, monitor.unsubscribe.mock.calls.length]).toEqual([1, 1])
  })

  test('a hot update keeps the state', async () => {
    const data = {}
    const on = vi.fn()
    const before = await start({ transformProgram: hot({ data, on }) })
    await before.reply(0, 'Elm')
    on.mock.calls[0][1]()
    await before.draw(null)
    const after = await start({ transformProgram: hot({ data, on }) })
    expect([after.text(), after.asked()]).toEqual(['User Elm 1', []])
  })
})
