// Runs a file's actions through today's `update`, and judges whether the file is of this app.
import { firstDifference, type Known, type Path } from '../../src/history/changes'
import type { Recording } from '../../src/history/recording'
import { holdsStandIn } from '../../src/history/stand-ins'
import { createDecoder, createEncoder, isJsonObject, type Json } from '../../src/history/value-json'
import type { App } from './app'

/** An action, with its number in the file, and the states around it as the source gives them. */
export interface RerunStep {
  readonly number: number
  readonly action: Json
  readonly before: Json
  readonly after: Json
}

export interface Rerun {
  /** The steps since the state was last set without an action. */
  readonly steps: readonly RerunStep[]
  readonly last: Json
  /** What `init` gives, if it takes no arguments. */
  readonly initial: Json | undefined
  /** The first step whose state is not the recorded one, and the place where it is not. */
  readonly difference: { readonly step: number; readonly path: Path } | undefined
}

/** With fewer steps than this, an app's own may all be new to a later version. */
const ENOUGH_STEPS = 4

const foreign = (reason: string): Error =>
  new Error(`The report is from another app: ${reason}. Name the app that made it with --app.`)

function checkFields(start: Json, initial: Json): void {
  if (!isJsonObject(start) || !isJsonObject(initial)) {
    if (isJsonObject(start) === isJsonObject(initial)) return
    throw foreign('its state is another kind of value')
  }
  const fields = Object.keys(start)
  const unknown = fields.filter((field) => !Object.hasOwn(initial, field))
  if (unknown.length * 2 > fields.length)
    throw foreign(`this one's state has no ${JSON.stringify(unknown.slice(0, 5)).slice(1, -1)}`)
}

/** `until` is the number of the last step to run. If that step's `update` threw, it is run too. */
export function rerun(
  { program }: App,
  recording: Recording,
  until = recording.steps.length,
): Rerun {
  const encode = createEncoder()
  const decode = createDecoder()
  const initial = program.init.length ? undefined : encode(program.init()[0])
  const start = recording.start === undefined ? initial : recording.start
  if (start === undefined)
    throw new Error('This file holds only actions, so the program needs an init without arguments.')
  if (initial !== undefined) checkFields(start, initial)

  const known: Known = new WeakMap()
  const isMasked = (...values: unknown[]): boolean =>
    values.some((value) => holdsStandIn(value, recording.standIns ?? []))
  const update = (state: unknown, action: Json): unknown => {
    try {
      return program.update(state, decode(action))[0]
    } catch {
      // The store keeps its state too.
      return state
    }
  }

  let steps: RerunStep[] = []
  let state = decode(start)
  let recordedBefore: Json | undefined = start
  let difference: Rerun['difference']
  let changing = 0
  let ignored = 0
  for (const [index, { action, state: recorded, skipped }] of recording.steps
    .slice(0, until)
    .entries()) {
    const number = index + 1
    const before = encode(state)
    if (action === undefined) {
      state = decode(recorded!)
      steps = []
    } else if (!skipped || (recording.report && number === until)) {
      state = update(state, action)
      steps.push({ number, action, before, after: encode(state) })
    }
    if (action !== undefined && recorded !== undefined && !skipped) {
      const path = !difference && firstDifference(encode(state), recorded, known, isMasked)
      if (path) difference = { step: number, path }
      if (recorded !== recordedBefore) {
        changing++
        // From the recorded state, so that one difference does not spoil every later step.
        const from = decode(recordedBefore!)
        if (difference && !firstDifference(encode(update(from, action)), encode(from), known))
          ignored++
      }
    }
    recordedBefore = recorded
  }
  if (changing >= ENOUGH_STEPS && ignored * 2 > changing)
    throw foreign(
      `this one ignores or refuses ${ignored} of the ${changing} actions that changed its state`,
    )
  return { steps, last: encode(state), initial, difference }
}
