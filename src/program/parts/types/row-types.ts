// What the types know of one row of `parts`.
import type { Effect, Key } from '../../effect'
import type { Part } from '../part'

export type Having<Type> = { readonly type: Type }

export type TypeOf<Some> = Some extends Having<infer Type extends string> ? Type : never

type Member<Some, Name> = Extract<Some[Name & keyof Some], (...args: never) => unknown>

/** `ReturnType` gives `any` for a function with a parameter of type `never`, which would turn checks off. */
type ResultOf<Run> = Run extends (...args: never) => infer Result ? Result : never

type Second<Run> = [Run] extends [(a: never, context: infer Context) => unknown] ? Context : unknown
type Third<Run> = [Run] extends [(a: never, b: never, context: infer Context) => unknown]
  ? Context
  : unknown

/** A second argument of `init` that is not an object, such as a form's id, is no context. */
type ContextOf<Program> = Third<Member<Program, 'update' | 'revisit' | 'view' | 'draw'>> &
  Second<Member<Program, 'subscriptions' | 'needs'>> &
  (Second<Member<Program, 'init'>> extends infer Context extends object ? Context : unknown)

type MessageOf<Program> =
  ResultOf<Member<Program, 'init' | 'update' | 'revisit'>> extends infer Each
    ? Each extends readonly [unknown, Effect<unknown, infer Message>]
      ? unknown extends Message
        ? never
        : Message
      : never
    : never

type ViewOf<Program> = ResultOf<
  Member<Program, [Member<Program, 'view' | 'draw'>] extends [never] ? 'bind' : 'view' | 'draw'>
>

export type Absent = null | undefined | false

type IdOf<Input> = Input extends Key ? Input : Input extends { readonly id: infer Id } ? Id : never

interface Facts<State, Action, Context, Message, View, Supplied = never, Sent = never> {
  readonly state: State
  readonly action: Action
  readonly wants: (context: Context) => void
  readonly message: Message
  readonly view: View
  /** The fields that it adds to the context. */
  readonly supplied: Supplied
  /** The actions that it makes for its parent's own `update`. */
  readonly sent: Sent
}

type ChildFacts<Name, Program, Row> = Program extends {
  readonly update: (state: infer State, action: infer Action, context: never) => unknown
}
  ? Row extends { readonly inputs: (parent: never) => readonly (infer Input)[] }
    ? Facts<
        readonly { readonly id: IdOf<Input>; readonly state: State }[],
        { readonly type: Name; readonly id: IdOf<Input>; readonly action: Action },
        ContextOf<Program>,
        MessageOf<Program>,
        ViewOf<Program>[]
      >
    : Facts<
        State | NullIfOptional<Row>,
        { readonly type: Name; readonly action: Action },
        ContextOf<Program>,
        MessageOf<Program>,
        ViewOf<Program> | NullIfOptional<Row>
      >
  : Facts<never, never, unknown, never, never>

type NullIfOptional<Row> = Row extends { readonly input: (parent: never) => infer Input }
  ? [Extract<Input, Absent>] extends [never]
    ? never
    : null
  : never

export type ProgramIn<Row> = Row extends { readonly program: infer Program } ? Program : Row

type RowFacts<Name, Row> = Row extends {
  readonly part: Part<
    infer State,
    infer Action,
    infer Context,
    infer Message,
    infer View,
    infer Provided
  >
}
  ? Facts<
      State,
      Extract<Action, { readonly action: unknown }>,
      Context,
      Message,
      View,
      keyof Provided,
      Exclude<Action, { readonly action: unknown }>
    >
  : ChildFacts<Name, ProgramIn<Row>, Row>

export type FactsOf<Parts, Name extends keyof Parts> = RowFacts<Name, Parts[Name]>

/** All that the parts ask of their context. */
export type WantedBy<Parts> = {
  [Name in keyof Parts]: FactsOf<Parts, Name>['wants']
}[keyof Parts] extends (context: infer Context) => void
  ? Context
  : unknown

/** One fact of all the parts, as a union. */
export type All<Parts, Fact extends 'action' | 'message' | 'supplied' | 'sent'> = {
  [Name in keyof Parts]: FactsOf<Parts, Name>[Fact]
}[keyof Parts]
