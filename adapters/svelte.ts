import { type Component, getContext, setContext, untrack } from 'svelte'
import { run as watch } from 'svelte/legacy'
import { createSubscriber } from 'svelte/reactivity'
import type { Sender } from '../src/data/components/senders'
import type { Write } from '../src/data/definitions/write'
import type { FormView } from '../src/form/bind'
import type { AnyAction, Dispatch, Key } from '../src/program/effect'
import type { Needs } from '../src/program/parts/part'
import type { Lacking, UnlessLacking } from '../src/program/program'
import { connect, type Connection, provided } from './core/connection'
import { adaptingAttrs, withoutFileName } from './core/controls'
import { type DeferredProgram, deferProgram } from './core/deferred-program'
import { liveSender, type Observe, snapshot } from './core/snapshot'
import type * as Core from './core/types'
import {
  checkOptions,
  needsRestart,
  type NoAttrs,
  type NoOverlap,
  type RootProgram,
  type ViewAttrs,
} from './root-program'

export type { ElmishAttrs as ElmishProps } from './root-program'

/** A reactive value, like those of `svelte/reactivity`. */
export interface Current<Value> {
  readonly current: Value
}

type MaybeGetter<Value> = Value | (() => Value)

/** What `createProvider` makes. Call each while a component starts. An argument may be a getter. */
export interface ProviderFunctions<State, Action, Attrs = NoAttrs> {
  /** Runs the program for this component and those inside it, or gives them a `store` that runs it already. */
  readonly provide: (
    ...options: NoAttrs extends Attrs
      ? [options?: Core.ProviderOptions<State, Action, Attrs>]
      : [options: Core.ProviderOptions<State, Action, Attrs>]
  ) => void
  /** A value from the state. By default, two with the very same fields or members are equal. */
  readonly useSelector: <Value>(
    selector: (state: State) => Value,
    isEqual?: (a: Value, b: Value) => boolean,
  ) => Current<Value>
  readonly useDispatch: () => Dispatch<Action>
  /** Reads a need, or a list of them, and keeps it loaded while the component is mounted. */
  readonly useRead: <const Some extends Needs>(
    needs: MaybeGetter<Some>,
  ) => Current<Core.ReadValue<Some>>
  /** Sends a write, and tells how it went. The result is reactive, so do not destructure it. */
  readonly useWrite: <Input, Value, Failure>(
    write: Write<Input, Value, Failure, never>,
  ) => Sender<Input, Value, Failure>
  /** A form among the root's parts, by its field. For `keyedForms`, give the key and the values too. */
  readonly useForm: {
    <Name extends Core.FormName<State>>(name: Name): Current<Core.FormIn<State[Name]>>
    <Name extends Core.KeyedFormName<State>>(
      name: Name,
      key: MaybeGetter<Key>,
      values?: MaybeGetter<Partial<Core.KeyedValues<State[Name]>> | undefined>,
    ): Current<FormView<Core.KeyedValues<State[Name]>>>
  }
  /** The function that gives an error to `onError`, for the `onerror` of a `<svelte:boundary>`. */
  readonly useReport: () => (error: unknown) => void
}

const valueOf = <Value>(given: MaybeGetter<Value>): Value =>
  typeof given === 'function' ? (given as () => Value)() : given

/**
 * A value that follows a subscription. `source` is run again when what it reads changes, and gives
 * the subscription to hold from then on. On a server, nothing is subscribed to.
 */
function following<Value>(read: () => Value, source: () => Subscription): Current<Value> {
  let redraw = (): void => {}
  const track = createSubscriber((update) => void (redraw = update))
  /** The first and the last value read since the last redraw. They differ if a prop has changed. */
  let shown: readonly Value[] = []
  const check = (): void => {
    try {
      const value = untrack(read)
      if (shown.length && shown.every((one) => Object.is(one, value))) return
    } catch {
      // The component may be about to leave. If it stays, it meets the error as it is drawn.
    }
    shown = []
    untrack(redraw)
  }
  let held: (Subscription & { readonly hold: () => void }) | undefined
  // Runes need the compiler. This is the one effect that plain code can make without a component of its own.
  watch(() => {
    const next = source()
    if (!held || held.key !== next.key) {
      const start = (): (() => void) => {
        // A listener of its own, since the last subscription ends only a microtask later.
        const end = next.subscribe(() => check())
        check()
        return end
      }
      held = { ...next, hold: createSubscriber(start) }
    }
    held.hold()
  })
  return {
    get current() {
      track()
      const value = read()
      if (!shown.includes(value)) shown = [...shown.slice(0, 1), value]
      return value
    },
  }
}

interface Subscription {
  readonly key?: unknown
  readonly subscribe: (listener: () => void) => () => void
}

/** A program runs while it is subscribed to. */
const lifeOf = <State, Action, Attrs>(
  run: DeferredProgram<State, Action, Attrs>,
): Subscription => ({
  key: run,
  subscribe(listener) {
    run.subscribe(listener)
    run.start()
    return run.stop
  },
})

const forSvelte = /* @__PURE__ */ adaptingAttrs(withoutFileName)

/**
 * Makes the function that provides a program, and those that components use it through.
 *
 * @example
 * export const { provide, useSelector, useDispatch, useRead } = createProvider(app)
 */
export function createProvider<
  State,
  Action extends AnyAction,
  Attrs extends object = NoAttrs,
  Lacks = never,
>(
  this: UnlessLacking<Lacks>,
  program: RootProgram<State, Action, Attrs> & Lacking<Lacks>,
): ProviderFunctions<State, Action, Attrs> {
  if (process.env.NODE_ENV !== 'production') checkOptions('createProvider', program)
  const KEY = {}
  const useConnection = (): Connection<State, Action> => provided(getContext(KEY))

  function useObserver<Value>(observe: Observe<State, Action, Value>): Current<Value> {
    const connection = useConnection()
    const memory = {}
    const observer = (): ReturnType<typeof observe> => observe(connection, memory)
    return following(() => observer().select(connection.getState()), observer)
  }

  return {
    provide(...[{ store, attrs } = {} as never]) {
      const run = store ? undefined : deferProgram(program, snapshot(attrs ?? ({} as Attrs)))
      setContext(KEY, connect(program, store ?? run!))
      if (run) following(Boolean, () => lifeOf(run))
    },
    useSelector: (selector, isEqual) =>
      useObserver(({ select }, memory) => select(memory, selector, isEqual)),
    useDispatch: () => useConnection().dispatch,
    useRead: (needs) =>
      useObserver(({ read }, memory) => read(memory, snapshot(valueOf(needs)))) as never,
    useWrite(sent) {
      const sender = useObserver(({ write }, memory) => write(memory, sent))
      return liveSender(() => sender.current) as never
    },
    useForm: (name: string, key?: MaybeGetter<Key>, values?: MaybeGetter<object | undefined>) =>
      useObserver(({ form }, memory) =>
        forSvelte(form(memory, name, valueOf(key), snapshot(valueOf(values)))),
      ) as never,
    useReport: () => useConnection().report,
  }
}

/**
 * Makes a Svelte component that runs a program. It starts with the component's props, restarts when
 * they change, and stops when the component is removed. Its `view` is a Svelte component, which gets
 * the props, the state and `dispatch`.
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
  options: RootProgram<State, Action, Props> & {
    readonly view: Component<ViewAttrs<State, Action, Props>>
  } & Lacking<Lacks> &
    NoOverlap<NoInfer<State>, NoInfer<Props>>,
): Component<Props> {
  if (process.env.NODE_ENV !== 'production')
    checkOptions('createElmishRootComponent', options, 'view')
  const skipped = [...(options.skipRestartOnAttrChange ?? []), 'children', '$$slots'] as never[]

  return function ElmishRoot(internals, props) {
    let run: DeferredProgram<State, Action, Props> | undefined
    const running = (): NonNullable<typeof run> => {
      if (!run || needsRestart(run.attrs, props, skipped)) run = deferProgram(options, { ...props })
      return run
    }
    const state = following(
      () => running().getState(),
      () => lifeOf(running()),
    )
    const all = (): object => ({ ...props, ...state.current, dispatch: running().dispatch })
    // The fields of the state may differ from one state to the next.
    const given = new Proxy({} as ViewAttrs<State, Action, Props>, {
      get: (_, name) => Reflect.get(all(), name),
      has: (_, name) => name in all(),
      ownKeys: () => Object.keys(all()),
      getOwnPropertyDescriptor: (_, name) => Reflect.getOwnPropertyDescriptor(all(), name),
    })
    return options.view(internals, given) as object
  }
}
