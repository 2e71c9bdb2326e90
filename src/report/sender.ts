// Limits how many reports are made, and tries each until it is sent.
import type { Incident, ReporterOptions } from './types'

/** This many errors, and as many requests, may be reported in one period or wait to be sent. */
const MAX_REPORTS = 5
const PERIOD = 600_000
const DEADLINE = 30_000
const FIRST_PAUSE = 2000

/** Resolves to whether the first try worked. It gives nothing if the report is past the limit. */
type Send = (capture: () => Incident, key: unknown) => Promise<boolean> | undefined

/** Makes a sender with limits of its own. A report is left out if a recent one had the same key. */
export function createSender(options: ReporterOptions): Send {
  /** By its key, when each report stops counting. One that waits counts until it is sent. */
  const counted = new Map<unknown, number>()

  return (capture, key) => {
    for (const [old, until] of counted) if (until < performance.now()) counted.delete(old)
    if (counted.size >= MAX_REPORTS || counted.has(key)) return
    counted.set(key, Infinity)
    const incident = capture()
    return new Promise((resolve) => {
      let pause = FIRST_PAUSE
      let timer: ReturnType<typeof setTimeout> | undefined
      const attempt = (): void => {
        clearTimeout(timer)
        globalThis.removeEventListener?.('online', attempt)
        const controller = new AbortController()
        const { signal } = controller
        timer = setTimeout(() => controller.abort(), DEADLINE)
        new Promise((sent, failed) => {
          signal.onabort = failed
          // Some browsers remember a failed import for as long as the page lives.
          if (globalThis.navigator?.onLine === false) return failed()
          import('./deliver')
            .then(({ deliver }) => deliver(incident, options, signal))
            .then(sent, failed)
        })
          .finally(() => clearTimeout(timer))
          .then(
            () => {
              resolve(true)
              counted.set(key, performance.now() + PERIOD)
            },
            () => {
              resolve(false)
              timer = setTimeout(attempt, (pause = Math.min(pause * 2, PERIOD)))
              globalThis.addEventListener?.('online', attempt)
            },
          )
      }
      attempt()
    })
  }
}
