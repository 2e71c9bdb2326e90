import { insertReporter } from 'ulmus/report'

/** Sentry's SDK, like the code that writes the file, is loaded when there is something to send. */
export const reporter = insertReporter({
  onReport: async (report) => (await import('./sentry')).sendToSentry(report),
})
