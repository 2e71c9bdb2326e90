import { importBundled } from './bundle.js'
import { heapUsed } from './heap.js'
import { median, printTable } from './statistics.js'

const DISPATCHES = 1_000_000

// Each store is a bundle of its own, so that neither shapes how the other's code is optimized.
const harness = (setUp) => `
  const reducer = (state = { count: 0 }, action) => action.type === 'add' ? { count: state.count + action.by } : state
  ${setUp}
  let heard = 0
  store.subscribe(() => heard++)
  export function dispatchMany(count) {
    const expected = heard + count
    const start = performance.now()
    for (let n = 0; n < count; n++) store.dispatch({ type: 'add', by: 1 })
    const time = performance.now() - start
    if (heard !== expected || store.getState().count !== expected) throw new Error('Actions were lost')
    return time
  }`

const STORES = {
  ulmus: `import { Effect, runProgram } from 'ulmus'
    const store = runProgram({ init: () => [{ count: 0 }, Effect.none()], update: (state, action) => [reducer(state, action), Effect.none()] })`,
  redux: `import { legacy_createStore } from 'redux'
    const store = legacy_createStore(reducer)`,
  // For the heap: every action also starts a keyed effect.
  effects: `import { Effect, runProgram } from 'ulmus'
    const work = (n) => Effect.scope(n, Effect.latest('k', Effect.from({ func: Math.abs, input: n })))
    const store = runProgram({ init: () => [{ count: 0 }, Effect.none()], update: (state, action) => [reducer(state, action), work(state.count)] })`,
}

// The other way round: one bundle, so that both stores share a reducer, which copies a wider state.
const TOGETHER = `
  import { legacy_createStore } from 'redux'
  import { Effect, runProgram } from 'ulmus'
  const initial = { count: 0, name: 'elm', items: [], open: false }
  const reducer = (state = initial, action) => action.type === 'add' ? { ...state, count: state.count + action.by } : state
  function racer(store) {
    let heard = 0
    store.subscribe(() => heard++)
    return { dispatchMany(count) {
      const expected = heard + count
      const start = performance.now()
      for (let n = 0; n < count; n++) store.dispatch({ type: 'add', by: 1 })
      const time = performance.now() - start
      if (heard !== expected || store.getState().count !== expected) throw new Error('Actions were lost')
      return time
    } }
  }
  export const redux = racer(legacy_createStore(reducer))
  export const ulmus = racer(runProgram({ init: () => [initial, Effect.none()], update: (state, action) => [reducer(state, action), Effect.none()] }))`

/** Million dispatches a second for Ulmus and Redux, and their ratio. */
function compare(stores, rounds) {
  const times = { ulmus: [], redux: [] }
  for (let round = -3; round < rounds; round++) {
    for (const name in times) {
      const time = stores[name].dispatchMany(DISPATCHES)
      if (round >= 0) times[name].push(time)
    }
  }
  const [ulmus, redux] = Object.values(times).map((all) => DISPATCHES / median(all) / 1000)
  return [ulmus.toFixed(1), redux.toFixed(1), (ulmus / redux).toFixed(2)]
}

export async function run({ rounds }) {
  const stores = {}
  for (const name in STORES) stores[name] = await importBundled(harness(STORES[name]))

  printTable(`Dispatch, in Node ${process.versions.node}`, [
    ['million a second', 'Ulmus', 'Redux', 'ratio'],
    ['a bundle each, one field', ...compare(stores, rounds)],
    ['one bundle, a spread reducer', ...compare(await importBundled(TOGETHER), rounds)],
  ])

  const growth = ({ dispatchMany }) => {
    dispatchMany(10_000)
    const before = heapUsed()
    dispatchMany(DISPATCHES)
    return Math.round((heapUsed() - before) / 1000)
  }

  printTable('Runtime: memory', [
    ['', 'figure'],
    ['heap growth over a million actions, kB', growth(stores.ulmus)],
    ['the same, each with a keyed effect, kB', growth(stores.effects)],
  ])
}
