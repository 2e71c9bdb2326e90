import * as React from 'react'
import type { Sender } from '../../src/data/components/senders'
import type { Write } from '../../src/data/definitions/write'
import type { FormView } from '../../src/form/bind'
import type { AnyAction, Dispatch, Key } from '../../src/program/effect'
import type { Observer } from '../../src/program/observer'
import type { Needs } from '../../src/program/parts/part'
import type { Lacking, UnlessLacking } from '../../src/program/program'
import { reporterOf } from '../../src/program/reporters'
import { connect, type Connection, provided } from '../core/connection'
import { type DeferredProgram, deferProgram } from '../core/deferred-program'
import type * as Core from '../core/types'
import { checkOptions, type NoAttrs, type RootProgram } from '../root-program'
import { Witness } from './boundary'
import { useRunning } from './use-program'

/** What `createProvider` makes. A hook draws its component again only when its result changes. */
export interface ProviderHooks<State, Action, Attrs = NoAttrs> {
  /** Runs the program for the components inside it, or gives them a `store` that runs it already. */
  readonly Provider: React.FunctionComponent<
    Core.ProviderOptions<State, Action, Attrs> & { readonly children?: React.ReactNode }
  >
  /** A value from the state. By default, two with the very same fields or members are equal. */
  readonly useSelector: <Value>(
    selector: (state: State) => Value,
    isEqual?: (a: Value, b: Value) => boolean,
  ) => Value
  readonly useDispatch: () => Dispatch<Action>
  /** Reads a need, or a list of them, and keeps it loaded while the component is mounted. */
  readonly useRead: <const Some extends Needs>(needs: Some) => Core.ReadValue<Some>
  /** Sends a write, and tells how it went. */
  readonly useWrite: <Input, Value, Failure>(
    write: Write<Input, Value, Failure, never>,
  ) => Sender<Input, Value, Failure>
  /** A form among the root's parts, by its field. For `keyedForms`, give the key and the values too. */
  readonly useForm: {
    <Name extends Core.FormName<State>>(name: Name): Core.FormIn<State[Name]>
    <Name extends Core.KeyedFormName<State>>(
      name: Name,
      key: Key,
      values?: Partial<Core.KeyedValues<State[Name]>>,
    ): FormView<Core.KeyedValues<State[Name]>>
  }
  /** The function that gives an error to `onError`, for an error boundary of your own. */
  readonly useReport: () => (error: unknown) => void
}

/**
 * Makes a provider for a program, and the hooks for the components inside it.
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
): ProviderHooks<State, Action, Attrs> {
  if (process.env.NODE_ENV !== 'production') checkOptions('createProvider', program)
  type Props = React.ComponentProps<ProviderHooks<State, Action, Attrs>['Provider']>
  /** `first` is the state that a server draws, and that hydration starts from. */
  type Held = Connection<State, Action> & { readonly first: State }

  const Context = React.createContext<Held | undefined>(undefined)
  const useConnection = (): Held => provided(React.useContext(Context))

  function Running({ store, attrs, children }: Props): React.ReactElement {
    const own = React.useRef<DeferredProgram<State, Action, Attrs>>(undefined)
    const run = store ? undefined : (own.current ??= deferProgram(program, attrs ?? ({} as Attrs)))
    const running = store ?? run!
    const value = React.useMemo(() => {
      const connection = connect(program, running)
      const isHeard = !!reporterOf(connection.dispatch)
      return { ...connection, first: running.getState(), isHeard }
    }, [running])
    useRunning(run)
    const inner = React.createElement(Context.Provider, { value }, children)
    return value.isHeard ? React.createElement(Witness, { report: value.report }, inner) : inner
  }

  function useObserver<Value>(
    observe: (held: Held, memory: object) => Observer<Value, State>,
  ): Value {
    const held = useConnection()
    const { getState } = held
    const { key, select, subscribe } = observe(
      held,
      React.useMemo(() => ({}), [held]),
    )
    // React asks more than once for one state, and must get one answer. `seen` starts as no state.
    let seen: unknown = select
    let value: Value
    const valueIn = (state: State): Value => {
      if (state !== seen) value = select(state)
      seen = state
      return value
    }
    return React.useSyncExternalStore(
      React.useCallback(subscribe, [held, key]),
      () => valueIn(getState()),
      () => valueIn(held.first),
    )
  }

  return {
    // Fast Refresh would keep the hooks of an exported component, and so its old program.
    Provider: (props) => React.createElement(Running as React.FunctionComponent, props as object),
    useSelector: (selector, isEqual) =>
      useObserver(({ select, watch }, memory) => ({
        key: selector,
        select: select(memory, selector, isEqual).select,
        subscribe: (listener) => watch(selector, listener),
      })),
    useDispatch: () => useConnection().dispatch,
    useRead: (needs) => useObserver(({ read }, memory) => read(memory, needs)) as never,
    useWrite: (sent) => useObserver(({ write }, memory) => write(memory, sent)) as never,
    useForm: (name: string, key?: Key, values?: object) =>
      useObserver(({ form }, memory) => form(memory, name, key, values)) as never,
    useReport: () => useConnection().report,
  }
}
