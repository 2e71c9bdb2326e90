import { firstDifference, type Known, memberOf, type Path } from '../../history/changes'
import { stepName, type Update } from '../../history/history'
import { readHistory } from '../../history/history-file'
import { printBriefly } from '../../history/print-value'
import { perform } from '../../history/recording'
import { holdsStandIn } from '../../history/stand-ins'
import { createDecoder, createEncoder, decode, type Json, tagOf } from '../../history/value-json'
import { runningParts } from '../../program/inspect'
import type { Next } from '../../program/program'

/** Says how two states differ. It goes no deeper than a Date, a Map or the like. */
function explain(recorded: Json | undefined, actual: Json | undefined, path: Path): string {
  let place = 'state'
  for (const key of path) {
    if (tagOf(recorded ?? null) || tagOf(actual ?? null)) break
    place += typeof key === 'number' ? `[${key}]` : `.${key.replace(/^\$/, '')}`
    recorded = memberOf(recorded, key)
    actual = memberOf(actual, key)
  }
  const print = (json: Json | undefined): string =>
    json === undefined ? 'missing' : printBriefly(decode(json))
  return `${place} was ${print(recorded)}, and is now ${print(actual)}`
}

/** A state with each part that has an outline replaced by that. */
function outlined(program: object, state: unknown, json: Json): Json {
  const outlines = new Map<unknown, unknown>()
  for (const [part, partState] of runningParts(program, state))
    if (part.outline) outlines.set(partState, part.outline(partState))
  if (!outlines.size) return json
  const encode = createEncoder()
  const swaps = new Map(
    Array.from(outlines, ([partState, outline]) => [encode(partState), encode(outline)]),
  )
  const swap = (json: Json): Json => {
    if (typeof json !== 'object' || !json) return json
    if (!swaps.has(json)) {
      const members = Object.entries(json).map(([key, member]) => [key, swap(member)] as const)
      swaps.set(
        json,
        Array.isArray(json) ? members.map(([, one]) => one) : Object.fromEntries(members),
      )
    }
    return swaps.get(json)!
  }
  return swap(encode(state))
}

/**
 * Runs the actions of an exported history through `update`, without effects. Returns the states,
 * from the one it starts with. Throws at the first step whose state differs from the recording.
 *
 * @example
 * const states = replay({ init, update }, readFileSync('checkout.history.json'))
 */
export function replay<State, Action, Context = unknown>(
  this: NoInfer<
    undefined extends Context
      ? unknown
      : 'The program needs a context. Replay the root, whose history this is'
  >,
  program: {
    readonly init?: (...args: never[]) => Next<NoInfer<State>, unknown>
    readonly update: (
      state: State,
      action: Action,
      context: Context,
    ) => Next<NoInfer<State>, unknown>
  },
  file: string | Uint8Array,
): State[] {
  const recording = readHistory(file)
  const initial = program.init?.length === 0 ? { state: program.init()[0] } : undefined
  const { start, steps } = perform(recording, program.update as Update, initial)

  const encode = createEncoder()
  // The encoding of a circular value depends on what was encoded first, so this starts as the
  // writer did.
  encode(start)
  const decodeRecorded = createDecoder()
  const known: Known = new WeakMap()
  // What `update` itself puts under a secret name, such as a message, is masked only in the file.
  const isMasked = (...values: unknown[]): boolean =>
    values.some((value) => holdsStandIn(value, recording.standIns ?? []))
  for (const [index, step] of steps.entries()) {
    const fail = (problem: string): never => {
      throw new Error(`Step ${index + 1} of ${steps.length}, "${stepName(step)}", ${problem}.`)
    }
    if (step.error !== undefined) fail(`now fails: ${step.error}`)
    const recorded = recording.steps[index].state
    if (recorded === undefined) continue
    if (!firstDifference(encode(step.state), recorded, known, isMasked)) continue
    // A part may keep the same contents in another shape than it did in an earlier release.
    const was = outlined(program, decodeRecorded(recorded), recorded)
    const is = outlined(program, step.state, encode(step.state))
    const path = firstDifference(is, was, undefined, isMasked)
    if (path) fail(`differs from the recording: ${explain(was, is, path)}`)
  }
  return [start, ...steps.map(({ state }) => state)] as State[]
}
