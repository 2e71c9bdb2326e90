import { stateAt, type Step, stepName } from '../src/history/history'
import { printBriefly } from '../src/history/print-value'
import { maskSecrets } from '../src/history/secrets'
import { createEncoder, decode } from '../src/history/value-json'
import { describeAction } from '../src/program/inspect'
import type { Recorder } from './recorder'

/** What a list calls a step. A part of the program may know better than the action's own name. */
export interface StepLabel {
  readonly name: string
  readonly outcome: string | undefined
  /** What it was about, if anything. A label is always in sight, so its secrets are masked. */
  readonly input: () => string | undefined
  /** All that it is known by, in lower case. This is for searching, and is not masked. */
  readonly keywords: string
}

/** Gives the label of the step at a position, from 1. */
export type Labeller = (position: number) => StepLabel

const MAX_INPUT = 60

export function createLabeller({ history, program }: Recorder): Labeller {
  const encode = createEncoder()
  const labels = new WeakMap<Step, { readonly before: unknown; readonly label: StepLabel }>()

  const describe = (step: Step, before: unknown): ReturnType<typeof describeAction> => {
    try {
      return step.cause && describeAction(program, step.cause.action, before)
    } catch {
      // An action that no longer fits its state, as after a skip, still has its own name.
    }
  }

  const labelOf = (step: Step, before: unknown): StepLabel => {
    const { name = stepName(step), input, outcome } = describe(step, before) ?? {}
    const print = (): string => {
      // The state and the action tell which texts are secret.
      const values = [before, step.cause?.action, input].map(encode)
      const masked = maskSecrets(values, history.secrets, history.passwords).values
      return printBriefly(decode(masked[2]), MAX_INPUT)
    }
    let printed: string | undefined
    return {
      name,
      outcome,
      input: () => (input === undefined ? undefined : (printed ??= print())),
      keywords: [stepName(step), name, input === undefined ? '' : printBriefly(input), outcome]
        .join(' ')
        .toLowerCase(),
    }
  }

  return (position) => {
    const step = history.steps[position - 1]
    const before = stateAt(history, position - 1)
    const known = labels.get(step)
    if (known && Object.is(known.before, before)) return known.label
    const label = labelOf(step, before)
    labels.set(step, { before, label })
    return label
  }
}
