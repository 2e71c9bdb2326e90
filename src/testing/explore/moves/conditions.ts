// The moves that bring each condition about, and those that end it.
import { hasLapsed } from '../../program/browser/session'
import type { Move } from '../../program/moves'
import { callAddress, isHung } from '../../program/pending'
import { REQUEST_FAULTS, type RequestFault } from '../../program/server/faults'
import type { Simulation, Tab } from '../../program/state'
import type { WaitingCall } from '../../program/virtual-world'
import type { Condition } from '../conditions'
import type { SearchConfig } from '../options'
import type { Candidate } from './candidate'
import { inTab } from './users'

/**
 * The milliseconds that an app gets to notice a hung request, a silent connection or a frozen tab by
 * timers of its own. Proxies commonly give up on a request after this long.
 */
export const PATIENCE = 60_000

export const faultsOf = ({ conditions }: SearchConfig): RequestFault[] =>
  REQUEST_FAULTS.filter((fault) => conditions.includes(fault))

/** The conditions that a call can meet. Only a hang can still happen to one that the server has handled. */
export function faultMoves(config: SearchConfig, tab: Tab, waiting: WaitingCall): Move[] {
  if (!config.conditions.length || !tab.server!.canFail(waiting.call)) return []
  const on = callAddress(tab.world, waiting)
  return faultsOf(config)
    .filter((fault) => !waiting.reply || fault === 'hang')
    .map((as) => ({ type: 'fail', ...on, as }))
}

function hasStored({ device, profile }: Tab): boolean {
  const stores = [device.local, profile!.storage.session, ...device.databases.values()]
  return device.jar.length > 0 || stores.some(({ size }) => size > 0)
}

/** The conditions that can come over a tab now. Each is left out where it could change nothing. */
export function conditionCandidates({ conditions }: SearchConfig, tab: Tab): Candidate[] {
  if (!conditions.length) return []
  const { connections, world, simulation } = tab
  const moves: Partial<Record<Condition, Move | false>> = {
    'silent connection': connections.all.some(({ isOpen, isSilent }) => isOpen && !isSilent) && {
      type: 'disconnect',
      silently: true,
    },
    'cleared storage': hasStored(tab) && { type: 'clearStorage' },
    'frozen tab': (simulation.tabs.length > 1 || world.timers.length > 0) && { type: 'freeze' },
  }
  return conditions.flatMap((category) =>
    moves[category] ? [{ category, moves: [moves[category]] }] : [],
  )
}

/** The user signs in again, as they would in another tab. */
export function renewalMove({ tabs }: Simulation): Move | undefined {
  const tab = tabs.find(({ device }) => hasLapsed(device))
  return tab && inTab(tab, { type: 'renewSession' })
}

const needsPatience = ({ isFrozen, world, connections }: Tab): boolean =>
  isFrozen || world.calls.some(isHung) || connections.all.some(({ isSilent }) => isSilent)

/** The milliseconds that the app still has to notice a condition. */
const patienceLeft = ({ tabs, clock, disturbedAt }: Simulation): number =>
  tabs.some(needsPatience) ? Math.max(disturbedAt + PATIENCE - clock.time, 0) : 0

export const isUnderCondition = (simulation: Simulation): boolean =>
  !!renewalMove(simulation) || patienceLeft(simulation) > 0

/**
 * Once nothing else is left to do, time passes, the network gives up on what hangs, and frozen tabs
 * resume. Nothing ends a silent connection but the app.
 */
export function endingMove(simulation: Simulation): Move | undefined {
  const ms = patienceLeft(simulation)
  if (ms) return { type: 'advance', ms }
  for (const tab of simulation.open()) {
    const hung = tab.world.calls.find(isHung)
    if (hung) return inTab(tab, { type: 'fail', ...callAddress(tab.world, hung) })
  }
  const frozen = simulation.tabs.find(({ isFrozen }) => isFrozen)
  return frozen && inTab(frozen, { type: 'resume' })
}
