import { type EffectFunction, functionName } from '../../history/describe-effect'
import { realWorld } from '../../program/world'
import type { Packet } from './browser/connection-types'
import { withCookie } from './browser/cookies'
import { ORIGIN } from './browser/device'
import { emitWindowEvent } from './browser/tab-host'
import type { Coroutine } from './coroutine'
import type { Move } from './moves'
import { findCall, ImpossibleMove, outstanding, printList, required } from './pending'
import { copyOf } from './server/copy'
import type { NetworkConditions, OnAnswer, Reply } from './server/model-server'
import type { Exchange, Tab } from './state'
import { isRandom } from './tab'
import { remove, type WaitingCall } from './virtual-world'

/** `settle` has answered so many calls that they must be endless. */
export class NeverSettles extends Error {}

const MAX_ANSWERS = 200
const MAX_PACKETS = 10_000

/** Whether the server or the browser has an answer for the call. */
export const canAnswer = ({ server, host }: Tab, { call }: WaitingCall): boolean =>
  !!server?.serves(call) || (!!host && isRandom(call))

function* send(tab: Tab, waiting: WaitingCall, conditions: NetworkConditions): Coroutine<Reply> {
  const { world, cancelledBeforeReload, profile, simulation } = tab
  // A write that was cancelled by a reload may no longer land once the new page has sent a request.
  // No app could detect that order.
  if (!conditions.lost && !cancelledBeforeReload.includes(waiting))
    for (const one of cancelledBeforeReload.splice(0)) remove(world.cancelled, one)
  const origin = profile?.address?.origin ?? ORIGIN
  const caller = { origin, now: simulation.now(), jar: waiting.jar, received: [] }
  const server = simulation.server!
  const onRequest = (request: Request | undefined, isLost: boolean): OnAnswer | undefined => {
    if (request) simulation.recorder?.sent(tab, waiting, request, isLost)
    if (!simulation.traffic) return
    const copy = (): unknown => (request?.method === 'GET' ? undefined : copyOf(server.state))
    const exchange: Exchange = { tab, waiting, request: request?.clone(), isLost, before: copy() }
    simulation.traffic.exchanges.push(exchange)
    return (status) => void Object.assign(exchange, { status, after: copy() })
  }
  return yield* server.handle(waiting.call, caller, { ...conditions, onRequest })
}

function deliver(tab: Tab, waiting: WaitingCall, { ok, value, cookies = [] }: Reply): void {
  const { device, simulation } = tab
  for (const [header, url] of cookies)
    device.jar = withCookie(device.jar, header, url, simulation.now())
  simulation.recorder?.delivered(tab, waiting)
  simulation.traffic?.deliveries.push({ tab, waiting, ok })
  tab.perform(() => waiting.settle(ok, value))
}

/** Loses one request, or the reply that is on its way. Offline, every further try is lost too. */
function* fail(tab: Tab, waiting: WaitingCall): Coroutine {
  const replayed = waiting.reply?.responses?.slice(0, -1)
  const lost = tab.device.isOnline ? 1 : Infinity
  deliver(tab, waiting, yield* send(tab, waiting, { replayed, lost }))
}

function* answer(tab: Tab, waiting: WaitingCall): Coroutine {
  const { call, settle } = waiting
  if (!tab.server?.serves(call)) {
    const end = (ok: boolean) => (value: unknown) => settle(ok, value)
    return tab.perform(() => realWorld.call(call, end(true), end(false), {}))
  }
  if (waiting.isCut && call.type !== 'func') return yield* fail(tab, waiting)
  // Not `??`: the CommonJS build moves its right side into a function, where nothing may yield.
  deliver(tab, waiting, waiting.reply || (yield* send(tab, waiting, {})))
}

function receive(tab: Tab): void {
  const packet = (tab.connections.traffic as Packet[]).shift()!
  tab.perform(packet.arrive)
}

function* settle(tabs: readonly Tab[], except: EffectFunction | undefined): Coroutine {
  const held = tabs[0]?.world.calls.find(({ call }) => call.run === except)
  const nextIn = (tab: Tab): WaitingCall | 'packet' | undefined => {
    const { calls } = tab.world
    const blocker = calls.find(({ call }) => call.type === 'func')
    if (blocker) return canAnswer(tab, blocker) ? blocker : undefined
    if (tab.connections.traffic.length) return 'packet'
    return calls.find((one) => one !== held && canAnswer(tab, one))
  }
  for (let answers = 0, packets = 0; answers < MAX_ANSWERS && packets < MAX_PACKETS;) {
    const tab = tabs.find(nextIn)
    if (!tab) return
    const next = nextIn(tab)!
    if (next === 'packet') {
      packets++
      receive(tab)
    } else {
      answers++
      yield* answer(tab, next)
    }
    if (tab.driver && !tab.isClosed) yield* tab.driver.flush()
  }
  const left = tabs.flatMap(({ world }) => outstanding(world))
  throw new NeverSettles(
    `After ${MAX_ANSWERS} answers there are still calls.\n${printList('Pending', left)}`,
  )
}

function setOnline({ device, simulation }: Tab, isOnline: boolean): void {
  if (device.isOnline === isOnline)
    throw new ImpossibleMove(`The browser is ${isOnline ? 'online' : 'offline'} already.`)
  device.isOnline = isOnline
  for (const tab of simulation.tabs.filter((one) => one.device === device)) {
    emitWindowEvent(tab, isOnline ? 'online' : 'offline')
    if (isOnline)
      tab.later(() => [...tab.host!.returnListeners].forEach((listener) => listener(true)))
    else {
      for (const waiting of [...tab.world.calls, ...tab.world.cancelled]) waiting.isCut = true
      tab.connections.drop()
    }
  }
}

/** Makes a move of the server's, or of the network between it and a tab. */
export function* applyToNetwork(tab: Tab, move: Move): Coroutine {
  const { world, perform, connections, simulation } = tab
  if (move.type === 'offline' || move.type === 'online') {
    required(tab.host, move, 'a program with a browser')
    return perform(() => setOnline(tab, move.type === 'online'))
  }
  if (move.type === 'settle' || move.type === 'settleAll') {
    required(tab.server ?? tab.host, move, 'a program with a server')
    return yield* move.type === 'settle'
      ? settle([tab], move.except)
      : settle(simulation.open(), undefined)
  }
  const server = required(tab.server, move, 'a program with a server')
  if (move.type === 'change') return server.change(move.text)
  if (move.type === 'disconnect') {
    required(connections.all.length, move, 'a socket or an event stream')
    return perform(connections.drop)
  }
  if (!('run' in move)) {
    required(
      connections.traffic.length,
      move,
      'something on its way along a socket or an event stream',
    )
    return receive(tab)
  }

  const waiting = findCall(world, move)
  const name = functionName(move.run)
  if (!server.serves(waiting.call))
    throw new ImpossibleMove(`The server has nothing for ${name}. Add it to its calls.`)
  if (move.type === 'handle') {
    if (waiting.reply)
      throw new ImpossibleMove(`The server has handled that call of ${name} already.`)
    if (waiting.isCut)
      throw new ImpossibleMove(`That call of ${name} was lost when the browser was offline.`)
    waiting.reply = yield* send(tab, waiting, { isHeld: true })
    remove(world.cancelled, waiting)
  } else if (move.which.cancelled) throw new ImpossibleMove('A cancelled call can only be handled.')
  else yield* (move.type === 'answer' ? answer : fail)(tab, waiting)
}
