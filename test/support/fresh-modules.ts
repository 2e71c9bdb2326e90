import { afterAll, vi } from 'vitest'

// Test files share a worker, so each leaves it as it was found.
afterAll(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
  vi.unstubAllGlobals()
  vi.unstubAllEnvs()
  vi.resetModules()
})
