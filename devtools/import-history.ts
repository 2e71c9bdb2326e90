import { functionName } from '../src/history/describe-effect'
import { restart } from '../src/history/history'
import { performChecked, type Recording } from '../src/history/recording'
import { printBriefly } from '../src/history/print-value'
import { callsIn } from '../src/history/step-work'
import type { Recorder } from './recorder'

/** What an import leaves for the user to know. */
export interface Imported {
  readonly steps: number
  /** Whether its steps ask for any effect. */
  readonly hasEffects: boolean
  /** A sentence that names the calls which the history ends in the middle of, if there are any. */
  readonly unanswered: string | undefined
}

const MAX_LISTED = 5

export const NOTHING_SAVED =
  'An import saves and sends nothing. If the app saves its state, its next save will replace what is stored with this.'

/** Makes a recording the program's history. It throws, and changes nothing, if the two do not fit. */
export function importHistory(
  { history, update, edit }: Recorder,
  recording: Recording,
  initial: unknown,
): Imported {
  const { start, steps, opening } = performChecked(recording, update, initial)
  // A file may not say. The calls of its last step can have had no answer, though.
  const unanswered =
    recording.unanswered ??
    callsIn(steps.at(-1)?.effect ?? [])
      .filter(({ type }) => type !== 'func')
      .map(({ run, input }) => ({ run: functionName(run), input }))
  const imported = { steps: steps.length, hasEffects: steps.some(({ effect }) => effect.length) }
  edit(() => restart(history, start, steps, { opening, unanswered, address: recording.address }), {
    isImport: true,
  })

  const calls = unanswered
    .slice(0, MAX_LISTED)
    .map(({ run, input }) => `${run}(${input === undefined ? '' : printBriefly(input, 60)})`)
  const more = unanswered.length > MAX_LISTED ? ` and ${unanswered.length - MAX_LISTED} more` : ''
  return {
    ...imported,
    unanswered: calls.length
      ? `These calls were never answered, and the app may wait for them for ever: ${calls.join(', ')}${more}.`
      : undefined,
  }
}
