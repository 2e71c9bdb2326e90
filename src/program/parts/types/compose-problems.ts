// The mistakes that a call of `compose` can have, as sentences. As the type of `this`, a sentence is
// all that the error prints.
import type { Effect, Key } from '../../effect'
import type { Absent, All, Having, ProgramIn, TypeOf, WantedBy } from './row-types'

type NameOf<Action> = Action extends string
  ? Action
  : [TypeOf<Action>] extends [never]
    ? 'each action that is sent'
    : TypeOf<Action>

type Widened<Kind extends string> =
  `${Kind} has a type that has been widened to string. Write it in place, or add as const to it`

type Unhandled<Name extends string, Action> = string extends Name
  ? Widened<'An action of an effect or a subscription'>
  : [Action] extends [never]
    ? `Write an update with an annotated action, whose type must include ${Name}`
    : `The Action of update must include ${Name}, with the fields that it is sent with`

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
  : Row extends { readonly types: readonly string[]; readonly update: unknown }
    ? `The part ${Field} is a Part. List it as { part }`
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

type Miswritten<Next, State> = {
  [Field in (keyof Next | keyof State) & string]: Field extends keyof State
    ? Pick<Next, Field & keyof Next> extends Pick<State, Field>
      ? never
      : Field
    : Field
}[(keyof Next | keyof State) & string]

type StateProblem<Returned, State> = Returned extends readonly [infer Next, unknown?]
  ? Next extends State
    ? never
    : `update returns a state whose ${[Miswritten<Next, State>] extends [never] ? 'shape' : Miswritten<Next, State>} is missing or has the wrong type`
  : 'update must return [state] or [state, effect]'

type FieldsOf<Values> = Values extends object ? keyof Values : never

/** TypeScript lets a function return more fields than its type has, and each would become a value of the form. */
type FillProblem<Values, Parts> = Values extends object
  ? | {
        [Name in keyof Values & keyof Parts & string]: ProgramIn<Parts[Name]> extends {
          readonly fillIfNew: (state: never, values: infer Known) => unknown
        }
          ? `fill gives ${Name} the field ${Exclude<FieldsOf<Values[Name]>, keyof Known> & string}, which that form does not have`
          : never
      }[keyof Values & keyof Parts & string]
    | `fill names ${Exclude<keyof Values, keyof Parts> & string}, which is not among the parts`
  : never

/** What a call of `compose` has been given. `sent` are the actions of its effects and subscriptions. */
interface Given {
  readonly options: unknown
  readonly reads: unknown
  readonly told: unknown
  readonly declared: unknown
  readonly own: unknown
  readonly state: unknown
  readonly action: unknown
  readonly parts: unknown
  readonly provided: unknown
  readonly returned: unknown
  readonly effects: unknown
  readonly sent: unknown
  readonly heard: string
}

type PartSentences<Call extends Given, Parts = Call['parts'], Action = Call['action']> =
  | {
      [Field in keyof Parts & string]: RowProblem<Field, Parts[Field], Call['state']>
    }[keyof Parts & string]
  | `The field ${keyof Call['declared'] & keyof Parts & string} of init clashes with the part of that name`
  | `The action ${TypeOf<Action> & TypeOf<All<Parts, 'action'>>} clashes with the actions of a part. Rename it`
  | `update handles the message ${Exclude<TypeOf<All<Parts, 'message'>> & TypeOf<Action>, Call['heard']>}. List it in hears`
  | `provide gives ${Misprovided<WantedBy<Parts>, Call['provided']>} another type than a part uses`

/** The names of the actions that are sent or heard, and that nothing handles. */
type Missing<Call extends Given, Parts = Call['parts'], Action = Call['action']> =
  | Exclude<Call['heard'], TypeOf<Action>>
  | NameOf<
      Exclude<
        Extract<All<Parts, 'message'>, Having<Call['heard']>> | All<Parts, 'sent'> | Call['sent'],
        Action | All<Parts, 'action'>
      >
    >

// Each check is skipped where a quicker one shows that it would pass.
type Sentences<
  Call extends Given,
  HasParts = [keyof Call['parts']] extends [never] ? false : true,
> =
  | (HasParts extends true ? PartSentences<Call> : never)
  | ([HasParts, Call['heard'], Call['sent']] extends [false, never, Call['action']]
      ? never
      : Unhandled<Missing<Call>, Call['action']>)
  | (string extends TypeOf<Call['told']> ? Widened<'A message of Effect.tell'> : never)
  | (Call['options'] extends { readonly fill: (...args: never) => infer Values }
      ? FillProblem<Values, Call['parts']>
      : never)
  | (Call['effects'] extends Effect<unknown, unknown> | undefined
      ? never
      : 'What follows the state must be an effect')
  | (Call['returned'] extends readonly [Call['state'], unknown?]
      ? never
      : StateProblem<Call['returned'], Call['state']>)

/** The names in what an option holds or returns. */
type NamesIn<Option> = Option extends (...args: never) => infer Value
  ? keyof (Value extends readonly [infer Own, unknown?] ? Own : Value)
  : keyof Option

/** The option's name, if TypeScript had settled on no fields before it came to the option, which has some. */
type IfMissed<Options, Name, Inferred> = [keyof Inferred] extends [never]
  ? Name extends keyof Options
    ? [NamesIn<Options[Name]>] extends [never]
      ? never
      : Name
    : never
  : never

type IfUpdateMissed<Options, Action> = [Action] extends [never]
  ? Options extends {
      readonly update: (state: never, action: infer Written, scope: never) => unknown
    }
    ? unknown extends Written
      ? never
      : [Written] extends [never]
        ? never
        : 'update'
    : never
  : never

/** The options that stand below one which uses them. TypeScript infers from top to bottom. */
type Misplaced<Call extends Given, Options = Call['options']> =
  | IfMissed<Options, 'init', Call['own']>
  | IfMissed<Options, 'parts', Call['parts']>
  | IfMissed<Options, 'reads', Call['reads']>
  | IfMissed<Options, 'provide', Call['provided']>
  | IfUpdateMissed<Options, Call['action']>

export type Problems<Call extends Given> = [Misplaced<Call>] extends [never]
  ? [Sentences<Call>] extends [never]
    ? unknown
    : `${Sentences<Call> & string}.`
  : `The option ${Misplaced<Call> & string} must come earlier. Write the options in this order: init, parts, reads, provide, update, and then the rest.`
