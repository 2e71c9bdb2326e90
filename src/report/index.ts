export { insertReporter } from './reporter'
export type { Report, Reporter, ReporterOptions } from './types'
