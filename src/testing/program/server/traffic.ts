// A record of what has passed between the tabs and the server, for checks that judge an app by it.
import type { Simulation } from '../simulation'
import type { WaitingCall } from '../virtual-world'

/** One request, or one call of a model that has `calls` and so has no request. */
export interface Exchange {
  readonly tab: Simulation
  readonly waiting: WaitingCall
  readonly request: Request | undefined
  readonly isLost: boolean
  /** Copies of the server's state around it. They are absent for a GET. */
  readonly before: unknown
  after?: unknown
  status?: number
}

export interface Delivery {
  readonly tab: Simulation
  readonly waiting: WaitingCall
  readonly ok: boolean
}

/** Its lists are oldest first, and their reader empties them. */
export interface Traffic {
  readonly exchanges: Exchange[]
  readonly deliveries: Delivery[]
}

const PLAIN: readonly unknown[] = [Object, Array, Map, Set, Date].map(({ prototype }) => prototype)

function isPlain(value: unknown, seen: Set<unknown>): boolean {
  if (typeof value !== 'object' || !value) return !/^(function|symbol)$/.test(typeof value)
  if (seen.size === seen.add(value).size) return true
  const members = value instanceof Map || value instanceof Set ? [...value] : Object.values(value)
  return PLAIN.includes(Object.getPrototypeOf(value)) && members.every((one) => isPlain(one, seen))
}

/** A copy of a server's state, or `undefined` if it has functions or instances that a copy would lose. */
export const copyOf = (state: unknown): unknown =>
  isPlain(state, new Set()) ? structuredClone(state) : undefined
