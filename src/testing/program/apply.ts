import { printBriefly } from '../../history/print-value'
import { confirmLeaving } from '../../program/host'
import { tellWindow } from './browser/tab-host'
import type { Move } from './moves'
import { applyToNetwork } from './network'
import { findCall, having, Impossible, pick, printCall, printList, printWhich } from './pending'
import type { Run } from './run'
import { applyToScreen } from './screen/apply'
import { addressOf, traverse } from './browser/documents'
import { type Simulation } from './simulation'

function applyToBrowser(simulation: Simulation, move: Move): void {
  const host = having(
    simulation.host,
    move,
    'a program with a browser, as in testProgram({ ...program, browser: {} })',
  )
  const { scene, device } = simulation
  if ('name' in move && scene.tab(move.name))
    throw new Impossible(`There is a tab called ${move.name} already.`)
  if (move.type === 'openTab')
    return scene.add(move.name, move.url ?? addressOf(simulation), device)
  if (move.type === 'openBrowser')
    return scene.add(move.name, move.browser?.url ?? scene.subject.browser!.url, move.browser ?? {})
  if (move.type === 'close') return simulation.close()
  if (move.type === 'refocus') {
    tellWindow(simulation, 'focus')
    return [...host.returnListeners].forEach((listener) => listener())
  }
  if (move.type === 'reload') return simulation.reload()
  if (move.type !== 'visit') return traverse(simulation, move, move.type === 'back' ? -1 : 1)
  having(host.router, move, 'a program that uses a router')
  simulation.reload(move.text)
}

const OUTLIVE_A_TAB = /^(open|advance|settle|change|handle|online|offline)/

/** Makes a move. An error of the program's is thrown, and so is `Impossible`. */
export function* apply({ scene }: Simulation, move: Move): Run {
  const simulation = having(scene.tab(move.who), move, `a tab called ${move.who}`)
  const { world, perform } = simulation
  if (simulation.isClosed && !OUTLIVE_A_TAB.test(move.type))
    throw new Impossible(
      `This tab is closed, so it cannot ${move.type}. Open another with openTab.`,
    )
  switch (move.type) {
    case 'send':
      return perform(() => simulation.store.dispatch(move.action))
    case 'advance':
      return perform(() => scene.advance(move.ms))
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
      throw new Impossible(
        `Expected a subscription with the key ${printBriefly(move.key)}${printWhich(move.which)}.\n${printList('Running', running)}`,
      )
    }
    case 'settle':
    case 'settleAll':
    case 'receive':
    case 'offline':
    case 'online':
    case 'disconnect':
    case 'change':
    case 'handle':
    case 'answer':
    case 'fail':
      return yield* applyToNetwork(simulation, move)
    default:
      if (!('on' in move)) return perform(() => applyToBrowser(simulation, move))
      yield* applyToScreen(
        having(simulation.screen, move, 'a program with a view and a browser'),
        move,
        scene.subject.update,
      )
  }
}

/** Lets every page redraw, and run its hooks and frames. */
export function* rest({ scene }: Simulation): Run {
  for (const { screen } of scene.open()) if (screen) yield* screen.rest()
}
