// One action on its way through a parent: a part or the parent handles it, and the parts follow.
import type { AnyEffect } from '../effect'
import { report } from '../extension'
import { sameError, sameValue } from '../same-value'
import { type Assembly, onUserOf, type Slot } from './assemble'
import { type AnyNext, CodeNotLoaded, type Fields } from './part'

export interface Step {
  readonly action?: unknown
  readonly before: Fields
  /** The state after the part that owns the action has handled it. */
  readonly handled: Fields
  readonly outer: unknown
  /** Present once a part has taken the action. What throws after that is reported, and undoes nothing. */
  readonly errors?: unknown[] | undefined
}

export function attempt<Value>(errors: Step['errors'], work: () => Value): Value | undefined {
  try {
    return work()
  } catch (error) {
    if (!errors || error instanceof CodeNotLoaded) throw error
    // Several parts may meet the same error in their parent's `provide`.
    if (!errors.some((other) => sameError(other, error))) errors.push(error)
  }
}

export const withField = (state: Fields, field: string, value: unknown): Fields =>
  state[field] === value ? state : { ...state, [field]: value }

/** Gives a part its action. There is no result if the part drops it. */
export function updatePart({ field, part, contextOf }: Slot, step: Step): AnyNext | undefined {
  const { action, before, outer, errors } = step
  const context = attempt(errors, () => contextOf(before, outer))
  const next = part.update(before[field], action, context)
  return next && [withField(before, field, next[0]), next[1]]
}

const PHASES = ['forget', 'follow', 'serve'] as const

/**
 * Runs one phase of each part that has it. If a part then changes what an earlier one went by, the
 * earlier one's result is computed again, so the order of the parts makes no difference.
 */
function runPhase(
  phase: (typeof PHASES)[number],
  assembly: Assembly,
  step: Step,
  start: Fields,
): AnyNext {
  const { slots, needsWith } = assembly
  const { before, handled, outer, errors } = step
  const due = new Set(slots.filter(({ part }) => part[phase]))
  const runs = new Map<Slot, { parent: Fields; effect: AnyEffect; count: number }>()
  let state = start

  const run = (slot: Slot): void => {
    const { field, part } = slot
    const contextOf = (parent: Fields): unknown => slot.contextOf(parent, outer)
    const inputsOf = (parent: Fields): unknown => [
      part.input ? part.input(parent) : parent,
      contextOf(parent),
    ]
    const parent = withField(state, field, start[field])
    const last = runs.get(slot)
    if (last && sameValue(inputsOf(last.parent), inputsOf(parent))) return
    const [next, effect] = part[phase]!(parent[field], {
      before: before[field],
      handled: handled[field],
      field,
      parent,
      parentBefore: before,
      contextOf,
      needsWith: (standIn) => needsWith(standIn, [{ ...parent, [field]: standIn }, outer]),
      announce: (event) =>
        onUserOf(slots, event, event === 'left' ? before : parent, outer) as never,
    })
    if (last && sameValue(next, state[field])) return void (last.effect = effect)
    const count = (last?.count ?? 0) + 1
    // Without a circle, a result changes at most once for each other part.
    if (count > slots.length)
      throw new Error(
        `The part "${field}" and another keep changing each other. Let only one of them depend on the other.`,
      )
    runs.set(slot, { parent, effect, count })
    if (next === state[field]) return
    state = { ...state, [field]: next }
    for (const other of runs.keys()) if (other !== slot) due.add(other)
  }

  for (const slot of due) {
    due.delete(slot)
    attempt(errors, () => run(slot))
  }
  return [state, Array.from(runs.values(), ({ effect }) => effect).flat()]
}

/** Ends a step: the parts follow the parent's new state. */
export function settle(assembly: Assembly, step: Step, [state, effect]: AnyNext): AnyNext {
  for (const phase of PHASES) {
    if (!assembly.slots.some(({ part }) => part[phase])) continue
    const next = runPhase(phase, assembly, step, state)
    state = next[0]
    effect = effect.concat(next[1])
  }
  return [
    state,
    assembly.enclose(effect).concat(...(step.errors ?? []).map((error) => report(error))),
  ]
}

/** An `embed` puts its own `settle` under this key, on the state that it passes to the program inside. */
export const EMBEDDER = /* @__PURE__ */ Symbol()

export const settleOf = (state: Fields): typeof settle =>
  (state as { [EMBEDDER]?: { settle: typeof settle } })[EMBEDDER]?.settle ?? settle
