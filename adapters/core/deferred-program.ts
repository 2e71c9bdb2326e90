import type { Dispatch } from '../../src/program/effect'
import { host } from '../../src/program/host'
import type { RunProgram, Store, Travelling } from '../../src/program/program'
import { type Reporter, reporterOf, reporters, viewReporter } from '../../src/program/reporters'
import { createStore } from '../../src/program/store'
import { idleWorld } from '../../src/program/world'
import { type RootProgram, startProgram } from '../root-program'

/** A program that has a state to show before it starts, and may never start. */
export interface DeferredProgram<State, Action, Attrs> extends Pick<
  Store<State, Action>,
  'getState' | 'dispatch' | 'subscribe' | 'stop'
> {
  readonly attrs: Attrs
  /** The state after `init` and its `action` effects, which touch nothing outside. */
  readonly getPreview: () => State
  /** Under the devtools, the present state, whichever is shown. */
  readonly getPresent: () => State | undefined
  /** The function that gives an error of a view to `onError` at once, if anything listens. */
  readonly getReporter: () => Reporter | undefined
  /** Starts the program, unless it has been, tells the listeners, and dispatches the early actions. */
  readonly start: () => void
}

/** Calls `init`, once, and starts none of the work it asks for. */
export function deferProgram<State, Action, Attrs>(
  program: RootProgram<State, Action, Attrs>,
  attrs: Attrs,
): DeferredProgram<State, Action, Attrs> {
  const first = program.init(attrs)
  const init = (): typeof first => first
  const listeners = new Set<(state: State) => void>()
  const early: Action[] = []
  let preview: Store<State, Action> | undefined
  let store: Store<State, Action> | undefined

  const idle: RunProgram<State, Action> = (config) =>
    createStore(config, { ...idleWorld, borrows: true })
  // An error here happens again in the real store, which reports it.
  const getPreview = (): State =>
    (preview ??= idle({ init, update: program.update, onError: () => {} })).getState()
  const dispatch: Dispatch<Action> = (action) =>
    store ? store.dispatch(action) : void early.push(action)

  function getReporter(): Reporter | undefined {
    if (store) return reporterOf(store.dispatch)
    if (!program.transformProgram || typeof window === 'undefined')
      return viewReporter(program.onError)
    // The first view has thrown, so the program may never start. What wraps it must still hear.
    const stopped = startProgram(
      { ...program, init: () => [getPreview(), []] },
      attrs,
      () => {},
      idle,
    )
    stopped.stop()
    return reporterOf(stopped.dispatch)
  }
  // React draws a view more than once, and forbids changing its state meanwhile, as `onError` may.
  if (program.onError ?? program.transformProgram)
    reporters.set(dispatch, (error) =>
      queueMicrotask(() => (getReporter() ?? console.error)(error)),
    )

  return {
    attrs,
    dispatch,
    getPreview,
    getReporter,
    getState: () => (store ? store.getState() : getPreview()),
    getPresent: () => (store as Travelling<State, Action> | undefined)?.getPresent?.(),
    subscribe(listener) {
      listeners.add(listener)
      return () => void listeners.delete(listener)
    },
    start() {
      if (store) return
      if (process.env.NODE_ENV !== 'production') host?.starting?.(program)
      const tell = (state: State): void => listeners.forEach((listener) => listener(state))
      store = startProgram({ ...program, init }, attrs, tell)
      if (!getReporter()) reporters.delete(dispatch)
      tell(store.getState())
      for (const action of early.splice(0)) dispatch(action)
    },
    stop: () => store?.stop(),
  }
}
