import { functionName } from '../../history/describe-effect'
import { printBriefly } from '../../history/print-value'
import { confirmLeaving } from '../../program/host'
import type { Call } from '../../program/effect'
import { callAddress } from '../program/pending'
import type { Move } from '../program/moves'
import { offersOnPage } from './page-offers'
import type { Simulation } from '../program/simulation'
import type { WaitingCall } from '../program/virtual-world'
import { canAnswer } from '../program/network'
import { by, upsetsOf } from './users'
import type { Rules } from './options'

/** Moves of one sort, such as the clicks on all the cards of a list. */
export interface Offer {
  readonly sort: string
  readonly moves: Move[]
  /** For each click, how many controls come before its own on the page. */
  readonly spots?: number[]
}

/** How many given-up calls may still reach the server. Older ones never do. */
const MAX_CANCELLED = 3

function outcomesOf(rules: Rules, call: Call): readonly unknown[] {
  const name = functionName(call.run)
  const list = rules.outcomes.get(call.run)
  if (!list) {
    // Nothing reads the value of such a call.
    if (!call.done && !call.reader) return [undefined]
    const other = rules.program.server ? ', or give it to the calls of the server' : ''
    throw new Error(
      `The program called ${name}, and explore does not know what it may give. Add [${name}, (input) => [value]] to outcomes${other}.`,
    )
  }
  const values = list(call.input as never)
  if (Array.isArray(values) && values.length) return values
  throw new TypeError(
    `The outcomes of ${name} for ${printBriefly(call.input)} are ${printBriefly(values)}. Return a list of one or more values.`,
  )
}

/** A synchronous function that is running, before which nothing else can come. */
export const blockerIn = ({ world }: Simulation): WaitingCall | undefined =>
  world.calls.find(({ call }) => call.type === 'func')

export const isServed = (rules: Rules, tab: Simulation, waiting: WaitingCall): boolean =>
  canAnswer(tab, waiting) && !rules.outcomes.has(waiting.call.run)

/** What may become of one call. */
export function movesFor(rules: Rules, simulation: Simulation, waiting: WaitingCall): Move[] {
  const { call, reply } = waiting
  if (call.run === confirmLeaving) return [true, false].map((value) => ({ type: 'confirm', value }))
  const on = callAddress(simulation.world, waiting)
  if (!isServed(rules, simulation, waiting)) {
    return outcomesOf(rules, call).map((value) => ({
      type: value instanceof Error ? 'reject' : 'resolve',
      ...on,
      value,
    }))
  }
  if (!simulation.server?.serves(call)) return [{ type: 'settle' }]
  if (on.which.cancelled) return [{ type: 'handle', ...on }]
  const moves: Move[] = [{ type: 'answer', ...on }]
  if (waiting.isCut) return moves
  if (!reply && call.type !== 'func') moves.push({ type: 'handle', ...on })
  if (rules.has('fail') && simulation.server!.canFail(call)) moves.push({ type: 'fail', ...on })
  return moves
}

export const cancelledIn = (rules: Rules, simulation: Simulation): WaitingCall[] =>
  simulation.world.cancelled
    .slice(-MAX_CANCELLED)
    .filter((one) => !one.isCut && isServed(rules, simulation, one))

/** Stopping just short of a timer lets a later, shorter delay end after it. */
export function waitsIn(rules: Rules, { scene }: Simulation): Move[] {
  const dues = scene.tabs.flatMap(({ world }) => world.timers[0]?.due ?? [])
  const gap = dues.length && rules.has('advance') ? Math.min(...dues) - scene.clock.time : -1
  const gaps = gap < 0 || gap === Infinity ? [] : gap > 1 ? [gap, gap - 1] : [gap]
  return gaps.map((ms) => ({ type: 'advance', ms }))
}

/** The step on the same spot as an earlier one, where a button may have changed its label since. */
export function sameSpot(
  { offer, move }: { offer: Offer; move: Move },
  offers: readonly Offer[],
): Move | undefined {
  if (move.type === 'submit') return { ...move, texts: {} }
  if (move.type !== 'click') return move
  const spot = offer.spots?.[offer.moves.indexOf(move)]
  const found = offers.find(({ spots }) => spots?.includes(spot!))
  return found?.moves[found.spots!.indexOf(spot!)]
}

/** What a person can do now. `count` goes to the texts that are functions. */
export function offersOf(rules: Rules, simulation: Simulation, count: number): Offer[] {
  const { host, profile, screen } = simulation
  const offers: Offer[] = rules.actions.map((action, index) => ({
    sort: `send ${index}`,
    moves: [{ type: 'send', action }],
  }))
  if (!host) return offers
  const { entries = [], index = 0 } = profile!.stack ?? {}
  const possible = {
    back: index > 0,
    forward: index < entries.length - 1,
    reload: true,
    refocus: host.returnListeners.size > 0,
  }
  for (const type of ['back', 'forward', 'reload', 'refocus'] as const) {
    if (possible[type] && rules.has(type)) offers.push({ sort: type, moves: [{ type }] })
  }
  return screen ? [...offersOnPage(rules, screen.drawing(), count), ...offers] : offers
}

export const changesOf = ({ program }: Rules): Move[] =>
  Object.keys(program.server?.changes ?? {}).map((text) => ({ type: 'change', text }))

/** The first tab in which a synchronous function is running. */
export const blockedIn = ({ scene }: Simulation): Simulation | undefined =>
  scene.tabs.find(blockerIn)

function movesIn(rules: Rules, tab: Simulation): Move[] {
  const calls = [...tab.world.calls, ...cancelledIn(rules, tab)]
  const moves: Move[] = [
    ...(tab.isClosed ? [] : offersOf(rules, tab, 0)).flatMap(({ moves }) => moves),
    ...calls.flatMap((waiting) => movesFor(rules, tab, waiting)),
  ]
  if (tab.lines.traffic.length) moves.push({ type: 'receive' })
  return [...moves.map((move) => by(tab, move)), ...upsetsOf(rules, tab)]
}

/** Every move that can be made now. */
export function allMoves(rules: Rules, simulation: Simulation): Move[] {
  const blocked = blockedIn(simulation)
  if (blocked) return movesFor(rules, blocked, blockerIn(blocked)!).map((move) => by(blocked, move))
  return [
    ...simulation.scene.tabs.flatMap((tab) => movesIn(rules, tab)),
    ...waitsIn(rules, simulation),
    ...changesOf(rules),
  ]
}
