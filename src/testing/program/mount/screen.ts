import type { RootProgram } from '../../../../adapters/root-program'
import type { Store } from '../../../program/program'

/**
 * A tab's store. Unless a screen is given types, they are `never` and `unknown`, with which the store fits
 * any provider.
 */
export interface ScreenStore<State, Action> extends Store<State, Action> {
  readonly setState: (state: unknown) => void
}

/** What a screen gets for one load of one tab. */
export interface ScreenContext<State, Action> {
  /** An empty element in the tab's body. */
  readonly root: HTMLElement
  /** The tab's store, for a provider. Its calls wait for the story. */
  readonly store: ScreenStore<State, Action>
  /** The program under test, for a root component. An adapter that runs it gets `store`. */
  readonly program: RootProgram<object, never, object> & { readonly view: never }
  /** The first argument of `init`, for the root component's props. */
  readonly attrs: object
  /** Fails the step. It is for an error that the view layer catches, and does not throw. */
  readonly onError: (error: unknown) => void
  /** Takes an error that one of the app's error boundaries has hidden. `explore` reports it. */
  readonly onCrash: (error: unknown) => void
}

/** Mounts a view layer on the test kit's jsdom. */
export interface Screen<State = never, Action = unknown> {
  /** Draws the app, and returns the function that removes it. */
  mount(context: ScreenContext<State, Action>): () => void
  /**
   * Does the work, and then makes the view layer's pending updates at once. A view layer that updates
   * in microtasks can do without it, since each step waits for those.
   */
  act?(work: () => void): void
  /** The events that the element has handlers for, such as `click`. That makes a `div` a control. */
  eventsOf?(element: Element): readonly string[]
  /** A global pattern for the ids that the view layer counts out. They are numbered anew for each load. */
  readonly generatedIds?: RegExp
}
