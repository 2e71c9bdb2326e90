import { importBundled } from './bundle.js'
import { heapUsed } from './heap.js'
import { median, printTable } from './statistics.js'

const REFRESHES = 500
const REQUESTS = 100_000

// Each holds `size` entries, and one of them is needed. `refresh` reads that one again.
const CACHES = {
  ulmus: `
    import { Effect, runProgram } from 'ulmus'
    import { createData, resource } from 'ulmus/data'
    export async function open(size, maxEntries = Infinity) {
      let version = 0
      const item = resource('item', async (id) => ({ id, version: ++version }))
      const data = createData([item], { maxEntries })
      const store = runProgram(data.embed({
        init: () => [{ id: 0, data: data.init() }, Effect.none()],
        update: (state, action) =>
          action === 'refresh' ? [state, item.refresh(state.id)]
          : [typeof action === 'number' ? { ...state, id: action } : state, Effect.none()],
        needs: ({ id }) => item.of(id),
      }))
      const send = (action) => (store.dispatch(action), store.settled())
      for (let id = 0; id < size; id++) await send(id)
      return {
        need: send,
        refresh: () => send('refresh'),
        isCurrent: () => item.read(store.getState().data, store.getState().id).value.version === version,
        stop: store.stop,
      }
    }`,
  'query-core': `
    import { QueryClient, QueryObserver } from '@tanstack/query-core'
    export async function open(size) {
      let version = 0
      const client = new QueryClient()
      const optionsOf = (id) => ({ queryKey: ['item', id], queryFn: async () => ({ id, version: ++version }) })
      for (let id = 0; id < size; id++) await client.fetchQuery(optionsOf(id))
      const observer = new QueryObserver(client, optionsOf(size - 1))
      const unsubscribe = observer.subscribe(() => {})
      return {
        // Its quickest way: refetchQueries would also look through every entry.
        refresh: () => observer.refetch(),
        isCurrent: () => observer.getCurrentResult().data.version === version,
        stop: () => (unsubscribe(), client.clear()),
      }
    }`,
}

async function timeRefresh({ refresh, isCurrent }) {
  const start = performance.now()
  for (let count = 0; count < REFRESHES; count++) await refresh()
  if (!isCurrent()) throw new Error('A reply was lost')
  return ((performance.now() - start) / REFRESHES) * 1000
}

async function printHeap(ours) {
  const cache = await ours.open(REQUESTS / 10, 1000)
  const readings = []
  for (let count = 1; count <= REQUESTS; count++) {
    await cache.need(REQUESTS + count)
    if (count % (REQUESTS / 4) === 0) readings.push([count, heapUsed()])
  }
  cache.stop()
  printTable('Heap with eviction at 1,000 entries', [
    ['distinct requests', 'growth since the first reading, kB'],
    ...readings.map(([count, bytes]) => [count, Math.round((bytes - readings[0][1]) / 1000)]),
  ])
}

export async function run({ rounds }) {
  const [ours, theirs] = await Promise.all(Object.values(CACHES).map(importBundled))
  // First, or the race's garbage would be in its first reading.
  await printHeap(ours)
  const rows = []
  for (const size of [100, 10_000]) {
    const caches = [await ours.open(size), await theirs.open(size)]
    const times = [[], []]
    for (let round = -3; round < rounds; round++) {
      for (const [index, cache] of caches.entries()) {
        const time = await timeRefresh(cache)
        if (round >= 0) times[index].push(time)
      }
    }
    for (const { stop } of caches) stop()
    const [a, b] = times.map(median)
    rows.push([size, a.toFixed(1), b.toFixed(1), (a / b).toFixed(2)])
  }
  printTable('Refreshing one entry, request and reply, in µs', [
    ['entries', ...Object.keys(CACHES), 'ratio'],
    ...rows,
  ])
}
