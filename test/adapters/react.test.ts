// @vitest-environment jsdom
import fc from 'fast-check'
import { Effect, Sub } from 'ulmus'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { profileProgram, profileText } from '../support/profile'
import { loadReact } from '../support/react'

// React 18 also throws a caught error at the window.
window.addEventListener('error', (event) => event.preventDefault())

describe.each([18, 19] as const)('React %i', async (major) => {
  const react = await loadReact(major)
  const { React, h, step, createElmishRootComponent: create, useProgram } = react
  let root: HTMLElement
  let tree
  let messages: unknown[]
  const draw = (element) => step(() => (tree ??= react.createRoot(root)).render(element))
  const attrs = { user: 7, label: 'User' }

  beforeEach(() => {
    root = document.body.appendChild(document.createElement('div'))
    tree = undefined
    messages = []
    vi.spyOn(console, 'error').mockImplementation((message) => messages.push(message))
  })
  afterEach(async () => {
    await step(() => tree?.unmount())
    vi.restoreAllMocks()
    expect(messages).toEqual([])
  })

  function profile(options = {}) {
    const made = profileProgram()
    const view = (props) => h('p', null, profileText(props), props.children)
    const App = create({ ...made.program, view, ...options })
    const asked = () => made.requests.map(({ input, signal }) => [input, signal.aborted])
    return { ...made, App, asked }
  }

  const forever = new Promise(() => {})
  const Wait = ({ on }) => {
    if (on) throw forever
    return null
  }
  const suspending = (child, on) => h(React.Suspense, { fallback: '' }, child, h(Wait, { on }))

  test('a first render that is thrown away starts nothing', async () => {
    const [func, transformProgram] = [vi.fn(), vi.fn()]
    const app = profile({
      transformProgram,
      init: () => [{}, Effect.batch(Effect.from({ func }), Effect.from({ promise: func }))],
    })
    await draw(suspending(h(app.App, attrs), true))
    expect([func.mock.calls, transformProgram.mock.calls, app.listeners.size]).toEqual([[], [], 0])
  })

  test('new props in a transition that never commits leave the program running', async () => {
    const app = profile()
    await draw(suspending(h(app.App, attrs), false))
    await step(() =>
      React.startTransition(() => tree.render(suspending(h(app.App, { ...attrs, user: 8 }), true))),
    )
    await step(() => app.requests[0].resolve('Elm'))
    await draw(suspending(h(app.App, attrs), false))
    expect([root.textContent, app.asked()]).toEqual(['User Elm 1', [[7, false]]])
  })

  const hiders = Object.entries({
    Suspense: suspending,
    ...(major === 19 && {
      Activity: (child, hidden) =>
        h(React.Activity, { mode: hidden ? 'hidden' : 'visible' }, child),
    }),
  })

  test.each(hiders)('it runs on while %s hides it', async (_, hide) => {
    const app = profile()
    await draw(hide(h(app.App, attrs), false))
    await draw(hide(h(app.App, attrs), true))
    expect(root.querySelector('p')!.style.display).toBe('none')
    await step(() => app.requests[0].resolve('Elm'))
    await draw(hide(h(app.App, attrs), false))
    expect([root.textContent, app.asked()]).toEqual(['User Elm 1', [[7, false]]])
  })

  test.each(hiders)('it restarts for props that changed while %s hid it', async (_, hide) => {
    const app = profile()
    await draw(hide(h(app.App, attrs), false))
    await draw(hide(h(app.App, attrs), true))
    await draw(hide(h(app.App, { ...attrs, user: 8 }), true))
    await draw(hide(h(app.App, { ...attrs, user: 9 }), true))
    await draw(hide(h(app.App, { ...attrs, user: 9 }), false))
    expect([app.asked()[0], app.asked().at(-1), app.listeners.size]).toEqual([
      [7, true],
      [9, false],
      1,
    ])
    await step(() => app.requests.at(-1)!.resolve('Elm'))
    expect(root.textContent).toBe('User Elm 1')
    await draw(null)
    expect(app.listeners.size).toBe(0)
  })

  test.each(hiders)('whenever %s shows it, only the program for its props runs', (_, hide) => {
    const steps = fc.array(fc.record({ user: fc.nat(2), hidden: fc.boolean() }), { maxLength: 5 })
    return fc.assert(
      fc.asyncProperty(steps, fc.boolean(), fc.boolean(), async (steps, isStrict, isHook) => {
        const live: number[] = []
        const start = (_dispatch, user) => (
          live.push(user),
          () => void live.splice(live.indexOf(user), 1)
        )
        const program = {
          init: ({ user }) => [{ id: user }, Effect.none()],
          update: (state) => [state, Effect.none()],
          subscriptions: ({ id }) => Sub.from({ key: 'user', input: id, start }),
        }
        const App = isHook
          ? (props) => useProgram(program, props)[0].id
          : create({ ...program, view: ({ id }) => id })
        for (const { user, hidden } of steps) {
          await draw(
            h(isStrict ? React.StrictMode : React.Fragment, null, hide(h(App, { user }), hidden)),
          )
          if (!hidden) expect([live, root.textContent]).toEqual([[user], `${user}`])
        }
        await draw(null)
        expect(live).toEqual([])
      }),
    )
  })

  test.each(hiders)('it stops if it is removed while %s hides it', async (_, hide) => {
    const app = profile()
    await draw(hide(h(app.App, attrs), false))
    await draw(hide(h(app.App, attrs), true))
    await draw(null)
    expect([app.asked(), app.listeners.size]).toEqual([[[7, true]], 0])
  })

  test("what the view's effects dispatch as it mounts is not lost", async () => {
    const view = ({ name, dispatch }) => {
      React.useLayoutEffect(() => dispatch({ set: { name: 'Measured' } }), [dispatch])
      return name
    }
    await draw(h(React.StrictMode, null, h(profile({ view }).App, attrs)))
    expect(root.textContent).toBe('Measured')
  })

  test('what synchronous effects give is in the page before the browser can paint', async () => {
    const done = (name) => ({ set: { name } })
    const app = profile({ init: () => [{ visits: 0 }, Effect.from({ func: () => 'Saved', done })] })
    Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: false })
    tree = react.createRoot(root)
    const firstSeen = new Promise((resolve) =>
      new MutationObserver(() => resolve(root.textContent)).observe(root, { childList: true }),
    )
    tree.render(h(app.App, attrs))
    expect(await firstSeen).toBe('User Saved 0')
  })

  test('new props never show with the old state', async () => {
    const view = vi.fn(profileText)
    const app = profile({ view })
    await draw(h(app.App, attrs))
    await step(() => app.requests[0].resolve('Elm'))
    view.mockClear()
    await draw(h(app.App, { user: 8, label: 'Guest' }))
    expect(new Set(view.mock.results.map(({ value }) => value))).toEqual(new Set(['Guest … 1']))
  })

  test('children and skipRestartOnPropChange do not restart it', async () => {
    const app = profile({ skipRestartOnPropChange: ['label'] })
    await draw(h(app.App, attrs, h('b', null, '!')))
    await draw(h(app.App, { ...attrs, label: 'Guest' }, h('b', null, '?')))
    expect([root.textContent, app.asked()]).toEqual(['Guest … 1?', [[7, false]]])
  })

  test('without onError, an error of the view goes to the boundary around it, and it stops', async () => {
    class Catch extends React.Component {
      state: any = {}
      static getDerivedStateFromError = (error) => ({ error })
      render = () => this.state.error?.message ?? this.props.children
    }
    const app = profile()
    await draw(h(Catch, null, h(app.App, attrs)))
    await step(() => app.requests[0].resolve('unprintable'))
    expect([root.textContent, app.listeners.size]).toEqual(['view broke', 0])
    messages.length = 0
  })

  test('it hydrates what the server rendered, and then starts', async () => {
    const app = profile()
    vi.stubGlobal('window', undefined)
    root.innerHTML = react.renderToString(h(app.App, attrs))
    vi.unstubAllGlobals()
    expect([root.innerHTML, app.asked(), app.listeners.size]).toEqual(['<p>User … 1</p>', [], 0])
    const paragraph = root.firstChild!
    await step(() => (tree = react.hydrateRoot(root, h(app.App, attrs))))
    await step(() => app.requests[0].resolve('Elm'))
    expect(paragraph.textContent).toBe('User Elm 1')
  })

  test('useProgram takes any state, and an inline program does not restart', async () => {
    const dispatches = new Set<any>()
    function Sum() {
      const [sum, dispatch] = useProgram({
        init: () => [0, Effect.none()],
        update: (sum, by) => [sum + by, Effect.none()],
      })
      dispatches.add(dispatch)
      return sum
    }
    await draw(h(Sum))
    for (const by of [2, 3]) await step(() => [...dispatches][0](by))
    await draw(h(Sum))
    expect([root.textContent, dispatches.size]).toEqual(['5', 1])
  })

  test("useProgram follows attrs that are the component's own state", async () => {
    const { program, requests } = profileProgram()
    let setUser
    function Picker() {
      const [user, set] = React.useState(1)
      setUser = set
      return useProgram(program, { user })[0].name
    }
    await draw(h(React.StrictMode, null, h(Picker)))
    for (const user of [2, 3]) await step(() => setUser(user))
    await step(() => requests[2].resolve('Elm'))
    expect([root.textContent, requests.map(({ input }) => input)]).toEqual(['Elm', [1, 2, 3]])
  })

  test('useProgram explains an attr that is new on every render', async () => {
    const { program } = profileProgram()
    const Unstable = () => useProgram(program, { filter: {} })[0].name
    await expect(draw(h(Unstable))).rejects.toThrow(/new on every render.*useMemo/)
    messages.length = 0
  })

  test('missing options are named', () => {
    expect(() => create({ init() {} })).toThrow(/got no update or view/)
    expect(() => useProgram()).toThrow(/useProgram got no init or update/)
  })
})
