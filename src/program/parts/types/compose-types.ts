// The types of `compose`: what it takes, and the program that it infers.
import type { AnyAction, Dispatch, Effect } from '../../effect'
import type { Head } from '../../host'
import type { Next } from '../../program'
import type { Source, Sub } from '../../subscription'
import type { Problems } from './compose-problems'
import type { ContextArgument } from '../embed/embed-types'
import type { Need, Needs } from '../part'
import type { Absent, All, FactsOf, Having, ProgramIn, TypeOf, WantedBy } from './row-types'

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

/**
 * The view of the page inside a layout. It is typed as `true`, which every view layer takes as a
 * child, and which has no member that a layout could use by mistake.
 */
type InnerPage = true & { readonly [INNER]?: never }
declare const INNER: unique symbol

/** The arguments of `send` for an action of a part's: its name, the id of a list's member, and its own action. */
type Addressed<Action> = Action extends { readonly type: infer Name; readonly action: infer Own }
  ? Action extends { readonly id: infer Id }
    ? [name: Name, id: Id, action: Own]
    : Action extends { readonly name: unknown }
      ? never
      : [name: Name, action: Own]
  : never

type AddressesIn<Parts> = Addressed<All<Parts, 'action'>>
type After<Name, Args> = Args extends [Name, ...infer Rest] ? Rest : never

interface SendingScope<Context, Reads, Parts, Result> extends Scope<Context, Reads> {
  /** Sends a part an action. In a view it dispatches, and elsewhere it gives the effect that does. */
  readonly send: <Name extends AddressesIn<Parts>[0]>(
    name: Name,
    ...rest: After<Name, AddressesIn<Parts>>
  ) => Result
}

/** The values for each form among the parts. A falsy one has not come yet. */
type Fills<Parts> = {
  readonly [Name in keyof Parts]?: ProgramIn<Parts[Name]> extends {
    readonly fillIfNew: (state: never, values: infer Values) => unknown
  }
    ? Values | Absent | ''
    : `The part ${Name & string} is not a form`
}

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

/** Infers the rows that have no `input`, so that the others' `input` can read their state. */
type Rows<Siblings> = { readonly [Name in keyof Siblings]: Siblings[Name] }

type SiblingStates<Known> = {
  readonly [Name in keyof Known]: Known[Name] extends
    { readonly part: unknown } | { readonly update: unknown }
    ? FactsOf<Known, Name>['state']
    : unknown
}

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
  Siblings,
> {
  /** Declares the context that its functions read: `uses: {} as Session`. The value is not used. */
  readonly uses?: Uses
  /** Its own fields, and its first effect. Without it, the fields are those of its input. */
  readonly init?: (input: Input, scope: { readonly context: Uses }) => readonly [Own, First?]
  /** By field: a program, `{ program, input }`, `{ program, inputs }`, the data or the pages. */
  readonly parts?: Parts &
    Rows<Siblings> &
    Readonly<Record<string, RowFor<Own & NoInfer<SiblingStates<Siblings>>>>>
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
    scope: SendingScope<Uses & Provided, Reads, Parts, Effect<never>>,
  ) => Updated
  /** Takes a new input, or a page's new route. Without it, a program that has `init` starts again. */
  readonly revisit?: (
    state: NoInfer<StateIn<Own, Parts>>,
    input: NoInfer<Input>,
    scope: SendingScope<Uses & Provided, Reads, Parts, Effect<never>>,
  ) => Revisited
  readonly subscriptions?: (
    state: NoInfer<StateIn<Own, Parts>>,
    scope: Scope<Uses & Provided, Reads>,
  ) => Listened
  /** The first values of its forms, by name, as they load or change. What the user has edited stays. */
  readonly fill?: (
    state: NoInfer<StateIn<Own, Parts>>,
    scope: Scope<Uses & Provided, Reads>,
  ) => NoInfer<Fills<Parts>> | Absent
  /** For a page: the document's title. */
  readonly title?:
    string | ((state: NoInfer<StateIn<Own, Parts>>, scope: Scope<Uses & Provided, Reads>) => string)
  /** For a page: its language, and the tags of the document's head. */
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
  /** For a page or a layout: with `false`, a server sends it with no script. */
  readonly script?: boolean
  /** For a page, or a part of one: whether leaving the page must be confirmed. */
  readonly unsaved?: (
    state: NoInfer<StateIn<Own, Parts>>,
    scope: Scope<Uses & Provided, Reads>,
  ) => boolean
  /** `parts` has the view of each part. For a form, that is its attrs and errors. A layout's `inner` is the page inside it, or `null`. */
  readonly view?: (
    state: Own & NoInfer<StatesOf<Parts>>,
    dispatch: Dispatch<NoInfer<Action | All<Parts, 'action'>>>,
    scope: SendingScope<Uses & Provided, Reads, Parts, void> & {
      readonly parts: ViewsOf<Parts>
      readonly inner: InnerPage | null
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

type Merged<Wanted> = [keyof Wanted] extends [never] ? unknown : Flat<Wanted>

type Without<Wanted, Names extends PropertyKey> = [Exclude<keyof Wanted, Names>] extends [never]
  ? unknown
  : Flat<Omit<Wanted, Names>>

/** What it still needs from its ancestors. The first branch is the usual one, and is quicker to check. */
type ContextIn<Parts, Uses, Provided, Reads> = [keyof Parts | keyof Provided] extends [never]
  ? Merged<Uses & ReadFrom<Reads>>
  : Without<Uses & Omit<WantedBy<Parts> & ReadFrom<Reads>, keyof Provided>, All<Parts, 'supplied'>>

type EffectIn<Returned> = Returned extends readonly [unknown, infer Some] ? Some : never
type ActionIn<Some> = Some extends Effect<infer Action, unknown> ? Action : never
type MessageIn<Some> = Some extends Effect<unknown, infer Message> ? Message : never

/** An input with a default value may be left out. */
type IfOptional<Whole, Input> = Whole extends { readonly init: () => unknown }
  ? unknown extends Input
    ? never
    : undefined
  : never

/** Infers the options as a whole, and checks nothing: the first branch is never taken. */
type Capture<Whole> = [Whole, 0] extends [unknown, 1] ? Whole : unknown

/** The actions of some subscriptions, in nested lists. The type `Sub` holds itself, so the depth has a limit. */
type ActionsOfSub<Some, Depth extends 0[] = []> =
  Some extends Source<infer Action>
    ? // Where there is no action, TypeScript gives the constraint.
      AnyAction extends Action
      ? never
      : Action
    : Some extends readonly (infer Member)[]
      ? Depth['length'] extends 4
        ? never
        : ActionsOfSub<Member, [...Depth, 0]>
      : never

/**
 * After a mistake TypeScript infers a call only in part. Its result is then a program that fits
 * anywhere, so that the mistake causes no second error.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Mistaken = Composed<any, any, unknown, unknown, never, any, any, any>

export type Compose = <
  // With a default, its actions would lose their literals.
  Listened extends Sub<AnyAction>,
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
  Siblings = Nothing,
>(
  // TypeScript checks the call once before it has inferred the functions. `Whole` is then unknown.
  this: NoInfer<
    [Whole] extends [never]
      ? unknown
      : Problems<{
          options: Whole
          reads: Reads
          told: MessageIn<First | EffectIn<Updated | Revisited>>
          declared: 'init' extends keyof Whole ? Own : Nothing
          own: Own
          state: StateIn<Own, Parts>
          action: Action
          parts: Parts
          provided: Provided
          returned: Updated | Revisited
          sent: ActionsOfSub<Listened> | ActionIn<First | EffectIn<Updated | Revisited>>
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
    View,
    Siblings
  > &
    Capture<Whole>,
) => NoInfer<
  [Whole] extends [never]
    ? Mistaken
    : Composed<
        StateIn<Own, Parts>,
        Action | All<Parts, 'action'>,
        'init' extends keyof Whole
          ? Input | IfOptional<Whole, Input>
          : [keyof Own] extends [never]
            ? unknown
            : Own,
        ContextIn<Parts, Uses, Provided, Reads>,
        | MessageIn<First | EffectIn<Updated | Revisited>>
        | Exclude<All<Parts, 'message'>, Having<Heard>>,
        View,
        Provided,
        Heard
      >
>
