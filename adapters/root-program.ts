import type { Dispatch } from '../src/program/effect'
import type { Program, ProgramConfig, RunProgram, Store, Travelling } from '../src/program/program'
import type { Assembled } from '../src/program/parts/part'
import { reporters, viewReporter } from '../src/program/reporters'
import { runProgram } from '../src/program/store'

/** What the view of a root component gets: its attrs, its state and `dispatch`. */
export type ElmishAttrs<State, Action, Attrs = NoAttrs> = Named<Attrs> &
  State & { readonly dispatch: Dispatch<Action> }

export type NoAttrs = Record<never, never>

/** ts-elmish writes "no attrs" as `Record<string, never>`, which would forbid the state's fields. */
type Named<Attrs> = Attrs extends Record<string, never> ? unknown : Attrs

/**
 * `ElmishAttrs`, for the `view` option. If `init` and `update` name no action type, the view's counts:
 * TypeScript infers from a conditional type only when it has nothing better.
 */
export type ViewAttrs<State, Action, Attrs> = NoInfer<Named<Attrs> & State> & {
  readonly dispatch: Dispatch<[Action] extends [unknown] ? Action : never>
}

/** A root has a component for its `view`, or else the `draw` that `compose` gives it. */
export type WithView<Component, State, Action> =
  | { readonly view: Component }
  | {
      readonly view?: undefined
      readonly draw: (state: NoInfer<State>, dispatch: Dispatch<NoInfer<Action>>) => unknown
    }

export const hasView = (program: object): boolean => {
  const { view, draw } = program as Record<string, unknown>
  return !!(view ?? draw)
}

/** Draws a composed root. With a `Layer` in its context, the views of unchanged parts are skipped. */
export const drawRoot = (
  program: object,
  ...args: [state: unknown, dispatch: unknown, context: unknown]
): never => (program as { draw: (...args: unknown[]) => never }).draw(...args)

/** The options that every adapter takes. */
export interface RootProgram<State, Action, Attrs> extends Program<State, Action, [attrs: Attrs]> {
  /** Hears every error of the program once. */
  readonly onError?: ProgramConfig<State, Action>['onError']
  /** Wraps `runProgram`, as `insertDebugger()` does. */
  readonly transformProgram?:
    | ((
        run: RunProgram<NoInfer<State>, NoInfer<Action>>,
      ) => RunProgram<NoInfer<State>, NoInfer<Action>>)
    | undefined
  /** For the devtools: the parts that `compose` has built in. */
  readonly parts?: Assembled['parts']
  /** Attrs whose change reaches the view without restarting the program. */
  readonly skipRestartOnAttrChange?: readonly NoInfer<keyof Attrs>[] | undefined
}

type KeysOf<Union> = Union extends unknown
  ? string extends keyof Union
    ? never
    : keyof Union
  : never
type Overlap<State, Attrs> = (KeysOf<State> & KeysOf<Attrs>) | (KeysOf<State | Attrs> & 'dispatch')

/** Refuses a name that the view would get twice. */
export type NoOverlap<State, Attrs> = [Overlap<State, Attrs>] extends [never]
  ? unknown
  : { readonly 'Attrs, state and dispatch must not share a name. Rename': Overlap<State, Attrs> }

/** Explains options that lack a part. Development only. */
export function checkOptions(caller: string, options: unknown, ...others: string[]): void {
  const given = Object(options) as Record<string, unknown>
  const needed = ['init', 'update', ...others]
  const missing = needed.filter((name) => !given[name] && !(name === 'view' && given.draw))
  if (!missing.length) return
  throw new TypeError(
    `${caller} got no ${missing.join(' or ')}. Pass one object with ${needed.join(', ')}.`,
  )
}

/**
 * Starts the program with these attrs. `onChange` hears the changes after its initial state. The
 * errors of its views go to the same `onError` as the store's, which `transformProgram` may wrap.
 */
export function startProgram<State, Action, Attrs>(
  {
    init,
    update,
    subscriptions,
    onError,
    transformProgram,
    parts,
  }: RootProgram<State, Action, Attrs>,
  attrs: Attrs,
  onChange: (state: State) => void,
  start = runProgram as RunProgram<State, Action>,
): Store<State, Action> {
  let wrapped = onError
  const run: RunProgram<State, Action> = (config) => {
    wrapped = config.onError
    return start(config)
  }
  const store = (transformProgram?.(run) ?? run)({
    init: () => init(attrs),
    update,
    subscriptions,
    onError,
    parts,
  })
  store.subscribe(onChange)
  const forView = (store as Travelling<State, Action>).forView?.(store) ?? store
  reporters.set(forView.dispatch, viewReporter(onError, wrapped))
  return forView
}

/** Whether the attrs have changed in a way that restarts the program. */
export function needsRestart<Attrs extends object>(
  before: Attrs,
  after: Attrs,
  skipped?: readonly (keyof Attrs)[],
): boolean {
  const changed = (Object.keys({ ...before, ...after }) as (keyof Attrs & string)[]).filter(
    (name) => !Object.is(before[name], after[name]) && !skipped?.includes(name),
  )
  if (
    process.env.NODE_ENV !== 'production' &&
    changed.length &&
    changed.every((name) => typeof before[name] === 'function' && typeof after[name] === 'function')
  ) {
    console.error(
      `Ulmus: A root component restarted, and lost its state, only because "${changed.join('", "')}" is a new function. Define the function once, or list it in skipRestartOnAttrChange.`,
    )
  }
  return changed.length > 0
}
