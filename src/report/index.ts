export { insertReporter } from './reporter'
export type { Report, CrashReporter, ReporterOptions } from './types'
