import { importBundled } from './bundle.js'
import { median, printTable } from './statistics.js'

const ACTIONS = 200

// Each member has a timer and another subscription. An action changes one member, deep in a page.
const harness = `
  import { child, Effect, runProgram, Sub } from 'ulmus'

  const start = () => {}
  const Row = {
    update: (row) => [{ ...row, count: row.count + 1 }, Effect.none()],
    subscriptions: ({ id }) => [Sub.from({ key: 'feed', input: { id }, start }), Sub.every(1e9, () => 'tick')],
  }
  const rows = child('rows', Row, (row) => row.id)
  const update = (state) => [state, Effect.none()]

  export function open(size, isNested) {
    const members = Array.from({ length: size }, (_, id) => ({ id, count: 0 }))
    const List = rows.embed({ init: () => [{ rows: members }, Effect.none()], update })
    const list = child('list', List)
    const store = runProgram(isNested ? list.embed({ init: () => [{ list: List.init()[0] }, Effect.none()], update }) : List)
    const dispatch = isNested ? list.dispatch(store.dispatch) : store.dispatch
    return {
      stop: store.stop,
      time() {
        const before = store.getState()
        const start = performance.now()
        for (let n = 0; n < ${ACTIONS}; n++) rows.dispatch(dispatch, (n * 37) % size)('tick')
        if (store.getState() === before) throw new Error('Actions were lost')
        return (performance.now() - start) / ${ACTIONS}
      },
    }
  }`

export async function run({ rounds }) {
  const { open } = await importBundled(harness)
  const measure = (size, isNested) => {
    const { time, stop } = open(size, isNested)
    const times = Array.from({ length: rounds + 2 }, time).slice(2)
    stop()
    return median(times).toFixed(2)
  }
  printTable('An action for one member of a list of children with two subscriptions each, in ms', [
    ['members', 'in the root', 'inside another child'],
    ...[1000, 4000].map((size) => [size, measure(size, false), measure(size, true)]),
  ])
}
