// How the cache's cost grows with what it holds.
import { importBundled } from './bundle.js'
import { median, printTable } from './statistics.js'

// Each function runs once, checks its result, and returns its milliseconds. Replies come one to a
// task, as they do from a network.
const later = `const later = (value) => new Promise((resolve) => setImmediate(resolve, value))`

const ULMUS = `
  import { compose, Effect, runProgram } from 'ulmus'
  import { createData, resource, write } from 'ulmus/data'
  ${later}
  const item = resource('item', (id) => later({ id, count: 0 }))
  const bump = write('bump', later, {
    subject: ({ id }) => id,
    optimistic: ({ id, count }) => item.change(id, (old) => ({ ...old, count })),
  })
  const range = (size) => Array.from({ length: size }, (_, id) => id)

  const ROOTS = {
    needs: (data) => data.embed({
      init: () => [{ ids: [], data: data.init() }, Effect.none()],
      update: (state, { ids = state.ids }) => [{ ...state, ids }, Effect.none()],
      needs: ({ ids }) => ids.map((id) => item.of(id)),
    }),
    reads: (data) => compose({
      init: () => [{ ids: [] }],
      parts: { data },
      reads: ({ ids }) => ({ items: ids.map((id) => item.of(id)) }),
      update: (state, { ids = state.ids, sent }) => [{ ...state, ids }, sent && bump.send(sent)],
    }),
    rows: (data) => compose({
      init: () => [{ ids: [] }],
      parts: {
        data,
        rows: {
          program: compose({ init: (id) => [{ id }], reads: ({ id }) => ({ item: item.of(id) }) }),
          inputs: ({ ids }) => ids,
        },
      },
      update: (state, { ids }) => [{ ...state, ids }],
    }),
  }

  async function timed(store, work, isRight) {
    const start = performance.now()
    work()
    await store.settled()
    const time = performance.now() - start
    store.stop()
    if (!isRight((id) => item.read(store.getState().data, id).value)) throw new Error('A reply was lost')
    return time
  }

  export function read(size, style) {
    const store = runProgram(ROOTS[style](createData([item, bump])))
    const ids = range(size)
    return timed(store, () => store.dispatch({ ids }), (at) => ids.every((id) => at(id).id === id))
  }

  export async function send(size, isOneEntry) {
    const store = runProgram(ROOTS.reads(createData([item, bump])))
    const ids = range(isOneEntry ? 1 : size)
    store.dispatch({ ids })
    await store.settled()
    return timed(
      store,
      () => range(size).forEach((n) => store.dispatch({ sent: { id: n % ids.length, count: n + 1 } })),
      (at) => at(ids.at(-1)).count === size,
    )
  }`

const QUERY_CORE = `
  import { QueryClient, QueryObserver } from '@tanstack/query-core'
  ${later}
  export async function read(size) {
    const client = new QueryClient()
    const start = performance.now()
    const stops = []
    await Promise.all(Array.from({ length: size }, (_, id) => new Promise((resolve) => {
      const observer = new QueryObserver(client, { queryKey: ['item', id], queryFn: () => later({ id, count: 0 }) })
      stops.push(observer.subscribe(({ isSuccess }) => isSuccess && resolve()))
    })))
    const time = performance.now() - start
    for (const stop of stops) stop()
    client.clear()
    return time
  }`

/** The median time of each, with all of them taking turns. */
async function race(works, rounds) {
  const times = works.map(() => [])
  for (let round = -3; round < rounds; round++) {
    for (const [index, work] of works.entries()) {
      const time = await work()
      if (round >= 0) times[index].push(time)
    }
  }
  return times.map(median)
}

export async function run({ rounds }) {
  const [ours, theirs] = await Promise.all([ULMUS, QUERY_CORE].map(importBundled))
  const styles = { needs: '`needs`', reads: '`reads`', rows: 'a part for each' }
  const [peer, ...own] = await race(
    [() => theirs.read(1000), ...Object.keys(styles).map((style) => () => ours.read(1000, style))],
    rounds,
  )
  printTable('1,000 separate reads, from need to ready', [
    ['', 'ms', 'ratio'],
    ['query-core', peer.toFixed(1), '1.00'],
    ...Object.values(styles).map((name, at) => [
      name,
      own[at].toFixed(1),
      (own[at] / peer).toFixed(2),
    ]),
  ])

  const rows = []
  for (const isOneEntry of [false, true]) {
    const sizes = [100, 1000].map((size) => () => ours.send(size, isOneEntry))
    const [few, many] = await race(sizes, rounds)
    rows.push([
      isOneEntry ? 'one entry' : 'an entry each',
      few.toFixed(1),
      many.toFixed(1),
      (many / few).toFixed(1),
    ])
  }
  printTable('Optimistic writes, all pending at once, until the last is confirmed, in ms', [
    ['they change', '100', '1,000', 'ratio'],
    ...rows,
  ])
}
