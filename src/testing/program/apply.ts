import { printBriefly } from '../../history/print-value'
import { confirmLeaving } from '../../program/host'
import { addressOf, traverse } from './browser/documents'
import { clearStorage, freeze, resume } from './browser/lifecycle'
import { emitWindowEvent } from './browser/tab-host'
import type { Coroutine } from './coroutine'
import { hydrate } from './hydration'
import type { Move } from './moves'
import { applyToNetwork } from './network'
import {
  findCall,
  ImpossibleMove,
  pick,
  printCall,
  printList,
  printWhich,
  required,
} from './pending'
import { applyToScreen } from './screen/apply'
import type { Tab } from './state'

function applyToBrowser(tab: Tab, move: Move): void {
  const host = required(
    tab.host,
    move,
    'a program with a browser, as in testProgram({ ...program, browser: {} })',
  )
  const { simulation, device } = tab
  if ('name' in move && simulation.tab(move.name))
    throw new ImpossibleMove(`There is a tab called ${move.name} already.`)
  if (move.type === 'openTab') return simulation.add(move.name, move.url ?? addressOf(tab), device)
  if (move.type === 'openBrowser')
    return simulation.add(
      move.name,
      move.browser?.url ?? simulation.subject.browser!.url,
      move.browser ?? {},
    )
  if (move.type === 'close') return tab.close()
  if (move.type === 'freeze') return freeze(tab)
  if (move.type === 'resume') return resume(tab)
  if (move.type === 'clearStorage') return clearStorage(tab)
  if (move.type === 'refocus') {
    emitWindowEvent(tab, 'focus')
    return [...host.returnListeners].forEach((listener) => listener())
  }
  if (move.type === 'reload') return tab.reload()
  if (move.type !== 'visit') return traverse(tab, move, move.type === 'back' ? -1 : 1)
  required(host.router, move, 'a program that uses a router')
  tab.reload(move.text)
}

const OUTLIVE_A_TAB = /^(open|advance|settle|change|handle|online|offline|renewSession)/

/** The moves in which nothing runs in the tab that they are made on. */
const PASS_A_FROZEN_TAB =
  /^(open.*|advance|settleAll|change|handle|online|offline|disconnect|renewSession|clearStorage|resume|close)$/

/** The moves in which the world only goes on by itself. */
const CALM = /^(advance|settle|settleAll|answer|handle|receive|stream)$/

/** Makes a move. It throws the program's error, or `ImpossibleMove`. */
export function* apply({ simulation }: Tab, move: Move): Coroutine {
  const tab = required(simulation.tab(move.who), move, `a tab called ${move.who}`)
  if (tab.isClosed && !OUTLIVE_A_TAB.test(move.type))
    throw new ImpossibleMove(
      `This tab is closed, so it cannot ${move.type}. Open another with openTab.`,
    )
  if (tab.isFrozen && !PASS_A_FROZEN_TAB.test(move.type))
    throw new ImpossibleMove(`This tab is frozen, so it cannot ${move.type}. Call resume first.`)
  const { disturbedAt } = simulation
  if (!CALM.test(move.type)) simulation.disturbedAt = simulation.clock.time
  try {
    yield* applyTo(tab, move)
  } catch (error) {
    if (error instanceof ImpossibleMove) simulation.disturbedAt = disturbedAt
    throw error
  }
}

function* applyTo(tab: Tab, move: Move): Coroutine {
  const { world, perform, simulation } = tab
  switch (move.type) {
    case 'resume':
      perform(() => applyToBrowser(tab, move))
      return perform(() => simulation.advance(0))
    case 'hydrate':
      return yield* hydrate(tab, move)
    case 'send':
      return perform(() => tab.store.dispatch(move.action))
    case 'advance':
      return perform(() => simulation.advance(move.ms))
    case 'resolve':
    case 'reject':
      return perform(() => findCall(world, move).settle(move.type === 'resolve', move.value))
    case 'progress':
      return perform(() => findCall(world, move).progress?.(move.value as never))
    case 'confirm':
      return perform(() =>
        findCall(world, { run: confirmLeaving, which: {} }).settle(true, move.value),
      )
    case 'emit': {
      const listeners = world.listeners.filter(({ source }) => source.key === move.key)
      const found = pick(listeners, ({ source }) => source.input, move.which)
      if (found) return perform(() => found.emit(move.value))
      const running = world.listeners.map(({ source }) =>
        printCall(String(source.key), source.input),
      )
      throw new ImpossibleMove(
        `Expected a subscription with the key ${printBriefly(move.key)}${printWhich(move.which)}.\n${printList('Running', running)}`,
      )
    }
    case 'settle':
    case 'settleAll':
    case 'receive':
    case 'offline':
    case 'online':
    case 'disconnect':
    case 'renewSession':
    case 'stream':
    case 'change':
    case 'handle':
    case 'answer':
    case 'fail':
      return yield* applyToNetwork(tab, move)
    default:
      if (!('on' in move)) return perform(() => applyToBrowser(tab, move))
      yield* applyToScreen(
        required(tab.driver, move, 'a program with a view and a browser, or with a screen'),
        move,
        simulation.subject.update,
      )
  }
}

/** Lets every page redraw, and run its hooks and frames. */
export function* flushPages({ simulation }: Tab): Coroutine {
  for (const { driver } of simulation.open()) if (driver) yield* driver.flush()
}
