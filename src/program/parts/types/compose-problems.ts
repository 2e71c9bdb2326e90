// The mistakes that a call of `compose` can have, as sentences. As the type of `this`, a sentence is
// all that the error prints.
import type { Effect, Key } from '../../effect'
import type { Absent, All, Having, ProgramIn, TypeOf, WantedBy } from './row-types'

type NameOf<Action> = Action extends string
  ? Action
  : [TypeOf<Action>] extends [never]
    ? 'each action that is sent'
    : TypeOf<Action>

type Unhandled<Name extends string> = string extends Name
  ? 'An effect or a subscription has an action whose type is any string. Write the action in place, or add as const to it'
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

/** What a call of `compose` has been given. `sent` are the actions of its effects and subscriptions. */
interface Given {
  readonly options: unknown
  readonly reads: unknown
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

type Sentences<Call extends Given, Parts = Call['parts'], Action = Call['action']> =
  | ([keyof Parts] extends [never] ? never : PartSentences<Call>)
  | Unhandled<
      | Exclude<Call['heard'], TypeOf<Action>>
      | NameOf<
          Exclude<
            | Extract<All<Parts, 'message'>, Having<Call['heard']>>
            | All<Parts, 'sent'>
            | Call['sent'],
            Action | All<Parts, 'action'>
          >
        >
    >
  | (Call['effects'] extends Effect<unknown, unknown> | undefined
      ? never
      : 'What follows the state must be an effect')
  | StateProblem<Call['returned'], Call['state']>

type Returned<Options, Name extends string> = Options extends {
  readonly [Key in Name]: (...args: never) => infer Value
}
  ? Value
  : unknown

/** The option, if TypeScript had to settle its type before it came to it, and so missed some names. */
type IfMissed<Name, Written, Inferred> = [Exclude<keyof Written, keyof Inferred>] extends [never]
  ? never
  : Name

/** The options that stand below one which uses them. TypeScript infers from top to bottom. */
type Misplaced<Call extends Given, Options = Call['options']> =
  | (Returned<Options, 'init'> extends readonly [infer Own, unknown?]
      ? IfMissed<'init', Own, Call['own']>
      : never)
  | (Options extends { readonly parts: infer Parts }
      ? IfMissed<'parts', Parts, Call['parts']>
      : never)
  | IfMissed<'reads', Returned<Options, 'reads'>, Call['reads']>
  | IfMissed<'provide', Returned<Options, 'provide'>, Call['provided']>
  | (Options extends {
      readonly update: (state: never, action: infer Action, scope: never) => unknown
    }
      ? unknown extends Action
        ? never
        : [Action] extends [Call['action']]
          ? never
          : 'update'
      : never)

export type Problems<Call extends Given> = [Misplaced<Call>] extends [never]
  ? [Sentences<Call>] extends [never]
    ? unknown
    : `${Sentences<Call> & string}.`
  : `The option ${Misplaced<Call> & string} must come earlier. Write the options in this order: init, parts, reads, provide, update, and then the rest.`
