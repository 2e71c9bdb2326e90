// One action on its way through a parent: a part or the parent handles it, and the parts follow.
import type { AnyEffect } from '../effect'
import { announcement, report } from '../extension'
import { sameError, sameValue } from '../same-value'
import { type Assembly, onUserOf, type Slot } from './assemble'
import { type AnyNext, type Change, CodeNotLoaded, type Fields } from './part'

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

const withField = (state: Fields, field: string, value: unknown): Fields =>
  state[field] === value ? state : { ...state, [field]: value }

/** Gives a part its action. There is no result if the part drops it. */
export function updatePart({ field, part, contextOf }: Slot, step: Step): AnyNext | undefined {
  const { action, before, outer, errors } = step
  const context = attempt(errors, () => contextOf(before, outer))
  const next = part.update(before[field], action, context)
  return next && [withField(before, field, next[0]), next[1]]
}

const PHASES = ['forget', 'follow', 'serve'] as const
type Phase = (typeof PHASES)[number]

/** One part's share of a phase. */
interface Run {
  readonly slot: Slot
  /** The parent's state when the part was last looked at, or `null` once it has thrown. */
  seen: Fields | null | undefined
  /** The parent's state from which its result was computed. */
  parent: Fields | undefined
  effect: AnyEffect
}

function changeOf(
  { slots, needsWith }: Assembly,
  step: Step,
  { field, contextOf }: Slot,
  parent: Fields,
): Change<unknown> {
  const { before, handled, outer } = step
  return {
    before: before[field],
    handled: handled[field],
    field,
    parent,
    parentBefore: before,
    contextOf: (state) => contextOf(state, outer),
    needsWith: (standIn) => needsWith(standIn, [{ ...parent, [field]: standIn }, outer]),
    announce: (event) =>
      [
        ...onUserOf(slots, event, event === 'left' ? before : parent, outer),
        announcement(event),
      ] as never,
  }
}

const inputsOf = ({ part, contextOf }: Slot, parent: Fields, outer: unknown): unknown => [
  part.input ? part.input(parent) : parent,
  contextOf(parent, outer),
]

/**
 * Runs one phase of each part that has it. If a part then changes the input or the context of
 * another, the other's result is computed again, so the order of the parts makes no difference.
 */
function runPhase(phase: Phase, assembly: Assembly, step: Step, next: AnyNext): AnyNext {
  const runs: Run[] = []
  for (const slot of assembly.slots)
    if (slot.part[phase]) runs.push({ slot, seen: undefined, parent: undefined, effect: [] })
  if (!runs.length) return next
  const [start] = next
  let [state, effect] = next

  const follow = (run: Run, round: number): Fields => {
    const { slot, parent: last } = run
    const { field, part } = slot
    const parent = withField(state, field, start[field])
    if (last && sameValue(inputsOf(slot, last, step.outer), inputsOf(slot, parent, step.outer)))
      return state
    const result = part[phase]!(parent[field], changeOf(assembly, step, slot, parent))
    run.parent = parent
    run.effect = result[1]
    if (last && sameValue(result[0], state[field])) return state
    // Unless the parts depend on each other in a circle, each round settles at least one.
    if (round > runs.length) {
      // A part that names no input may merely keep copies of its parent, which never settle.
      if (!part.input) return state
      throw new Error(
        process.env.NODE_ENV !== 'production'
          ? `The part "${field}" and another keep changing each other. Let only one of them depend on the other.`
          : `Circular part ${field}`,
      )
    }
    return (state = withField(state, field, result[0]))
  }

  const isDue = ({ seen }: Run): boolean => seen !== null && seen !== state
  for (let round = 1; runs.some(isDue); round++)
    for (const run of runs)
      if (isDue(run)) run.seen = attempt(step.errors, () => follow(run, round)) ?? null
  for (const run of runs) if (run.effect.length) effect = effect.concat(run.effect)
  return [state, effect]
}

/** Ends a step: the parts follow the parent's new state. */
export function settle(assembly: Assembly, step: Step, next: AnyNext): AnyNext {
  for (const phase of PHASES) next = runPhase(phase, assembly, step, next)
  let effect = assembly.enclose(next[1])
  for (const error of step.errors ?? []) effect = effect.concat(report(error))
  return [next[0], effect]
}

/** An `embed` around a composed program puts its own `settle` under this key of the state. */
export const SETTLE = /* @__PURE__ */ Symbol()

export const settleOf = (state: Fields): typeof settle =>
  (state as { [SETTLE]?: typeof settle })[SETTLE] ?? settle
