// What the reporter costs while it has nothing to report.
import { run as runApp } from './app/run.js'
import { firstLoadSize, importBundled } from './bundle.js'
import { heapUsed } from './heap.js'
import { median, printTable } from './statistics.js'

const ACTIONS = 1_000_000

const storeOf = (run) =>
  importBundled(`
    import { runProgram } from 'ulmus'
    import { insertReporter } from 'ulmus/report'
    const store = ${run}({ init: () => [{ count: 0 }, []], update: ({ count }, { by }) => [{ count: count + by }, []] })
    export function dispatchMany(count) {
      const start = performance.now()
      for (let n = 0; n < count; n++) store.dispatch({ type: 'add', by: 1 })
      return performance.now() - start
    }`)

export async function run(options) {
  const plain = await storeOf('runProgram')
  const reporting = await storeOf('insertReporter({ onReport() {} })(runProgram)')
  const added = Array.from(
    { length: 7 },
    () => reporting.dispatchMany(ACTIONS) - plain.dispatchMany(ACTIONS),
  )
  const heap = heapUsed()
  reporting.dispatchMany(ACTIONS)
  const growth = heapUsed() - heap
  const app = "export { createElmishRootComponent, mount } from 'ulmus'"
  const size = await firstLoadSize(`${app}; export { insertReporter } from 'ulmus/report'`)

  printTable('The reporter', [
    ['', 'figure'],
    ['added to the first load, gzipped, bytes', size - (await firstLoadSize(app))],
    ['added to an action, µs', ((median(added) / ACTIONS) * 1000).toFixed(2)],
    ['heap growth over a million actions, kB', Math.round(growth / 1000)],
  ])
  await runApp({ ...options, apps: ['ulmus', 'ulmus-report'] })
}
