// The mistakes that a call of `compose` can have, as sentences. As the type of `this`, a sentence is
// all that the error prints.
import type { Key } from '../effect'
import type { Absent, FactsOf, Having, ProgramIn, TypeOf, WantedBy } from './row-types'

type All<Parts, Fact extends 'action' | 'message' | 'sent'> = {
  [Name in keyof Parts]: FactsOf<Parts, Name>[Fact]
}[keyof Parts]

type Name<Action> = Action extends string ? Action : TypeOf<Action>

type InputProblem<Field extends string, Row, Own, Wanted> = Row extends {
  readonly inputs: (parent: infer Parent) => readonly (infer Input)[]
}
  ? [Own, Input] extends [Parent, Wanted & (Key | { readonly id: Key })]
    ? never
    : `The inputs of the part ${Field} must suit its init, and each be an id or have one`
  : Row extends { readonly input: (parent: infer Parent) => infer Input }
    ? [Own, Exclude<Input, Absent>] extends [Parent, Wanted]
      ? never
      : `The input of the part ${Field} does not suit its init`
    : undefined extends Wanted
      ? never
      : `The part ${Field} needs an input. Write { program, input: (state) => ... }`

type RowProblem<Field extends string, Row, Own> = Row extends { readonly part: unknown }
  ? never
  : ProgramIn<Row> extends {
        readonly init: (input: infer Wanted, context: never) => unknown
        readonly update: unknown
      }
    ? InputProblem<
        Field,
        Row,
        Own,
        ProgramIn<Row> extends { readonly init: () => unknown } ? Wanted | undefined : Wanted
      >
    : `The part ${Field} needs init and update`

type Misprovided<Wanted, Provided> = {
  [Field in keyof Wanted & keyof Provided & string]: Provided[Field] extends Wanted[Field]
    ? never
    : Field
}[keyof Wanted & keyof Provided & string]

type Sentences<Declared, Own, Action, Parts, Provided, First, Heard extends string> =
  | { [Field in keyof Parts & string]: RowProblem<Field, Parts[Field], Own> }[keyof Parts & string]
  | `The field ${keyof Declared & keyof Parts & string} of init clashes with the part of that name`
  | `The action ${TypeOf<Action> & TypeOf<All<Parts, 'action'>>} clashes with the actions of a part. Rename it`
  | `The Action of update must include ${Exclude<Heard, TypeOf<Action>> | Name<Exclude<Extract<All<Parts, 'message'>, Having<Heard>> | All<Parts, 'sent'> | First, Action | All<Parts, 'action'>>>}`
  | `update handles the message ${Exclude<TypeOf<All<Parts, 'message'>> & TypeOf<Action>, Heard>}. List it in hears`
  | `provide gives ${Misprovided<WantedBy<Parts>, Provided>} another type than a part uses`

export type Problems<Declared, Own, Action, Parts, Provided, First, Heard extends string> =
  Sentences<Declared, Own, Action, Parts, Provided, First, Heard> extends infer Found
    ? [Found] extends [never]
      ? unknown
      : Found
    : never
