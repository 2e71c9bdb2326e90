// Plays a story, and records what each step shows and sends.
import { printBriefly } from '../../../history/print-value'
import type { Coroutine } from '../../program/coroutine'
import type { Move } from '../../program/moves'
import type { Exchange, Tab } from '../../program/state'
import { printExchange, tabStateOf } from '../observe/observer'
import { isTrue, isWithin, type Line } from '../observe/outline'
import { isUserStep } from '../observe/turn'
import type { SearchConfig } from '../options'
import { type MoveSource, play, type Violation } from '../play/play'
import { fitMove } from './fit-move'
import { openingMove } from './folded'
import { recordMove, reviveMove } from './moves'
import { isRequest, type RecordedMove, type Recording } from './recording'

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

export interface Observed {
  readonly recording: Recording
  readonly moves: readonly Move[]
  readonly last: Tab
  readonly violation: Violation | undefined
  readonly isOnDom: boolean
  /** The lines with the address and the title of each not-found page that it came to. */
  readonly notFound: readonly string[]
}

const shownInAll = (config: SearchConfig, { simulation }: Tab): string[] =>
  simulation.open().flatMap((tab) => shownIn(config, tab))

export function* observe(config: SearchConfig, nextMove: MoveSource): Coroutine<Observed> {
  const moves: Move[] = []
  const recorded: RecordedMove[] = []
  const shown: string[][] = []
  const sent: Promise<string>[][] = [[]]
  const notFound: string[] = []
  let last!: Tab
  let isOnDom = false
  let next: [Move, RecordedMove] | undefined

  const violation = yield* play({ ...config, checkers: [] }, nextMove, {
    rests: false,
    expect(tab, move) {
      next = [move, recordMove(config, tab.simulation.tab(move.who) ?? tab, move)]
    },
    listen(tab, observations) {
      last = tab
      isOnDom ||= !observations && !!tab.driver!.snapshot().root.element
      shown.push(shownInAll(config, tab))
      for (const one of tab.simulation.open())
        if (one.host!.page?.status === 404) notFound.push(shownIn(config, one)[0])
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
  return { recording: { moves: recorded, seen }, moves, last, violation, isOnDom, notFound }
}

export interface Replayed extends Observed {
  /** For each step that was played, which step of the recorded story it was. One that was put in repeats the last. */
  readonly steps: readonly number[]
}

/** How many folds a story opens to reach one control. */
const MAX_OPENINGS = 4

/**
 * Plays a recorded story on today's app. It passes over an answer to a call that is no longer made,
 * and stops at a user's step that cannot be taken.
 */
export function* replay(config: SearchConfig, { moves, seen }: Recording): Coroutine<Replayed> {
  const steps = [0]
  let tried = 0
  let openings = 0
  const isByUser = (step: number): boolean => step > 0 && isUserStep(moves[step - 1] as Move)

  const observed = yield* observe(config, (first, made) => {
    if (made.length === steps.length) steps.push(tried)
    else if (isByUser(tried)) return
    while (tried < moves.length) {
      const recorded = moves[tried++]
      const tab = first.simulation.tab(recorded.who)
      const move = tab && reviveMove(config, tab, recorded)
      if (!move && isByUser(tried)) return
      if (!move) continue
      if (tab.isClosed || !('on' in move)) return move
      const snapshot = tab.driver!.snapshot()
      const opening = openings++ < MAX_OPENINGS && openingMove(move, snapshot)
      if (opening) {
        tried--
        return opening
      }
      openings = 0
      return fitMove(config, move, {
        recorded: seen[tried - 1].filter((line) => !isRequest(line)),
        now: shownInAll(config, first),
        snapshot,
      })
    }
  })
  return { ...observed, steps }
}
