export { createPages, type Pages } from './pages'
export type { Verdict } from './types'
