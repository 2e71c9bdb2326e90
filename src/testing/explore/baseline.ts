// A snapshot of behaviour: stories, with what each step showed and sent. It names no function, and holds no state.
import type { Move } from '../program/moves'
import { callAddress } from '../program/pending'
import type { Run } from '../program/run'
import type { Exchange } from '../program/server/traffic'
import type { Simulation } from '../program/simulation'
import type { WaitingCall } from '../program/virtual-world'
import { printBriefly } from '../../history/print-value'
import type { Baseline, RecordedMove, Recording } from './baseline-file'
import { printExchange, sightOf, type Turn } from './journal'
import { movesFor } from './offers'
import type { Rules } from './options'
import { isTrue, isWithin, type Line, printDifference } from './outline'
import { play, retell, type Teller, type Violation } from './story'

/** More would make the file too long to review, and find little else. */
const MAX_STORIES = 300

/** Stands for a line that is different in each run, such as one with the server's own clock. */
const VARIES = '[varies]'

const callsIn = ({ world }: Simulation): WaitingCall[] => [...world.calls, ...world.cancelled]

/** A call is recorded by its place among those in flight, and an outcome by its place among its like. */
function record(rules: Rules, tab: Simulation, move: Move): RecordedMove {
  const { type, who } = move
  if (move.type === 'settle' && move.except)
    return { type, who, call: tab.world.calls.findIndex(({ call }) => call.run === move.except) }
  if (move.type === 'send' && rules.actions.includes(move.action))
    return { type, who, choice: rules.actions.indexOf(move.action) }
  if (!('run' in move)) return move as RecordedMove
  const said = (one: object): string => printBriefly({ ...one, who: 0, isOldest: 0 }, Infinity)
  const { run, which } = move
  const call = callsIn(tab).findIndex(
    (one) => one.call.run === run && said(callAddress(tab.world, one).which) === said(which),
  )
  const waiting = callsIn(tab)[call] ?? callsIn(tab).find((one) => one.call.run === run)
  const options = waiting && 'value' in move ? movesFor(rules, tab, waiting) : []
  const choice = options.findIndex((one) => said(one) === said(move))
  return { type, who, call: callsIn(tab).indexOf(waiting), ...(choice >= 0 && { choice }) }
}

function revive(rules: Rules, tab: Simulation, recorded: RecordedMove): Move | undefined {
  const { type, who, call, choice } = recorded
  // JSON leaves out the `on` of a key that goes to the focus.
  if (type === 'press') return { on: undefined, ...recorded } as Move
  if (call === undefined)
    return choice === undefined
      ? (recorded as Move)
      : { type: 'send', who, action: rules.actions[choice] }
  const waiting = callsIn(tab)[call]
  if (!waiting) return
  if (type === 'settle') return { type, who, except: waiting.call.run }
  if (choice !== undefined) return { ...movesFor(rules, tab, waiting)[choice], who }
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

/** What a person can tell of a control, though a reload need not bring it back. */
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

function shownIn(rules: Rules, tab: Simulation): string[] {
  const { lines, address } = sightOf(tab)
  const kept = lines.filter(({ tag }) => !isWithin(tag, rules.exempt.baseline ?? []))
  return [
    `[${tab.name} at ${address?.replace(/^\w+:\/\/[^/]+/, '')}: ${tab.host!.page?.title ?? ''}]`,
    ...kept.map(withStates),
  ]
}

interface Observed {
  readonly recording: Recording
  readonly moves: Move[]
  readonly last: Simulation
  readonly violation: Violation | undefined
  readonly isOnDom: boolean
}

/** Plays a story, and notes it. The first of `seen` is the start, and the others follow the moves. */
function* observe(rules: Rules, tell: Teller): Run<Observed> {
  const moves: Move[] = []
  const recorded: RecordedMove[] = []
  const shown: string[][] = []
  const sent: Promise<string>[][] = [[]]
  let last!: Simulation
  let isOnDom = false
  let next: [Move, RecordedMove] | undefined

  const violation = yield* play({ ...rules, judges: [] }, tell, {
    rests: false,
    expect(simulation, move) {
      next = [move, record(rules, simulation.scene.tab(move.who) ?? simulation, move)]
    },
    listen(simulation, turns: readonly Turn[] | undefined) {
      last = simulation
      isOnDom ||= !turns && !!simulation.screen!.drawing().root.element
      shown.push(simulation.scene.open().flatMap((tab) => shownIn(rules, tab)))
      if (!turns) return
      moves.push(next![0])
      recorded.push(next![1])
      sent.push(turns[0]?.exchanges.map(printRequest) ?? [])
    },
  })
  const requests = (yield Promise.all(sent.map((all) => Promise.all(all)))) as string[][]
  const seen = shown.map((lines, index) => [
    ...requests[index].map((one) => `[sent ${one}]`),
    ...lines,
  ])
  return { recording: { moves: recorded, seen }, moves, last, violation, isOnDom }
}

/** Tells recorded moves, and stops at the first that can no longer be made. */
function replay(rules: Rules, moves: readonly RecordedMove[]): Teller {
  let position = 0
  return ({ scene }, made) => {
    const move = made.length === position ? moves[position++] : undefined
    const tab = move && scene.tab(move.who)
    return tab && revive(rules, tab, move)
  }
}

/** Keeps the stories that show or send something new. Lines that differ between two runs are left out. */
export function* recordBaseline(
  rules: Rules,
  stories: readonly (readonly Move[])[],
): Run<Baseline> {
  const known = new Set<string>()
  const kept: Recording[] = []
  let dom = false
  for (const moves of stories) {
    if (kept.length === MAX_STORIES) break
    const { recording, isOnDom } = yield* observe(rules, retell(moves))
    dom = isOnDom
    const { size } = known
    // Numbers other than 0 are mostly data. What is new is a change of the page that follows a kind of move.
    for (const [index, move] of recording.moves.entries()) {
      const change = printDifference(recording.seen[index], recording.seen[index + 1])
      known.add(`${move.type} ${change.replace(/[1-9]\d*/g, '')}`)
    }
    if (known.size === size && kept.length) continue
    const { seen } = (yield* observe(
      rules,
      replay(rules, JSON.parse(JSON.stringify(recording.moves))),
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
  given: Rules,
  { dom, stories }: Baseline,
): Run<Violation | undefined> {
  const rules = {
    ...given,
    program: { ...given.program, browser: { ...given.program.browser, dom } },
  }
  let best: { moves: readonly RecordedMove[]; found: string } | undefined
  for (const { moves, seen } of stories) {
    const limit = best ? best.moves.length - 1 : moves.length
    if (limit < 0) break
    const told = moves.slice(0, limit)
    const { recording, violation } = yield* observe(rules, replay(rules, told))
    if (violation) return violation
    for (const [step, lines] of seen.slice(0, told.length + 1).entries()) {
      const now = recording.seen[step]?.map((line, at) => (lines[at] === VARIES ? VARIES : line))
      const found = now
        ? printDifference(lines, now)
        : `  The next step can no longer be taken: ${JSON.stringify(moves[step - 1])}`
      if (found) best = { moves: moves.slice(0, now ? step : step - 1), found }
      if (found) break
    }
  }
  if (!best) return
  const { moves, last } = yield* observe(rules, replay(rules, best.moves))
  return {
    check: 'baseline',
    what: 'The app differs from its baseline',
    found: `What was recorded (-) is now (+). If that is meant, run the test with ULMUS_ACCEPT=1.\n${best.found}`,
    moves,
    simulation: last,
  }
}
