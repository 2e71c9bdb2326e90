import type { Schema } from '../../effects/http/index'
import {
  type AnyAction,
  type Dispatch,
  Effect,
  type Next,
  type Sub,
  type WithContext,
} from '../index'
import { type ContextArgument, host, isPlain, sameValue, type UserEvent } from '../part'
import { bindForm, type FormView } from './bind'
import { createWants, type Kind } from './kinds'
import { type Changes, changesIn, differs } from './merge'
import type { ListPath, Path, RowAt, ValueAt } from './path'
import { watchWork } from './restore'
import {
  type AnyState,
  type FormAction,
  type FormErrors,
  type FormState,
  unreadablePaths,
} from './state'
import { blank, createUpdate, type Rules } from './update'

/** A form as a child program, made by `createForm`. */
export interface Form<Values, Reply = unknown, Context = unknown, Message = never> {
  /** `values` replace some of the first ones. Two copies on one page each need an `id`. */
  readonly init: (values?: Partial<Values>, id?: string) => Next<FormState<Values>, never>
  readonly update: (
    state: FormState<Values>,
    action: FormAction<Values, Reply>,
    ...context: ContextArgument<Context>
  ) => Next<FormState<Values>, FormAction<Values, Reply>, Message>
  /** Ends a submit, and repeats the checks, that a restored state is waiting for. */
  readonly subscriptions: (state: FormState<Values>) => Sub<FormAction<Values, never>, never>
  /** The attrs and the errors, for a view. */
  readonly bind: (
    state: FormState<Values>,
    dispatch: Dispatch<FormAction<Values, never>>,
  ) => FormView<Values>
  /** Whether the values differ from the first ones, or from the last that were saved. */
  readonly dirty: (state: FormState<Values>) => boolean
  /** The fields that differ from the first values. */
  readonly changes: (state: FormState<Values>) => Changes<Values>
  /** The action that brings first values which came late. What the user has edited stays. */
  readonly fill: (values: Partial<Values>) => FormAction<Values, never>
  /** For the `fill` of `compose`: the same action, unless the form has had these values from it. */
  readonly fillIfNew: (
    state: FormState<Values>,
    values: Partial<Values>,
  ) => FormAction<Values, never> | undefined
}

type Check<Value, Context> = (
  value: Value,
  context: WithContext<Context>,
) => PromiseLike<string | readonly string[] | null | undefined | false>

type Blank<Value> = Value extends string
  ? Value | ''
  : Value extends number | Date | Blob
    ? Value | null
    : Value extends boolean
      ? boolean
      : { readonly [Name in keyof Value]: Blank<Value[Name]> }

type Sent<Output, Sends> = NoInfer<Sends extends 'changes' ? Changes<Output> : Output>

type Submit<Input, Reply, Context> =
  | ((input: Input, context: WithContext<Context>) => Reply | PromiseLike<Reply>)
  | {
      readonly send: (input: Input, handlers: { readonly then: (reply: Reply) => never }) => unknown
    }

/** `submit` takes what the form sends, or what `toInput` makes of that. */
type Sending<Fields, Input, Reply, Context> =
  | {
      /**
       * What sends the schema's output: an effect function, or a write of `ulmus/data`. Without it, a
       * valid submit succeeds at once, and what would have been sent is its reply.
       */
      readonly submit?: Submit<Fields, Reply, Context>
      readonly toInput?: undefined
    }
  | {
      readonly submit: Submit<Input, Reply, Context>
      /** Makes the input of `submit` from what is sent and the form's context, as to add a record's id. */
      readonly toInput: (sent: Fields, context: Context) => Input
    }

/** Without `submit`, the reply is what would have been sent. */
type Replied<Reply, Output, Sends> = Sends extends 'changes'
  ? [Reply, Output] extends [Output, Reply]
    ? Changes<Output>
    : Reply
  : Reply

interface FormOptions<Values, Output, Reply, Context, Message, Sends> {
  /** Any Standard Schema. */
  readonly schema: Schema<Output> & {
    readonly '~standard': { readonly types?: { readonly input: Values } | undefined }
  }
  /** The first values. A field may start blank, although the schema will not take it so. */
  readonly values: NoInfer<Blank<Values>>
  /** With `'changes'`, `submit` gets only the fields that differ from the first values. An emptied one is `null`, never `undefined`. */
  readonly sends?: Sends
  /** What to do after a success, such as to navigate or to tell an ancestor. */
  readonly done?: (reply: Replied<Reply, Output, Sends>, context: Context) => Effect<never, Message>
  /** The messages for a failure. By default the form gets the error's own. */
  readonly errors?: (error: unknown) => FormErrors<NoInfer<Values>>
  /** Counts the form as unsaved work while it is dirty, so that leaving its page must be confirmed. */
  readonly unsaved?: boolean
  /** After a success, go back to the first values. By default those that were sent become the first. */
  readonly clears?: boolean
  /** For some fields, an effect function that gives what is wrong with the value, if anything is. */
  readonly checks?: {
    readonly [At in Path<NoInfer<Values>>]?: Check<ValueAt<NoInfer<Values>, At>, Context>
  }
  /** How long typing must pause before an asynchronous check: 300 milliseconds by default. */
  readonly debounce?: number
  /** The kind of a field that neither its first value nor the schema tells. Row 0 stands for every row. */
  readonly kinds?: { readonly [At in Path<NoInfer<Values>>]?: Kind }
  /** For a list, the field that identifies its rows, if that is not `id`. Row 0 stands for every row. */
  readonly rowIds?: {
    readonly [At in ListPath<NoInfer<Values>>]?: keyof RowAt<NoInfer<Values>, At> & string
  }
  /** The messages for text that cannot be read, in place of "Enter a valid number." and the like. */
  readonly unreadable?: { readonly number?: string; readonly date?: string; readonly time?: string }
}

function checkOptions(id: string, rules: Rules): void {
  const missing = [
    typeof id !== 'string' && 'an id as its first argument',
    !rules.schema?.['~standard'] && 'a schema, such as one of Zod or Valibot',
    !isPlain(rules.values) && 'values: an object with the first value of each field',
    rules.toInput && !rules.submit && 'a submit, to take what toInput makes',
  ].find(Boolean)
  if (missing) throw new TypeError(`createForm needs ${missing}.`)
}

/**
 * Makes a form from a schema and first values. `id` starts the ids of its error messages.
 *
 * @example
 * const form = createForm('signIn', {
 *   schema: z.object({ email: z.email() }),
 *   values: { email: '' },
 *   submit: signIn,
 * })
 */
export function createForm<
  Values,
  Output,
  Reply = Output,
  Context = unknown,
  Message extends AnyAction = never,
  Sends extends 'all' | 'changes' = 'all',
  Input = unknown,
>(
  id: string,
  options: FormOptions<Values, Output, Reply, Context, Message, Sends> &
    Sending<Sent<Output, Sends>, Input, Reply, Context>,
): Form<Values, Reply, Context, Message> {
  type Made = Form<Values, Reply, Context, Message>
  const rules = Object(options) as Rules
  if (process.env.NODE_ENV !== 'production') checkOptions(id, rules)

  const wants = createWants(rules.schema, rules.values)
  // The logic works by paths, on values of any type.
  const untyped = (state: FormState<Values>): AnyState => state as AnyState
  const dirty: Made['dirty'] = (state) =>
    state.meanwhile !== 'excused' &&
    (differs(state.values, state.first) || unreadablePaths(untyped(state)).length > 0)
  // What one user has typed or loaded is not for the next.
  const onUser = (event: UserEvent, _: unknown, __: unknown, values: unknown): Effect<unknown> =>
    event === 'replaced' ? Effect.from({ action: { type: 'restarted', values } }) : []
  return {
    ...{ onUser, unsaved: options.unsaved ? dirty : undefined },
    init: (values, own) => [
      // As a part or a page, it gets the context in place of an id.
      blank(typeof own === 'string' ? own : id, {
        ...rules.values,
        ...values,
      }) as FormState<Values>,
      [],
    ],
    update: createUpdate(rules) as unknown as Made['update'],
    subscriptions: watchWork as unknown as Made['subscriptions'],
    bind(state, dispatch) {
      const view = bindForm(untyped(state), dispatch as Dispatch<unknown>, wants, rules.kinds)
      host?.bound?.(view, state, dispatch, rules)
      return view as FormView<Values>
    },
    dirty,
    changes: ({ values, first }) => changesIn(values, values, first) as Changes<Values>,
    fill: (values) => ({ type: 'filled', values, followsRows: true }),
    fillIfNew: ({ given }, values) =>
      sameValue(given, values)
        ? undefined
        : { type: 'filled', values, followsRows: true, isGiven: true },
  }
}
