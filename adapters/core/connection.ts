// What the hooks of every view layer do with a running program.
import type { Connect, DataObservers } from '../../src/data/components/connect'
import type { Sender } from '../../src/data/components/senders'
import type { Dispatch, Key } from '../../src/program/effect'
import type { Observer } from '../../src/program/observer'
import type { AnyPart, Fields, Needs } from '../../src/program/parts/part'
import type { Store, Travelling } from '../../src/program/program'
import { type Reporter, reporterOf, reporters, viewReporter } from '../../src/program/reporters'
import { sameFields, sameValue } from '../../src/program/same-value'
import type { RootProgram } from '../root-program'

/** As much of a store as a provider uses. */
export type ProvidedStore<State, Action> = Pick<
  Store<State, Action>,
  'getState' | 'dispatch' | 'subscribe'
>

/**
 * A running program, as components see it. Each hook keeps an empty object for as long as its
 * component lives, and passes it as `memory`.
 */
export interface Connection<State, Action> {
  readonly getState: () => State
  readonly dispatch: Dispatch<Action>
  /** Gives an error of a view to `onError`. Without one, it throws the error. */
  readonly report: Reporter
  readonly select: <Value>(
    memory: object,
    selector: (state: State) => Value,
    isEqual?: (a: Value, b: Value) => boolean,
  ) => Observer<Value, State>
  /**
   * A faster `subscribe` for a selector that reads nothing but the state, as one under React does.
   * The listener hears only when its result is another.
   */
  readonly watch: (selector: (state: State) => unknown, listener: () => void) => () => void
  readonly read: (memory: object, needs: Needs) => Observer<unknown, State>
  readonly write: (
    memory: object,
    write: { readonly name: string },
  ) => Observer<Sender<never, unknown>, State>
  readonly form: (
    memory: object,
    name: string,
    key?: Key,
    values?: object,
  ) => Observer<unknown, State>
}

interface Memory {
  value?: unknown
  /** What a form's view was made from. */
  sources?: readonly unknown[]
}

/** One flat object, since every action visits them all, mostly with the processor's caches cold. */
interface Watcher<State> {
  readonly selector: (state: State) => unknown
  readonly listener: () => void
  value: unknown
}

function hasChanged<State>(watcher: Watcher<State>, state: State): boolean {
  const last = watcher.value
  try {
    return !Object.is(last, (watcher.value = watcher.selector(state)))
  } catch {
    // The component may be about to leave. If it stays, it meets the error as it is drawn.
    watcher.value = watcher
    return true
  }
}

const connections = /* @__PURE__ */ new WeakMap<object, object>()

function unserved(): never {
  throw new TypeError(
    process.env.NODE_ENV !== 'production'
      ? "useRead and useWrite need the cache. Add components: serveComponents(data) to the root's parts."
      : 'No cache',
  )
}

/** Joins components to a store that runs this program. Providers that share a store share the result. */
export function connect<State, Action>(
  { parts = {}, onError }: Pick<RootProgram<State, Action, never>, 'parts' | 'onError'>,
  given: ProvidedStore<State, Action>,
): Connection<State, Action> {
  if (connections.has(given)) return connections.get(given) as Connection<State, Action>
  const store = (given as Travelling<State, Action>).forView?.(given as never) ?? given
  const { getState } = store
  const dispatch = store.dispatch as Dispatch<unknown>
  if (!reporterOf(dispatch)) reporters.set(dispatch, viewReporter(onError))
  const report: Reporter = (error) => {
    const heard = reporterOf(dispatch)
    if (!heard) throw error
    heard(error)
  }

  // A store copies its list for each listener that it gains, which is slow for thousands.
  let watchers: Set<Watcher<State>> | undefined
  const watch: Connection<State, Action>['watch'] = (selector, listener) => {
    if (!watchers) {
      const all = (watchers = new Set<Watcher<State>>())
      store.subscribe(() => {
        const state = getState()
        for (const one of all) if (hasChanged(one, state)) one.listener()
      })
    }
    const watcher = { selector, listener, value: undefined }
    hasChanged(watcher, getState())
    watchers.add(watcher)
    return () => void watchers!.delete(watcher)
  }
  const subscribe = (listener: () => void): (() => void) => watch((state) => state, listener)

  const served = Object.values(parts as Record<string, { connect?: Connect }>).find(
    (part) => part.connect,
  )
  const data: DataObservers = served?.connect!({ ...store, dispatch, report }, parts) ?? {
    read: unserved,
    write: unserved,
  }

  const connection: Connection<State, Action> = {
    ...data,
    getState,
    dispatch,
    report,
    watch,
    select: (memory: Memory, selector, isEqual = sameFields) => ({
      subscribe,
      select(state) {
        const value = selector(state)
        const last = memory.value as typeof value
        if (value === last || ('value' in memory && isEqual(last, value))) return last
        return (memory.value = value)
      },
    }),
    form(memory: Memory, name, key, values) {
      if (process.env.NODE_ENV !== 'production' && !Object.hasOwn(parts, name))
        throw new TypeError(
          `useForm found no part named "${name}". List the form in the root's parts.`,
        )
      const isKeyed = key !== undefined
      const formIn = (state: State): unknown => {
        const own = (state as Fields)[name]
        return isKeyed ? (own as Fields[]).find((copy) => copy.key === key) : own
      }
      return {
        key: JSON.stringify([name, key]),
        select(state) {
          const sources = [name, key, values, formIn(state)]
          if (sameValue(sources, memory.sources)) return memory.value
          const view = (parts[name] as AnyPart).draw!((state as Fields)[name], dispatch, {})
          memory.value = typeof view === 'function' ? view(key, values) : view
          memory.sources = sources
          return memory.value
        },
        subscribe(listener) {
          const unsubscribe = subscribe(() => {
            // A saved copy is told when its record has caught up. Otherwise a later return to the
            // values from before the save would look like no change.
            const copy = formIn(getState()) as Fields | undefined
            const [, shownKey, given = {}] = memory.sources ?? []
            if (isKeyed && copy?.isAhead && shownKey === key && !sameValue(copy.given, given))
              dispatch({ type: name, action: { type: 'given', key, given } })
            listener()
          })
          return () => {
            unsubscribe()
            if (isKeyed && formIn(getState()))
              dispatch({ type: name, action: { type: 'left', key } })
          }
        },
      }
    },
  }
  connections.set(given, connection)
  return connection
}

/** The connection that a hook has found above its component. */
export function provided<Some>(connection: Some | undefined): Some {
  if (connection) return connection
  throw new TypeError(
    process.env.NODE_ENV !== 'production'
      ? 'A hook of Ulmus found no provider above its component. Use the provider that came from the same createProvider.'
      : 'No provider',
  )
}
