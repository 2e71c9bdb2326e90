import { functionName } from '../../../history/describe-effect'
import { printBriefly } from '../../../history/print-value'
import type { Call } from '../../../program/effect'
import { confirmLeaving } from '../../../program/host'
import type { Move } from '../../program/moves'
import { canAnswer } from '../../program/network'
import { callAddress, isHung } from '../../program/pending'
import type { Tab } from '../../program/state'
import type { WaitingCall } from '../../program/virtual-world'
import type { SearchConfig } from '../options'
import type { Candidate } from './candidate'
import { conditionCandidates, faultMoves } from './conditions'
import { streamCandidates } from './streams'
import { candidatesOnPage } from './on-page'
import { disruptionsOf, inTab } from './users'

/** How many cancelled calls may still reach the server. Older ones never do. */
const MAX_CANCELLED = 3

function outcomesOf(config: SearchConfig, call: Call): readonly unknown[] {
  const name = functionName(call.run)
  const list = config.outcomes.get(call.run)
  if (!list) {
    // Nothing reads the value of such a call.
    if (!call.done && !call.reader) return [undefined]
    const other = config.program.server ? ', or give it to the calls of the server' : ''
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

/** A pending synchronous call. Nothing else can happen until it has its outcome. */
export const blockerIn = ({ world }: Tab): WaitingCall | undefined =>
  world.calls.find(({ call }) => call.type === 'func')

export const isServed = (config: SearchConfig, tab: Tab, waiting: WaitingCall): boolean =>
  canAnswer(tab, waiting) && !config.outcomes.has(waiting.call.run)

/** The moves that can end or advance one call. */
export function movesFor(config: SearchConfig, tab: Tab, waiting: WaitingCall): Move[] {
  const { call, reply } = waiting
  if (call.run === confirmLeaving) return [true, false].map((value) => ({ type: 'confirm', value }))
  const on = callAddress(tab.world, waiting)
  if (!isServed(config, tab, waiting)) {
    return outcomesOf(config, call).map((value) => ({
      type: value instanceof Error ? 'reject' : 'resolve',
      ...on,
      value,
    }))
  }
  if (!tab.server?.serves(call)) return [{ type: 'settle' }]
  if (on.which.cancelled) return [{ type: 'handle', ...on }]
  if (isHung(waiting)) return [{ type: 'fail', ...on }]
  const moves: Move[] = [{ type: 'answer', ...on }]
  if (waiting.isCut || waiting.hang) return moves
  if (!reply && call.type !== 'func') moves.push({ type: 'handle', ...on })
  if (config.has('fail') && tab.server!.canFail(call)) moves.push({ type: 'fail', ...on })
  return [...moves, ...faultMoves(config, tab, waiting)]
}

export const cancelledIn = (config: SearchConfig, tab: Tab): WaitingCall[] =>
  tab.world.cancelled
    .slice(-MAX_CANCELLED)
    .filter((one) => !one.isCut && isServed(config, tab, one))

/** Stopping just short of a timer lets a later, shorter delay end after it. */
export function waitsIn(config: SearchConfig, { simulation }: Tab): Move[] {
  const dues = simulation.open().flatMap(({ world }) => world.timers[0]?.due ?? [])
  const gap = dues.length && config.has('advance') ? Math.min(...dues) - simulation.clock.time : -1
  const gaps = gap < 0 || gap === Infinity ? [] : gap > 1 ? [gap, gap - 1] : [gap]
  return gaps.map((ms) => ({ type: 'advance', ms }))
}

/**
 * Repeats a step on the control at the same position, since a button may have changed its label.
 */
export function samePosition(
  { candidate, move }: { candidate: Candidate; move: Move },
  candidates: readonly Candidate[],
): Move | undefined {
  if (move.type === 'submit') return { ...move, texts: {} }
  if (move.type !== 'click') return move
  const position = candidate.positions?.[candidate.moves.indexOf(move)]
  const found = candidates.find(({ positions }) => positions?.includes(position!))
  return found?.moves[found.positions!.indexOf(position!)]
}

/** What a person can do now. `count` goes to the texts that are functions. */
export function candidatesOf(config: SearchConfig, tab: Tab, count: number): Candidate[] {
  const { host, profile, driver } = tab
  if (tab.isFrozen) return [{ category: 'resume', moves: [{ type: 'resume' }] }]
  const candidates: Candidate[] = config.actions.map((action, index) => ({
    category: `send ${index}`,
    moves: [{ type: 'send', action }],
  }))
  candidates.push(...streamCandidates(config, tab))
  if (!host) return candidates
  candidates.push(...conditionCandidates(config, tab))
  if (config.program.respond && tab.device.isOnline)
    candidates.push({ category: 'hydrate', moves: [{ type: 'hydrate' }] })
  const { entries = [], index = 0 } = profile!.stack ?? {}
  const possible = {
    back: index > 0,
    forward: index < entries.length - 1,
    reload: true,
    refocus: host.returnListeners.size > 0,
  }
  for (const type of ['back', 'forward', 'reload', 'refocus'] as const) {
    if (possible[type] && config.has(type)) candidates.push({ category: type, moves: [{ type }] })
  }
  return driver
    ? [...candidatesOnPage(config, driver.snapshot(), count), ...candidates]
    : candidates
}

export const changesOf = ({ program }: SearchConfig): Move[] =>
  Object.keys(program.server?.changes ?? {}).map((text) => ({ type: 'change', text }))

/** The first tab in which a synchronous function is running. */
export const blockedIn = ({ simulation }: Tab): Tab | undefined => simulation.tabs.find(blockerIn)

function movesIn(config: SearchConfig, tab: Tab): Move[] {
  if (tab.isFrozen) return [inTab(tab, { type: 'resume' })]
  const calls = [...tab.world.calls, ...cancelledIn(config, tab)]
  const moves: Move[] = [
    ...(tab.isClosed ? [] : candidatesOf(config, tab, 0)).flatMap(({ moves }) => moves),
    ...calls.flatMap((waiting) => movesFor(config, tab, waiting)),
  ]
  if (tab.connections.traffic.length) moves.push({ type: 'receive' })
  return [...moves.map((move) => inTab(tab, move)), ...disruptionsOf(config, tab)]
}

/** Every move that can be made now. */
export function allMoves(config: SearchConfig, tab: Tab): Move[] {
  const blocked = blockedIn(tab)
  if (blocked)
    return movesFor(config, blocked, blockerIn(blocked)!).map((move) => inTab(blocked, move))
  return [
    ...tab.simulation.tabs.flatMap((tab) => movesIn(config, tab)),
    ...waitsIn(config, tab),
    ...changesOf(config),
  ]
}
