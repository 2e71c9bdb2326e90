/** Sends an action to a program. */
export type Dispatch<Action> = (action: Action) => void

/**
 * Any value. As a constraint, it makes TypeScript keep the literals and tuples of an action, which
 * `const` would do only by making them readonly. A generic function that takes effects needs it
 * too, because the calls among its arguments take their hint from its type parameter.
 */
export type AnyAction =
  | ''
  | 0
  | true
  | []
  | AnyAction[]
  | { [field: string]: AnyAction }
  | NonNullable<unknown>
  | null
  | undefined
  | void

/** Names an effect or a subscription. `1` and `"1"` are different keys. */
export type Key = string | number

/** How far a transfer has come, in bytes. `total` is `null` while it is not known. */
export interface Progress {
  readonly direction: 'upload' | 'download'
  readonly loaded: number
  readonly total: number | null
}

/** The second argument of every effect function. */
export interface EffectContext {
  /** Aborted when the effect is cancelled or the program stops. */
  readonly signal: AbortSignal
  /** Dispatches what the effect's `progress` handler makes. Absent if there is no such handler. */
  readonly progress?: ((progress: Progress) => void) | undefined
}

/** The second argument of a function that `ulmus/data` or `ulmus/form` calls. */
export interface WithContext<Context> extends EffectContext {
  /** What the program above provides. */
  readonly context: Context
}

/** How a Result strategy reads what an effect function gives back. */
export interface ResultReader {
  /** Turns the returned value into a Result or a promise of one. */
  readonly open: (returned: unknown) => unknown
  readonly split: (result: unknown) => readonly [succeeded: boolean, value: unknown]
}

/** A request to call one function. */
export interface Call<Action = unknown> {
  readonly type: 'func' | 'promise' | 'result'
  readonly run: (input: never, context: EffectContext) => unknown
  readonly input: unknown
  readonly done?: ((value: never) => Action) | undefined
  readonly failed?: ((error: never) => Action) | undefined
  readonly progress?: ((progress: Progress) => Action) | undefined
  /** For an error that no other handler takes, such as an exception under a Result strategy. It is reported too. */
  readonly crashed?: ((error: unknown) => Action) | undefined
  readonly reader?: ResultReader | undefined
  /** It fetches a lazy page's code, which a test's browser does for real. */
  readonly loadsCode?: true
  /** What the program provides, for `WithContext`. */
  readonly context?: unknown
}

/** A command that brings its own code, so that an app without it does not ship that. */
export interface Extension {
  readonly type: 'extension'
  readonly perform: (runner: never, place: never, finished: () => void) => void
  /** The work that tests and tools show in its place. */
  readonly effect: Effect<unknown, unknown>
  /** It performs that very work, so a copy may be given less of it. */
  readonly encloses?: true
  /** It does nothing, and marks the step in which a change of user was announced. */
  readonly announces?: string
}

export type Command<Action = unknown, Message = never> =
  | Call<Action>
  | Extension
  | { readonly type: 'action'; readonly action: Action }
  | { readonly type: 'tell'; readonly message: Message }
  | { readonly type: 'sequence'; readonly effects: readonly Effect<Action, Message>[] }
  | {
      readonly type: 'map'
      readonly map: (action: never) => Action
      readonly effect: Effect<unknown, Message>
    }
  | { readonly type: 'delay'; readonly ms: number; readonly effect: Effect<Action, Message> }
  | {
      readonly type: 'latest' | 'scope'
      readonly key: Key
      readonly effect: Effect<Action, Message>
    }
  | { readonly type: 'cancel'; readonly key: Key }
  // An effect written by hand for ts-elmish is a list of these.
  | ((dispatch: Dispatch<Action>) => void)

/**
 * Work that `init` or `update` asks for, as plain data. It may dispatch an `Action`, and tell an
 * ancestor a `Message`. Build it with the `Effect` functions: the shape of its members is not part
 * of the API.
 */
// TypeScript explains a mismatch of two interfaces by their arguments, in a line or two.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Effect<out Action, out Message = never> extends ReadonlyArray<
  Command<Action, Message>
> {}

export type AnyEffect = Effect<unknown, unknown>

/**
 * The actions of an effect. If some do not fit where it is used, it has only those, so that the
 * first line of the error names them and not every action that is `Expected`.
 */
export type Dispatched<Actions, Expected> = [Expected] extends [never]
  ? Actions
  : [Actions] extends [Expected]
    ? Actions | Expected
    : Exclude<Actions, Expected>

type ActionOf<Some> = Some extends Effect<infer Action, unknown> ? Action : never
type MessageOf<Some> = Some extends Effect<unknown, infer Message> ? Message : never

/** The functions that every strategy's `Effect` has. */
export interface Combinators {
  /** No work. */
  readonly none: <Action = never>() => Effect<Action>
  /** Starts the effects together. */
  readonly batch: Combine
  /** Starts each effect once the one before has ended and its action has been handled. */
  readonly sequence: Combine
  /** Passes every action of the effect through `toParent`. Messages pass unchanged. */
  readonly map: <Child, Parent extends AnyAction, Message extends AnyAction = never>(
    toParent: (action: Child) => Parent,
    effect: Effect<Child, Message>,
  ) => Effect<Parent, Message>
  /** Starts the effect after `ms` milliseconds. */
  readonly delay: Enclose<number>
  /** Cancels whatever runs under `key`, then runs the effect under it. With `delay`, a debounce. */
  readonly latest: Enclose<Key>
  /** Aborts whatever runs under `key`. A cancelled effect dispatches and reports nothing. */
  readonly cancel: <Action = never>(key: Key) => Effect<Action>
  /** Makes the keys inside private to `key`. `cancel(key)` ends everything inside. */
  readonly scope: Enclose<Key>
  /**
   * Sends a message upward. It arrives as an action of the nearest ancestor that lists its `type`
   * in `hears`, even if the sender has been removed by then.
   */
  readonly tell: <Message extends AnyAction>(
    message: Message & { readonly type: '' | (string & {}) },
  ) => Effect<never, FromArgument<Message>>
}

/** `NoInfer`, but it leaves no trace in the result. Inferred from its use, a type would lose its literals. */
export type FromArgument<Type> = [Type][Type extends unknown ? 0 : never]

type Enclose<First> = <Action extends AnyAction, Message extends AnyAction = never>(
  first: First,
  effect: Effect<Action, Message>,
) => Effect<Action, Message>

interface Combine {
  <Action = never, Message = never>(): Effect<Action, Message>
  // Two things keep the literals of the calls among the arguments. `Action` has no default, and the
  // union makes TypeScript check every argument before it infers from any.
  <Action extends AnyAction, Message extends AnyAction = never>(
    ...effects: readonly Effect<Action, Message>[] | readonly [never]
  ): Effect<Action, Message>
  // Where no return type is expected, the first form takes its Action from the first member alone.
  <Effects extends readonly Effect<AnyAction, AnyAction>[], Expected = never>(
    ...effects: Effects
  ): Effect<Dispatched<ActionOf<Effects[number]>, Expected>, MessageOf<Effects[number]>>
}

const nothing: Effect<never> = []

export const combinators: Combinators = {
  none: () => nothing,
  batch: <Action, Message>(...effects: readonly Effect<Action, Message>[]) => effects.flat(),
  sequence: <Action, Message>(
    ...effects: readonly Effect<Action, Message>[]
  ): Effect<Action, Message> => [{ type: 'sequence', effects }],
  map: (map, effect) => (effect.length ? [{ type: 'map', map, effect }] : nothing),
  delay: (ms, effect) => [{ type: 'delay', ms, effect }],
  latest: (key, effect) => [{ type: 'latest', key, effect }],
  cancel: (key) => [{ type: 'cancel', key }],
  scope: (key, effect) => (effect.length ? [{ type: 'scope', key, effect }] : nothing),
  tell: (message) => [{ type: 'tell', message }],
}

/** The effect that makes a call with fields that `Effect.from` does not take, such as `context`. */
export const effectOf = <Action>(call: Call<Action>): Effect<Action> => [call]

/** `input` may be left out only where the function does not need one. */
export type InputOf<Input> = { readonly input?: NoInfer<Input> } & (undefined extends Input
  ? unknown
  : [Input] extends [void]
    ? unknown
    : { readonly input: unknown })
