// The browser's side of every request: what it leaves with, and what is kept of it.
import { copyOf } from '../server/copy'
import type { Caller } from '../server/exchange'
import type { RequestFault } from '../server/faults'
import type { OnAnswer } from '../server/model-server'
import type { Exchange, Tab } from '../state'
import type { WaitingCall } from '../virtual-world'
import { type Jar, withCookie } from './cookies'
import { ORIGIN } from './device'
import { noteCookie } from './session'

export const callerFor = ({ profile, simulation, device }: Tab, jar: Jar): Caller => ({
  origin: profile?.address?.origin ?? ORIGIN,
  now: simulation.now(),
  jar,
  lapsed: device.lapsed,
  received: [],
})

export function keepCookies({ device, simulation }: Tab, received: Caller['received']): void {
  for (const [header, url] of received) {
    device.jar = withCookie(device.jar, header, url, simulation.now())
    noteCookie(device, header)
  }
}

/** Adds a request to the traffic, if that is being watched. */
export function noteExchange(
  tab: Tab,
  waiting: WaitingCall,
  request: Request | undefined,
  isLost: boolean,
  fault?: RequestFault,
): OnAnswer | undefined {
  const { traffic, server } = tab.simulation
  if (!traffic) return
  const copy = (): unknown => (request?.method === 'GET' ? undefined : copyOf(server!.state))
  const exchange: Exchange = {
    tab,
    waiting,
    request: request?.clone(),
    isLost,
    fault,
    before: copy(),
  }
  traffic.exchanges.push(exchange)
  return (status) => void Object.assign(exchange, { status, after: copy() })
}
