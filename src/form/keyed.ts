// One form for each record that a view shows. The view names the record and gives its values, so
// the state needs to know nothing of the route.
import { type Dispatch, Effect, type Key, type Next, Sub } from '../index'
import { type ContextArgument, sameValue, type UserEvent } from '../part'
import type { FormView } from './bind'
import type { Form } from './form'
import type { FormAction, FormState } from './state'

/** A copy that the user has touched. `given` are the values that its view last gave. */
interface Copy<Values> {
  readonly key: Key
  readonly given: Partial<Values>
  readonly form: FormState<Values>
  /** It was saved after `given` last changed, so it holds newer values than those. */
  readonly isAhead?: boolean
  /** Its view left in mid-submit. */
  readonly isLeft?: boolean
}

/** The state of `keyedForms`: the copies that have been touched. */
export type KeyedFormsState<Values> = readonly Copy<Values>[]

/** The actions of `keyedForms`. One that comes from a view also has the values that the view gave. */
export type KeyedFormsAction<Values, Reply = unknown> =
  | {
      readonly type: 'copy'
      readonly key: Key
      readonly given?: Partial<Values>
      readonly action: FormAction<Values, Reply>
    }
  | { readonly type: 'given'; readonly key: Key; readonly given: Partial<Values> }
  | { readonly type: 'left'; readonly key: Key }
  | { readonly type: 'cleared' }

/** What the forms want of their ancestors, once `key` is given. */
type Rest<Context> = [Exclude<keyof Context, 'key'>] extends [never]
  ? unknown
  : Omit<Context, 'key'>

/** A form with a copy for each key, made by `keyedForms`. List it in `parts`. */
export interface KeyedForms<Values, Reply = unknown, Context = unknown, Message = never> {
  readonly init: () => Next<KeyedFormsState<Values>, never>
  readonly update: (
    state: KeyedFormsState<Values>,
    action: KeyedFormsAction<Values, Reply>,
    ...context: ContextArgument<Context>
  ) => Next<KeyedFormsState<Values>, KeyedFormsAction<Values, Reply>, Message>
  readonly subscriptions: (state: KeyedFormsState<Values>) => Sub<KeyedFormsAction<Values, never>>
  /** Gives a view the copy of a key. The fields that the user has not edited follow `values`. */
  readonly bind: (
    state: KeyedFormsState<Values>,
    dispatch: Dispatch<KeyedFormsAction<Values, never>>,
  ) => (key: Key, values?: Partial<Values>) => FormView<Values>
}

/**
 * Makes a form into one copy for each key, such as a record's id. The form's functions find that
 * `key` in their context. A draft stays until it is sent or reset, or another user comes.
 *
 * @example
 * const app = compose({ parts: { rename: keyedForms(renameForm) } })
 * // In a component:
 * const form = useForm('rename', post.id, { title: post.title })
 */
export function keyedForms<Values, Reply, Context, Message>(
  typed: Form<Values, Reply, Context, Message>,
): KeyedForms<Values, Reply, Rest<Context>, Message> {
  type Action = KeyedFormsAction<Values, Reply>
  type State = KeyedFormsState<Values>
  const form = typed as unknown as Form<Values, Reply, { readonly key: Key }, Message>
  const { id } = form.init()[0]
  const { unsaved } = typed as { readonly unsaved?: (state: FormState<Values>) => boolean }
  const wrap =
    (key: Key) =>
    (action: FormAction<Values, Reply>): Action => ({ type: 'copy', key, action })

  /** A view and `update` both come here, so an action meets the form that the user saw. */
  const filled = (
    copy: Copy<Values> | undefined,
    given: Partial<Values>,
    context: { readonly key: Key },
  ): Next<FormState<Values>, FormAction<Values, Reply>, Message> => {
    if (!copy) return form.init(given, `${id}-${context.key}`)
    if (sameValue(copy.given, given)) return [copy.form, []]
    return form.update(copy.form, form.fill(given), context)
  }

  const isIdle = (own: FormState<Values>): boolean => own.status === 'editing' && !form.dirty(own)

  const update = (state: State, action: Action, above?: object): Next<State, Action, Message> => {
    if (action.type === 'cleared') return [[], state.flatMap(({ key }) => Effect.cancel(key))]
    const { key } = action
    const copy = state.find((one) => one.key === key)
    const others = (): State => state.filter((one) => one !== copy)
    const stateWith = (next: Copy<Values>): State =>
      copy ? state.map((one) => (one === copy ? next : one)) : [...state, next]
    if (action.type === 'left') {
      if (copy && isIdle(copy.form)) return [others(), Effect.cancel(key)]
      const isBusy = copy && copy.form.status !== 'editing'
      return [isBusy ? stateWith({ ...copy, isLeft: true }) : state, []]
    }
    const given = action.given ?? copy?.given
    if (!given) return [state, []]
    const context = { ...above, key }
    const [before, filling] = filled(copy, given, context)
    const own = action.type === 'copy' ? action.action : undefined
    const [after, effect] = own ? form.update(before, own, context) : [before, []]
    const isAhead = own?.type === 'succeeded' || (copy?.isAhead && sameValue(copy.given, given))
    // Only a view gives values.
    const isLeft = copy?.isLeft && !action.given
    const next = { key, given, form: after, ...(isAhead && { isAhead }), ...(isLeft && { isLeft }) }
    return [
      isLeft && isIdle(after) ? others() : stateWith(next),
      Effect.scope(key, Effect.map(wrap(key), [...filling, ...effect])) as Effect<Action, Message>,
    ]
  }

  // What one user has typed is not for the next.
  const onUser = (event: UserEvent): Effect<Action> =>
    event === 'replaced' ? Effect.from({ action: { type: 'cleared' } }) : []

  return {
    ...{ onUser },
    ...(unsaved && { unsaved: (state: State) => state.some((copy) => unsaved(copy.form)) }),
    init: () => [[], []],
    update: update as KeyedForms<Values, Reply, Rest<Context>, Message>['update'],
    subscriptions: (state) =>
      state.map(({ key, form: own }) =>
        Sub.scope(key, Sub.map(wrap(key), form.subscriptions(own))),
      ) as Sub<KeyedFormsAction<Values, never>>,
    bind:
      (state, dispatch) =>
      (key, given = {}) => {
        if (typeof key !== 'string' && typeof key !== 'number')
          throw new TypeError(`The form "${id}" has a copy for each key. Give a text or a number.`)
        const copy = state.find((one) => one.key === key)
        return form.bind(filled(copy, given, { key })[0], (action) =>
          dispatch({ type: 'copy', key, given, action }),
        )
      },
  }
}
