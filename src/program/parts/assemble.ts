// Builds parts into a parent. Both `compose` and every `embed` end here.
import { checkPartAction, claim } from '../checks'
import type { AnyEffect } from '../effect'
import { enclosure, hearing, report } from '../extension'
import { sameFields } from '../same-value'
import { withSecondTry } from '../second-try'
import type { Sub } from '../subscription'
import { subscribeApart, subscribeEach } from '../subscription-group'
import type { WithinParts } from './asking'
import {
  type AnyNext,
  type AnyPart,
  CodeNotLoaded,
  type Fields,
  type Needs,
  type UserEvent,
} from './part'

/** A parent, without its types. `own` is the context that it gets from above. */
export interface Parent {
  readonly update: (state: Fields, action: unknown, own?: unknown) => AnyNext
  readonly subscriptions?: ((state: Fields, own?: unknown) => Sub<unknown>) | undefined
  readonly needs?: ((state: Fields, own?: unknown) => Needs) | undefined
  readonly hears?: readonly string[] | undefined
}

/** Some parts, and how their parent's state gives their context. */
export interface Level {
  readonly parts: readonly (readonly [field: string, part: AnyPart])[]
  readonly contextOf: (state: Fields, own: unknown) => unknown
  readonly hears?: Parent['hears']
  /** The parent's own actions may have the type of a part's, as `child` has always let them. */
  readonly sharesTypes?: boolean
}

/** One action on its way through a parent. */
interface Step {
  readonly action?: unknown
  readonly before: Fields
  /** The state after the part that owns the action has handled it. */
  handled: Fields
  /** Each level that the action has passed, with the context that it got. */
  readonly levels: Map<Level, unknown>
  /** Set once a part has taken the action. What throws after that is reported, and undoes nothing. */
  faults?: unknown[]
}

/**
 * The step whose parent's `update` is running. If that passes the same state and action on to
 * another assembled program, through any wrappers, the two are one parent, and their parts follow
 * the change together.
 */
let running: Step | undefined

const noting =
  ({ faults }: Step) =>
  (error: unknown): void => {
    if (!faults || error instanceof CodeNotLoaded) throw error
    // Several parts may meet one fault of their parent's.
    if (!faults.some((other) => String(other) === String(error))) faults.push(error)
  }

/** Lets the effects inside reach the level's parts with `ask`, and its parent with `tell`. */
function enclose(effect: AnyEffect, { parts, hears }: Level): AnyEffect {
  const answering = parts.filter(([, { answers }]) => answers)
  const heard = hearing(hears, (message) => message, effect)
  if (!effect.length || !answering.length) return heard
  return enclosure(heard, (place: WithinParts) => ({
    ...place,
    answerers: [
      ...answering.map(([, part]) => ({ part, send: place.send })),
      ...(place.answerers ?? []),
    ],
  }))
}

/** What the parts of a level do about a change of user. */
export const onUserOf = (
  { parts, contextOf }: Level,
  event: UserEvent,
  state: Fields,
  own: unknown,
): AnyEffect =>
  parts.flatMap(
    ([field, part]) => part.onUser?.(event, state[field], contextOf(state, own), state) ?? [],
  )

export interface Assembly extends Omit<Parent, 'hears'> {
  /** Lets the parts follow a state that no action has led to, such as the first. */
  readonly settle: (next: AnyNext, own: unknown, before?: Fields, level?: Level) => AnyNext
}

export function assemble(parent: Parent, level: Level): Assembly {
  const { parts, contextOf } = level

  const needs = (state: Fields, own?: unknown): Needs => [
    parent.needs?.(state, own),
    parts.map(([field, part]) => part.needs?.(state[field], contextOf(state, own))),
  ]

  const lastNeeds = new WeakMap<object, { state: Fields; own: unknown; needs: Needs }>()
  const needsOf = (standIn: object, state: Fields, own: unknown): Needs => {
    let last = lastNeeds.get(standIn)
    if (!last || !sameFields(last.state, state) || !sameFields(last.own, own))
      lastNeeds.set(standIn, (last = { state, own, needs: needs(state, own) }))
    return last.needs
  }

  const follow = (step: Step, [state, effect]: AnyNext, own: unknown): AnyNext => {
    for (const phase of ['forget', 'follow', 'serve'] as const) {
      for (const [{ parts, contextOf }, levelsOwn] of step.levels) {
        for (const [field, { [phase]: follower }] of parts) {
          if (!follower) continue
          const parent = state
          const next = withSecondTry(
            () =>
              follower(parent[field], {
                before: step.before[field],
                handled: step.handled[field],
                field,
                parent,
                parentBefore: step.before,
                contextOf: (state) => contextOf(state, levelsOwn),
                needsWith: (standIn) => needsOf(standIn, { ...parent, [field]: standIn }, own),
                announce: (event) =>
                  [...step.levels].flatMap(([level, own]) =>
                    onUserOf(level, event, event === 'left' ? step.before : parent, own),
                  ) as never,
              }),
            noting(step),
          )
          if (!next) continue
          if (next[0] !== state[field]) state = { ...state, [field]: next[0] }
          effect = effect.concat(next[1])
        }
      }
    }
    for (const level of step.levels.keys()) effect = enclose(effect, level)
    return [state, effect.concat(...(step.faults ?? []).map((error) => report(error)))]
  }

  const update = (state: Fields, action: unknown, own?: unknown): AnyNext => {
    const outer = running
    const joins = outer?.handled === state && outer.action === action
    const step: Step = joins ? outer : { action, before: state, handled: state, levels: new Map() }
    let effect: AnyEffect = []

    for (const [field, part] of parts) {
      if (!part.types.includes((action as Fields | null)?.type as string)) continue
      if (process.env.NODE_ENV !== 'production') {
        claim(action)
        if (!level.sharesTypes) checkPartAction(action as object, field)
      }
      step.faults ??= []
      const context = withSecondTry(() => contextOf(state, own), noting(step))
      const next = part.update(state[field], action, context)
      if (!next) return [state, []]
      if (next[0] !== state[field]) state = step.handled = { ...state, [field]: next[0] }
      effect = next[1]
    }

    let next: AnyNext = [state, []]
    const isTaken = !!step.faults
    try {
      running = step
      next = parent.update(state, action, own)
    } catch (error) {
      if (!isTaken) throw error
      noting(step)(error)
    } finally {
      running = outer
    }
    // The store explains anything but [state, effect].
    if (!Array.isArray(next?.[1])) return next
    step.levels.set(level, own)
    next = [next[0], effect.concat(next[1])]
    return joins ? next : follow(step, next, own)
  }

  /** A part is asked again only when its state or its context has changed. */
  const subscriptionsOf = (
    field: string,
    part: AnyPart,
    state: Fields,
    own: unknown,
  ): Sub<unknown> => {
    const list = (): Sub<unknown> => part.subscriptions!(state[field], contextOf(state, own))
    const whenChanged = (): Sub<unknown> =>
      subscribeEach({
        key: field,
        members: state[field] ?? list,
        dependsOn: contextOf(state, own),
        changes: () => [[field, list]],
        subscriptions: list,
      })
    let fault: Sub<unknown>
    const sources = withSecondTry(whenChanged, (error) => {
      // What is listed apart is reported when it throws, and leaves the others running.
      fault = subscribeApart(`${field} context`, () => {
        throw error
      })
    })
    return sources ? [sources, fault] : subscribeApart(field, list)
  }

  const subscriptions = (state: Fields, own?: unknown): Sub<unknown> => [
    parent.subscriptions && subscribeApart('', () => parent.subscriptions!(state, own)),
    parts.map(([field, part]) => part.subscriptions && subscriptionsOf(field, part, state, own)),
  ]

  const has = (name: 'needs' | 'subscriptions'): boolean =>
    !!parent[name] || parts.some(([, part]) => part[name])

  return {
    // Most programs have no parts, and so nothing that must follow their actions.
    update: parts.length || level.hears ? update : parent.update,
    // Without these, a parent need not ask each of a thousand such children.
    needs: has('needs') ? needs : undefined,
    subscriptions: has('subscriptions') ? subscriptions : undefined,
    settle: (next, own, before = next[0], all = level) =>
      follow({ before, handled: before, levels: new Map([[all, own]]) }, next, own),
  }
}

/** Keeps the result for each state, for as long as the context has the same fields. */
export function remember<Value>(
  compute: (state: Fields, own: unknown) => Value,
): (state: Fields, own: unknown) => Value {
  const known = new WeakMap<object, { own: unknown; value: Value }>()
  return (state, own) => {
    let last = known.get(state)
    if (!last || !sameFields(last.own, own))
      known.set(state, (last = { own, value: compute(state, own) }))
    return last.value
  }
}
