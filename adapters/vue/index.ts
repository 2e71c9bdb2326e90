export type { ElmishAttrs as ElmishProps } from '../root-program'
export { createProvider, type ProviderComposables } from './provider'
export { createElmishRootComponent } from './root'
