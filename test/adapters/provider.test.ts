// @vitest-environment jsdom
// What the conformance suite cannot say for every framework at once.
import fc from 'fast-check'
import { compose, runProgram } from 'ulmus'
import { connect } from 'ulmus/adapter'
import { createData, resource, serveComponents } from 'ulmus/data'
import * as forVue from 'ulmus/vue'
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import * as Vue from 'vue'
import { renderToString } from 'vue/server-renderer'
import { garden } from '../support/garden'
import { pause } from '../support/programs'
import { loadReact } from '../support/react'
import { loadSvelte } from '../support/svelte'

const newElement = () => document.body.appendChild(document.createElement('div'))
afterEach(() => void vi.restoreAllMocks())

/** A store whose cache has the first tree, as a server would prepare it. */
function loaded({ app, data, tree }: ReturnType<typeof garden>) {
  const state = { ...app.init()[0], data: data.init(tree.set(1, 'Elm')) }
  return runProgram({ ...app, init: () => [state, []] })
}

describe.each([await loadReact(18), await loadReact(19)])('React $React.version', (react) => {
  const { h, React, step } = react

  function show(program, draw) {
    const hooks = react.createProvider(program)
    const element = newElement()
    const root = react.createRoot(element, { onCaughtError() {} })
    return { element, hooks, render: (...args) => step(() => root.render(draw(hooks, ...args))) }
  }

  test('a transition that suspends changes no need until it is committed', async () => {
    const { app, tree, live } = garden()
    let resume, setId
    let waiting: Promise<void> | undefined = new Promise((resolve) => (resume = resolve))
    function Tree({ hooks }) {
      let id
      ;[id, setId] = React.useState(1)
      hooks.useRead(tree.of(id))
      if (id === 2 && waiting) throw waiting
      return id
    }
    const page = show(app, (hooks) =>
      h(hooks.Provider, null, h(React.Suspense, null, h(Tree, { hooks }))),
    )
    await page.render()
    await step(() => React.startTransition(() => setId(2)))
    expect([page.element.textContent, live()]).toEqual(['1', [1]])
    await step(() => ((waiting = undefined), resume()))
    expect([page.element.textContent, live()]).toEqual(['2', [2]])
  })

  test('a component that Suspense hides keeps its need, and the program its state', async () => {
    const { app, tree, live } = garden()
    const never = new Promise(() => {})
    const Tree = ({ hooks }) => hooks.useRead(tree.of(1)).status
    const Waiting = () => {
      throw never
    }
    const page = show(app, (hooks, waits) =>
      h(
        React.Suspense,
        { fallback: '…' },
        h(hooks.Provider, null, h(Tree, { hooks }), waits && h(Waiting)),
      ),
    )
    await page.render(false)
    await page.render(true)
    await page.render(false)
    expect([page.element.textContent, live()]).toEqual(['loading', [1]])
  })

  test("a component's error reaches onError once, and then the host's boundary", async () => {
    vi.spyOn(console, 'error').mockImplementation(() => {})
    // React 18 also throws a caught error at the window.
    const quiet = (event: Event) => event.preventDefault()
    window.addEventListener('error', quiet)
    onTestFinished(() => window.removeEventListener('error', quiet))
    const onError = vi.fn()
    const Broken = ({ hooks }) => hooks.useSelector(({ nothing }) => nothing.here)
    const page = show({ ...garden().app, onError }, (hooks) =>
      react.boundary(
        '',
        () => h(hooks.Provider, null, h(Broken, { hooks })),
        () => 'Sorry',
      ),
    )
    await page.render()
    expect(page.element.textContent).toBe('Sorry')
    expect(onError.mock.calls).toEqual([
      [expect.any(TypeError), { phase: 'view', action: undefined }],
    ])
  })

  test('a server draws what the store has and starts nothing, and the page goes on from there', async () => {
    const errors = vi.spyOn(console, 'error')
    const world = garden()
    const { Provider, useRead } = react.createProvider(world.app)
    const Trees = () =>
      useRead([world.tree.of(1), world.tree.of(2)])
        .map(({ value }) => value ?? '…')
        .join()
    const page = (store) => h(Provider, { store }, h(Trees))
    const element = newElement()
    const store = loaded(world)
    vi.stubGlobal('window', undefined)
    expect(react.renderToString(page(undefined))).toBe('…,…')
    element.innerHTML = react.renderToString(page(store))
    vi.unstubAllGlobals()
    await pause()
    expect([element.textContent, world.reads]).toEqual(['Elm,…', []])
    await step(() => react.hydrateRoot(element, page(loaded(world))))
    await step(() => world.reads[0].resolve('Oak'))
    expect([element.textContent, errors.mock.calls]).toEqual(['Elm,Oak', []])
  })

  test("a server can wait for the root's reads, and the browser goes on from its state as JSON", async () => {
    const tree = resource('tree', async () => (await pause(), 'Elm'), { staleAfter: 60_000 })
    const data = createData([tree])
    const app = compose({
      parts: { data, components: serveComponents(data) },
      reads: () => ({ tree: tree.of() }),
    })
    const { Provider, useRead } = react.createProvider(app)
    const page = (store) =>
      h(
        Provider,
        { store },
        h(() => useRead(tree.of()).value),
      )
    const served = runProgram(app)
    await served.settled()
    served.stop()
    vi.stubGlobal('window', undefined)
    const innerHTML = react.renderToString(page(served))
    vi.unstubAllGlobals()
    const element = Object.assign(newElement(), { innerHTML })
    const state = JSON.parse(JSON.stringify(served.getState()))
    const store = runProgram({ ...app, init: () => [state, []] })
    await step(() => react.hydrateRoot(element, page(store)))
    expect([innerHTML, element.textContent, tree.read(store.getState().data).refreshing]).toEqual([
      'Elm',
      'Elm',
      false,
    ])
    store.stop()
  })

  test('an action may remove an item together with the component that selects it', async () => {
    const errors = vi.spyOn(console, 'error')
    let dispatch
    const Item = React.memo(({ hooks, id }) => hooks.useSelector(({ items }) => items[id].name))
    function List({ hooks }) {
      dispatch = hooks.useDispatch()
      const ids = hooks.useSelector(({ items = {} }) => Object.keys(items))
      return ids.map((id) => h(Item, { key: id, id, hooks }))
    }
    const page = show(garden().app, (hooks) => h(hooks.Provider, null, h(List, { hooks })))
    await page.render()
    await step(() => dispatch({ items: { a: { name: 'Ash' }, b: { name: 'Box' } } }))
    await step(() => dispatch({ items: { b: { name: 'Box' } } }))
    expect([page.element.textContent, errors.mock.calls]).toEqual(['Box', []])
  })

  test('a hook outside its provider says so', () => {
    const { useDispatch } = react.createProvider(garden().app)
    expect(() => react.renderToString(h(() => useDispatch()))).toThrow('found no provider')
  })
})

/** Fills in the form as a user does, and changes in place the object that a need was made from. */
async function usesFormAndProxies(element, world: ReturnType<typeof garden>) {
  const [name, isTall] = element.querySelectorAll('input')
  const submit = () => (element.querySelector('form').requestSubmit(), pause())
  await submit()
  expect([element.querySelector('p').textContent, document.activeElement]).toEqual([
    'Name it.',
    name,
  ])
  name.value = 'Ash'
  name.dispatchEvent(new Event('input', { bubbles: true }))
  isTall.click()
  await submit()
  expect(world.writes.map(({ input }) => input)).toEqual([{ name: 'Ash', isTall: true }])

  element.querySelector('[type=button]').click()
  await pause()
  expect(world.reads.map(({ input }) => input)).toEqual([{ page: 1 }, { page: 2 }])
}

describe('Vue', () => {
  test("a form's attrs bind as they are, and a reactive input stays the app's own", async () => {
    const world = garden()
    const { Provider, useForm, useRead } = forVue.createProvider<any, any>(world.app)
    const Page = Vue.defineComponent({
      setup() {
        const filter = Vue.reactive({ page: 1 })
        useRead(() => world.tree.of(filter))
        return { form: useForm('form' as never), filter }
      },
      template: `<form v-bind="form.attrs">
        <input v-bind="form.field('name').attrs" /><input v-bind="form.field('isTall').attrs" />
        <p>{{ form.field('name').errors[0] }}</p><button type="button" @click="filter.page++" />
      </form>`,
    })
    const element = newElement()
    Vue.createApp(() => Vue.h(Provider, null, () => Vue.h(Page))).mount(element)
    await usesFormAndProxies(element, world)
  })

  test('a server draws a provider and a root and starts neither, and the page goes on from there', async () => {
    const warnings = vi.spyOn(console, 'warn')
    const world = garden()
    const { Provider, useRead } = forVue.createProvider<any, any>(world.app)
    const Trees = Vue.defineComponent(() => {
      const trees = useRead([world.tree.of(1), world.tree.of(2)])
      return () => trees.value.map(({ value }) => value ?? '…').join()
    })
    const subscriptions = vi.fn(() => [])
    const Root = forVue.createElmishRootComponent({
      init: ({ firstCount }: any) => [{ count: firstCount, unused: 1 }, []],
      update: (state) => [state, []],
      subscriptions,
      view: { props: ['count'], template: '<b>{{ count }}<slot /></b>' } as never,
    })
    const page = () => {
      const store = loaded(world)
      return Vue.createSSRApp(() => [
        Vue.h(Provider, { store }, () => Vue.h(Trees)),
        Vue.h(Root, { 'first-count': 3 }, () => '!'),
      ])
    }
    const element = Object.assign(newElement(), { innerHTML: await renderToString(page()) })
    expect([element.textContent, world.reads, subscriptions.mock.calls]).toEqual([
      'Elm,…3!',
      [],
      [],
    ])
    expect(element.querySelector('b')!.attributes).toHaveLength(0)
    page().mount(element)
    await pause()
    world.reads[0].resolve('Oak')
    await pause()
    expect([element.textContent, warnings.mock.calls]).toEqual(['Elm,Oak3!', []])
    expect(subscriptions).toHaveBeenCalledOnce()
  })

  test("a component's error reaches onError once, and then the app's handler", async () => {
    const [onError, errorHandler] = [vi.fn(), vi.fn()]
    const { Provider } = forVue.createProvider<any, any>({ ...garden().app, onError })
    const Broken = () => JSON.parse('{')
    const app = Vue.createApp(() => Vue.h(Provider, null, () => Vue.h(Broken)))
    Object.assign(app.config, { errorHandler })
    app.mount(newElement())
    await pause()
    expect([onError.mock.calls.length, errorHandler.mock.calls.length]).toEqual([1, 1])
  })
})

describe('Svelte', async () => {
  const sources = {
    Form: `<script>
      const { own, tree } = $props()
      own.provide()
      const filter = $state({ page: 1 })
      own.useRead(() => tree.of(filter))
      const form = own.useForm('form')
      const name = $derived(form.current.field('name'))
    </script>
    <form {...form.current.attrs}>
      <input {...name.attrs} /><input {...form.current.field('isTall').attrs} />
      <p>{name.errors[0]}</p><button type="button" onclick={() => filter.page++}>Next</button>
    </form>`,
    Page: `<script>
      const { own, tree, store, Root } = $props()
      own.provide({ store })
      const trees = own.useRead([tree.of(1), tree.of(2)])
    </script>
    {trees.current.map(({ value }) => value ?? '…').join()}<Root start={3}>!</Root>`,
    Count: `<script>const { count, children } = $props()</script><b>{count}{@render children()}</b>`,
  }
  const [client, server] = [
    await loadSvelte('client', sources),
    await loadSvelte('server', sources),
  ]

  test("a form's attrs spread as they are, and a reactive input stays the app's own", async () => {
    const world = garden()
    const target = newElement()
    client.mount(client.Form, {
      target,
      props: { own: client.createProvider(world.app), tree: world.tree },
    })
    await pause()
    await usesFormAndProxies(target, world)
  })

  test('a server draws a provider and a root and starts neither, and the page goes on from there', async () => {
    const warnings = vi.spyOn(console, 'warn')
    const world = garden()
    const subscriptions = vi.fn(() => [])
    const propsFor = (svelte) => ({
      own: svelte.createProvider(world.app),
      tree: world.tree,
      store: loaded(world),
      Root: svelte.createElmishRootComponent({
        init: ({ start }) => [{ count: start }, []],
        update: (state) => [state, []],
        subscriptions,
        view: svelte.Count,
      }),
    })
    const { body } = server.render(server.Page, { props: propsFor(server) })
    const target = Object.assign(newElement(), { innerHTML: body })
    await pause()
    expect([target.textContent, world.reads, subscriptions.mock.calls]).toEqual(['Elm,…3!', [], []])
    const bold = target.querySelector('b')!
    client.hydrate(client.Page, { target, props: propsFor(client) })
    await pause()
    world.reads[0].resolve('Oak')
    await pause()
    expect([target.textContent, bold.isConnected, warnings.mock.calls]).toEqual([
      'Elm,Oak3!',
      true,
      [],
    ])
    expect(subscriptions).toHaveBeenCalledOnce()
  })
})

describe('the core', () => {
  function start(world = garden()) {
    const store = runProgram<any, any>(world.app)
    const connection = connect(world.app, store)
    /** A mounted component. `shown` is what it would have drawn, as it is told only of changes. */
    function mount(needs) {
      const { select, subscribe } = connection.read({}, needs)
      const reader: any = { shown: select(store.getState()) }
      reader.remove = subscribe(() => (reader.shown = select(store.getState())))
      return reader
    }
    return { ...world, store, connection, mount }
  }

  test('among any mounts, replies and users, what is needed is what is mounted, and no reader is behind', async () => {
    const id = fc.integer({ min: 1, max: 40 })
    const steps = fc.array(
      fc.tuple(
        fc.constantFrom('mount', 'mount', 'remove', 'reply', 'fail', 'user', 'focus', 'wait'),
        id,
      ),
      { maxLength: 120, size: 'max' },
    )
    await fc.assert(
      fc.asyncProperty(steps, async (steps) => {
        const { store, mount, tree, reads } = start()
        const readers: any[] = []
        for (const [kind, id] of steps) {
          if (kind === 'mount') readers.push(Object.assign(mount(tree.of(id)), { id }))
          if (kind === 'remove') readers.splice(id % (readers.length || 1), 1)[0]?.remove()
          if (kind === 'reply') reads.at(-(id % reads.length))?.resolve(reads.length)
          if (kind === 'fail') reads.at(-(id % reads.length))?.reject('lost')
          if (kind === 'user') store.dispatch({ user: id % 3 || null })
          if (kind === 'focus') store.dispatch('focus')
          if (kind === 'wait') for (let turn = 0; turn < 5; turn++) await null
        }
        await pause()
        const { data } = store.getState()
        expect(new Set(data.needed)).toEqual(new Set(readers.map(({ id }) => `tree(${id})`)))
        for (const { id, shown } of readers) expect(shown).toEqual(tree.read(data, id))
        store.stop()
      }),
    )
  })

  test.each([
    [/resource\.of\(input\)/, ({ connection, tree }) => connection.read({}, tree)],
    [
      /a pagedList/,
      ({ connection, tree }) =>
        connection.read(
          {},
          tree.pages(1, 2, () => 1),
        ),
    ],
    [
      /nothing named "elm"/,
      ({ connection }) => connection.read({}, { name: 'elm', id: 'elm()', read() {} }),
    ],
    [/what write\(\) has made/, ({ connection, tree }) => connection.write({}, tree)],
    [/no part named "elm"/, ({ connection }) => connection.form({}, 'elm')],
    [
      /serveComponents\(data\)/,
      ({ store, tree }) => connect({}, { ...store }).read({}, tree.of(1)),
    ],
  ])('bad input is named: %s', (message, attempt) => {
    expect(() => attempt(start())).toThrow(message)
  })
})
