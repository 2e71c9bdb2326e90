// What an adapter for another view layer is written with.
export type { Sender } from '../../src/data/components/senders'
export type { FormView } from '../../src/form/bind'
export type { Observer } from '../../src/program/observer'
export { needsRestart, type RootProgram } from '../root-program'
export { connect, type Connection, type ProvidedStore } from './connection'
export { type DeferredProgram, deferProgram } from './deferred-program'
export type {
  FormIn,
  FormName,
  KeyedFormName,
  KeyedValues,
  ProviderOptions,
  ReadValue,
} from './types'
