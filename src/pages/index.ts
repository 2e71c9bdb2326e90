export { createPages, type Pages } from './pages'
export { prefetch } from './prefetch'
export type { Verdict } from './types'
