// A snapshot of behaviour: stories, with what each step showed and sent. It names no function, and holds no state.
import { printBriefly } from '../../../history/print-value'
import type { Coroutine } from '../../program/coroutine'
import type { Move } from '../../program/moves'
import { callAddress } from '../../program/pending'
import type { Exchange, Tab } from '../../program/state'
import type { WaitingCall } from '../../program/virtual-world'
import { movesFor } from '../moves/candidates'
import { type Observation, printExchange, tabStateOf } from '../observe/observer'
import { isTrue, isWithin, type Line, printDifference } from '../observe/outline'
import type { SearchConfig } from '../options'
import { fromMoves, type MoveSource, play, type Violation } from '../play/play'
import type { Baseline, RecordedMove, Recording } from './file'

/** More would make the file too long to review, and find little else. */
const MAX_STORIES = 300

/** Stands for a line that is different in each run, such as one with the server's own clock. */
const VARIES = '[varies]'

const callsIn = ({ world }: Tab): WaitingCall[] => [...world.calls, ...world.cancelled]

/**
 * A call is recorded by its index among those in flight, and an outcome by its index among that
 * call's outcomes.
 */
function record(config: SearchConfig, tab: Tab, move: Move): RecordedMove {
  const { type, who } = move
  if (move.type === 'settle' && move.except)
    return { type, who, call: tab.world.calls.findIndex(({ call }) => call.run === move.except) }
  if (move.type === 'send' && config.actions.includes(move.action))
    return { type, who, choice: config.actions.indexOf(move.action) }
  if (!('run' in move)) return move as RecordedMove
  const printed = (one: object): string => printBriefly({ ...one, who: 0, isOldest: 0 }, Infinity)
  const { run, which } = move
  const call = callsIn(tab).findIndex(
    (one) => one.call.run === run && printed(callAddress(tab.world, one).which) === printed(which),
  )
  const waiting = callsIn(tab)[call] ?? callsIn(tab).find((one) => one.call.run === run)
  const options = waiting && 'value' in move ? movesFor(config, tab, waiting) : []
  const choice = options.findIndex((one) => printed(one) === printed(move))
  return { type, who, call: callsIn(tab).indexOf(waiting), ...(choice >= 0 && { choice }) }
}

function revive(config: SearchConfig, tab: Tab, recorded: RecordedMove): Move | undefined {
  const { type, who, call, choice } = recorded
  // JSON leaves out the `on` of a key that goes to the focus.
  if (type === 'press') return { on: undefined, ...recorded } as Move
  if (call === undefined)
    return choice === undefined
      ? (recorded as Move)
      : { type: 'send', who, action: config.actions[choice] }
  const waiting = callsIn(tab)[call]
  if (!waiting) return
  if (type === 'settle') return { type, who, except: waiting.call.run }
  if (choice !== undefined) return { ...movesFor(config, tab, waiting)[choice], who }
  return { type, who, ...callAddress(tab.world, waiting) } as Move
}

async function printRequest(exchange: Exchange): Promise<string> {
  const { request, waiting } = exchange
  if (!request) return `call with ${printBriefly(waiting.call.input, Infinity)}`
  // A multipart body has a random boundary.
  const isText = !request.headers.get('content-type')?.startsWith('multipart/')
  const body = isText && request.body ? await request.text() : ''
  return `${printExchange(exchange)} ${body}`.trim()
}

/** A baseline records these states of a control, which the reload check ignores. */
const STATES = [
  'disabled',
  'readonly',
  'required',
  'aria-disabled',
  'aria-expanded',
  'aria-invalid',
]

function withStates({ text, tag }: Line): string {
  const states = STATES.filter((name) => isTrue(tag.attrs[name]))
  return states.length ? `${text} [${states.join(' ').replaceAll('aria-', '')}]` : text
}

function shownIn(config: SearchConfig, tab: Tab): string[] {
  const { lines, address } = tabStateOf(tab)
  const kept = lines.filter(({ tag }) => !isWithin(tag, config.exempt.baseline ?? []))
  return [
    `[${tab.name} at ${address?.replace(/^\w+:\/\/[^/]+/, '')}: ${tab.host!.page?.title ?? ''}]`,
    ...kept.map(withStates),
  ]
}

interface Observed {
  readonly recording: Recording
  readonly moves: Move[]
  readonly last: Tab
  readonly violation: Violation | undefined
  readonly isOnDom: boolean
}

/** Plays a story and records it. `seen[0]` is the start, and each later entry follows one move. */
function* observe(config: SearchConfig, nextMove: MoveSource): Coroutine<Observed> {
  const moves: Move[] = []
  const recorded: RecordedMove[] = []
  const shown: string[][] = []
  const sent: Promise<string>[][] = [[]]
  let last!: Tab
  let isOnDom = false
  let next: [Move, RecordedMove] | undefined

  const violation = yield* play({ ...config, checkers: [] }, nextMove, {
    rests: false,
    expect(tab, move) {
      next = [move, record(config, tab.simulation.tab(move.who) ?? tab, move)]
    },
    listen(tab, observations: readonly Observation[] | undefined) {
      last = tab
      isOnDom ||= !observations && !!tab.driver!.snapshot().root.element
      shown.push(tab.simulation.open().flatMap((tab) => shownIn(config, tab)))
      if (!observations) return
      moves.push(next![0])
      recorded.push(next![1])
      sent.push(observations[0]?.exchanges.map(printRequest) ?? [])
    },
  })
  const requests = (yield Promise.all(sent.map((all) => Promise.all(all)))) as string[][]
  const seen = shown.map((lines, index) => [
    ...requests[index].map((one) => `[sent ${one}]`),
    ...lines,
  ])
  return { recording: { moves: recorded, seen }, moves, last, violation, isOnDom }
}

/** Gives the recorded moves, and stops at the first that can no longer be made. */
function replay(config: SearchConfig, moves: readonly RecordedMove[]): MoveSource {
  let position = 0
  return ({ simulation }, made) => {
    const move = made.length === position ? moves[position++] : undefined
    const tab = move && simulation.tab(move.who)
    return tab && revive(config, tab, move)
  }
}

/** Keeps the stories that show or send something new. Lines that differ between two runs are left out. */
export function* recordBaseline(
  config: SearchConfig,
  stories: readonly (readonly Move[])[],
): Coroutine<Baseline> {
  const known = new Set<string>()
  const kept: Recording[] = []
  let dom = false
  for (const moves of stories) {
    if (kept.length === MAX_STORIES) break
    const { recording, isOnDom } = yield* observe(config, fromMoves(moves))
    dom = isOnDom
    const { size } = known
    // A story is new if a type of move changes the page in a new way. Numbers other than 0 are
    // mostly data, so they are ignored.
    for (const [index, move] of recording.moves.entries()) {
      const change = printDifference(recording.seen[index], recording.seen[index + 1])
      known.add(`${move.type} ${change.replace(/[1-9]\d*/g, '')}`)
    }
    if (known.size === size && kept.length) continue
    const { seen } = (yield* observe(
      config,
      replay(config, JSON.parse(JSON.stringify(recording.moves))),
    )).recording
    const steady = recording.seen.findIndex((lines, index) => lines.length !== seen[index]?.length)
    const length = steady < 0 ? seen.length : steady
    kept.push({
      moves: recording.moves.slice(0, Math.max(length - 1, 0)),
      seen: recording.seen
        .slice(0, length)
        .map((lines, step) => lines.map((line, at) => (line === seen[step][at] ? line : VARIES))),
    })
  }
  return { dom, stories: kept }
}

/** Replays a baseline, and gives the shortest story that now shows or sends something else. */
export function* compareBaseline(
  given: SearchConfig,
  { dom, stories }: Baseline,
): Coroutine<Violation | undefined> {
  const config = {
    ...given,
    program: {
      ...given.program,
      browser: { ...given.program.browser, dom: dom || !!given.program.screen },
    },
  }
  let best: { moves: readonly RecordedMove[]; found: string } | undefined
  for (const { moves, seen } of stories) {
    const limit = best ? best.moves.length - 1 : moves.length
    if (limit < 0) break
    const prefix = moves.slice(0, limit)
    const { recording, violation } = yield* observe(config, replay(config, prefix))
    if (violation) return violation
    for (const [step, lines] of seen.slice(0, prefix.length + 1).entries()) {
      const now = recording.seen[step]?.map((line, at) => (lines[at] === VARIES ? VARIES : line))
      const found = now
        ? printDifference(lines, now)
        : `  The next step can no longer be taken: ${JSON.stringify(moves[step - 1])}`
      if (found) best = { moves: moves.slice(0, now ? step : step - 1), found }
      if (found) break
    }
  }
  if (!best) return
  const { moves, last } = yield* observe(config, replay(config, best.moves))
  return {
    check: 'baseline',
    what: 'The app differs from its baseline',
    found: `What was recorded (-) is now (+). If that is meant, run the test with ULMUS_ACCEPT=1.\n${best.found}`,
    moves,
    tab: last,
  }
}
