import type { AnyAction } from '../effect'
import type { FirstEffect, Next } from '../program'
import type { Sub } from '../subscription'

declare const needBrand: unique symbol

/** One entry of `ulmus/data` that a program wants loaded, made by a resource's `of`. */
export interface Need {
  readonly [needBrand]: true
}

/** A need, or a list of them in which falsy members are skipped. */
export type Needs = Need | false | null | undefined | 0 | '' | readonly Needs[]

/** A program that runs inside another. It may read a `Context`, and tell a `Message`. */
export interface ChildProgram<State, Action, Context = unknown, Message = never> {
  readonly init?: (...args: never) => Next<unknown, unknown, Message>
  readonly update: (
    state: State,
    action: Action,
    context: Context,
  ) => Next<NoInfer<State>, NoInfer<Action>, Message>
  readonly subscriptions?:
    ((state: NoInfer<State>, context: Context) => Sub<NoInfer<Action>>) | undefined
  /** What it wants from `ulmus/data`. */
  readonly needs?: ((state: NoInfer<State>, context: Context) => Needs) | undefined
}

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
}

type Demand<Met extends boolean, Text extends string, Type> = [Met] extends [true]
  ? unknown
  : { readonly [Name in Text]: Type }

type Fits<Given, Wanted> = [Given] extends [Wanted] ? true : false

type Having<Type> = { readonly type: Type }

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
  parent: Parent<State, Action, Args, Context, Message, Provided, Heard> &
    Whole &
    NoInfer<
      Demand<Fits<Own, Action>, "The parent's Action must include", Own> &
        Demand<Fits<Provided, Wanted>, "The parent's provide must give", Wanted> &
        Demand<
          Fits<Extract<Told, Having<Heard>>, Action>,
          'The parent hears a message, so its Action must include',
          Extract<Told, Having<Heard>>
        >
    >,
) => Omit<Whole, keyof Embedded<never, never, [], never, never>> &
  Embedded<
    State,
    Action,
    Args,
    [Provided] extends [never] ? Context & Wanted : Context,
    Exclude<Told | Message, Having<Heard>>
  >
