// When the module of `createProvider` is edited, Vue may reload a component before the provider
// around it. For that moment the new composables use the old provider. Development only.
import * as Vue from 'vue'
import { provided } from '../core/connection'

export const NEAREST = /* @__PURE__ */ Symbol('ulmus')

/** Vite applies all the updates of one edit well within this many milliseconds. */
const RELOAD_TIME = 1000

/** The nearest provider's connection. A component that keeps using it has the wrong provider. */
export function nearestDuringReload<Connection>(): Connection | undefined {
  const nearest = Vue.inject<Connection | undefined>(NEAREST, undefined)
  if (!nearest) return
  const timer = setTimeout(() => provided(undefined), RELOAD_TIME)
  Vue.onScopeDispose(() => clearTimeout(timer))
  return nearest
}
