// `embed` wraps a parent with one more part. Several of them make one parent, whose parts must
// follow an action together, so an inner one hands its parts to the outermost.
import { checkPartAction, claim } from '../../checks'
import { assemble, type Assembly, type Parent, type Slot } from '../assemble'
import type { AnyNext, AnyPart, Assembled, Fields, Part } from '../part'
import { remember } from '../remember'
import { attempt, EMBEDDER, settle, settleOf, type Step, updatePart } from '../step'

interface Embedding extends Parent, Assembled {
  readonly init: (...args: unknown[]) => AnyNext
  readonly update: (state: Fields, action: unknown, outer: unknown) => AnyNext
  readonly provide?: (state: Fields, outer: unknown) => unknown
}

/** What an `embed` tells the program inside it, through any wrappers that pass the state on. */
interface Embedder extends Pick<Step, 'action' | 'errors'> {
  readonly settle: typeof settle
}

/** The parts of both. The inner ones keep the context that their own level was given. */
const joined = (inner: Assembly, innerContext: unknown, around: Assembly): Assembly => ({
  ...around,
  slots: [
    ...inner.slots.map((slot): Slot => ({
      ...slot,
      contextOf: (state) => slot.contextOf(state, innerContext),
    })),
    ...around.slots,
  ],
  enclose: (effect) => around.enclose(inner.enclose(effect)),
})

/** Gives the action to the parent, after the part of this level has had it. */
function updateParent(
  parent: Embedding,
  assembly: Assembly,
  step: Step,
  effect: AnyNext[1],
): AnyNext {
  const { action, before, handled, outer, errors } = step
  // The copy is how the program inside learns of this level, with no variable that they share.
  const given = { ...handled }
  const original = (state: Fields): Fields => (state === given ? handled : state)
  let whole = { assembly, step }
  const embedder: Embedder = {
    action,
    errors,
    settle(inner, innerStep, next) {
      if (innerStep.action !== action) return settle(inner, innerStep, next)
      whole = {
        assembly: joined(inner, innerStep.outer, assembly),
        step: { ...step, handled: original(innerStep.handled), errors: errors ?? innerStep.errors },
      }
      return next
    },
  }
  Object.defineProperty(given, EMBEDDER, { value: embedder })
  if (Object.isFrozen(handled)) Object.freeze(given)

  let next: AnyNext = [given, []]
  attempt(errors, () => (next = parent.update(given, action, outer)))
  // The store explains anything but [state, effect].
  if (!Array.isArray(next?.[1])) return next
  return settleOf(before)(whole.assembly, whole.step, [original(next[0]), effect.concat(next[1])])
}

/**
 * The `embed` of a child, of pages or of data: the parent with one more part, whose field and
 * actions the parent has written out itself. With `sharesTypes`, the parent's own actions may have
 * the type of the part's.
 *
 * @deprecated List the part in the `parts` of `compose`.
 */
export function embedPart<State, Action, Context, Message>(
  program: object,
  field: string,
  part: Part<State, Action, Context, Message>,
  sharesTypes = false,
): object {
  const parent = program as Embedding
  const contextOf: Slot['contextOf'] = parent.provide
    ? remember(parent.provide)
    : (_, outer) => outer
  const slot: Slot = { field, part: part as AnyPart, contextOf }
  const assembly = assemble(parent, [slot])
  const parts = { ...parent.parts, [field]: part } as Record<string, AnyPart>

  const init = (...args: unknown[]): AnyNext => {
    const next = parent.init(...args)
    if (!Array.isArray(next?.[1])) return next
    // The parts further in follow again, as they did not know of this one's needs.
    const slots = Object.entries(parts)
      .filter(([name]) => name === field || name in next[0])
      .map(([field, part]) => ({ field, part, contextOf }))
    const { enclose } = assemble(parent, slots)
    // Such a parent has no declared place for its context. It has always been the last argument.
    const step = { before: next[0], handled: next[0], outer: args.at(-1) }
    return settle({ ...assembly, slots, enclose }, step, next)
  }

  const update = (before: Fields, action: unknown, outer: unknown): AnyNext => {
    const embedder = (before as { [EMBEDDER]?: Embedder })[EMBEDDER]
    const errors = embedder?.action === action ? embedder?.errors : undefined
    const step: Step = { action, before, handled: before, outer, errors }
    if (!part.types.includes((action as Fields | null)?.type as string))
      return updateParent(parent, assembly, step, [])
    if (process.env.NODE_ENV !== 'production') {
      claim(action)
      if (!sharesTypes) checkPartAction(action as object, field)
    }
    const taken = { ...step, errors: errors ?? [] }
    const next = updatePart(slot, taken)
    return next
      ? updateParent(parent, assembly, { ...taken, handled: next[0] }, next[1])
      : [before, []]
  }

  const none = (): [] => []
  const { needs = none, subscriptions = none } = assembly
  return { ...parent, init, update, needs, subscriptions, parts, own: parent }
}
