import type { AnyEffect, Dispatch, Effect, Key } from './effect'
import type { Sub } from './subscription'

/** What `init` and `update` return: the state, and the work to do. A child may tell a `Message`. */
export type Next<State, Action, Message = never> = readonly [State, Effect<Action, Message>]

/** Where an error happened, and the action that led to it, if any did. */
export interface ErrorContext<Action> {
  readonly phase: 'update' | 'effect' | 'subscription' | 'view'
  readonly action: Action | undefined
}

/**
 * The same as `Effect<Action>`, but a last resort for inferring `Action`: TypeScript infers from an
 * intersection only when it has nothing better, and `init` often asks for just some of the actions.
 */
export type FirstEffect<Action, Message = never> =
  Effect<NoInfer<Action>, Message> | Effect<Action & NonNullable<unknown>, Message>

/** The pure part of an app. `Args` are the arguments of `init`. */
export interface Program<State, Action, Args extends readonly unknown[] = []> {
  readonly init: (...args: Args) => readonly [State, FirstEffect<Action>]
  readonly update: (state: State, action: Action) => Next<NoInfer<State>, NoInfer<Action>>
  readonly subscriptions?: ((state: NoInfer<State>) => Sub<NoInfer<Action>>) | undefined
}

/** The state of a program, a form or some pages: `StateOf<typeof pages>`. */
export type StateOf<Some> = Some extends {
  readonly update: (state: infer State, action: never, context: never) => unknown
}
  ? State
  : Some extends { readonly view: (state: infer State, dispatch: never, context: never) => unknown }
    ? State
    : never

/** The actions of a program, a form or some pages: `ActionOf<typeof form>`. */
export type ActionOf<Some> = Some extends {
  readonly update: (state: never, action: infer Action, context: never) => unknown
}
  ? Action
  : Some extends {
        readonly view: (state: never, dispatch: Dispatch<infer Action>, context: never) => unknown
      }
    ? Action
    : never

/** A program, and the callbacks that watch it run. */
export interface ProgramConfig<State, Action> extends Program<State, Action> {
  /** For the devtools: the parts that `compose` has built in. */
  readonly parts?: Readonly<Record<string, unknown>> | undefined
  /** Called after `init` and after every action. `hasEffects` says whether that step asked for work. */
  readonly view?: ((state: NoInfer<State>, hasEffects: boolean) => void) | undefined
  /** Hears every error once. Without it, errors are thrown from `dispatch` or reported as uncaught. */
  readonly onError?: ((error: unknown, context: ErrorContext<NoInfer<Action>>) => void) | undefined
}

/** Infers what a program with children lacks to be a root. */
export interface Lacking<Sentence> {
  readonly lacks?: Sentence
}

/** The type of `this` for what runs a root, which is all that an error then prints. */
export type UnlessLacking<Sentence> = NoInfer<[Sentence] extends [undefined] ? unknown : Sentence>

/** A running program. Its methods work unbound. */
export interface Store<State, Action> {
  /** The state after `init` and its synchronous effects. */
  readonly initialState: State
  readonly getState: () => State
  /** Queues the action. An outermost call returns when the queue is empty. */
  readonly dispatch: Dispatch<Action>
  /** Replaces the state without `update`. Subscriptions follow it. */
  readonly setState: (state: State) => void
  /** Calls the listener after each change of state. Returns the function that unsubscribes. */
  readonly subscribe: (listener: (state: State) => void) => () => void
  /** Resolves when no effect is in flight. */
  readonly settled: () => Promise<void>
  /** Aborts effects, ends subscriptions and ignores later actions. */
  readonly stop: () => void
}

/** What the debugger adds to a store. */
export interface Travelling<State, Action> {
  /** The present state, whichever is shown. */
  readonly getPresent?: () => State
  /** The store as a view gets it: what it dispatches while the past is shown is stopped. */
  readonly forView?: (store: Store<State, Action>) => Store<State, Action>
}

/** The type of `runProgram` for one program: what `transformProgram` takes and returns. */
export type RunProgram<State, Action> = (
  config: ProgramConfig<State, Action>,
) => Store<State, Action>

/** What a runner needs from its store. */
export interface Loop {
  /** Runs the job in its turn in the queue. */
  readonly enqueue: (job: () => void) => void
  /** Handles an action now. Only a queued job may call it. */
  readonly step: Dispatch<unknown>
  readonly perform: (effect: AnyEffect, cause: unknown, watcherScopes?: readonly Key[]) => void
  /** If the program has no `onError`, `otherwise` takes the error instead of its being thrown. */
  readonly report: (
    error: unknown,
    phase: ErrorContext<unknown>['phase'],
    action?: unknown,
    otherwise?: (error: unknown) => void,
  ) => void
}
