// The types of `compose`: what it takes, and the program that it infers.
import type { AnyAction, Dispatch, Effect } from '../effect'
import type { Head } from '../host'
import type { Next } from '../program'
import type { Sub } from '../subscription'
import type { Problems } from './compose-problems'
import type { ContextArgument } from './embed-types'
import type { Need, Needs } from './part'
import type { All, FactsOf, Having, TypeOf, WantedBy } from './row-types'

type Nothing = Record<never, never>

/**
 * `[state]`, or `[state, effect]`. It accepts anything, and only makes TypeScript keep the
 * state's literals. `Problems` checks what was returned, and says what is wrong in one sentence.
 */
type Returnable = readonly [AnyAction, unknown?] | NonNullable<unknown> | void

type ValueOf<Some> =
  Some extends Need<infer Value>
    ? Value
    : Some extends readonly unknown[]
      ? { readonly [Index in keyof Some]: ValueOf<Some[Index]> }
      : undefined

/** The view of an inner page. It is of the app's own view layer, so it is typed to fit in any. */
type Inner = string | null

/** The last argument of a composed program's functions. */
interface Scope<Context, Reads> {
  /** What the ancestors provide, and what this program does. */
  readonly context: Context
  /** The value of each need that `reads` has named. */
  readonly reads: { readonly [Name in keyof Reads]: ValueOf<Reads[Name]> }
}

/** Gives the functions of a row the type of their parent's state. */
type RowFor<Own> =
  | { readonly input?: (parent: Own) => AnyAction; readonly inputs?: (parent: Own) => AnyAction }
  | object

type StatesOf<Parts> = { readonly [Name in keyof Parts]: FactsOf<Parts, Name>['state'] }
type ViewsOf<Parts> = { readonly [Name in keyof Parts]: FactsOf<Parts, Name>['view'] }

/** An object type written out, so that an error prints its fields and not how they were made. */
type Flat<Type> = { [Name in keyof Type]: Type[Name] } & {}

type StateIn<Own, Parts> = [keyof Parts] extends [never] ? Own : Flat<Own & StatesOf<Parts>>

interface Options<
  Own,
  Action,
  Parts,
  Input,
  Uses,
  Provided,
  Reads,
  First,
  Listened,
  Updated,
  Revisited,
  Heard,
  View,
> {
  /** Declares the context that its functions read: `uses: {} as Session`. The value is not used. */
  readonly uses?: Uses
  /** Its own fields, and its first effect. Without it, the fields are those of its input. */
  readonly init?: (input: Input, scope: { readonly context: Uses }) => readonly [Own, First?]
  /** By field: a program, `{ program, input }`, `{ program, inputs }`, the data or the pages. */
  readonly parts?: Parts & Readonly<Record<string, RowFor<Own>>>
  /** What it wants loaded, by name. `read` gives the value of a need that another depends on. */
  readonly reads?: (
    state: Own & NoInfer<StatesOf<Parts>>,
    scope: { readonly context: Uses; readonly read: <Value>(need: Need<Value>) => Value },
  ) => Reads
  /** Fields to add to the context, for itself and its descendants. */
  readonly provide?: (state: NoInfer<StateIn<Own, Parts>>, scope: Scope<Uses, Reads>) => Provided
  /** The types of the descendants' messages that arrive in its `update`. */
  readonly hears?: readonly Heard[]
  /** Handles its own actions. Those of its parts do not come here. */
  readonly update?: (
    state: Own & NoInfer<StatesOf<Parts>>,
    action: Action,
    scope: Scope<Uses & Provided, Reads>,
  ) => Updated
  /** Takes a new input, or a page's new route. Without it, a program that has `init` starts again. */
  readonly revisit?: (
    state: NoInfer<StateIn<Own, Parts>>,
    input: NoInfer<Input>,
    scope: Scope<Uses & Provided, Reads>,
  ) => Revisited
  readonly subscriptions?: (
    state: NoInfer<StateIn<Own, Parts>>,
    scope: Scope<Uses & Provided, Reads>,
  ) => Sub<Listened>
  /** For a page: the document's title. */
  readonly title?:
    string | ((state: NoInfer<StateIn<Own, Parts>>, scope: Scope<Uses & Provided, Reads>) => string)
  /** For a page: its description, canonical link and OpenGraph tags. */
  readonly head?:
    | Head
    | ((
        state: NoInfer<StateIn<Own, Parts>>,
        scope: Scope<Uses & Provided, Reads>,
      ) => Head | false | undefined)
  /** For a page: the HTTP status of a server's reply, if it is not 200. */
  readonly status?:
    | number
    | ((
        state: NoInfer<StateIn<Own, Parts>>,
        scope: Scope<Uses & Provided, Reads>,
      ) => number | false | undefined)
  /** For a page, or a part of one: whether leaving the page must be confirmed. */
  readonly unsaved?: (
    state: NoInfer<StateIn<Own, Parts>>,
    scope: Scope<Uses & Provided, Reads>,
  ) => boolean
  /** `parts` has the view of each part. For a form, that is its attrs and errors. A layout's `inner` is the page inside it, or `null`. */
  readonly view?: (
    state: Own & NoInfer<StatesOf<Parts>>,
    dispatch: Dispatch<NoInfer<Action | All<Parts, 'action'>>>,
    scope: Scope<Uses & Provided, Reads> & {
      readonly parts: ViewsOf<Parts>
      readonly inner: Inner
    },
  ) => View
}

/** What `compose` makes: an ordinary program, for a root, a page or a child. */
export interface Composed<
  State,
  Action,
  Input = unknown,
  Context = unknown,
  Message = never,
  View = unknown,
  Provided = unknown,
  Heard = string,
> {
  readonly init: (
    ...args: unknown extends Context
      ? unknown extends Input
        ? []
        : [input: Input]
      : [input: Input, context: Context]
  ) => Next<State, Action, Message>
  readonly update: (
    state: State,
    action: Action,
    ...context: ContextArgument<Context>
  ) => Next<State, Action, Message>
  readonly subscriptions?: (state: State, ...context: ContextArgument<Context>) => Sub<Action>
  readonly needs?: (state: State, ...context: ContextArgument<Context>) => Needs
  /** Its view, with the parts in it. An adapter or a parent calls this. */
  readonly draw: (
    state: State,
    dispatch: Dispatch<Action>,
    ...context: ContextArgument<Context>
  ) => View
  readonly title?: string | ((state: State, ...context: ContextArgument<Context>) => string)
  readonly unsaved?: (state: State, ...context: ContextArgument<Context>) => boolean
  /** What it adds to the context, and the messages that it takes. The pages inside a layout use these. */
  readonly provide?: (state: State, context: never) => Provided
  readonly hears?: readonly Heard[]
  /** The parts by their field, for the server, the test kit and the devtools. */
  readonly parts: Readonly<Record<string, unknown>>
  /** For the types alone: why it cannot be a root. */
  readonly lacks?:
    | `Nothing hears the message ${TypeOf<Message>}. List it in the hears of an ancestor`
    | `Nothing provides ${keyof Context & string}. Add it to the provide of an ancestor`
    | (keyof Context & symbol extends never
        ? never
        : 'Nothing serves the reads. List what createData made in the parts of an ancestor')
}

type NeedIn<Some> = Some extends readonly (infer Member)[]
  ? Extract<Member, Need>
  : Extract<Some, Need>

type ReadFrom<Reads> = [NeedIn<Reads[keyof Reads]>] extends [Need<unknown, infer Context>]
  ? Context
  : unknown

type Without<Wanted, Names extends PropertyKey> = [Exclude<keyof Wanted, Names>] extends [never]
  ? unknown
  : Flat<Omit<Wanted, Names>>

/** What it still needs from its ancestors. */
type ContextIn<Parts, Uses, Provided, Reads> = Without<
  Uses & Omit<WantedBy<Parts> & ReadFrom<Reads>, keyof Provided>,
  All<Parts, 'supplied'>
>

type EffectIn<Returned> = Returned extends readonly [unknown, infer Some] ? Some : never
type ActionIn<Some> = Some extends Effect<infer Action, unknown> ? Action : never
type MessageIn<Some> = Some extends Effect<unknown, infer Message> ? Message : never

/** Infers the options as a whole, and checks nothing: the first branch is never taken. */
type Capture<Whole> = [Whole, 0] extends [unknown, 1] ? Whole : unknown

/** The actions of `subscriptions`. Where there are none, TypeScript gives the constraint. */
type Inferred<Action> = AnyAction extends Action ? never : Action

export type Compose = <
  // With a default, it would lose its literals.
  Listened extends AnyAction,
  Own extends object = Nothing,
  Action extends AnyAction = never,
  Parts = Nothing,
  Input = unknown,
  Uses = unknown,
  Provided extends object = Nothing,
  Reads extends Readonly<Record<string, Needs>> = Nothing,
  First = never,
  Updated extends Returnable = never,
  Revisited extends Returnable = never,
  Heard extends string = never,
  View = null,
  Whole = never,
>(
  // TypeScript checks the call once before it has inferred the functions. `Whole` is then unknown.
  this: NoInfer<
    [Whole] extends [never]
      ? unknown
      : Problems<{
          declared: 'init' extends keyof Whole ? Own : Nothing
          own: Own
          state: StateIn<Own, Parts>
          action: Action
          parts: Parts
          provided: Provided
          returned: Updated | Revisited
          sent: Inferred<Listened> | ActionIn<First | EffectIn<Updated | Revisited>>
          effects: First | EffectIn<Updated | Revisited>
          heard: Heard
        }>
  >,
  options: Options<
    Own,
    Action,
    Parts,
    Input,
    Uses,
    Provided,
    Reads,
    First,
    Listened,
    Updated,
    Revisited,
    Heard,
    View
  > &
    Capture<Whole>,
) => NoInfer<
  Composed<
    StateIn<Own, Parts>,
    Action | All<Parts, 'action'>,
    'init' extends keyof Whole ? Input : [keyof Own] extends [never] ? unknown : Own,
    ContextIn<Parts, Uses, Provided, Reads>,
    | MessageIn<First | EffectIn<Updated | Revisited>>
    | Exclude<All<Parts, 'message'>, Having<Heard>>,
    View,
    Provided,
    Heard
  >
>
