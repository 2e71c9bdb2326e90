// An adapter for another view layer, from the public API alone.
import { type ComponentChildren, type ComponentType, createContext, h } from 'preact'
import { useContext, useErrorBoundary, useLayoutEffect, useReducer, useRef } from 'preact/hooks'
import type { AnyAction, Dispatch, Key, Needs } from 'ulmus'
import {
  connect,
  type Connection,
  type DeferredProgram,
  deferProgram,
  needsRestart,
  type Observer,
  type ProvidedStore,
  type ReadValue,
  type RootProgram,
} from 'ulmus/adapter'

/** Draws the component again when the observer's value changes. */
function useObserver<State, Value>(observer: Observer<Value, State>, getState: () => State) {
  const [, redraw] = useReducer<object, void>(() => ({}), {})
  const drawn = useRef<{ observer: typeof observer; value: Value }>(null)
  drawn.current = { observer, value: observer.select(getState()) }
  useLayoutEffect(() => {
    const check = () => {
      const { observer, value } = drawn.current!
      try {
        if (Object.is(observer.select(getState()), value)) return
      } catch {
        // The component may be about to leave. If it stays, it meets the error as it is drawn.
      }
      redraw()
    }
    check()
    return observer.subscribe(check)
  }, [observer.key, getState])
  return drawn.current.value
}

/** Runs a program while the component is in the page, and again for new attrs. */
function useRun<State, Action, Attrs extends object>(
  program: RootProgram<State, Action, Attrs> | undefined,
  attrs: Attrs,
) {
  const held = useRef<DeferredProgram<State, Action, Attrs>>(null)
  const isDue =
    !held.current || needsRestart(held.current.attrs, attrs, program?.skipRestartOnAttrChange)
  if (program && isDue) held.current = deferProgram(program, attrs)
  const run = held.current
  useLayoutEffect(() => (run?.start(), run?.stop), [run])
  return run
}

export function createRoot<State, Action extends AnyAction, Attrs extends object>(
  options: RootProgram<State, Action, Attrs> & {
    readonly view: ComponentType<Attrs & State & { dispatch: Dispatch<Action> }>
  },
): ComponentType<Attrs> {
  return function Root(attrs: Attrs) {
    const run = useRun(options, attrs)!
    const { select, report, getState, dispatch } = connect(options, run)
    const state = useObserver(
      select({}, (state) => state),
      getState,
    )
    // After an error, nothing shows until the state changes.
    const failedIn = useRef<State>(null)
    useErrorBoundary((error) => ((failedIn.current = state), report(error)))
    if (failedIn.current === state) return null
    return h(options.view, { ...attrs, ...state, dispatch, key: undefined })
  }
}

export function createProvider<State, Action extends AnyAction>(
  program: RootProgram<State, Action, object>,
) {
  const Context = createContext<Connection<State, Action>>(undefined!)

  function use<Value>(
    observe: (connection: Connection<State, Action>, memory: object) => Observer<Value, State>,
  ) {
    const connection = useContext(Context)
    return useObserver(observe(connection, useRef({}).current), connection.getState)
  }

  return {
    Provider(props: { store?: ProvidedStore<State, Action>; children?: ComponentChildren }) {
      const run = useRun(props.store ? undefined : program, {})
      return h(Context.Provider, { value: connect(program, props.store ?? run!) }, props.children)
    },
    useSelector: <Value>(selector: (state: State) => Value) =>
      use(({ select }, memory) => select(memory, selector)),
    useDispatch: () => useContext(Context).dispatch,
    useRead: <Some extends Needs>(needs: Some) =>
      use(({ read }, memory) => read(memory, needs)) as ReadValue<Some>,
    useWrite: (sent: { name: string }) => use(({ write }, memory) => write(memory, sent)),
    useForm: (name: string, key?: Key, values?: object) =>
      use(({ form }, memory) => form(memory, name, key, values)),
  }
}
