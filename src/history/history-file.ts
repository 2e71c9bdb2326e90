import { type Change, diff, memberOf, patch } from './changes'
import { nameEffect } from './describe-effect'
import { type Fault, readFault } from './fault'
import type { History, Unanswered } from './history'
import { readActions, readLiftedState } from './monitor-file'
import { messageOf } from './print-value'
import type { RecordedStep, Recording } from './recording'
import { maskSecrets } from './secrets'
import { resolveShared, shareRepeats } from './shared-parts'
import { workAt } from './step-work'
import {
  createDecoder,
  createEncoder,
  decode,
  isJsonObject,
  type Json,
  type JsonObject,
} from './value-json'

const FORMAT = 'ulmus-history'
const VERSION = 1
const MAX_SIZE = 50_000_000

const EXPORT_AGAIN = 'Export the history again.'

export class TooLarge extends RangeError {}

export function checkSize(size: number, limit = MAX_SIZE): void {
  if (size <= limit) return
  throw new TooLarge(
    `The history is larger than the limit of ${limit / 1e6} MB. Record a shorter one, with a lower maxAge.`,
  )
}

/** How many values of each step are masked: its action, state, effects and address. */
const PARTS = 4

const MASKED = 'Secrets in this file are replaced by these stand-ins.'

interface Written extends Partial<History> {
  readonly start: unknown
  readonly steps: History['steps']
  /** What a crash report says of its fault. */
  readonly report?: Fault
  /** Values that are not written, but tell which texts are secret. */
  readonly unwritten?: readonly unknown[]
}

/** The text of a history file, with one step to a line and its secrets masked. */
export function writeHistory(history: Written, limit = MAX_SIZE): string {
  const { start, steps, opening: init, secrets, passwords, unwritten = [] } = history
  const encode = createEncoder()
  const first = encode(start)
  const parts = steps.flatMap(({ cause, state, address = null }, index) => {
    const after = encode(state)
    const effects = nameEffect(workAt(history, index + 1))
    return [cause ? encode(cause.action) : null, after, encode(effects), address]
  })
  const ends = [history.address, history.unanswered, history.report].map((end) =>
    encode(end ?? null),
  )
  const masked = maskSecrets(
    [...unwritten.map(encode), first, ...parts, ...ends],
    secrets,
    passwords,
  )
  const { standIns } = masked
  const values = masked.values.slice(unwritten.length)
  const [address, unanswered, fault] = values.slice(-ends.length)
  const positions = new Map([init, ...steps].map((step, position) => [step, position]))
  const written = steps.map(({ cause, time, skipped, error, askedBy }, index) => {
    const at = index * PARTS + 1
    const [action, after, effects, address] = values.slice(at, at + PARTS)
    return {
      action: cause && action,
      time,
      skipped: skipped || error !== undefined || undefined,
      askedBy: askedBy && positions.get(askedBy),
      address: address ?? undefined,
      effects: (effects as Json[]).length ? effects : undefined,
      changes: diff(values[index && at - PARTS + 1], after),
    }
  })
  const { root, shared } = shareRepeats([values[0], unanswered, fault, ...written] as Json)

  const utf8 = new TextEncoder()
  let size = 0
  const counted = (json: Json): string => {
    const text = JSON.stringify(json)
    checkSize((size += utf8.encode(text).length + 8), limit)
    return text
  }
  const [opening, calls, report, ...lines] = root as Json[]
  const head = counted({
    format: FORMAT,
    version: VERSION,
    ...(report !== null && { report }),
    ...(standIns.length > 0 && { masked: { note: MASKED, standIns } }),
    ...(shared.length > 0 && { shared }),
    ...(address !== null && { address }),
    ...(calls !== null && { unanswered: calls }),
    start: opening,
    steps: [],
  })
  return `${head.slice(0, -2)}${lines.map((line) => `\n${counted(line)}`).join(',')}\n]}\n`
}

const textOf = (json: Json | undefined): string | undefined =>
  typeof json === 'string' ? json : undefined

function readCall(call: Json): Unanswered {
  const input = memberOf(call, 'input')
  return {
    run: String(memberOf(call, 'run')),
    ...(input !== undefined && { input: decode(input) }),
  }
}

function readSteps({ shared, ...file }: JsonObject): Recording {
  const { version, start, steps, masked, address, unanswered, report } = shared
    ? (resolveShared(file, shared) as JsonObject)
    : file
  if (version !== VERSION) throw new Error(`its "version" is not the number ${VERSION}`)
  if (start === undefined || !Array.isArray(steps)) throw new Error('it lacks "start" or "steps"')
  let state = start
  const read = (step: Json, index: number): RecordedStep => {
    try {
      if (!isJsonObject(step) || !Array.isArray(step.changes)) throw new Error('it lacks "changes"')
      state = patch(state, step.changes as Change[])
      const { action, time, skipped, askedBy, address } = step
      return { action, state, time, skipped: skipped === true, askedBy, address: textOf(address) }
    } catch (error) {
      throw new Error(`in step ${index + 1}, ${messageOf(error)}`, { cause: error })
    }
  }
  const standIns = [memberOf(masked, 'standIns')].flat().filter((text) => typeof text === 'string')
  return {
    start,
    steps: steps.map(read),
    standIns,
    address: textOf(address),
    unanswered: Array.isArray(unanswered) ? unanswered.map(readCall) : undefined,
    report: report === undefined ? undefined : readFault(report),
  }
}

function unlessDamaged(read: () => Recording): Recording {
  try {
    const recording = read()
    // What a program will be given must decode.
    const decode = createDecoder()
    decode(recording.start ?? null)
    for (const { action, state } of recording.steps) decode(action === undefined ? state! : action)
    return recording
  } catch (error) {
    throw new Error(`The history is damaged: ${messageOf(error)}. ${EXPORT_AGAIN}`, {
      cause: error,
    })
  }
}

/** Reads parsed JSON: Ulmus's own format, or either of those that Redux DevTools exports. */
export function readRecording(json: Json): Recording {
  if (isJsonObject(json) && json.format === FORMAT) {
    const isNewer = typeof json.version === 'number' && json.version > VERSION
    if (!isNewer) return unlessDamaged(() => readSteps(json))
    throw new Error(
      `The history has version ${json.version}, and this Ulmus reads version ${VERSION}. Update Ulmus.`,
    )
  }
  if (isJsonObject(json) && 'computedStates' in json) {
    if (!json.altered) return unlessDamaged(() => readLiftedState(json))
    throw new Error(
      "This is the monitor's own copy of a history, which sanitizers or filters have altered. Use its Export button, which saves the real one.",
    )
  }
  if (isJsonObject(json) && 'payload' in json) {
    const open = (part: Json): Json => (typeof part === 'string' ? parseJson(part) : part)
    const payload = open(json.payload)
    if (!Array.isArray(payload)) return readRecording(payload)
    const start = json.preloadedState === undefined ? undefined : open(json.preloadedState)
    return unlessDamaged(() => readActions(payload, start))
  }
  throw new Error(
    'This is JSON, but not a history. Choose a file exported from the Ulmus panel or from Redux DevTools.',
  )
}

/** Whether the text ends inside a string or a bracket. */
function isCutShort(text: string): boolean {
  let depth = 0
  let inString = false
  for (let index = 0; index < text.length; index++) {
    const character = text[index]
    if (character === '"') inString = !inString
    else if (inString) index += character === '\\' ? 1 : 0
    else if ('{['.includes(character)) depth++
    else if ('}]'.includes(character)) depth--
  }
  return inString || depth > 0
}

function parseJson(text: string): Json {
  // `trim` also takes off a byte-order mark.
  const trimmed = text.trim()
  try {
    return JSON.parse(trimmed) as Json
  } catch (cause) {
    const problem = !trimmed
      ? `The file is empty. ${EXPORT_AGAIN}`
      : /^\uFFFD{0,2}\0?[{\s]\0/.test(trimmed)
        ? 'The file is UTF-16, but was read as UTF-8. Pass its bytes, or save it as UTF-8.'
        : !trimmed.startsWith('{')
          ? 'The file is not a history: it is not JSON. Choose a file exported from the Ulmus panel or from Redux DevTools.'
          : isCutShort(trimmed)
            ? `The file is cut short: its JSON does not end. ${EXPORT_AGAIN}`
            : `The file is not valid JSON: ${messageOf(cause)}. ${EXPORT_AGAIN}`
    throw new SyntaxError(problem, { cause })
  }
}

function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes
  const encoding =
    first === 0xff || second === 0
      ? 'utf-16le'
      : first === 0xfe || first === 0
        ? 'utf-16be'
        : 'utf-8'
  try {
    // As a stream, a file cut inside a character is left for `parseJson` to explain.
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true })
  } catch (cause) {
    throw new TypeError(
      'The file is not UTF-8 or UTF-16 text. If it is a history, save it as UTF-8.',
      { cause },
    )
  }
}

/** Reads the text or the bytes of a history file. Its errors name the cause and the way out. */
export function readHistory(file: string | Uint8Array): Recording {
  if (typeof file !== 'string' && !ArrayBuffer.isView(file)) {
    throw new TypeError('A history is read from the text or the bytes of its file, not yet parsed.')
  }
  checkSize(file.length)
  return readRecording(parseJson(typeof file === 'string' ? file : decodeText(file)))
}
