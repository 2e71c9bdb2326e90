// 100 loaded lists that share one kind of record, beside TanStack DB.
import { importBundled } from './bundle.js'
import { heapUsed } from './heap.js'
import { median, printTable } from './statistics.js'

const LISTS = 100
const SIZES = [1000, 10_000, 100_000]
const CHANGES = 50

// `open` loads the lists, each with a listener, and resolves when all are ready. `push` applies the
// server's change of one title. `titleIn` reads that from its list, as a view would.
const ULMUS = `
  import { compose, runProgram } from 'ulmus'
  import { createData, record, resource, serverEvent } from 'ulmus/data'
  export async function open(load, count) {
    const ticket = record('ticket', ({ id }) => id)
    const list = resource('list', load, { holds: [ticket] })
    const renamed = serverEvent('renamed', ({ id, title }) => ticket.change(id, (old) => ({ ...old, title })))
    const lists = Array.from({ length: count }, (_, at) => list.of(at))
    const store = runProgram(compose({
      init: () => [{}],
      parts: { data: createData([ticket, list, renamed]) },
      reads: () => ({ lists }),
      update: (state, { change }) => [state, renamed.apply(change)],
    }))
    let heard = 0
    store.subscribe(() => heard++)
    await store.settled()
    return {
      push: (change) => store.dispatch({ type: 'pushed', change }),
      titleIn: (at, id, place) => list.read(store.getState().data, at).value[place].title,
      heard: () => heard,
      stop: store.stop,
    }
  }`

// One collection, with an index on the field that the lists filter by, and a live query for each list.
const TANSTACK_DB = `
  import { BasicIndex, createCollection, createLiveQueryCollection, eq } from '@tanstack/db'
  export async function open(load, count) {
    let server
    const tickets = createCollection({
      getKey: ({ id }) => id,
      autoIndex: 'eager',
      defaultIndexType: BasicIndex,
      startSync: true,
      sync: { rowUpdateMode: 'partial', sync: (given) => void (server = given) },
    })
    const replies = await Promise.all(Array.from({ length: count }, (_, at) => load(at)))
    server.begin()
    for (const rows of replies) for (const value of rows) server.write({ type: 'insert', value })
    server.commit()
    server.markReady()
    const lists = replies.map((_, at) =>
      createLiveQueryCollection((q) => q.from({ ticket: tickets }).where(({ ticket }) => eq(ticket.list, at))),
    )
    let heard = 0
    const listeners = lists.map((list) => list.subscribeChanges(() => heard++))
    await Promise.all(lists.map((list) => list.preload()))
    if (!tickets.indexes.size) throw new Error('TanStack DB has made no index')
    return {
      push(value) {
        server.begin()
        server.write({ type: 'update', value })
        server.commit()
      },
      titleIn: (at, id) => lists[at].get(id).title,
      heard: () => heard,
      async stop() {
        for (const listener of listeners) listener.unsubscribe()
        for (const one of [...lists, tickets]) await one.cleanup()
      },
    }
  }`

/** Each list's reply is parsed from JSON, in a task of its own. */
function serverOf(size) {
  const length = size / LISTS
  const texts = Array.from({ length: LISTS }, (_, list) =>
    JSON.stringify(
      Array.from({ length }, (_, place) => {
        const id = list * length + place
        return { id, list, title: `Ticket ${id}`, status: 'open', priority: id % 4 }
      }),
    ),
  )
  return (list) => new Promise((resolve) => setImmediate(() => resolve(JSON.parse(texts[list]))))
}

/** The median time of a change, each to another record, until its list shows it. */
async function timeChanges(cache, size) {
  const length = size / LISTS
  const times = []
  for (let count = 0; count < CHANGES; count++) {
    const id = (count * 7919) % size
    const [title, heard] = [`Renamed ${count}`, cache.heard()]
    const start = performance.now()
    await cache.push({ id, title })
    const shown = cache.titleIn(Math.floor(id / length), id, id % length)
    times.push(performance.now() - start)
    if (shown !== title || cache.heard() === heard) throw new Error('A change was lost')
  }
  return median(times)
}

async function measure({ open }, load, size) {
  // The timers of the last cache hold it until they have fired.
  await new Promise((resolve) => setTimeout(resolve, 10))
  const before = heapUsed()
  const start = performance.now()
  const cache = await open(load, LISTS)
  const first = performance.now() - start
  const change = await timeChanges(cache, size)
  const heap = (heapUsed() - before) / 1e6
  await cache.stop()
  return [change, first, heap]
}

export async function run({ rounds }) {
  const libraries = await Promise.all([ULMUS, TANSTACK_DB].map(importBundled))
  const rows = []
  for (const size of SIZES) {
    const load = serverOf(size)
    const samples = [[], []]
    for (let round = -2; round < rounds; round++) {
      for (const at of round % 2 ? [0, 1] : [1, 0]) {
        const sample = await measure(libraries[at], load, size)
        if (round >= 0) samples[at].push(sample)
      }
    }
    for (const [index, name] of ['one change, ms', 'first load, ms', 'heap, MB'].entries()) {
      const [ours, theirs] = samples.map((all) => median(all.map((sample) => sample[index])))
      rows.push([
        size,
        name,
        +ours.toPrecision(3),
        +theirs.toPrecision(3),
        (ours / theirs).toFixed(2),
      ])
    }
  }
  printTable(`Records in ${LISTS} loaded lists`, [
    ['records', '', 'ulmus', 'TanStack DB', 'ratio'],
    ...rows,
  ])
}
