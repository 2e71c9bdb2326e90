// @vitest-environment jsdom
/** @jsxImportSource react */
// Records meet paged lists, the outbox, the kept cache, React's hooks, histories and the server.
import { compose, createElmishRootComponent, hydrate, m, mount } from 'ulmus'
import { resume } from 'ulmus/browser'
import { createData, pagedList, record, resource, serveComponents, serverEvent } from 'ulmus/data'
import { request } from 'ulmus/http'
import { createOfflineData, durable } from 'ulmus/offline'
import { createProvider } from 'ulmus/react'
import { respond } from 'ulmus/server'
import { replay, testProgram } from 'ulmus/testing'
import { reactScreen } from 'ulmus/testing/react'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { cacheApp } from '../support/cache-app'

const tree = record('tree', (one: any) => one.id)
const renaming = ({ id, name }) => tree.change(id, (old) => ({ ...old, name }))
const renamed = serverEvent('renamed', renaming)

describe('offline, under React', () => {
  const getAll = (_: void, call) => request<any[]>({ url: '/trees' }, call)
  const getOne = (id: number, call) => request<any>({ url: `/trees/${id}` }, call)
  const put = (json, call) => request({ method: 'PUT', url: '/trees', json }, call)
  const all = resource('all', getAll, { holds: [tree] })
  const one = resource('one', getOne, { holds: tree })
  const rename = durable('rename', put, { optimistic: renaming })
  const server = {
    init: () => ['Ash', 'Elm'].map((name, id) => ({ id, name })),
    async fetch(request, trees) {
      if (request.method === 'GET') return Response.json(trees[request.url.at(-1)] ?? trees)
      const { id, name } = await request.json()
      if (name === 'Weed') return new Response('No', { status: 422 })
      trees[id].name = name
      return Response.json(null)
    },
  }

  async function open(keep: any[] = [all, one]) {
    const data = createOfflineData([tree, all, one, rename, renamed], {
      name: 'trees',
      version: 1,
      keep,
      onFailure: () => ({ type: 'failed' }),
    })
    const program: any = compose({ parts: { data, components: serveComponents(data) } })
    const { Provider, useRead, useWrite }: any = createProvider(program)
    const draws = vi.fn()
    const List = () => (
      <p>
        {useRead(all.of())
          .value?.map(({ name }) => name)
          .join()}
        ;
      </p>
    )
    function Tree({ id }) {
      draws(id)
      return <p>{useRead(one.of(id)).value?.name};</p>
    }
    function Buttons() {
      const { send } = useWrite(rename)
      return ['Oak', 'Weed'].map((name) => (
        <button key={name} aria-label={name} onClick={() => send({ id: 1, name })} />
      ))
    }
    const screen = reactScreen((store) => (
      <Provider store={store}>
        <List />
        <Tree id={0} />
        <Tree id={1} />
        <Buttons />
      </Provider>
    ))
    const app: any = testProgram({ ...program, screen, server })
    await app.settleAll()
    return {
      app,
      program,
      data,
      draws,
      shown: (tab = app) => tab.page.text.split(';').slice(0, -1),
    }
  }

  test('a durable change shows everywhere, in each tab and after a reload, and draws only its holders', async () => {
    const { app, draws, shown } = await open()
    const second = app.openTab()
    await app.settleAll()
    await app.offline()
    draws.mockClear()
    await app.click('button', 'Oak')
    await app.settleAll()
    expect(new Set(draws.mock.calls.flat())).toEqual(new Set([1]))
    await app.reload()
    await app.settleAll()
    expect([shown(), shown(second)]).toEqual(Array(2).fill(['Ash,Oak', 'Ash', 'Oak']))
    await app.online()
    await app.settleAll()
    expect([shown(), app.server[1].name]).toEqual([['Ash,Oak', 'Ash', 'Oak'], 'Oak'])
  })

  test('a refused one is taken back everywhere', async () => {
    const { app, shown } = await open()
    await app.click('button', 'Weed')
    expect(shown()).toEqual(['Ash,Weed', 'Ash', 'Weed'])
    await app.answer(put)
    expect(shown()).toEqual(['Ash,Elm', 'Ash', 'Elm'])
  })

  test('a copy that came in another entry’s reply is kept', async () => {
    const { app, shown } = await open([all])
    app.server[1].name = 'Yew'
    await app.refocus()
    await app.answer(getOne, { input: 1 })
    await app.offline()
    await app.settle()
    await app.reload()
    await app.settle()
    expect(shown()).toEqual(['Ash,Yew', '', ''])
  })

  test('a history replays, and the panel’s table has each entry as it is shown', async () => {
    const { app, program, data } = await open()
    await app.offline()
    await app.click('button', 'Oak')
    const last: any = replay(program, app.history()).at(-1)
    const [{ rows }] = data.part.tools!.tables!(last.data, 0)
    const [ash, oak] = ['Ash', 'Oak'].map((name, id) => ({ id, name }))
    expect(rows.map(({ value }) => value)).toEqual([[ash, oak], ash, oak])
  })

  test('kept copies yield to a reply that came before the storage had loaded, and agree with each other', () => {
    const data = createOfflineData([tree, all, one], {
      name: 'trees',
      version: 1,
      keep: [all, one],
    })
    const program = (compose as any)({ parts: { data }, reads: () => ({ one: one.of(1) }) })
    const entries = [
      { id: 'all()', value: [0, 1].map((id) => ({ id, name: 'Kept' })) },
      { id: 'one(0)', input: 0, value: { id: 0, name: 'Kept by another tab' } },
    ]
    const [{ data: cache }] = [
      { type: 'linked', session: 'one' },
      { type: 'read', id: 'one(1)', ok: true, value: { id: 1, name: 'Fresh' }, time: 0 },
      { type: 'loaded', user: null, entries, writes: [] },
    ].reduce(([state], action) => program.update(state, { type: 'data', action }), program.init())
    expect(all.read(cache).value).toEqual([one.read(cache, 0).value, { id: 1, name: 'Fresh' }])
  })
})

test('a page from the server finds its records’ holders with no read', async () => {
  const get = vi.fn(async (_: string) => [{ id: 1, name: 'Elm' }])
  const list = resource('list', get, { holds: [tree], staleAfter: Infinity })
  const program = (compose as any)({
    parts: { data: createData([tree, list, renamed]) },
    reads: () => ({ lists: [list.of('a'), list.of('b')] }),
    update: (state) => [state, renamed.apply({ id: 1, name: 'Oak' })],
    view: (_, dispatch, { reads }) =>
      m(
        'button',
        { onclick: () => dispatch({ type: 'pushed' }) },
        reads.lists.map(({ value }) => value?.[0].name).join(),
      ),
  })
  const options = { attrs: {}, document: ({ head, body }) => `${head}<main>${body}</main>` }
  const response = await respond<any, any, any>(new Request('http://localhost/'), program, options)
  document.body.innerHTML = await response.text()
  const root = document.querySelector('main')!
  const App: any = createElmishRootComponent(await resume(program))
  hydrate(root, () => m(App, {}))
  onTestFinished(() => (mount(root, null), document.body.replaceChildren()))
  expect(root.textContent).toBe('Elm,Elm')
  root.querySelector('button')!.click()
  await expect.poll(() => root.textContent).toBe('Oak,Oak')
  expect(get).toHaveBeenCalledTimes(2)
})

describe('a paged list', () => {
  const never = () => (_: any) => new Promise<any>(() => {})
  const [getPage, getOne] = [never(), never()]
  const rows = (rows: any[]) => rows
  const feed = pagedList('feed', getPage, { rows, id: ({ id }) => id, pageSize: 2, holds: tree })
  const one = resource('one', getOne, { holds: tree })
  const felled = serverEvent('felled', tree.remove)
  const page = (name, ...ids) => ids.map((id) => ({ id, name }))

  function start() {
    const app: any = testProgram(cacheApp([tree, feed, one, renamed, felled]))
    app.send({ needs: [feed.of()] })
    app.resolve(getPage, page('Old', 1, 2))
    const names = () => feed.read(app.state.data).value!.map(({ id, name }) => `${id} ${name}`)
    return { app, names, run: (run) => app.send({ run }) }
  }

  test('takes changes and removals in any page, also in one on its way', () => {
    const { app, names, run } = start()
    run(feed.loadNext())
    run(renamed.apply({ id: 3, name: 'New' }))
    app.resolve(getPage, page('Old', 2, 3))
    run(felled.apply(1))
    expect(names()).toEqual(['2 Old', '3 New'])
  })

  test('by offsets goes on from the right row after a removal', () => {
    const { app, names, run } = start()
    run(feed.loadNext())
    app.resolve(getPage, page('Old', 2, 3))
    run(felled.apply(1))
    run(feed.loadNext())
    const left = page('Old', 2, 3, 4, 5)
    while (app.pending.length) {
      const { cursor } = app.pending[0].input
      app.resolve(getPage, left.slice(cursor, cursor + 2))
    }
    expect(names()).toEqual(['2 Old', '3 Old', '4 Old'])
  })

  test('that grows does not make its earlier rows newer than a read in flight', () => {
    const { app, names, run } = start()
    app.send({ needs: [feed.of(), one.of(1), one.of(3)] })
    run(feed.loadNext())
    app.resolve(getPage, page('Later', 2, 3))
    app.resolve(getOne, { id: 1, name: 'Earlier' })
    app.resolve(getOne, { id: 3, name: 'Earlier' })
    expect(names()).toEqual(['1 Earlier', '2 Old', '3 Later'])
  })

  test('whose refresh takes several requests spreads nothing before the last', () => {
    const { app, names, run } = start()
    run(feed.loadNext())
    app.resolve(getPage, page('Old', 2, 3))
    app.send({ needs: [feed.of(), one.of(3)] })
    run(feed.refresh())
    app.resolve(getPage, page('New', 1, 2))
    app.resolve(getOne, { id: 3, name: 'Between' })
    expect(names()).toEqual(['1 Old', '2 Old', '3 Between'])
    app.resolve(getPage, page('New', 2, 3))
    expect(one.read(app.state.data, 3).value.name).toBe('New')
  })

  test('whose refresh brings news restarts a read that began between its requests', () => {
    const { app, run } = start()
    run(feed.loadNext())
    app.resolve(getPage, page('Old', 2, 3))
    run(feed.refresh())
    app.resolve(getPage, page('Old', 1, 2))
    app.send({ needs: [feed.of(), one.of(3)] })
    app.resolve(getPage, page('New', 2, 3))
    app.resolve(getOne, { id: 3, name: 'Between' }, { cancelled: true })
    expect([feed.read(app.state.data).value![2].name, app.pending.length]).toEqual(['New', 1])
  })
})
