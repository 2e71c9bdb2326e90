// @vitest-environment jsdom
import { compose, Effect, Sub } from 'ulmus'
import { onWindow } from 'ulmus/browser'
import { createData, resource } from 'ulmus/data'
import { createPages } from 'ulmus/pages'
import { createRouter } from 'ulmus/router'
import { describe, expect, test } from 'vitest'
import { watchGarbage } from '../support/garbage'
import { useLayers } from '../support/layers'

const ROUNDS = 40
/**
 * A program keeps its first state and its present one. React also keeps the two draws
 * before, and a subscription the state in which it started.
 */
const FEW = 6

describe.each(useLayers())('under %s', (name, layer) => {
  const { h, start } = layer

  test('the old states of a root and of its nested parts are collected', async () => {
    const [roots, parts] = [watchGarbage(), watchGarbage()]
    const Counter = compose({
      init: () => [{ count: 0 }],
      update: ({ count }, _: 'up') => [parts.watch({ count: count + 1 })],
      subscriptions: ({ count }) => count >= 0 && onWindow('resize', () => 'up' as const),
      view: ({ count }) => h('output', null, count),
    })
    const Panel = compose({
      parts: { counter: Counter },
      view: (_, __, { parts }) => parts.counter,
    })
    const app = start(
      compose({
        parts: { panel: Panel },
        provide: (state) => ({ state }),
        view: (state, _, { parts }) => (roots.watch(state), parts.panel),
      }),
    )
    for (let round = 0; round < ROUNDS; round++)
      await app.dispatch({ type: 'panel', action: { type: 'counter', action: 'up' } })

    expect([app.text(), parts.watched()]).toEqual([`${ROUNDS}`, ROUNDS])
    expect(await parts.alive()).toBeLessThanOrEqual(FEW)
    expect(await roots.alive()).toBeLessThanOrEqual(FEW)
  })

  test('rows that have left a list are collected, although one of its rows stays', async () => {
    const [states, nodes] = [watchGarbage(), watchGarbage()]
    const Row = compose({
      init: (id: number) => [states.watch({ id }), Effect.delay(1e6, Effect.from({ action: 0 }))],
      update: (state, _: number) => [state],
      subscriptions: () => Sub.every(1e6, () => 0),
      view: ({ id }) => h('p', layer.onNode(nodes.watch), id),
    })
    const app = start(
      compose({
        init: () => [{ ids: [0] }],
        parts: { rows: { program: Row, inputs: ({ ids }) => ids } },
        update: (state, ids: number[]) => [{ ...state, ids }],
        view: (_, __, { parts }) => h('div', null, parts.rows),
      }),
    )
    for (let round = 1; round <= ROUNDS; round++) await app.dispatch([0, round])

    expect([app.text(), nodes.watched()]).toEqual([`0${ROUNDS}`, ROUNDS + 1])
    expect(await states.alive()).toBeLessThanOrEqual(FEW)
    expect(await nodes.alive()).toBeLessThanOrEqual(FEW)
  })

  test('pages that were left are collected with their nodes, and all of an app that is removed', async () => {
    const [states, nodes, roots] = [watchGarbage(), watchGarbage(), watchGarbage()]
    const names = Array.from({ length: 10 }, (_, index) => `page${index}`)
    const inner = Object.fromEntries(names.map((name) => [name, `/${name}/:id`]))
    const router: any = createRouter({ routes: { shell: { path: '/', routes: inner } } })
    const title = resource('title', async (id: string) => `Tree ${id}`)
    const Page = compose({
      init: ({ params }: any) => [states.watch({ id: params.id })],
      reads: ({ id }) => ({ title: title.of(id) }),
      title: ({ id }) => id,
      unsaved: () => false,
      view: ({ id }, _, { reads }) =>
        h('div', null, [
          h('p', { key: id, ...layer.onNode(nodes.watch) }, reads.title.value ?? ''),
        ]),
    })
    const rows = {
      shell: compose({ init: () => [{}], view: (_, __, { inner }) => h('main', null, inner) }),
      notFound: { view: () => null },
      ...Object.fromEntries(names.map((name) => [name, Page])),
    }
    const app = start(
      compose({
        parts: {
          data: createData([title]),
          page: (createPages as any)(router, rows, { boundary: layer.boundary }),
        },
        view: (state, _, { parts }) => (roots.watch(state), parts.page),
      } as any),
    )
    for (let round = 0; round < ROUNDS; round++)
      await app.step(() =>
        router.push({ name: names[round % names.length], params: { id: `${round}` } }),
      )

    expect([app.text(), nodes.watched()]).toEqual([`Tree ${ROUNDS - 1}`, ROUNDS])
    expect(await states.alive()).toBeLessThanOrEqual(FEW)
    expect(await nodes.alive()).toBeLessThanOrEqual(FEW)
    expect(await roots.alive()).toBeLessThanOrEqual(FEW)

    app.stop()
    // React keeps the root that it committed last.
    expect(await states.alive()).toBeLessThanOrEqual(name === 'React' ? 1 : 0)
  })
})
