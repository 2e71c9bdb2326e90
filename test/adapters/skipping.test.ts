// @vitest-environment jsdom
import * as React from 'react'
import { flushSync } from 'react-dom'
import { createRoot } from 'react-dom/client'
import { compose, createElmishRootComponent, flush, m, mount } from 'ulmus'
import { createData, resource } from 'ulmus/data'
import { createElmishRootComponent as createReactRoot } from 'ulmus/react'
import { describe, expect, test } from 'vitest'

const anyCompose: any = compose

const layers = {
  'our renderer': {
    h: m,
    act: (work) => (work(), flush()),
    show: (host, options) => (
      mount(host, createElmishRootComponent(options)),
      () => mount(host, null)
    ),
  },
  React: {
    h: React.createElement,
    act: flushSync,
    show(host, options) {
      const root = createRoot(host)
      flushSync(() => root.render(React.createElement(createReactRoot(options))))
      return () => root.unmount()
    },
  },
}

describe.each(Object.entries(layers))('under %s', (_, { h, act, show }: any) => {
  test('a view is skipped while its state, context and reads are the same', async () => {
    const drawn: string[] = []
    const replies = new Map()
    const name = resource('name', (id: string) => new Promise((reply) => replies.set(id, reply)))
    const Row = anyCompose({
      init: (id) => [{ id, count: 0 }],
      reads: ({ id }) => ({ name: name.of(id) }),
      update: (state) => [{ ...state, count: state.count + 1 }],
      view: ({ id, count }, dispatch, { reads, context }) => (
        drawn.push(id),
        h('p', null, `${reads.name.value ?? id} ${count} ${context.unit};`)
      ),
    })
    const List = anyCompose({
      parts: { rows: { program: Row, inputs: () => ['a', 'b'] } },
      view: (_, __, { parts }) => (drawn.push('list'), h('div', null, parts.rows)),
    })
    const app = anyCompose({
      init: () => [{ unit: 'm', other: 0 }],
      parts: { data: createData([name]), list: List },
      provide: ({ unit }) => ({ unit }),
      update: (state, fields) => [{ ...state, ...fields }],
      view: (_, __, { parts }) => h('main', null, parts.list),
    })
    const host = document.createElement('div')
    let store
    const end = show(host, { ...app, transformProgram: (run) => (config) => (store = run(config)) })
    const after = (work) => (act(() => ((drawn.length = 0), work())), [...drawn])

    expect(after(() => store.dispatch({ other: 1 }))).toEqual([])
    const toRow = { type: 'list', action: { type: 'rows', id: 'b', action: 'count' } }
    expect(after(() => store.dispatch(toRow))).toEqual(['list', 'b'])
    drawn.length = 0
    replies.get('a')('Elm')
    await expect.poll(() => host.textContent).toBe('Elm 0 m;b 1 m;')
    expect(drawn).toEqual(['list', 'a'])
    expect(after(() => store.dispatch({ unit: 'ft' }))).toEqual(['list', 'a', 'b'])
    expect(host.textContent).toBe('Elm 0 ft;b 1 ft;')
    end()
  })
})
