import { checkClaimed } from '../../checks'
import { type AnyEffect, combinators, type Dispatch, type Key } from '../../effect'
import { resumeParts } from '../../inspect'
import { sameFields } from '../../same-value'
import { Sub } from '../../subscription'
import { listChanges, subscribeEach } from '../../subscription-group'
import { remember } from '../remember'
import { createDrawer } from './draw'
import type { AnyNext, ChildProgram, Needs } from '../part'

/** One child that runs inside a part. */
export interface Member {
  /** Tells it from the other members, and from those that had its place before. */
  readonly id?: Key | undefined
  readonly state: unknown
  /** Tells it from an earlier run with the same `id`, whose React hooks it must not inherit. */
  readonly generation?: number | undefined
}

export interface AnyChild extends Partial<ChildProgram<unknown, unknown, unknown, unknown>> {
  readonly view?: (
    state: unknown,
    dispatch: Dispatch<unknown>,
    context: unknown,
    inner?: unknown,
  ) => unknown
  readonly draw?: AnyChild['view']
}

export interface ChildrenOptions<Some extends Member> {
  readonly programOf: (member: Some) => object | undefined
  /** The scope that makes the member's keys private. */
  readonly scopeOf: (member: Some) => string
  /** Makes the parent's action from one of the member's. */
  readonly wrap: (member: Some, action: unknown) => unknown
  /** Whether the members' views are drawn side by side, and so need keys. */
  readonly isList?: boolean
  /** Gives what to draw in place of a view that throws. `dispatch` is the one that `draw` got. */
  readonly crashed?: (error: unknown, member: Some, dispatch: Dispatch<never>) => unknown
}

/** Runs child programs inside a part. Actions, effects and subscriptions come out as the parent's. */
export interface Children<Some extends Member> {
  readonly update: (member: Some, action: unknown, context: unknown) => AnyNext<Some>
  /** For the effect of the member's `init`. A server leaves its use of storage to `resume`. */
  readonly start: (member: Some, effect: AnyEffect) => AnyEffect
  /** For `resume`: the effects of the member's `init` that a server leaves to the browser, and its parts'. */
  readonly resume: (member: Some, first: AnyNext<unknown>, context: unknown) => AnyEffect
  /** For any other effect that the member has returned. */
  readonly effect: (member: Some, effect: AnyEffect) => AnyEffect
  /** Ends the effects of a member that leaves. */
  readonly cancel: (member: Some) => AnyEffect
  /** This and the next two ask only the members whose state or context has changed. */
  readonly subscriptions: (members: readonly Some[], context: unknown) => Sub<unknown>
  readonly needs: (members: readonly Some[], context: unknown) => Needs
  /** `inner` is passed on to the view, as a layout gets the page inside it. */
  readonly draw: (
    members: readonly Some[],
    dispatch: Dispatch<never>,
    context: unknown,
    inner?: unknown,
  ) => unknown[]
}

const NOT_LOADED: AnyChild = {}

/** The context of one call. It is exchanged for an equal one that is cached, so that members share one. */
interface Shared {
  context: unknown
}

function isSameContext(before: Shared, now: Shared): boolean {
  if (!sameFields(before.context, now.context)) return false
  now.context = before.context
  return true
}

export const memberChanges = <Some extends Member>(
  before: readonly Some[] | undefined,
  after: readonly Some[],
): ReturnType<typeof listChanges<Some>> =>
  listChanges(
    before,
    after,
    ({ id }) => id,
    (a, b) => a === b || (a.id === b.id && a.state === b.state),
  )

/** Makes the functions with which a part starts, updates and draws child programs of its own. */
export function createChildren<Some extends Member>(
  options: ChildrenOptions<Some>,
): Children<Some> {
  const { scopeOf, wrap } = options
  const programOf = (member: Some): AnyChild => options.programOf(member) ?? NOT_LOADED
  const effect = (member: Some, inner: AnyEffect): AnyEffect =>
    inner.length
      ? combinators.scope(
          scopeOf(member),
          combinators.map((action) => wrap(member, action), inner),
        )
      : inner

  const start: typeof effect = (member, inner) =>
    effect(member, inner).map((command) => ({ ...command, starts: true }) as never)

  const needsBy = remember((program: AnyChild) =>
    remember((state, { context }: Shared) => program.needs?.(state, context), isSameContext),
  )
  const needsOfEach = (members: readonly Some[], shared: Shared): Needs => {
    // The members of a list have one program, whose cache is then looked up once.
    let program: AnyChild
    let needsOf: ReturnType<typeof needsBy>
    return members.map((member) => {
      if (program !== programOf(member)) needsOf = needsBy((program = programOf(member)))
      return needsOf(member.state, shared)
    })
  }
  const needsOfList = remember(needsOfEach, isSameContext)

  return {
    effect,
    start,
    needs: (members, context) =>
      (members.length > 1 ? needsOfList : needsOfEach)(members, { context }),
    resume: (member, [first, inner], context) => [
      ...start(member, inner),
      ...effect(member, resumeParts(programOf(member), member.state, first, context)),
    ],
    cancel: (member) => combinators.cancel(scopeOf(member)),
    update(member, action, context) {
      const [state, inner] = programOf(member).update?.(member.state, action, context) ?? [
        member.state,
        [],
      ]
      if (process.env.NODE_ENV !== 'production') checkClaimed(action)
      return [state === member.state ? member : { ...member, state }, effect(member, inner)]
    },
    subscriptions: (members, context) =>
      subscribeEach({
        key: 'children',
        members,
        changes: memberChanges,
        dependsOn: context,
        subscriptions: (member: Some) =>
          Sub.scope(
            scopeOf(member),
            Sub.map(
              (action) => wrap(member, action),
              programOf(member).subscriptions?.(member.state, context),
            ),
          ),
      }),
    draw: createDrawer({ ...options, programOf }),
  }
}
