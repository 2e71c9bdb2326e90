// Turns each move of a story into what a check needs: who did what, and what came of it.
import { functionName } from '../../history/describe-effect'
import { sameValue } from '../../program/same-value'
import { addressOf } from '../program/browser/documents'
import type { Move } from '../program/moves'
import type { Scene } from '../program/scene'
import { findControl } from '../program/screen/address'
import type { Control } from '../program/screen/controls'
import type { Drawing } from '../program/screen/tags'
import type { Delivery, Exchange } from '../program/server/traffic'
import type { Simulation } from '../program/simulation'
import type { WaitingCall } from '../program/virtual-world'
import { isQuiet } from './checks'
import { type Line, outlineOf } from './outline'

/** One tab at one moment. */
export interface Sight {
  readonly drawing: Drawing
  readonly lines: readonly Line[]
  readonly address: string | undefined
  readonly state: unknown
  readonly storage: string
  readonly loads: number
  /** How long its history is. */
  readonly steps: number
}

/** A call that has ended, with what the server saw of it. */
export interface Ending extends Delivery {
  readonly isWrite: boolean
  /** Whether the server has changed for it, even if its reply was lost. */
  readonly isApplied: boolean
  readonly last: Exchange | undefined
}

/** What one move meant for one open tab. */
export interface Turn {
  readonly tab: Simulation
  readonly move: Move
  /** The story so far, which ends with that move. */
  readonly moves: readonly Move[]
  /** Whether the move was made in this tab. */
  readonly isOwn: boolean
  /** Whether this tab's user did something to the page. */
  readonly isAct: boolean
  /** What was clicked, typed in or submitted, as it was before. */
  readonly control: Control | undefined
  readonly before: Sight
  readonly after: Sight
  readonly wasQuiet: boolean
  readonly isQuiet: boolean
  /** Those of every tab. */
  readonly exchanges: readonly Exchange[]
  readonly endings: readonly Ending[]
}

export const hasChanged = ({ isLost, before, after }: Exchange): boolean =>
  !isLost && !sameValue(before, after)

const READS = /^(GET|HEAD|OPTIONS)$/

/** Whether it may have changed the server. A state that cannot be copied cannot be compared either. */
export const mayHaveChanged = (exchange: Exchange): boolean =>
  hasChanged(exchange) ||
  (!exchange.isLost && exchange.before === undefined && !READS.test(exchange.request?.method ?? ''))

export function printExchange({ request, waiting }: Exchange): string {
  if (!request) return functionName(waiting.call.run)
  const { pathname, search } = new URL(request.url)
  return `${request.method} ${pathname}${search}`
}

/** Whether one of the patterns names its function, or is the start of its method and path. */
export const isNamed = (exchange: Exchange, patterns: readonly string[]): boolean =>
  patterns.some(
    (pattern) =>
      pattern === functionName(exchange.waiting.call.run) ||
      (pattern.includes(' ') && printExchange(exchange).startsWith(pattern)),
  )

export function sightOf(tab: Simulation): Sight {
  const drawing = tab.screen!.drawing()
  const { local, session } = tab.profile!.storage
  return {
    drawing,
    lines: outlineOf(drawing),
    address: addressOf(tab),
    state: tab.store.getState(),
    storage: JSON.stringify([...local, ...session]),
    loads: tab.loads,
    steps: tab.history.steps.length,
  }
}

/** Starts to watch a story. Call the result after each move. */
export function createJournal(scene: Scene): (moves: readonly Move[]) => Turn[] {
  const traffic = (scene.traffic = { exchanges: [] as Exchange[], deliveries: [] as Delivery[] })
  const sights = new Map(scene.open().map((tab) => [tab, sightOf(tab)]))
  const byCall = new WeakMap<WaitingCall, Exchange[]>()
  let wasQuiet = isQuiet(scene)

  function endingOf(delivery: Delivery): Ending {
    const { waiting, ok } = delivery
    const all = byCall.get(waiting) ?? []
    const last = all.at(-1)
    const isWrite = all.some(({ request }) =>
      request ? !READS.test(request.method) : scene.server!.handled.get(waiting.call.run),
    )
    // A function may return a failure as a value, so the last request is asked too.
    const isOk = ok && !last?.isLost && (last?.status ?? 0) < 400
    return { ...delivery, ok: isOk, isWrite, isApplied: all.some(mayHaveChanged), last }
  }

  return (moves) => {
    const move = moves.at(-1)!
    const exchanges = traffic.exchanges.splice(0)
    for (const one of exchanges) byCall.set(one.waiting, [...(byCall.get(one.waiting) ?? []), one])
    const endings = traffic.deliveries.splice(0).map(endingOf)
    const calm = { wasQuiet, isQuiet: (wasQuiet = isQuiet(scene)) }
    return scene.open().map((tab) => {
      const after = sightOf(tab)
      const before = sights.get(tab) ?? { ...after, loads: 0 }
      sights.set(tab, after)
      const isOwn = scene.tab(move.who) === tab
      const isAct = isOwn && ('on' in move || move.type === 'send')
      const control = isOwn && 'on' in move && move.on && findControl(before.drawing, move.on)
      const own = endings.filter((one) => one.tab === tab)
      const news = { before, after, exchanges, endings: own, ...calm }
      return { tab, move, moves, isOwn, isAct, control: control || undefined, ...news }
    })
  }
}
