// Starts the parts of a parent. One that `provide` or another's `input` reads starts at that moment,
// so the order of the parts makes no difference.
import type { AnyEffect } from '../effect'
import type { Slot } from './assemble'
import { explainMissing } from './compose-checks'
import type { AnyNext, Fields } from './part'

/**
 * The context of a part that starts because its state is being read, perhaps by `provide`. That may
 * be unable to give a context yet, so it is asked only if the part uses one. If it then fails, the
 * part has the `outer` context alone, and development explains each field that it misses.
 */
function lateContext(field: string, compute: () => unknown, outer: unknown): Fields {
  let failure: ErrorOptions | undefined
  let context: Fields | undefined
  const fill = (target: object): Fields => {
    try {
      return (context ??= Object.assign(target, compute()) as Fields)
    } catch (cause) {
      failure = { cause }
      return (context = Object.assign(target, outer) as Fields)
    }
  }
  const get = (target: object, key: string): unknown => {
    const value = fill(target)[key]
    if (process.env.NODE_ENV !== 'production' && failure && !(key in target))
      explainMissing(field, key, failure)
    return value
  }
  const has = (target: object, key: string): boolean => key in fill(target)
  return new Proxy({}, { get, has, ownKeys: (target) => Reflect.ownKeys(fill(target)) })
}

export function startParts(
  slots: readonly Slot[],
  [own, effect]: AnyNext,
  outer: unknown,
): AnyNext {
  const waiting = new Set(slots)
  const states: Record<string, unknown> = {}
  const effects = new Map<Slot, AnyEffect>()

  const start = (slot: Slot, context: unknown): void => {
    if (!waiting.delete(slot)) return
    const first = slot.part.init(parentSoFar(), context)
    states[slot.field] = first[0]
    effects.set(slot, first[1])
  }
  const parentSoFar = (): Fields => {
    const parent = { ...own, ...states }
    for (const slot of waiting) {
      const { field, contextOf } = slot
      const get = (): unknown => {
        start(
          slot,
          lateContext(field, () => contextOf(parentSoFar(), outer), outer),
        )
        return states[field]
      }
      Object.defineProperty(parent, field, { enumerable: false, get })
    }
    return parent
  }

  for (const slot of waiting) start(slot, slot.contextOf(parentSoFar(), outer))
  const inOrder = Object.fromEntries(slots.map(({ field }) => [field, states[field]]))
  return [{ ...own, ...inOrder }, effect.concat(...slots.map((slot) => effects.get(slot)!))]
}
