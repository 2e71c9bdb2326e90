export { scrollToKey } from './scroll-to-key'
export { windowed } from './windowed'
