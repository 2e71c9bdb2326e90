// @vitest-environment jsdom
/** @jsxImportSource react */
import * as React from 'react'
import { compose, Effect } from 'ulmus'
import { explore } from 'ulmus/explore'
import { createProvider } from 'ulmus/react'
import { testProgram } from 'ulmus/testing'
import { reactScreen } from 'ulmus/testing/react'
import { describe, expect, test, vi } from 'vitest'

const ping = vi.fn(async () => 1)
const counterOf = (): any =>
  compose({
    init: () => [{ count: 0 }, Effect.from({ promise: ping, then: () => ({ type: 'add' }) })],
    update: ({ count }) => [{ count: count + 1 }],
  } as any)
const counter = counterOf()
const { Provider } = createProvider(counter) as any

class Boundary extends React.Component<React.PropsWithChildren> {
  override state = { hasFailed: false }
  static getDerivedStateFromError = () => ({ hasFailed: true })
  override render = () => (this.state.hasFailed ? 'Sorry' : this.props.children)
}

describe('a provider with no store', () => {
  test.each([
    ['alone', React.Fragment],
    ['inside an error boundary', Boundary],
  ])('is refused before an effect runs, %s', async (_, Around) => {
    ping.mockClear()
    const screen = reactScreen(() => (
      <Around>
        <Provider>Elm</Provider>
      </Around>
    ))
    const run = async () => testProgram({ ...counter, screen }).settle()
    await expect(run()).rejects.toThrow('did not use the store')
    expect(ping).not.toHaveBeenCalled()
  })

  test('is refused when it appears later, and one with the store is not', async () => {
    function Late({ store }: any) {
      const [isOpen, setOpen] = React.useState(false)
      if (isOpen) return <Provider store={store}>Elm</Provider>
      return <button onClick={() => setOpen(true)}>Open</button>
    }
    const open = (render) => testProgram({ ...counter, screen: reactScreen(render) })
    const right = open((store) => <Late store={store} />)
    await right.click('button', 'Open')
    expect(right.page.text).toBe('Elm')
    await expect(open(() => <Late />).click('button', 'Open')).rejects.toThrow(
      'did not use the store',
    )
  })

  test('may run another program', () => {
    const Other = (createProvider(counterOf()) as any).Provider
    const app = testProgram({ ...counter, screen: reactScreen(() => <Other>Elm</Other>) })
    expect(app.page.text).toBe('Elm')
  })
})

describe('explore with no view, screen or actions', () => {
  const server = { init: () => 0, fetch: async () => Response.json(0) }
  const options: any = { stories: 2, steps: 4, seed: 1, outcomes: [[ping, () => [1]]] }

  test.each([
    [{ server, browser: {} }, {}],
    [{ server, browser: {} }, { checks: 'all' }],
    [{ server, browser: {} }, { exhaustive: true }],
    [{ server }, {}],
  ])('asks for a screen (%#)', async (more, mode) => {
    await expect(explore({ ...counter, ...more }, { ...options, ...mode })).rejects.toThrow(
      'needs its screen',
    )
  })

  test('still judges the work of init by an invariant', async () => {
    const invariant = vi.fn(({ count }) => count < 2)
    await explore({ ...counter, browser: {} }, { ...options, invariant })
    expect(invariant.mock.calls.map(([{ count }]) => count)).toContain(1)
  })
})

describe("a component library's select", () => {
  const search = (App: React.FunctionComponent) =>
    explore(
      { init: () => [0, []], update: () => [0, []], screen: reactScreen(() => <App />) } as any,
      { checks: 'all', stories: 3, steps: 6, seed: 1 } as any,
    )

  test.each(['Size', undefined])('may get another id at each load (label: %s)', async (label) => {
    function Order() {
      const [id] = React.useState(() => `select-${Math.random()}`)
      return (
        <form onSubmit={(event) => event.preventDefault()}>
          <input id={id} aria-label={label} />
          <button>Order</button>
        </form>
      )
    }
    expect(((await search(Order)) as any).summary).toContain('found nothing')
  })

  test('may open on mousedown, inside a frame that has a click handler', async () => {
    function Select() {
      const [isOpen, setOpen] = React.useState(false)
      return (
        <div onClick={() => {}}>
          <div role="combobox" aria-label="Size" onMouseDown={() => setOpen(!isOpen)} />
          {isOpen && <p>Small</p>}
        </div>
      )
    }
    expect(((await search(Select)) as any).summary).toContain('found nothing')
  })

  test('takes a key, although its frame has the same name', async () => {
    const keys: string[] = []
    const screen = reactScreen(() => (
      <div onClick={() => {}}>
        <div
          role="combobox"
          aria-label="Size"
          tabIndex={0}
          onKeyDown={({ key }) => keys.push(key)}
        />
        <span>Size</span>
      </div>
    ))
    await testProgram({ ...counter, screen }).press('Size', 'ArrowDown')
    expect(keys).toEqual(['ArrowDown'])
  })

  test('is still dead if it does not open', async () => {
    const Select = () => (
      <div onClick={() => {}}>
        <div role="combobox" aria-label="Size" />
      </div>
    )
    await expect(search(Select)).rejects.toThrow("The combobox 'Size' changed nothing")
  })
})
