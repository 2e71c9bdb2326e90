import { configOf, nodeProject } from './scripts/test-projects.js'

// The searches are left to `npm run test:long`: those of `explore`, the tests with the tag `long`, and all
// but the first runs of each property test.
process.env.RUNS ??= '10'

export default configOf([
  nodeProject(['examples/*/test/explore.test.ts', 'test/testing/explore/**']),
])
