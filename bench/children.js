import { importBundled } from './bundle.js'
import { median, printTable } from './statistics.js'

const ACTIONS = 200

// An action changes one member of a list. A member that listens has a timer and another subscription.
const harness = `
  import { child, compose, Effect, runProgram, Sub } from 'ulmus'

  const start = () => {}
  const rowOf = (listens) => ({
    init: (id) => [{ id, count: 0 }, Effect.none()],
    update: (row) => [{ ...row, count: row.count + 1 }, Effect.none()],
    subscriptions: listens
      ? ({ id }) => [Sub.from({ key: 'feed', input: { id }, start }), Sub.every(1e9, () => 'tick')]
      : undefined,
  })

  const LISTS = {
    compose: (program, ids) => compose({ parts: { rows: { program, inputs: () => ids } } }),
    embed: (program, ids) => child('rows', program, (row) => row.id).embed({
      init: () => [{ rows: ids.map((id) => program.init(id)[0]) }, Effect.none()],
      update: (state) => [state, Effect.none()],
    }),
  }

  export function open(size, style, isNested, listens) {
    const List = LISTS[style](rowOf(listens), Array.from({ length: size }, (_, id) => id))
    const store = runProgram(isNested ? compose({ parts: { list: List } }) : List)
    return {
      stop: store.stop,
      time() {
        const before = store.getState()
        const start = performance.now()
        for (let n = 0; n < ${ACTIONS}; n++) {
          const action = { type: 'rows', id: (n * 37) % size, action: 'tick' }
          store.dispatch(isNested ? { type: 'list', action } : action)
        }
        if (store.getState() === before) throw new Error('Actions were lost')
        return (performance.now() - start) / ${ACTIONS}
      },
    }
  }`

export async function run({ rounds }) {
  const { open } = await importBundled(harness)
  const measure = (...options) => {
    const lists = [false, true].map((listens) => open(4000, ...options, listens))
    const times = Array.from({ length: rounds + 2 }, () => lists.map(({ time }) => time())).slice(2)
    for (const { stop } of lists) stop()
    const [without, with_] = lists.map((_, index) => median(times.map((pair) => pair[index])))
    return [without.toFixed(3), with_.toFixed(3), (with_ / without).toFixed(1)]
  }
  printTable('An action for one of 4,000 children, in ms', [
    ['the list', 'no subscriptions', 'two each', 'ratio'],
    ['in the root', ...measure('compose', false)],
    ['inside another part', ...measure('compose', true)],
    ['with `embed`', ...measure('embed', false)],
  ])
}
