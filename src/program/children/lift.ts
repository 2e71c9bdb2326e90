import { noteWrapped } from '../checks'
import { type AnyEffect, combinators } from '../effect'
import { type Source, sourcesOf, type Sub } from '../subscription'

/** Carries the actions, effects and subscriptions of a child up to its parent. */
export interface Lift<Id> {
  readonly action: (id: Id, action: unknown) => object
  readonly effect: (id: Id, effect: AnyEffect) => AnyEffect
  readonly subscriptions: (id: Id, subs: Sub<unknown>) => Source[]
  readonly cancel: (id: Id) => AnyEffect
}

/** `keyOf` names the scope of the child with an id, and `wrap` makes the parent's action. */
export function createLift<Id>(
  field: string,
  keyOf: (id: Id) => string,
  wrap: (id: Id, action: unknown) => object,
): Lift<Id> {
  // The runner passes over a source that is the same object, so it stays the same at each level.
  const lifted = new WeakMap<Source, Source>()

  const action = (id: Id, inner: unknown): object => {
    const wrapped = wrap(id, inner)
    if (process.env.NODE_ENV !== 'production') noteWrapped(wrapped, field)
    return wrapped
  }

  return {
    action,
    effect: (id, effect) =>
      combinators.scope(
        keyOf(id),
        combinators.map((inner) => action(id, inner), effect),
      ),
    cancel: (id) => combinators.cancel(keyOf(id)),
    subscriptions(id, subs) {
      const key = keyOf(id)
      return sourcesOf(subs).map((source) => {
        let outer = lifted.get(source)
        if (outer?.scopes[0] !== key) {
          const toAction = (value: never): object => action(id, source.toAction(value))
          lifted.set(source, (outer = { ...source, scopes: [key, ...source.scopes], toAction }))
        }
        return outer
      })
    },
  }
}
