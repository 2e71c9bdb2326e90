import { type EffectFunction, functionName } from '../../history/describe-effect'
import { realWorld } from '../../program/world'
import { withCookie } from './browser/cookies'
import { ORIGIN } from './browser/device'
import type { Packet } from './browser/lines'
import { tellWindow } from './browser/tab-host'
import type { Move } from './moves'
import { findCall, having, Impossible, outstanding, printList } from './pending'
import type { Run } from './run'
import type { OnAnswer, Passage, Reply } from './server/model-server'
import { copyOf, type Exchange } from './server/traffic'
import { isRandom, type Simulation } from './simulation'
import { remove, type WaitingCall } from './virtual-world'

/** `settle` has answered so many calls that they must be endless. */
export class Restless extends Error {}

const MAX_ANSWERS = 200
const MAX_PACKETS = 10_000

/** Whether the server or the browser has an answer for the call. */
export const canAnswer = ({ server, host }: Simulation, { call }: WaitingCall): boolean =>
  !!server?.serves(call) || (!!host && isRandom(call))

function* send(tab: Simulation, waiting: WaitingCall, passage: Passage): Run<Reply> {
  const { world, orphans, profile, scene } = tab
  // No app can know of a write from before a reload that lands after its own reads.
  if (!passage.lost && !orphans.includes(waiting))
    for (const one of orphans.splice(0)) remove(world.cancelled, one)
  const origin = profile?.address?.origin ?? ORIGIN
  const caller = { origin, now: scene.now(), jar: waiting.jar, received: [] }
  const server = scene.server!
  const onRequest = (request: Request | undefined, isLost: boolean): OnAnswer | undefined => {
    if (request) scene.witness?.sent(tab, waiting, request, isLost)
    if (!scene.traffic) return
    const copy = (): unknown => (request?.method === 'GET' ? undefined : copyOf(server.state))
    const exchange: Exchange = { tab, waiting, request: request?.clone(), isLost, before: copy() }
    scene.traffic.exchanges.push(exchange)
    return (status) => void Object.assign(exchange, { status, after: copy() })
  }
  return yield* server.handle(waiting.call, caller, { ...passage, onRequest })
}

function deliver(tab: Simulation, waiting: WaitingCall, { ok, value, cookies = [] }: Reply): void {
  const { device, scene } = tab
  for (const [header, url] of cookies) device.jar = withCookie(device.jar, header, url, scene.now())
  scene.witness?.delivered(tab, waiting)
  scene.traffic?.deliveries.push({ tab, waiting, ok })
  tab.perform(() => waiting.settle(ok, value))
}

/** Loses one request, or the reply that is on its way. Offline, every further try is lost too. */
function* fail(tab: Simulation, waiting: WaitingCall): Run {
  const replayed = waiting.reply?.responses?.slice(0, -1)
  const lost = tab.device.isOnline ? 1 : Infinity
  deliver(tab, waiting, yield* send(tab, waiting, { replayed, lost }))
}

function* answer(tab: Simulation, waiting: WaitingCall): Run {
  const { call, settle } = waiting
  if (!tab.server?.serves(call)) {
    const end = (ok: boolean) => (value: unknown) => settle(ok, value)
    return tab.perform(() => realWorld.call(call, end(true), end(false), {}))
  }
  if (waiting.isCut && call.type !== 'func') return yield* fail(tab, waiting)
  // Not `??`: the CommonJS build moves its right side into a function, where nothing may yield.
  deliver(tab, waiting, waiting.reply || (yield* send(tab, waiting, {})))
}

function receive(tab: Simulation): void {
  const packet = (tab.lines.traffic as Packet[]).shift()!
  tab.perform(packet.arrive)
}

function* settle(tabs: readonly Simulation[], except: EffectFunction | undefined): Run {
  const held = tabs[0]?.world.calls.find(({ call }) => call.run === except)
  const nextIn = (tab: Simulation): WaitingCall | 'packet' | undefined => {
    const { calls } = tab.world
    const blocker = calls.find(({ call }) => call.type === 'func')
    if (blocker) return canAnswer(tab, blocker) ? blocker : undefined
    if (tab.lines.traffic.length) return 'packet'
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
    if (tab.screen && !tab.isClosed) yield* tab.screen.rest()
  }
  const left = tabs.flatMap(({ world }) => outstanding(world))
  throw new Restless(
    `After ${MAX_ANSWERS} answers there are still calls.\n${printList('Pending', left)}`,
  )
}

function setOnline({ device, scene }: Simulation, isOnline: boolean): void {
  if (device.isOnline === isOnline)
    throw new Impossible(`The browser is ${isOnline ? 'online' : 'offline'} already.`)
  device.isOnline = isOnline
  for (const tab of scene.tabs.filter((one) => one.device === device)) {
    tellWindow(tab, isOnline ? 'online' : 'offline')
    if (isOnline)
      tab.later(() => [...tab.host!.returnListeners].forEach((listener) => listener(true)))
    else {
      for (const waiting of [...tab.world.calls, ...tab.world.cancelled]) waiting.isCut = true
      tab.lines.drop()
    }
  }
}

/** Makes a move of the server's, or of the network between it and a tab. */
export function* applyToNetwork(tab: Simulation, move: Move): Run {
  const { world, perform, lines, scene } = tab
  if (move.type === 'offline' || move.type === 'online') {
    having(tab.host, move, 'a program with a browser')
    return perform(() => setOnline(tab, move.type === 'online'))
  }
  if (move.type === 'settle' || move.type === 'settleAll') {
    having(tab.server ?? tab.host, move, 'a program with a server')
    return yield* move.type === 'settle'
      ? settle([tab], move.except)
      : settle(scene.open(), undefined)
  }
  const server = having(tab.server, move, 'a program with a server')
  if (move.type === 'change') return server.change(move.text)
  if (move.type === 'disconnect') {
    having(lines.all.length, move, 'a socket or an event stream')
    return perform(lines.drop)
  }
  if (!('run' in move)) {
    having(lines.traffic.length, move, 'something on its way along a socket or an event stream')
    return receive(tab)
  }

  const waiting = findCall(world, move)
  const name = functionName(move.run)
  if (!server.serves(waiting.call))
    throw new Impossible(`The server has nothing for ${name}. Add it to its calls.`)
  if (move.type === 'handle') {
    if (waiting.reply) throw new Impossible(`The server has handled that call of ${name} already.`)
    if (waiting.isCut)
      throw new Impossible(`That call of ${name} was lost when the browser was offline.`)
    waiting.reply = yield* send(tab, waiting, { isHeld: true })
    remove(world.cancelled, waiting)
  } else if (move.which.cancelled) throw new Impossible('A cancelled call can only be handled.')
  else yield* (move.type === 'answer' ? answer : fail)(tab, waiting)
}
