import * as Vue from 'vue'
import type { AnyAction } from '../../src/program/effect'
import type { Lacking, UnlessLacking } from '../../src/program/program'
import { type Reporter, viewReporter } from '../../src/program/reporters'
import { type DeferredProgram, deferProgram } from '../core/deferred-program'
import {
  checkOptions,
  drawRoot,
  needsRestart,
  type NoAttrs,
  type NoOverlap,
  type RootProgram,
  type ViewAttrs,
  type WithView,
} from '../root-program'

/** A function of these props, or a component that declares some of them. */
type View<Props> =
  | ((props: Props) => Vue.VNodeChild)
  | (abstract new (...args: never) => { readonly $props: Partial<NoInfer<Props>> & Vue.VNodeProps })

/** Vue would write a prop that the view does not declare into the page, as an attribute. */
function declaredBy(view: object, given: Record<string, unknown>): Record<string, unknown> {
  const { props } = view as { readonly props?: object }
  if (!props && typeof view === 'function') return given
  const names = Array.isArray(props) ? (props as string[]) : Object.keys(props ?? {})
  return Object.fromEntries(
    names.map(Vue.camelize).flatMap((name) => (name in given ? [[name, given[name]]] : [])),
  )
}

/**
 * Makes a Vue component that runs a program. It starts with the component's props, restarts when
 * they change, and stops when the component is removed. Its `view` is a Vue component, which gets
 * those of the props, the state and `dispatch` that it declares, and the slots.
 *
 * @example
 * const Counter = createElmishRootComponent({ init, update, view: CounterView })
 */
export function createElmishRootComponent<
  State extends object,
  Action extends AnyAction,
  Props extends object = NoAttrs,
  Lacks = never,
>(
  this: UnlessLacking<Lacks>,
  options: RootProgram<State, Action, Props> &
    WithView<View<ViewAttrs<State, Action, Props>>, State, Action> &
    Lacking<Lacks> &
    NoOverlap<NoInfer<State>, NoInfer<Props>>,
): Vue.DefineSetupFnComponent<Props> {
  if (process.env.NODE_ENV !== 'production')
    checkOptions('createElmishRootComponent', options, 'view')
  const { view, skipRestartOnAttrChange } = options
  /** Tells the outer component how the program that now runs hears of errors. */
  const LISTENER: Vue.InjectionKey<{ getReporter: () => Reporter | undefined }> = Symbol()

  const Running = Vue.defineComponent(
    (_, { attrs, slots }) => {
      const listener = Vue.inject(LISTENER)!
      const state = Vue.shallowRef<State>()
      let run: DeferredProgram<State, Action, Props> | undefined
      let running: typeof run
      const takeOver = (): void => {
        if (running !== run) running?.stop()
        ;(running = run)?.start()
      }
      Vue.onMounted(takeOver)
      Vue.onUpdated(takeOver)
      Vue.onUnmounted(() => running?.stop())

      return () => {
        const pairs = Object.entries(attrs).map(([name, value]) => [Vue.camelize(name), value])
        const props = Object.fromEntries(pairs) as Props
        if (!run || needsRestart(run.attrs, props, skipRestartOnAttrChange)) {
          run = deferProgram(options, props)
          listener.getReporter = run.getReporter
          run.subscribe((next) => void (state.value = next))
        }
        void state.value
        const { getState, dispatch } = run
        if (!view) return drawRoot(options, getState(), dispatch, undefined)
        // The state may have a field called `key` or `ref`, which is not this vnode's.
        const given = { ...props, ...getState(), dispatch, key: undefined, ref: undefined }
        return Vue.h(view as Vue.Component, declaredBy(view, given), slots)
      }
    },
    { inheritAttrs: false },
  )

  // A component hears only the errors of those inside it.
  return Vue.defineComponent(
    (_, { attrs, slots }) => {
      const listener = { getReporter: () => viewReporter(options.onError) }
      Vue.provide(LISTENER, listener)
      Vue.onErrorCaptured((error) => {
        const report = listener.getReporter()
        report?.(error)
        return !report
      })
      return () => Vue.h(Running, attrs, slots)
    },
    { name: 'ElmishRoot', inheritAttrs: false },
  ) as never
}
