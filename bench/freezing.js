import { build } from 'esbuild'
import { median } from './statistics.js'

const ROWS = 100_000

const APP = `import { runProgram } from 'ulmus'
  export function timeActions(count) {
    const store = runProgram({
      init: () => [Array.from({ length: ${ROWS} }, (_, id) => ({ id })), []],
      update: (rows, id) => [rows.map((row, index) => (index === id ? { id, done: true } : row)), []],
    })
    return Array.from({ length: count }, (_, turn) => {
      const start = performance.now()
      store.dispatch(${ROWS / 2} + turn)
      return performance.now() - start
    })
  }`

/** What development's freezing adds to an action that copies a long list. */
export async function run({ rounds }) {
  console.log(`\nAn action that replaces one of ${ROWS.toLocaleString('en')} rows`)
  for (const mode of ['production', 'development']) {
    const { outputFiles } = await build({
      stdin: { contents: APP, resolveDir: process.cwd() },
      define: { 'process.env.NODE_ENV': JSON.stringify(mode) },
      bundle: true,
      format: 'esm',
      write: false,
    })
    const { timeActions } = await import(
      `data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`
    )
    console.log(`${mode}: ${median(timeActions(rounds * 5)).toFixed(2)} ms`)
  }
}
