import { type EffectFunction, functionName } from '../../history/describe-effect'
import { printBriefly } from '../../history/print-value'
import { realWorld } from '../../program/world'
import { isFailure } from '../../server/load'
import type { Packet } from './browser/connection-types'
import { callerFor, keepCookies, noteExchange } from './browser/requests'
import { expireSession, hasLapsed, renewSession } from './browser/session'
import { iterablesIn, phaseOf, runStream } from './browser/streams'
import { emitWindowEvent } from './browser/tab-host'
import type { Coroutine } from './coroutine'
import type { Move } from './moves'
import { findCall, ImpossibleMove, isHung, outstanding, printList, required } from './pending'
import type { RequestFault } from './server/faults'
import { ModelError } from './server/hub'
import type { NetworkConditions, OnAnswer, Reply } from './server/model-server'
import type { Tab } from './state'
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
  const { world, cancelledBeforeReload, device, simulation } = tab
  // A write that was cancelled by a reload may no longer land once the new page has sent a request.
  // No app could detect that order.
  if (!conditions.lost && !cancelledBeforeReload.includes(waiting))
    for (const one of cancelledBeforeReload.splice(0)) remove(world.cancelled, one)
  const onRequest = (request: Request | undefined, isLost: boolean): OnAnswer | undefined => {
    if (request) simulation.recorder?.sent(tab, waiting, request, isLost)
    const fault = isLost ? conditions.fault : undefined
    if (fault === 'expired session') expireSession(device, request, simulation.now())
    return noteExchange(tab, waiting, request, isLost, fault)
  }
  const caller = callerFor(tab, waiting.jar)
  return yield* simulation.server!.handle(waiting.call, caller, { ...conditions, onRequest })
}

/** Leaves the call pending. If its function has a timer, the call can be answered once that has passed. */
function hang(
  tab: Tab,
  waiting: WaitingCall,
  { timeout, resume }: NonNullable<Reply['hung']>,
): void {
  const { world, simulation } = tab
  const { clock, subject } = simulation
  world.origin = waiting.origin
  waiting.hang = {
    since: clock.time,
    mayHaveDeadline:
      !!subject.server!.calls?.some(([run]) => run === waiting.call.run) ||
      world.timers.some(({ origin, repeats }) => !repeats && origin === waiting.origin),
    stopTimer:
      timeout === undefined
        ? undefined
        : world.wait(timeout, () => (waiting.hang!.resume = resume)),
    onCancel() {
      // If time has passed since the last act, a deadline has ended the call, and that is a failure.
      if (clock.time > simulation.disturbedAt)
        simulation.traffic?.deliveries.push({ tab, waiting, ok: false })
    },
  }
}

function deliver(tab: Tab, waiting: WaitingCall, reply: Reply, isMistaken?: boolean): void {
  const { ok, value, cookies = [], hung } = reply
  if (hung) return hang(tab, waiting, hung)
  const { simulation } = tab
  keepCookies(tab, cookies)
  simulation.recorder?.delivered(tab, waiting)
  simulation.traffic?.deliveries.push({ tab, waiting, ok, isMistaken })
  tab.perform(() => waiting.settle(ok, value))
}

const succeeds = ({ call }: WaitingCall, { ok, value }: Reply): boolean =>
  ok && !isFailure(call, value)

/** Whether the function fails with no network. One that does not returns its failures as values. */
function* failsOffline(tab: Tab, waiting: WaitingCall): Coroutine<boolean> {
  try {
    const caller = callerFor(tab, waiting.jar)
    return !succeeds(waiting, yield* tab.server!.handle(waiting.call, caller, { lost: Infinity }))
  } catch (error) {
    if (error instanceof ModelError) return false
    throw error
  }
}

/** Fails one request, or the reply that is on its way. Offline, every further try is lost too. */
function* fail(tab: Tab, waiting: WaitingCall, fault?: RequestFault): Coroutine {
  const replayed = waiting.reply?.responses?.slice(0, -1)
  const lost = tab.device.isOnline ? 1 : Infinity
  const reply = yield* send(tab, waiting, { replayed, lost, fault })
  // A function that has tried again may have reached the server after all.
  const isSuspect =
    fault === 'portal' &&
    tab.simulation.traffic?.exchanges.at(-1)?.fault === fault &&
    succeeds(waiting, reply)
  deliver(tab, waiting, reply, isSuspect && (yield* failsOffline(tab, waiting)))
}

function* answer(tab: Tab, waiting: WaitingCall): Coroutine {
  const { call, settle } = waiting
  if (!tab.server?.serves(call)) {
    const end = (ok: boolean) => (value: unknown) => settle(ok, value)
    return tab.perform(() => realWorld.call(call, end(true), end(false), {}))
  }
  if (waiting.isCut && call.type !== 'func') return yield* fail(tab, waiting)
  if (waiting.hang) return deliver(tab, waiting, yield* waiting.hang.resume!())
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
    return calls.find((one) => one !== held && canAnswer(tab, one) && !isHung(one))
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

function disconnect({ connections, perform }: Tab, move: Move & { type: 'disconnect' }): void {
  if (!move.silently) {
    required(connections.all.length, move, 'a socket or an event stream')
    return perform(connections.drop)
  }
  const open = connections.all.filter(({ isOpen, isSilent }) => isOpen && !isSilent)
  required(open.length, move, 'a socket or an event stream that is open, and not yet silent')
  perform(() => open.forEach(({ silence }) => silence()))
}

function stream(tab: Tab, move: Move & { type: 'stream' }): Coroutine {
  required(tab.simulation.subject.server?.fetch, move, 'a model server with fetch')
  const listener = iterablesIn(tab).filter(({ source }) => source.key === move.key)[move.index ?? 0]
  const isOpen = listener && !/ended|foreign/.test(phaseOf(listener) ?? '')
  required(isOpen, move, `an onIterable with the key ${printBriefly(move.key)} that has not ended`)
  return runStream(tab, listener, move)
}

/** Makes a move of the server's, or of the network between it and a tab. */
export function* applyToNetwork(tab: Tab, move: Move): Coroutine {
  const { world, perform, connections, simulation, device } = tab
  if (move.type === 'stream') return yield* stream(tab, move)
  if (move.type === 'renewSession') {
    required(hasLapsed(device), move, 'a session that has expired, or cookies that were cleared')
    return renewSession(device)
  }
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
  if (move.type === 'disconnect') return disconnect(tab, move)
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
  const fault = move.type === 'fail' ? move.as : undefined
  if (fault && waiting.isCut)
    throw new ImpossibleMove(`That call of ${name} was lost when the browser was offline.`)
  if (
    waiting.hang &&
    (fault || move.type === 'handle' || (move.type === 'answer' && isHung(waiting)))
  )
    throw new ImpossibleMove(
      `That call of ${name} hangs. Advance to its deadline, or end it with a plain fail.`,
    )
  if (move.type === 'handle') {
    if (waiting.reply)
      throw new ImpossibleMove(`The server has handled that call of ${name} already.`)
    if (waiting.isCut)
      throw new ImpossibleMove(`That call of ${name} was lost when the browser was offline.`)
    waiting.reply = yield* send(tab, waiting, { isHeld: true })
    remove(world.cancelled, waiting)
  } else if (move.which.cancelled) throw new ImpossibleMove('A cancelled call can only be handled.')
  else yield* move.type === 'answer' ? answer(tab, waiting) : fail(tab, waiting, fault)
}
