// What the Vitest configs share.
import { availableParallelism } from 'node:os'
import { alias } from './entries.js'
import { engines } from './find-browser.js'

const DRAG = '@atlaskit/pragmatic-drag-and-drop'

const noSkips = Boolean(process.env.ULMUS_NO_SKIP)

/** Fails the run on a skipped test, unless `skipIn` gave the engine and the reason. */
const refuseSkips = {
  onTestCaseResult(test) {
    const { state, note } = test.result()
    if (state !== 'skipped' || note?.startsWith('Not in ')) return
    console.error(`A test was skipped, and ULMUS_NO_SKIP is set: ${test.fullName}`)
    process.exitCode = 1
  },
}

/** Whether an engine is installed. If not, it says so, or throws under ULMUS_NO_SKIP. */
export function hasEngine(name) {
  if (engines[name].find()) return true
  const problem = `${name} was not found. ${engines[name].advice}`
  if (noSkips) throw new Error(problem)
  console.log(`Skipped the tests in a browser: ${problem}`)
  return false
}

export const project = (name, { exclude = [], ...options }) => ({
  resolve: { alias },
  oxc: { jsx: { runtime: 'automatic', importSource: 'ulmus' } },
  test: {
    name,
    exclude: ['**/node_modules/**', ...exclude],
    // A worker loads jsdom, TypeScript and the like once. Our own modules are new for each file.
    isolate: false,
    setupFiles: [
      'test/support/fresh-modules.ts',
      'test/support/seed.ts',
      'test/support/storage.ts',
    ],
    tags: [
      {
        name: 'long',
        description: 'A search, or a test of over a second, that `npm test` leaves out.',
      },
    ],
    // These are for a test that hangs. A long search on a busy machine must stay well within them.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 30_000 } },
    ...options,
  },
})

/** The tests that need no browser, build or compiler. */
export const nodeProject = (exclude = []) =>
  project('node', {
    include: ['{test/*,examples}/**/*.test.{ts,tsx}'],
    exclude: ['test/{types,browser,engines,package}/**', ...exclude],
    // The drag library listens to the first document that it meets, and each file has a new one. So
    // it is loaded anew too, which Vitest can do only with its ES modules.
    alias: { [`${DRAG}/element/adapter`]: `${DRAG}/dist/esm/entry-point/element/adapter.js` },
    server: { deps: { inline: [DRAG] } },
  })

export const engineProject = (engine) =>
  project(engine, { include: ['test/engines/**/*.test.{ts,tsx}'], provide: { engine } })

export const configOf = (projects) => ({
  test: {
    projects,
    globalSetup: 'test/support/run-folder.ts',
    // The default leaves one core free, which is half of a small machine.
    maxWorkers: Math.min(availableParallelism(), 8),
    reporters: ['default', ...(noSkips ? [refuseSkips] : [])],
  },
})
