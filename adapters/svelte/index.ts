export type { ElmishAttrs as ElmishProps } from '../root-program'
export type { Current } from './following'
export { createProvider, type ProviderFunctions } from './provider'
export { createElmishRootComponent } from './root'
