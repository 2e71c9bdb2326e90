import { beforeEach } from 'vitest'

interface Closable {
  close(): Promise<unknown>
}

// Modules are new for each test file, and the worker's globals are not.
const running: Map<string, Promise<Closable>> = ((globalThis as any).runningBrowsers ??= new Map())

const exit = () => process.exit()

/**
 * Gives the function that gets a browser, which all test files of a worker share. A failed test
 * may have left it stuck, so the next one gets another.
 */
export function useSharedBrowser<Browser extends Closable>(
  name: string,
  start: () => Promise<Browser>,
) {
  beforeEach(({ onTestFailed }) =>
    onTestFailed(async () => {
      const browser = running.get(name)
      running.delete(name)
      await browser?.then((it) => it.close()).catch(() => {})
    }),
  )
  return () => {
    // Vitest ends a worker by this signal, and the drivers clean up on exit.
    if (!running.size) process.prependOnceListener('SIGTERM', exit)
    if (!running.has(name)) running.set(name, start())
    return running.get(name) as Promise<Browser>
  }
}
