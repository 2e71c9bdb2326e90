import { withHost } from '../../../program/host'
import type { Store } from '../../../program/program'
import { reporters, viewReporter } from '../../../program/reporters'
import type { Tab } from '../state'
import type { ScreenContext } from './screen'

/** A tab's store as its view layer sees it. */
export interface ViewStore {
  readonly store: Store<unknown, unknown>
  readonly isStale: () => boolean
  /** Tells the listeners of the current state, unless they know it. */
  readonly notify: () => void
}

/**
 * A story changes the state while the page has no document, and a view layer would then draw without
 * one. So the listeners are told at once only during an update of the page, and otherwise at the next.
 */
export function viewStoreOf(
  tab: Tab,
  isRemoved: () => boolean,
  isUpdating: () => boolean,
): ViewStore {
  const { store, host } = tab
  const listeners = new Set<{ readonly listener: (state: unknown) => void }>()
  let told = store.getState()
  const isStale = (): boolean => !Object.is(told, store.getState())

  function notify(): void {
    if (!isStale()) return
    told = store.getState()
    for (const entry of [...listeners]) if (listeners.has(entry)) entry.listener(told)
  }
  store.subscribe(() => isUpdating() && notify())

  const dispatch = (action: unknown): void => {
    // A browser runs no component's cleanup when it leaves a page.
    if (!isRemoved()) withHost(host!, () => store.dispatch(action))
  }
  reporters.set(dispatch, viewReporter(tab.simulation.subject.onError as never))
  return {
    isStale,
    notify,
    store: {
      ...store,
      dispatch,
      subscribe(listener) {
        const entry = { listener }
        listeners.add(entry)
        return () => void listeners.delete(entry)
      },
      // The kit stops the program, and not the component that was given it.
      stop() {},
    },
  }
}

/** The program under test, changed so that an adapter which runs it gets this store. */
export function programFor(
  tab: Tab,
  store: Store<unknown, unknown>,
): ScreenContext<unknown, unknown>['program'] {
  const { subject } = tab.simulation
  const { draw } = subject
  return {
    ...subject,
    init: () => [store.getState(), []],
    transformProgram: () => () => store,
    ...(draw && {
      draw: (state: unknown, dispatch: unknown, context: unknown) =>
        draw(state, dispatch, { ...Object(context), ...Object(tab.context) }),
    }),
  } as never
}
