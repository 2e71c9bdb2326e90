import { checkClaimed } from '../checks'
import type { AnyEffect, Dispatch, Key } from '../effect'
import type { Next } from '../program'
import type { Source } from '../subscription'
import { type AnyNext, type AnyParent, embed, type Fields, Phase, sameContext } from './embed'
import { createLift } from './lift'
import type { ChildProgram, Embed } from './parent'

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

type MaybeId = Key | undefined

/**
 * Describes a child program that lives in `field` of its parent's state: one child, which may be
 * `null`, or with `idOf` a list of them. Its keys are private, and its effects and subscriptions
 * end when it leaves the state.
 *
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
  const lift = createLift<MaybeId>(
    field,
    (id) => (idOf ? `${field}[${JSON.stringify(id)}]` : `${field}[]`),
    (id, action) => (idOf ? { type: field, id, action } : { type: field, action }),
  )
  const membersOf = (parent: Fields): readonly State[] =>
    parent[field] == null ? [] : idOf ? (parent[field] as State[]) : [parent[field] as State]

  const update = (
    parent: Fields,
    { id, action }: { id?: Key; action: Action },
    context: unknown,
  ): AnyNext | undefined => {
    const members = membersOf(parent)
    const index = members.findIndex((member) => idOf?.(member) === id)
    if (index < 0) return
    const [state, effect] = program.update(members[index], action, context as Context)
    if (process.env.NODE_ENV !== 'production') checkClaimed(action)
    const next =
      state === members[index]
        ? parent
        : { ...parent, [field]: idOf ? members.with(index, state) : state }
    return [next, lift.effect(id, effect)]
  }

  const cancelGone = (before: readonly State[], after: readonly State[]): AnyEffect => {
    const stays = (member: State, index: number): boolean =>
      index < after.length && (member === after[index] || idOf?.(member) === idOf?.(after[index]))
    if (before === after || before.every(stays)) return []
    const kept = new Set(after.map((member) => idOf?.(member)))
    return before.flatMap((member) => (kept.has(idOf?.(member)) ? [] : lift.cancel(idOf?.(member))))
  }

  const known = new WeakMap<object, { context: unknown; sources: Source[] }>()
  const subscriptions = (parent: Fields, context: unknown): Source[] => {
    const all: Source[] = []
    if (!program.subscriptions) return all
    // The members mostly share one earlier context, which is then compared once.
    let equal = context
    for (const member of membersOf(parent)) {
      let memo = known.get(member as object)
      if (memo && (memo.context === equal || sameContext(memo.context, context))) {
        equal = memo.context
      } else {
        const subs = program.subscriptions(member, context as Context)
        memo = { context: equal, sources: lift.subscriptions(idOf?.(member), subs) }
        if (Object(member) === member) known.set(member as object, memo)
      }
      for (const source of memo.sources) all.push(source)
    }
    return all
  }

  return {
    start([state, effect]: Next<State, Action>) {
      const id = idOf?.(state)
      return [state, [...lift.cancel(id), ...lift.effect(id, effect)]]
    },
    dispatch: (parent: Dispatch<unknown>, id?: Key) => (action: Action) =>
      parent(lift.action(id, action)),
    embed: (parent: AnyParent) =>
      embed(parent, {
        types: [field],
        inventory: () => ({ programs: [program] }),
        update,
        follow: [
          [
            Phase.Children,
            (state, { before }) => [state, cancelGone(membersOf(before), membersOf(state))],
          ],
        ],
        subscriptions,
        needs: (state, context) =>
          program.needs &&
          membersOf(state).map((member) => program.needs!(member, context as Context)),
      }),
  } as unknown as Child<Field, State, Action, Id, Context, Message>
}
