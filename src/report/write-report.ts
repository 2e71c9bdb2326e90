import type { Arrival, Fault } from '../history/fault'
import type { Step } from '../history/history'
import { readHistory, TooLarge, writeHistory } from '../history/history-file'
import { printBriefly } from '../history/print-value'
import { isUsualName } from '../history/secret-names'
import { afterLastUser, firstFitting } from './first-step'
import { hintsOf } from './hints'
import type { Incident, Report, ReporterOptions } from './types'

/** The most bytes of one report. */
const MAX_SIZE = 5_000_000
/** The most characters of an error's message or stack. */
const MAX_TEXT = 10_000

/** A line of a stack, as V8 and as the other engines write it. */
const FRAME = /^(\s+at .*|[^@]*@\S+):\d+:\d+\)?$/

const TOO_LARGE = `its state is larger than the limit of ${MAX_SIZE / 1e6} MB`

/** A secret that is cut in two would not be known again, so the last word goes too. */
const cut = (text: string): string =>
  text.length > MAX_TEXT
    ? text.slice(0, text.slice(0, MAX_TEXT).search(/[\s'",][^\s'",]*$|^[^\s'",]*$/))
    : text

function faultOf({ error, phase }: Incident, version: unknown): Omit<Fault, 'dropped'> {
  const { name, message, stack } = Object(error) as Record<string, unknown>
  const isError = typeof message === 'string'
  return {
    phase,
    name: isError && typeof name === 'string' ? name : 'Error',
    message: cut(isError ? message : printBriefly(error, MAX_TEXT)),
    ...(typeof stack === 'string' && { stack: cut(stack) }),
    ...(version !== undefined && { version: String(version) }),
  }
}

function arrivalOf({ phase, arrival }: Incident): Arrival | undefined {
  if (!arrival || (phase !== 'effect' && phase !== 'subscription')) return
  // A bare text has no name to be known by, so it goes by its look and by what its call was about.
  const { value, input } = arrival
  const isSecret =
    typeof value === 'string' &&
    (/^[\w.+/=~-]{16,}$/.test(value) || isUsualName(printBriefly(input, 1000)))
  return { ...arrival, ...(isSecret && { name: 'secret' }) }
}

function unlessTooLarge(history: Parameters<typeof writeHistory>[0]): string | undefined {
  try {
    return writeHistory(history, MAX_SIZE)
  } catch (error) {
    if (!(error instanceof TooLarge)) throw error
  }
}

/** The file with as many of the last steps as the limit of size allows, if even the state fits. */
function writeFitting(incident: Incident, options: ReporterOptions): string | undefined {
  const { stateSanitizer, actionSanitizer, version } = options
  const states = [incident.start, ...incident.steps.map(({ state }) => state)]
  const shown = stateSanitizer ? states.map((state) => stateSanitizer(state)) : states
  const steps = incident.steps.map(({ cause, time, effect }, index): Step => ({
    cause: cause && actionSanitizer ? { action: actionSanitizer(cause.action) } : cause,
    time,
    state: shown[index + 1],
    effect: [],
    skipped: !!cause && !effect,
  }))
  // It was about to become an action, and no sanitizer has seen it.
  const arrival = actionSanitizer ? undefined : arrivalOf(incident)
  const url = incident.address === undefined ? undefined : new URL(incident.address)
  const address = url && url.pathname + url.search + url.hash
  if (steps.length) steps.at(-1)!.address = address

  const fitting = firstFitting(
    shown,
    steps.map(({ cause }) => cause?.action),
    MAX_SIZE,
  )
  if (fitting === undefined) return
  const first = Math.max(fitting, afterLastUser(incident.steps))
  // The sizes were estimates.
  for (const count of new Set([steps.length - first, Math.min(steps.length - first, 1), 0])) {
    const from = steps.length - count
    const text = unlessTooLarge({
      start: shown[from],
      steps: steps.slice(from),
      ...(!count && { address }),
      secrets: options.secrets || [],
      passwords: incident.passwords,
      report: {
        ...faultOf(incident, version),
        dropped: incident.dropped + from,
        ...(arrival && { arrival }),
      },
      unwritten: hintsOf(incident, options, from),
    })
    if (text) return text
  }
}

function writeFile(incident: Incident, options: ReporterOptions): string {
  let whyEmpty = TOO_LARGE
  try {
    const text = writeFitting(incident, options)
    if (text) return text
  } catch (error) {
    console.error(error)
    whyEmpty = 'a sanitizer, or a getter in the state, threw an error'
  }
  // Without the state, nothing tells which texts in the message are secret. The frames have none.
  const { phase, name, message: own, stack = '', version } = faultOf(incident, options.version)
  const frames = stack
    .replace(own, '')
    .split('\n')
    .filter((line) => FRAME.test(line))
  const message = `The report has no steps, because ${whyEmpty}.`
  return writeHistory({
    start: null,
    steps: [],
    passwords: incident.passwords,
    report: { phase, name, message, stack: frames.join('\n'), version, dropped: 0, whyEmpty },
  })
}

/** Writes the file. The result makes a report for each try, as a tracker skips an error that it has seen. */
export function writeReport(incident: Incident, options: ReporterOptions): () => Report {
  const history = writeFile(incident, options)
  // The file has the error with its secrets masked.
  const { name, message, stack = `${name}: ${message}` } = readHistory(history).report!
  const { phase } = incident
  return () => ({ error: Object.assign(new Error(message), { name, stack }), phase, history })
}
