import type { RootProgram } from '../../../../adapters/root-program'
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

/** The `transformProgram` of each program that `programFor` has made. */
const redirects = /* @__PURE__ */ new WeakSet<object>()

/**
 * Refuses a second run of the program under test, whose effects would be real. The store cannot tell of
 * that mistake, since a correct app may use it late, or not at all.
 */
export function refuseSecondRun({ simulation }: Tab, program: object): void {
  const { subject } = simulation
  const { init, update, transformProgram } = program as RootProgram<unknown, unknown, unknown>
  const isTested = init === subject.init || update === subject.update
  if (!subject.screen || !isTested || redirects.has(transformProgram!)) return
  const error = new TypeError(
    'The app did not use the store that the screen gave it, and was about to run the program and its effects for real. Pass the store to the provider, as in reactScreen((store) => <Provider store={store}>…</Provider>). For a root component, call the screen with no function.',
  )
  // An error boundary of the app's may hide what is thrown.
  simulation.errors.push(error)
  throw error
}

/** The program under test, changed so that an adapter which runs it gets this store. */
export function programFor(
  tab: Tab,
  store: Store<unknown, unknown>,
): ScreenContext<unknown, unknown>['program'] {
  const { subject } = tab.simulation
  const { draw } = subject
  const transformProgram = () => () => store
  redirects.add(transformProgram)
  return {
    ...subject,
    init: () => [store.getState(), []],
    transformProgram,
    ...(draw && {
      draw: (state: unknown, dispatch: unknown, context: unknown) =>
        draw(state, dispatch, { ...Object(context), ...Object(tab.context) }),
    }),
  } as never
}
