import {
  configOf,
  engineProject,
  hasEngine,
  nodeProject,
  project,
} from './scripts/test-projects.js'

const hasBrowser = hasEngine('chromium')

// A test's folder decides its project.
export default configOf([
  nodeProject(),
  project('compiler', { include: ['test/*.test.ts', 'test/types/**/*.test.ts'] }),
  project('package', {
    include: ['test/package/**/*.test.ts'],
    exclude: hasBrowser ? [] : ['test/package/browser/**'],
    globalSetup: 'test/support/pack.ts',
  }),
  ...(hasBrowser
    ? [
        project('browser', { include: ['test/browser/**/*.test.{ts,tsx}'] }),
        engineProject('chromium'),
      ]
    : []),
])
