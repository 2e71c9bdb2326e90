// `embed` wraps a parent with one more part. Several of them make one parent, whose parts must
// follow an action together, so an inner one hands its parts to the outermost.
import { checkPartAction, claim } from '../../checks'
import { assemble, type Assembly, type Parent, type Slot } from '../assemble'
import type { AnyNext, AnyPart, Assembled, Fields, Part } from '../part'
import { remember } from '../remember'
import { attempt, SETTLE, settle, type Step, updatePart } from '../step'

interface Embedding extends Parent, Assembled {
  readonly init: (...args: unknown[]) => AnyNext
  readonly update: (state: Fields, action: unknown, outer: unknown) => AnyNext
  readonly provide?: (state: Fields, outer: unknown) => unknown
}

/** An `embed` whose parent's `update` is running. */
interface Running {
  /** The state that it has passed to that `update`. */
  readonly given: Fields
  readonly step: Step
  /** Takes the parts of a program further in, so that they follow together with its own. */
  readonly join: typeof settle
}

let running: Running | undefined

/** The `embed` around a program that has been passed this state and action, through any wrappers. */
const enclosing = (state: Fields, action: unknown): Running | undefined =>
  running?.given === state && running.step.action === action ? running : undefined

const joinOrSettle: typeof settle = (assembly, step, next) =>
  (enclosing(step.before, step.action)?.join ?? settle)(assembly, step, next)

/** `compose` knows nothing of `running`. It finds this function on a copy of the state. */
const withSettle = (state: Fields): Fields =>
  Object.defineProperty({ ...state }, SETTLE, { value: joinOrSettle })

/** Marks the result of an `embed`, which otherwise looks like the composed program inside it. */
const IS_EMBEDDED = /* @__PURE__ */ Symbol()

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
  const { action, handled, outer, errors } = step
  const given = parent.parts && !(IS_EMBEDDED in parent) ? withSettle(handled) : handled
  const original = (state: Fields): Fields => (state === given ? handled : state)
  let whole = { assembly, step }
  const join: typeof settle = (inner, innerStep, next) => {
    whole = {
      assembly: joined(inner, innerStep.outer, assembly),
      step: { ...step, handled: original(innerStep.handled), errors: errors ?? innerStep.errors },
    }
    return next
  }

  let next: AnyNext = [given, []]
  const around = running
  try {
    running = { given, step, join }
    attempt(errors, () => (next = parent.update(given, action, outer)))
  } finally {
    running = around
  }
  // The store explains anything but [state, effect].
  if (!Array.isArray(next?.[1])) return next
  return joinOrSettle(whole.assembly, whole.step, [original(next[0]), effect.concat(next[1])])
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
    const errors = enclosing(before, action)?.step.errors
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
  return { ...parent, init, update, needs, subscriptions, parts, own: parent, [IS_EMBEDDED]: true }
}
