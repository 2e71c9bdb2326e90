/** @jsxImportSource react */
// These run with no DOM environment, so React is imported before there is a document.
import * as React from 'react'
import { createPortal } from 'react-dom'
import {
  BrowserRouter,
  createBrowserRouter,
  Link,
  Route,
  RouterProvider,
  Routes,
  useNavigate,
  useParams,
} from 'react-router'
import { create } from 'react-test-renderer'
import { explore } from 'ulmus/explore'
import { testProgram } from 'ulmus/testing'
import { reactScreen } from 'ulmus/testing/react'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { load, notes, save, textsOf } from './notes'
import { DOUBLE_PAYMENT, server, shopWith } from './shop'

let logged: ReturnType<typeof vi.spyOn>
beforeEach(() => void (logged = vi.spyOn(console, 'error').mockImplementation(() => {})))
afterEach(() => {
  const { calls } = logged.mock
  logged.mockRestore()
  expect(calls).toEqual([])
})

const show = (App: React.ComponentType<any>, browser = {}) =>
  testProgram({ ...notes, browser, screen: reactScreen((store) => <App store={store} />) })

const Shared = React.createContext<any>(undefined)

function List() {
  const store = React.useContext(Shared)
  const { notes, draft } = React.useSyncExternalStore<any>(store.subscribe, store.getState)
  React.useEffect(() => store.dispatch('opened'), [store])
  return (
    <form onSubmit={(event) => (event.preventDefault(), store.dispatch('saved'))}>
      {notes.map((note, index) => (
        <li key={index}>{note}</li>
      ))}
      <input
        aria-label="Note"
        value={draft}
        onChange={({ target }) => store.dispatch({ typed: target.value })}
      />
      <button>Save</button>
    </form>
  )
}
const Notes = ({ store }) => (
  <Shared.Provider value={store}>
    <List />
  </Shared.Provider>
)

test('components read the store through hooks and context, and the story ends each call', async () => {
  const app = show(Notes)
  expect(app.pending).toEqual([{ run: load, input: undefined }])
  app.resolve(load, ['Oak'])
  expect(textsOf(app, 'li')).toEqual(['Oak'])

  await app.submit('Save', { Note: 'Ash' })
  expect(app.pending).toEqual([{ run: save, input: 'Ash' }])
  expect(textsOf(app, 'li')).toEqual(['Oak'])
  await app.settle()
  expect(textsOf(app, 'li')).toEqual(['Elm', 'Ash'])
  expect(app.page.find('input')[0].attrs.value).toBe('')
  expect(globalThis.window).toBeUndefined()
})

test("a program's own view keeps the state of its hooks until a reload", async () => {
  function view({ draft, label }: any) {
    const [count, setCount] = React.useState(0)
    return <div onClick={() => setCount(count + 1)}>{`${label} ${draft}${count}`}</div>
  }
  const init = (_: { label: string }) => notes.init()
  const app = testProgram({ ...notes, init, view, screen: reactScreen() }, { label: 'Tap' })
  await app.click('div', 'Tap 0')
  app.send({ typed: '#' })
  expect(app.page.text).toBe('Tap #1')
  await app.reload()
  expect(app.page.text).toBe('Tap 0')
})

test('each tab has its own portals, and hears only its own keys', async () => {
  function Panel() {
    const [isOpen, setOpen] = React.useState(true)
    React.useEffect(() => {
      const close = () => setOpen(false)
      window.addEventListener('keydown', close)
      return () => window.removeEventListener('keydown', close)
    }, [])
    return isOpen && createPortal(<p>Open</p>, document.body)
  }
  const ada = show(Panel)
  const bob = ada.openBrowser()
  await bob.press(null, 'Escape')
  await ada.settleAll()
  expect([ada.page.text, bob.page.text]).toEqual(['Open', ''])
})

test('what a dialog hides with aria-hidden is out of reach, and a div can be a combobox', async () => {
  const Picker = () => (
    <>
      <main aria-hidden="true">
        <button>Behind</button>
      </main>
      <div role="dialog">
        <div
          role="combobox"
          aria-label="Tree"
          onMouseDown={({ currentTarget }) => (currentTarget.title = 'open')}
        />
      </div>
    </>
  )
  const app = show(Picker)
  await expect(app.click('button', 'Behind')).rejects.toThrow('A modal dialog is open.')
  await app.click('combobox', 'Tree')
  expect(app.page.find('[title=open]')).toHaveLength(1)
})

test('transitions and short timers end within the step, and a long timer waits for the clock', async () => {
  function Toast() {
    const [log, add] = React.useReducer((all: string, one: string) => `${all} ${one}`, '')
    async function start() {
      setTimeout(() => add('long'), 4000)
      setTimeout(() => add('short'), 200)
      requestAnimationFrame(() => add('frame'))
      await null
      React.startTransition(() => add('transition'))
    }
    return (
      <>
        <button onClick={start}>Go</button>
        <p>{log}</p>
      </>
    )
  }
  const app = show(Toast)
  await app.click('button', 'Go')
  expect(textsOf(app, 'p')).toEqual(['transition frame short'])
  app.advance(4000)
  await app.settle()
  expect(textsOf(app, 'p')).toEqual(['transition frame short long'])
})

function Ticket() {
  const navigate = useNavigate()
  return <button onClick={() => navigate(-1)}>{`Leave ${useParams().id}`}</button>
}
const routes = [
  {
    path: '/',
    element: (
      <>
        <Link to="/tickets/7?tab=a">Seven</Link>
        <a href="/tickets/8">Eight</a>
      </>
    ),
  },
  { path: '/tickets/:id', element: <Ticket /> },
]

test.each([
  [
    'BrowserRouter',
    () => (
      <BrowserRouter>
        <Routes>
          {routes.map((route) => (
            <Route key={route.path} {...route} />
          ))}
        </Routes>
      </BrowserRouter>
    ),
  ],
  [
    'createBrowserRouter',
    () => <RouterProvider router={React.useState(() => createBrowserRouter(routes))[0]} />,
  ],
])("React Router's %s uses the tab's address and history", async (_, App) => {
  const app = show(App)
  const other = app.openTab('/tickets/9')
  await app.click('link', 'Seven')
  expect([app.url, app.page.text]).toEqual(['/tickets/7?tab=a', 'Leave 7'])
  await app.back()
  expect([app.page.text, other.page.text]).toEqual(['SevenEight', 'Leave 9'])
  await app.forward()
  await app.reload()
  await app.click('button', 'Leave 7')
  expect([app.url, app.page.text]).toEqual(['/', 'SevenEight'])
  await app.click('link', 'Eight')
  expect([app.url, app.page.text]).toEqual(['/tickets/8', 'Leave 8'])
  await app.back()
  expect(app.page.text).toBe('SevenEight')
})

test("localStorage is the user's own", async () => {
  const Theme = () => (
    <button onClick={() => localStorage.setItem('theme', 'dark')}>
      {window.localStorage.getItem('theme')}
    </button>
  )
  const app = show(Theme, { storage: { theme: 'light' } })
  await app.click('button', 'light')
  expect([app.storage.theme, app.openTab().page.text, app.openBrowser().page.text]).toEqual([
    'dark',
    'dark',
    '',
  ])
})

test('generated ids are the same each time a story is played', () => {
  const Ids = () => <p id={React.useId()} title={React.useState(() => `${Math.random()}`)[0]} />
  const [first, second] = [show(Ids), show(Ids)].map((app) => app.page.find('p')[0].attrs)
  expect(second).toEqual(first)
})

function Fragile() {
  const [broken, setBroken] = React.useState('')
  React.useEffect(() => {
    if (broken === 'effect') throw new Error('In an effect')
  })
  if (broken === 'render') throw new Error('In a render')
  const fail = () => {
    throw new Error('In a handler')
  }
  return (
    <>
      <button onClick={() => setBroken('render')}>a render</button>
      <button onClick={() => setBroken('effect')}>an effect</button>
      <button onClick={fail}>a handler</button>
    </>
  )
}

test.each(['a render', 'an effect', 'a handler'])(
  'an error in %s fails the step',
  async (place) => {
    await expect(show(Fragile).click('button', place)).rejects.toThrow(`In ${place}`)
  },
)

test('explore reports an error that a boundary hides', async () => {
  class Boundary extends React.Component<any> {
    override state = { hasFailed: false }
    static getDerivedStateFromError = () => ({ hasFailed: true })
    override render = () => (this.state.hasFailed ? 'Sorry' : this.props.children)
  }
  function Once() {
    const [isBroken, setBroken] = React.useState(false)
    if (isBroken) throw new Error('Broken')
    return <button onClick={() => setBroken(true)}>Break</button>
  }
  const screen = reactScreen(() => (
    <Boundary>
      <Once />
    </Boundary>
  ))
  await expect(explore({ ...notes, screen }, { seed: 1, stories: 5 })).rejects.toThrow(
    /The view threw after 1 step.*Broken[^]*click\('button', 'Break'\)/,
  )
})

test('a history masks what a password field has held', async () => {
  function Login({ store }) {
    const { draft } = React.useSyncExternalStore<any>(store.subscribe, store.getState)
    const onChange = ({ target }) => store.dispatch({ typed: target.value })
    return <input type="password" aria-label="Key" value={draft} onChange={onChange} />
  }
  const app = show(Login)
  await app.type('Key', 'hunter-two')
  expect(app.state.draft).toBe('hunter-two')
  expect(app.history()).not.toContain('hunter-two')
})

const Empty = () => null

// The error of a stray hook is thrown by the renderer that drew first.
test.for([
  ['no renderer', () => {}],
  ['react-dom', () => show(Empty).page],
  ['react-test-renderer', () => React.act(async () => create(<Empty />))],
] as const)('without a screen, a hook says what to do, after %s has drawn', async ([, draw]) => {
  // React keeps that renderer here, for the worker's life.
  ;(React as any).__CLIENT_INTERNALS_DO_NOT_USE_OR_WARN_USERS_THEY_CANNOT_UPGRADE.H = null
  await draw()
  const Count = () => <p>{React.useState(0)[0]}</p>
  for (const view of [Count, () => <Count />]) {
    const program = { ...notes, view, browser: {} }
    await expect(testProgram(program).click('button', 'Go')).rejects.toThrow(
      'screen: reactScreen()',
    )
    await expect(explore(program, {})).rejects.toThrow(/^This view needs its framework/)
  }
  logged.mockClear()
})

test('a screen that is wrong is explained', () => {
  expect(() => testProgram({ ...notes, screen: reactScreen as never })).toThrow('Call the function')
  expect(() => testProgram({ ...notes, screen: reactScreen(), browser: { dom: false } })).toThrow(
    'Remove dom: false',
  )
})

test(
  'explore interleaves two users, and finds that one misses the note of the other',
  { tags: 'long' },
  async () => {
    const search = explore(
      { ...notes, screen: reactScreen((store) => <Notes store={store} />) },
      {
        seed: 1,
        steps: 6,
        users: { ada: {}, bob: {} },
        without: ['fail', 'offline', 'close', 'reload', 'visit'],
        eventually: (_, { page, server }) => page.find('li').length === server.length,
      },
    )
    await expect(search).rejects.toThrow(/ada\.openBrowser\(\)[^]*\.submit\('Save'/)
  },
)

test("explore finds the README's double payment", { tags: 'long' }, async () => {
  const view = ({ status }, dispatch) => (
    <button disabled={status !== 'ready'} onClick={() => dispatch('paying')}>
      Pay
    </button>
  )
  const search = (afterFailure, stories?) =>
    explore(
      { ...shopWith(afterFailure, view), screen: reactScreen(), server },
      { checks: 'all', seed: 1, stories, without: ['silence'] },
    )
  await expect(search('paying')).rejects.toThrow(DOUBLE_PAYMENT)
  await search('ready', 20)
})
