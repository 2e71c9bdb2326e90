import * as Vue from 'vue'
import type { Sender } from '../../src/data/components/senders'
import type { Write } from '../../src/data/definitions/write'
import type { FormView } from '../../src/form/bind'
import type { AnyAction, Dispatch, Key } from '../../src/program/effect'
import type { Needs } from '../../src/program/parts/part'
import type { Lacking, UnlessLacking } from '../../src/program/program'
import { reporterOf } from '../../src/program/reporters'
import { connect, type Connection, provided } from '../core/connection'
import { deferProgram } from '../core/deferred-program'
import { liveSender, type Observe, snapshot } from '../core/snapshot'
import type * as Core from '../core/types'
import { checkOptions, type NoAttrs, type RootProgram } from '../root-program'
import { forVue } from './controls'
import { NEAREST, nearestDuringReload } from './hot'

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
  const useConnection = (): Connection<State, Action> =>
    provided(
      Vue.inject(KEY, undefined) ??
        (process.env.NODE_ENV !== 'production' ? nearestDuringReload() : undefined),
    )

  const Provider = Vue.defineComponent(
    ({ store, attrs }: Core.ProviderOptions<State, Action, Attrs>, { slots }) => {
      const run = store ? undefined : deferProgram(program, snapshot(attrs ?? ({} as Attrs)))
      const connection = connect(program, Vue.toRaw(store) ?? run!)
      Vue.provide(KEY, connection)
      if (process.env.NODE_ENV !== 'production') Vue.provide(NEAREST, connection)
      Vue.onMounted(() => run?.start())
      Vue.onUnmounted(() => run?.stop())
      Vue.onErrorCaptured((error) => void reporterOf(connection.dispatch)?.(error))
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
        forVue(form(memory, name, Vue.toValue(key), snapshot(Vue.toValue(values)))),
      ) as never,
    useReport: () => useConnection().report,
  }
}
