// A parent and its parts as a whole: what they need, what they listen to, and where their effects run.
import type { AnyEffect } from '../effect'
import { enclosure, hearing } from '../extension'
import { sameFields } from '../same-value'
import type { Sub } from '../subscription'
import { subscribeApart, subscribeEach } from '../subscription-group'
import type { WithinParts } from './effects/asking'
import type { AnyPart, Fields, Needs, UserEvent } from './part'
import { remember } from './remember'

/** A function of a parent's state, and of the `outer` context that the parent gets from above. */
export type OfParent<Value> = (state: Fields, outer: unknown) => Value

/** A part in its place. */
export interface Slot {
  readonly field: string
  readonly part: AnyPart
  readonly contextOf: OfParent<unknown>
}

/** What a parent has of its own. */
export interface Parent {
  readonly subscriptions?: OfParent<Sub<unknown>> | undefined
  readonly needs?: OfParent<Needs> | undefined
  readonly hears?: readonly string[] | undefined
}

export interface Assembly extends Omit<Parent, 'hears'> {
  readonly slots: readonly Slot[]
  /** Lets an effect reach the parts with `ask`, and their parent with `tell`. */
  readonly enclose: (effect: AnyEffect) => AnyEffect
  /** `needs`, cached for each object that stands in for a part's state. */
  readonly needsWith: (standIn: object, input: readonly [state: Fields, outer: unknown]) => Needs
}

/** A part is asked again only when its state or its context has changed. */
function subscriptionsOf(
  { field, part, contextOf }: Slot,
  state: Fields,
  outer: unknown,
): Sub<unknown> {
  const context = contextOf(state, outer)
  const list = (): Sub<unknown> => part.subscriptions!(state[field], context)
  return subscribeEach({
    key: field,
    members: state[field] ?? list,
    dependsOn: context,
    changes: () => [[field, list]],
    subscriptions: list,
  })
}

export function assemble(parent: Parent, slots: readonly Slot[]): Assembly {
  const having = (member: keyof AnyPart): Slot[] => slots.filter(({ part }) => part[member])
  const [needing, listening, answering] = (['needs', 'subscriptions', 'answers'] as const).map(
    having,
  )

  const needs: OfParent<Needs> = (state, outer) => [
    parent.needs?.(state, outer),
    needing.map(({ field, part, contextOf }) => part.needs!(state[field], contextOf(state, outer))),
  ]

  // If either listing throws, it keeps the subscriptions that it had, and the other goes on.
  const subscriptions: OfParent<Sub<unknown>> = (state, outer) => [
    parent.subscriptions && subscribeApart('', () => parent.subscriptions!(state, outer)),
    listening.length &&
      subscribeApart('parts', () => listening.map((slot) => subscriptionsOf(slot, state, outer))),
  ]

  const addAnswerers = (place: WithinParts): WithinParts => ({
    ...place,
    answerers: [
      ...answering.map(({ part }) => ({ part, send: place.send })),
      ...(place.answerers ?? []),
    ],
  })

  return {
    slots,
    // Without these two, a parent need not ask each of a thousand such children.
    needs: parent.needs || needing.length ? needs : undefined,
    subscriptions: parent.subscriptions || listening.length ? subscriptions : undefined,
    needsWith: remember(
      (_, [state, outer]) => needs(state, outer),
      (before, now) => sameFields(before[0], now[0]) && sameFields(before[1], now[1]),
    ),
    enclose(effect) {
      const heard = hearing(parent.hears, (message) => message, effect)
      return effect.length && answering.length ? enclosure(heard, addAnswerers) : heard
    },
  }
}

/** What the parts do about a change of user. */
export const onUserOf = (
  slots: readonly Slot[],
  event: UserEvent,
  state: Fields,
  outer: unknown,
): AnyEffect =>
  slots.flatMap(
    ({ field, part, contextOf }) =>
      part.onUser?.(event, state[field], contextOf(state, outer), state) ?? [],
  )
