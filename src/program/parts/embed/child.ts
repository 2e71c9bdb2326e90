import type { Dispatch, Key } from '../../effect'
import type { Next } from '../../program'
import { passReporter } from '../../reporters'
import { ALONE, childPart, type Layout } from '../children/child-part'
import { type AnyChild, type Member, memberChanges } from '../children/children'
import { embedPart } from './embed'
import type { Embed } from './embed-types'
import type { AnyPart, ChildProgram } from '../part'

/** A child's action as its parent sees it. A member of a list also has its `id`. */
export type ChildAction<Field extends string, Action, Id extends Key = never> = [Id] extends [never]
  ? { readonly type: Field; readonly action: Action }
  : { readonly type: Field; readonly id: Id; readonly action: Action }

/** One program's place in another, made by `child`. */
export interface Child<
  Field extends string,
  State,
  Action,
  Id extends Key = never,
  Context = unknown,
  Message = never,
> {
  /**
   * Takes what the child's `init` returned, and gives the state to store and the effect to return.
   * The effects of the child that had this place before are cancelled.
   */
  readonly start: (
    first: Next<State, Action, Message>,
  ) => Next<State, ChildAction<Field, Action, Id>>
  /** The `dispatch` for the child's view. */
  readonly dispatch: (
    parent: Dispatch<ChildAction<Field, Action, Id>>,
    ...id: [Id] extends [never] ? [] : [id: Id]
  ) => Dispatch<Action>
  /**
   * Returns the parent with the child built in. The child handles its action first, and the
   * parent's `update` then gets the same action, to react to it.
   *
   * @deprecated List the child in the `parts` of `compose`.
   */
  readonly embed: Embed<
    {
      readonly [Name in Field]?: [Id] extends [never] ? State | null | undefined : readonly State[]
    },
    ChildAction<Field, Action, Id>,
    Context,
    Message
  >
}

/** A list of the children's own states, each of which holds its id. */
function listBy<State>(idOf: (state: State) => Key): Layout {
  const known = new WeakMap<object, readonly Member[]>()
  const membersOf = (list: unknown): readonly Member[] => {
    if (!list) return []
    if (!known.has(list))
      known.set(
        list,
        (list as State[]).map((state) => ({ id: idOf(state), state })),
      )
    return known.get(list)!
  }
  return {
    isList: true,
    membersOf,
    withMember(list, index, { state }) {
      const next = (list as unknown[]).with(index, state)
      known.set(next, membersOf(list).with(index, { id: idOf(state as State), state }))
      return next
    },
  }
}

/**
 * Describes a child program that lives in `field` of its parent's state: one child, which may be
 * `null`, or with `idOf` a list of them. Its keys are private, and its effects and subscriptions
 * end when it leaves the state.
 *
 * @deprecated List the child in the `parts` of `compose`.
 * @example
 * const editor = child('editor', Editor)
 * const program = editor.embed({ init, update })
 */
export function child<
  Field extends string,
  State,
  Action,
  Id extends Key = never,
  Context = unknown,
  Message = never,
>(
  field: Field,
  program: ChildProgram<State, Action, Context, Message>,
  idOf?: (state: State) => Id,
): Child<Field, State, Action, Id, Context, Message> {
  const layout = idOf ? listBy(idOf) : ALONE
  const { part, children, wrap } = childPart(field, program as AnyChild, layout)
  const whole: AnyPart = {
    ...part,
    // The parent starts these children itself.
    init: () => [null, []],
    follow: (state, { before }) => [
      state,
      state === before
        ? []
        : memberChanges(layout.membersOf(before), layout.membersOf(state)).flatMap(
            ([id, member]) => (member ? [] : children.cancel({ id, state: null })),
          ),
    ],
  }

  return {
    start([state, effect]: Next<State, Action>) {
      const member = { id: idOf?.(state), state }
      return [state, [...children.cancel(member), ...children.effect(member, effect)]]
    },
    dispatch: (parent: Dispatch<unknown>, id?: Key) => {
      const dispatch = (action: Action): void => parent(wrap({ id }, action))
      passReporter(parent, dispatch)
      return dispatch
    },
    embed: (parent: object) => embedPart(parent, field, whole, true),
  } as unknown as Child<Field, State, Action, Id, Context, Message>
}
