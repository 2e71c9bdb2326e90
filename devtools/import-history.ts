import { functionName } from '../src/history/describe-effect'
import { presentState, restart, type Unanswered } from '../src/history/history'
import { performChecked, type Recording } from '../src/history/recording'
import { printBriefly } from '../src/history/print-value'
import { callsIn } from '../src/history/step-work'
import { unmask } from '../src/history/unmask'
import { createEncoder } from '../src/history/value-json'
import type { Call } from '../src/program/effect'
import type { Recorder } from './recorder'

/** What an import leaves for the user to know. */
export interface Imported {
  readonly steps: number
  /** Whether its steps ask for any effect. */
  readonly hasEffects: boolean
  /** A sentence that names the calls which the history ends in the middle of, if there are any. */
  readonly unanswered: string | undefined
  /** A warning, if the app now has a stand-in in place of a secret. */
  readonly masked: string | undefined
}

const MAX_LISTED = 5

export const NOTHING_SAVED =
  'An import saves and sends nothing. If the app saves its state, its next save will replace what is stored with this.'

const STILL_MASKED =
  "The file's secrets are masked, so the app now has stand-ins for them. A server will refuse those, and the app may then sign you out. Reload before you use it."

const nameCall = ({ run, input }: Call): Unanswered => ({ run: functionName(run), input })

const printCall = ({ run, input }: Unanswered): string =>
  `${run}(${input === undefined ? '' : printBriefly(input, 60)})`

/** Makes a recording the program's history. It throws, and changes nothing, if the two do not fit. */
export function importHistory(
  { history, update, edit }: Recorder,
  given: Recording,
  initial: unknown,
): Imported {
  const { recording, isMasked } = unmask(given, createEncoder()(presentState(history)))
  const { start, steps, opening } = performChecked(recording, update, initial)
  // A file may not say. The calls of its last step can have had no answer, though.
  const unanswered =
    recording.unanswered ??
    callsIn(steps.at(-1)?.effect ?? [])
      .filter(({ type }) => type !== 'func')
      .map(nameCall)
  const imported = { steps: steps.length, hasEffects: steps.some(({ effect }) => effect.length) }
  const withheld = edit(
    () => restart(history, start, steps, { opening, unanswered, address: recording.address }),
    {
      isImport: true,
    },
  )

  const listed = unanswered.map(printCall)
  const all = [
    ...listed,
    ...withheld
      .map(nameCall)
      .map(printCall)
      .filter((one) => !listed.includes(one)),
  ]
  const calls = all.slice(0, MAX_LISTED)
  const more = all.length > MAX_LISTED ? ` and ${all.length - MAX_LISTED} more` : ''
  return {
    ...imported,
    masked: isMasked ? STILL_MASKED : undefined,
    unanswered: calls.length
      ? `These calls were never answered, and the app may wait for them for ever: ${calls.join(', ')}${more}.`
      : undefined,
  }
}
