// This module, and all that writes a file, is loaded when there is something to report.
import type { Incident, Report, ReporterOptions } from './types'
import { writeReport } from './write-report'

const written = /* @__PURE__ */ new WeakMap<Incident, () => Report>()

/** Makes one try at sending a report. It is written once, however many tries that takes. */
export async function deliver(
  incident: Incident,
  options: ReporterOptions,
  signal: AbortSignal,
): Promise<void> {
  // The code arrived after the deadline, and another try has taken over.
  if (signal.aborted) return
  const isFirst = !written.has(incident)
  if (isFirst) written.set(incident, writeReport(incident, options))
  try {
    await options.onReport(written.get(incident)!(), { signal })
  } catch (error) {
    if (isFirst) console.warn('Ulmus: A report was not sent, and will be tried again.', error)
    throw error
  }
}
