import * as Vue from 'vue'
import type { Sender } from '../src/data/components/senders'
import type { Write } from '../src/data/definitions/write'
import type { FormView } from '../src/form/bind'
import type { AnyAction, Dispatch, Key } from '../src/program/effect'
import type { Needs } from '../src/program/parts/part'
import type { Lacking, UnlessLacking } from '../src/program/program'
import { viewReporter } from '../src/program/reporters'
import { connect, type Connection, provided } from './core/connection'
import { type DeferredProgram, deferProgram } from './core/deferred-program'
import { liveSender, type Observe, snapshot } from './core/snapshot'
import type * as Core from './core/types'
import {
  checkOptions,
  drawRoot,
  needsRestart,
  type NoAttrs,
  type NoOverlap,
  type RootProgram,
  type ViewAttrs,
  type WithView,
} from './root-program'

export type { ElmishAttrs as ElmishProps } from './root-program'

/** What `createProvider` makes. Call its composables in `setup`. An argument may be a ref or a getter. */
export interface ProviderComposables<State, Action, Attrs = NoAttrs> {
  /** Runs the program for its slot, or gives that a `store` which runs it already. */
  readonly Provider: Vue.DefineSetupFnComponent<Core.ProviderOptions<State, Action, Attrs>>
  /** A value from the state. By default, two with the very same fields or members are equal. */
  readonly useSelector: <Value>(
    selector: (state: State) => Value,
    isEqual?: (a: Value, b: Value) => boolean,
  ) => Vue.ComputedRef<Value>
  readonly useDispatch: () => Dispatch<Action>
  /** Reads a need, or a list of them, and keeps it loaded while the component is mounted. */
  readonly useRead: <const Some extends Needs>(
    needs: Vue.MaybeRefOrGetter<Some>,
  ) => Vue.ComputedRef<Core.ReadValue<Some>>
  /** Sends a write, and tells how it went. The result is reactive, so do not destructure it. */
  readonly useWrite: <Input, Value, Failure>(
    write: Write<Input, Value, Failure, never>,
  ) => Sender<Input, Value, Failure>
  /** A form among the root's parts, by its field. For `keyedForms`, give the key and the values too. */
  readonly useForm: {
    <Name extends Core.FormName<State>>(name: Name): Vue.ComputedRef<Core.FormIn<State[Name]>>
    <Name extends Core.KeyedFormName<State>>(
      name: Name,
      key: Vue.MaybeRefOrGetter<Key>,
      values?: Vue.MaybeRefOrGetter<Partial<Core.KeyedValues<State[Name]>> | undefined>,
    ): Vue.ComputedRef<FormView<Core.KeyedValues<State[Name]>>>
  }
  /** The function that gives an error to `onError`, for an `onErrorCaptured` of your own. */
  readonly useReport: () => (error: unknown) => void
}

/**
 * Makes a provider for a program, and the composables for the components inside it.
 *
 * @example
 * export const { Provider, useSelector, useDispatch, useRead } = createProvider(app)
 */
export function createProvider<
  State,
  Action extends AnyAction,
  Attrs extends object = NoAttrs,
  Lacks = never,
>(
  this: UnlessLacking<Lacks>,
  program: RootProgram<State, Action, Attrs> & Lacking<Lacks>,
): ProviderComposables<State, Action, Attrs> {
  if (process.env.NODE_ENV !== 'production') checkOptions('createProvider', program)
  const KEY: Vue.InjectionKey<Connection<State, Action> | undefined> = Symbol('ulmus')
  const useConnection = (): Connection<State, Action> => provided(Vue.inject(KEY, undefined))

  const Provider = Vue.defineComponent(
    ({ store, attrs }: Core.ProviderOptions<State, Action, Attrs>, { slots }) => {
      const run = store ? undefined : deferProgram(program, snapshot(attrs ?? ({} as Attrs)))
      const connection = connect(program, Vue.toRaw(store) ?? run!)
      Vue.provide(KEY, connection)
      Vue.onMounted(() => run?.start())
      Vue.onUnmounted(() => run?.stop())
      if (program.onError) Vue.onErrorCaptured((error) => void connection.report(error))
      return () => slots.default?.()
    },
    { name: 'UlmusProvider', props: ['store', 'attrs'] },
  )

  function useObserver<Value>(observe: Observe<State, Action, Value>): Vue.ComputedRef<Value> {
    const connection = useConnection()
    const memory = {}
    const observer = Vue.computed(() => observe(connection, memory))
    const state = Vue.shallowRef(connection.getState())
    const follow = (): void => void (state.value = connection.getState())
    Vue.onMounted(() =>
      Vue.watch(
        () => observer.value.key,
        (_, __, onCleanup) => {
          onCleanup(observer.value.subscribe(follow))
          follow()
        },
        { immediate: true },
      ),
    )
    // A listener hears only what concerns its key, so `state` may be too old for a new one.
    return Vue.computed(() => (void state.value, observer.value.select(connection.getState())))
  }

  return {
    Provider: Provider as never,
    useSelector: (selector, isEqual) =>
      useObserver(({ select }, memory) => select(memory, selector, isEqual)),
    useDispatch: () => useConnection().dispatch,
    useRead: (needs) =>
      useObserver(({ read }, memory) => read(memory, snapshot(Vue.toValue(needs)))) as never,
    useWrite(sent) {
      const sender = useObserver(({ write }, memory) => write(memory, sent))
      return liveSender(() => sender.value) as never
    },
    useForm: (
      name: string,
      key?: Vue.MaybeRefOrGetter<Key>,
      values?: Vue.MaybeRefOrGetter<object | undefined>,
    ) =>
      useObserver(({ form }, memory) =>
        form(memory, name, Vue.toValue(key), snapshot(Vue.toValue(values))),
      ) as never,
    useReport: () => useConnection().report,
  }
}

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
  const report = viewReporter(options.onError)

  const Running = Vue.defineComponent(
    (_, { attrs, slots }) => {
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
      if (report) Vue.onErrorCaptured((error) => (report(error), false))
      return () => Vue.h(Running, attrs, slots)
    },
    { name: 'ElmishRoot', inheritAttrs: false },
  ) as never
}
