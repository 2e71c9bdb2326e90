// What `ulmus replay` tells a person.
import { execFileSync } from 'node:child_process'
import type { Fault } from '../../src/history/fault'
import { messageOf, printBriefly } from '../../src/history/print-value'
import type { Recording } from '../../src/history/recording'
import { decode } from '../../src/history/value-json'
import { actionName } from '../../src/program/action-name'
import { manifestIn } from '../manifest'
import type { Found } from './find-fault'
import type { Rerun } from './rerun'

const MAX_TEXT = 300
const COMMIT = /^[\da-f]{7,40}$/

const brief = (text: string): string => printBriefly(text, MAX_TEXT)

function currentCommit(): string {
  try {
    return execFileSync('git', ['rev-parse', 'HEAD'], { encoding: 'utf8', stdio: 'pipe' }).trim()
  } catch {
    // The app need not be in git.
    return ''
  }
}

function versionNote(version: string | undefined): string | undefined {
  if (version === undefined) return
  const isCommit = COMMIT.test(version)
  const own = isCommit
    ? currentCommit().slice(0, version.length)
    : manifestIn(process.cwd()).version
  if (!own) return `The report is from version ${brief(version)}.`
  if (version.replace(/^v/, '') === own) return
  return `The report is from another version: it has ${brief(version)}, and this source has ${own}.`
}

const headline = ({ phase, name, message }: Fault): string =>
  phase === 'request'
    ? `The user asked for this report${message ? `, and wrote ${brief(message)}` : ''}.`
    : `The report is of ${brief(`${name}: ${message}`)}.`

const stepAt = ({ steps }: Recording, number: number): string =>
  `step ${number} of ${steps.length}, ${brief(actionName(decode(steps[number - 1].action ?? null)))}`

function foundNotes(recording: Recording, rerun: Rerun, found: Found): string[] {
  const { error, place, where, step, story, manner } = found
  const at = step === undefined ? 'the start' : stepAt(recording, step)
  const source = manner.arrival?.type === 'emitted' ? "A subscription's value" : "A call's outcome"
  const subject = {
    action: `It throws at ${at}`,
    arrival: `${source} throws after ${at}`,
    view: `The view throws from ${at}`,
  }[where]
  const isOwnRejection = manner.arrival?.type === 'rejected' && error === manner.arrival.value
  const numbers = story.steps.map(({ number }) => number)
  const isFromInit = story.start === rerun.steps[0]?.before && !recording.report?.dropped
  return [
    `${subject}${place && !isOwnRejection ? `, in ${place}` : ''}:\n  ${brief(messageOf(error))}`,
    ...(isOwnRejection
      ? [
          'The effect function itself failed, and nothing handles that. A replay does not call the function, so the test passes once the effect has an error handler.',
        ]
      : []),
    numbers.length ? `The test has these steps: ${numbers.join(', ')}.` : 'The test needs no step.',
    ...(isFromInit
      ? []
      : [
          'It starts from a state of the visit. If that state is wrong already, a larger --steps may reach the cause.',
        ]),
  ]
}

const absenceNote = ({ report }: Recording): string =>
  !report || report.phase === 'request'
    ? 'Nothing throws. Import the file in the panel to see the visit.'
    : "The fault does not recur. It may be fixed, or depend on what a report does not hold: a secret, a component's own state, an event handler or the browser."

export function explain(recording: Recording, rerun: Rerun, found: Found | undefined): string {
  const { report } = recording
  const { difference } = rerun
  return [
    report && headline(report),
    versionNote(report?.version),
    difference &&
      `From ${stepAt(recording, difference.step)}, this source gives other states than the file has, first at ${brief(difference.path.join('.'))}. So the file is from another version, or update needs what was masked or left out.`,
    ...(found ? foundNotes(recording, rerun, found) : [absenceNote(recording)]),
  ]
    .filter(Boolean)
    .join('\n')
}

export const titleOf = ({ error }: Found): string =>
  `does not throw: ${messageOf(error).split('\n')[0]}`
