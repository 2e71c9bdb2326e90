// Turns each move of a story into what a check needs: who did what, and what came of it.
import { functionName } from '../../../history/describe-effect'
import { sameValue } from '../../../program/same-value'
import { addressOf } from '../../program/browser/documents'
import type { Move } from '../../program/moves'
import { findControl } from '../../program/screen/address'
import type { Control } from '../../program/screen/controls'
import type { Snapshot } from '../../program/screen/tags'
import type { Delivery, Exchange, Simulation, Tab } from '../../program/state'
import type { WaitingCall } from '../../program/virtual-world'
import { type Line, outlineOf } from './outline'
import { isQuiet } from './quiet'

/** One tab at one moment. */
export interface TabState {
  readonly snapshot: Snapshot
  readonly lines: readonly Line[]
  readonly address: string | undefined
  readonly state: unknown
  readonly storage: string
  readonly loads: number
  /** The number of steps in its history. */
  readonly steps: number
}

/** A call that has ended, with what the server saw of it. */
export interface FinishedCall extends Delivery {
  readonly isWrite: boolean
  /** Whether the server has changed for it, even if its reply was lost. */
  readonly isApplied: boolean
  readonly last: Exchange | undefined
}

/** What one move did, as seen from one open tab. */
export interface Observation {
  readonly tab: Tab
  readonly move: Move
  /** The story so far, which ends with that move. */
  readonly moves: readonly Move[]
  /** Whether the move was made in this tab. */
  readonly isInThisTab: boolean
  /** Whether this tab's user did something to the page. */
  readonly isUserAction: boolean
  /** What was clicked, typed in or submitted, as it was before. */
  readonly control: Control | undefined
  readonly before: TabState
  readonly after: TabState
  readonly wasQuiet: boolean
  readonly isQuiet: boolean
  /** The requests of every tab. */
  readonly exchanges: readonly Exchange[]
  readonly finishedCalls: readonly FinishedCall[]
}

export const hasChanged = ({ isLost, before, after }: Exchange): boolean =>
  !isLost && !sameValue(before, after)

const READS = /^(GET|HEAD|OPTIONS)$/

/**
 * Whether it may have changed the server. If the state cannot be copied for comparison, any write
 * counts.
 */
export const mayHaveChanged = (exchange: Exchange): boolean =>
  hasChanged(exchange) ||
  (!exchange.isLost && exchange.before === undefined && !READS.test(exchange.request?.method ?? ''))

export function printExchange({ request, waiting }: Exchange): string {
  if (!request) return functionName(waiting.call.run)
  const { pathname, search } = new URL(request.url)
  return `${request.method} ${pathname}${search}`
}

/** A request or an address without its query, and with `:id` for each part that looks like data. */
export const withoutIds = (text: string): string =>
  text.replace(/\?\S*/, '').replace(/\/[^/\s#]*[\d%][^/\s#]*/g, '/:id')

/** Whether one of the patterns names its function, or is the start of its method and path. */
export const isNamed = (exchange: Exchange, patterns: readonly string[]): boolean =>
  patterns.some(
    (pattern) =>
      pattern === functionName(exchange.waiting.call.run) ||
      (pattern.includes(' ') && printExchange(exchange).startsWith(pattern)),
  )

export function tabStateOf(tab: Tab): TabState {
  const snapshot = tab.driver!.snapshot()
  const { local, session } = tab.profile!.storage
  return {
    snapshot,
    lines: outlineOf(snapshot),
    address: addressOf(tab),
    state: tab.store.getState(),
    storage: JSON.stringify([...local, ...session]),
    loads: tab.loads,
    steps: tab.history.steps.length,
  }
}

/** Starts to watch a story. Call the result after each move. */
export function createObserver(simulation: Simulation): (moves: readonly Move[]) => Observation[] {
  const traffic = (simulation.traffic = {
    exchanges: [] as Exchange[],
    deliveries: [] as Delivery[],
  })
  const tabStates = new Map(simulation.open().map((tab) => [tab, tabStateOf(tab)]))
  const byCall = new WeakMap<WaitingCall, Exchange[]>()
  let wasQuiet = isQuiet(simulation)

  function finishedCallOf(delivery: Delivery): FinishedCall {
    const { waiting, ok } = delivery
    const all = byCall.get(waiting) ?? []
    const last = all.at(-1)
    const isWrite = all.some(({ request }) =>
      request ? !READS.test(request.method) : simulation.server!.handled.get(waiting.call.run),
    )
    // A function may return a failure as a value, so the last request is asked too.
    const isOk = ok && !last?.isLost && (last?.status ?? 0) < 400
    return { ...delivery, ok: isOk, isWrite, isApplied: all.some(mayHaveChanged), last }
  }

  return (moves) => {
    const move = moves.at(-1)!
    const exchanges = traffic.exchanges.splice(0)
    for (const one of exchanges) byCall.set(one.waiting, [...(byCall.get(one.waiting) ?? []), one])
    const finishedCalls = traffic.deliveries.splice(0).map(finishedCallOf)
    const quiet = { wasQuiet, isQuiet: (wasQuiet = isQuiet(simulation)) }
    return simulation.open().map((tab) => {
      const after = tabStateOf(tab)
      const before = tabStates.get(tab) ?? { ...after, loads: 0 }
      tabStates.set(tab, after)
      const isInThisTab = simulation.tab(move.who) === tab
      const isUserAction = isInThisTab && ('on' in move || move.type === 'send')
      const control =
        isInThisTab && 'on' in move && move.on && findControl(before.snapshot, move.on)
      const finishedHere = finishedCalls.filter((one) => one.tab === tab)
      const changes = { before, after, exchanges, finishedCalls: finishedHere, ...quiet }
      return {
        tab,
        move,
        moves,
        isInThisTab,
        isUserAction,
        control: control || undefined,
        ...changes,
      }
    })
  }
}
