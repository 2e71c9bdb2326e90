import { engines } from './scripts/find-browser.js'
import {
  configOf,
  engineProject,
  hasEngine,
  nodeProject,
  project,
} from './scripts/test-projects.js'

const installed = Object.keys(engines).filter(hasEngine)
const hasBrowser = installed.includes('chromium')

// A test's folder decides its project.
export default configOf([
  nodeProject(),
  project('compiler', { include: ['test/*.test.ts', 'test/types/**/*.test.ts'] }),
  project('package', {
    include: ['test/package/**/*.test.ts'],
    exclude: hasBrowser ? [] : ['test/package/browser/**'],
    globalSetup: 'test/support/pack.ts',
  }),
  project('browser', { include: hasBrowser ? ['test/browser/**/*.test.{ts,tsx}'] : [] }),
  ...installed.map(engineProject),
])
