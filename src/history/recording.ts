import { firstDifference } from './changes'
import type { Fault } from './fault'
import { rerun, type Step, stepName, type Unanswered, type Update } from './history'
import { createDecoder, createEncoder, isJsonObject, type Json } from './value-json'

/** A history as a file tells it. A file of actions alone has no states. */
export interface Recording {
  readonly start: Json | undefined
  readonly steps: readonly RecordedStep[]
  /** The texts that stand for secrets, if the file is masked. */
  readonly standIns?: readonly string[]
  readonly address?: string | undefined
  /** Undefined if the file does not say. */
  readonly unanswered?: readonly Unanswered[] | undefined
  /** Only a crash report has it. */
  readonly report?: Fault | undefined
}

export interface RecordedStep {
  /** Undefined where the state was set without an action. */
  readonly action: Json | undefined
  readonly state: Json | undefined
  readonly time?: Json | undefined
  readonly skipped?: boolean
  /** The position of the step whose effect led to this one. */
  readonly askedBy?: Json | undefined
  readonly address?: string | undefined
}

/** Runs a recording's actions through `update`, without effects. `initial` is what `init` gives. */
export function perform(
  recording: Recording,
  update: Update,
  initial?: { readonly state: unknown },
): { start: unknown; steps: Step[]; opening: Step } {
  // The program's own state is preferred, because its class instances and functions are whole.
  const isInitial =
    initial &&
    (recording.start === undefined ||
      !firstDifference(createEncoder()(initial.state), recording.start))
  if (!isInitial && recording.start === undefined) {
    throw new Error('This file holds only actions, so the program needs an init without arguments.')
  }
  const decode = createDecoder()
  const start = isInitial ? initial.state : decode(recording.start!)

  let before = start
  const steps = recording.steps.map(({ action, state, time, skipped = false, address }) => {
    const step: Step = {
      cause: action === undefined ? undefined : { action: decode(action) },
      time: typeof time === 'number' ? time : Date.now(),
      state: action === undefined ? decode(state!) : before,
      effect: [],
      skipped: skipped && action !== undefined,
      address,
    }
    rerun(step, before, update)
    before = step.state
    return step
  })
  const opening: Step = { time: steps[0]?.time ?? 0, state: start, effect: [], skipped: false }
  for (const [index, { askedBy }] of recording.steps.entries()) {
    if (typeof askedBy === 'number') steps[index].askedBy = askedBy ? steps[askedBy - 1] : opening
  }
  return { start, steps, opening }
}

function resemble(a: Json, b: Json): boolean {
  if (!isJsonObject(a) || !isJsonObject(b)) {
    return typeof a === typeof b && isJsonObject(a) === isJsonObject(b)
  }
  const keys = Object.keys(a)
  return keys.filter((key) => Object.hasOwn(b, key)).length * 2 >= keys.length
}

/** `perform` for a running app: it throws rather than hand over the history of another program. */
export function performChecked(
  recording: Recording,
  update: Update,
  initial: unknown,
): ReturnType<typeof perform> {
  const performed = perform(recording, update, { state: initial })
  const { start, steps } = performed
  const advice = 'Import it in the app that exported it.'

  const refused = steps.findIndex(({ error }) => error !== undefined)
  if (refused >= 0) {
    const step = steps[refused]
    if (step.load) throw Object.assign(new Error(step.error), { load: step.load })
    throw new Error(
      `This program cannot run step ${refused + 1} of the history, "${stepName(step)}": ${step.error}. ${advice}`,
    )
  }

  // An edited update may give other states, and a state may change its shape. Both at once is foreign.
  const encode = createEncoder()
  const recorded = recording.steps.at(-1)?.state
  const reproduced =
    recorded !== undefined &&
    !!firstDifference(recording.start, recorded) &&
    !firstDifference(encode(steps.at(-1)!.state), recorded)
  if (!reproduced && !resemble(encode(initial), encode(start))) {
    throw new Error(`This history is of another program: its state has another shape. ${advice}`)
  }
  return performed
}

/** Does the work. If that fails for want of a lazy page's code, it loads that and starts again. */
export function withCode<Value>(work: () => Value): Value | Promise<Value> {
  try {
    return work()
  } catch (error) {
    const { load } = Object(error) as Pick<Step, 'load'>
    if (!load) throw error
    return load().then(() => withCode(work))
  }
}
