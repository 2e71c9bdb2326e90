// The types of `embed`, which `compose` has replaced and which released programs still use.
import type { AnyAction } from '../../effect'
import type { FirstEffect, Next } from '../../program'
import type { Sub } from '../../subscription'
import type { ChildProgram, Needs } from '../part'
import type { Having, TypeOf } from '../types/row-types'

/** What `embed` takes. Without `provide`, its children get the context that it gets. */
interface Parent<
  State,
  Action,
  Args extends readonly unknown[],
  Context,
  Message,
  Provided,
  Heard,
> extends Omit<ChildProgram<State, Action, Context, Message>, 'init'> {
  readonly init: (...args: Args) => readonly [State, FirstEffect<Action, Message>]
  /** The context of its descendants. */
  readonly provide?: (state: NoInfer<State>, context: Context) => Provided
  /** The types of the descendants' messages that arrive here, as actions. */
  readonly hears?: readonly Heard[]
}

/** The last argument of a function, if it needs a context. */
export type ContextArgument<Context> = unknown extends Context ? [] : [context: Context]

/** A parent with a child built in. */
export interface Embedded<State, Action, Args extends readonly unknown[], Context, Message> {
  readonly init: (...args: Args) => readonly [State, FirstEffect<Action, Message>]
  readonly update: (
    state: State,
    action: Action,
    ...context: ContextArgument<Context>
  ) => Next<State, Action, Message>
  readonly subscriptions: (state: State, ...context: ContextArgument<Context>) => Sub<Action>
  readonly needs: (state: State, ...context: ContextArgument<Context>) => Needs
  /** For the types alone: why it cannot be a root. */
  readonly lacks?:
    | `Nothing hears the message ${TypeOf<Message>}. List it in the hears of an ancestor`
    | (unknown extends Context ? never : 'A child needs a context. Give an ancestor a provide')
}

type Missing<Type extends string> = Type extends 'data'
  ? 'DataAction'
  : Type extends 'page' | 'pages'
    ? 'ActionOf<typeof pages>'
    : `the action or message ${Type}`

/** The type of `this`, which is all that an error then prints. */
type UnlessMissing<Wanted, Action> = [Wanted] extends [Action]
  ? unknown
  : `The parent's Action must include ${Missing<TypeOf<Exclude<Wanted, Action>>>}`

/**
 * Builds a child into a parent that has `Fields` in its state. The child has `Own` actions, needs
 * the context `Wanted` and tells `Told`.
 */
export type Embed<Fields, Own, Wanted, Told> = <
  State extends Fields,
  Action extends AnyAction,
  Args extends readonly unknown[] = [],
  Context = unknown,
  Message = never,
  Provided = never,
  Heard extends string = never,
  Whole = unknown,
>(
  this: NoInfer<
    'init' | 'update' extends (unknown extends Whole ? string : keyof Whole)
      ? UnlessMissing<Own | Extract<Told, Having<Heard>>, Action>
      : `The parent needs ${Exclude<'init' | 'update', keyof Whole>}`
  >,
  parent: Parent<State, Action, Args, Context, Message, Provided, Heard> &
    Whole &
    NoInfer<[Provided] extends [Wanted] ? unknown : { readonly provide: () => Wanted }>,
) => Omit<Whole, keyof Embedded<never, never, [], never, never>> &
  Embedded<
    State,
    Action,
    Args,
    [Provided] extends [never] ? Context & Wanted : Context,
    Exclude<Told | Message, Having<Heard>>
  >
