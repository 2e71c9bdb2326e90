import { printBriefly } from '../../history/print-value'
import { confirmLeaving } from '../../program/host'
import { tellWindow } from './browser/tab-host'
import type { Move } from './moves'
import { applyToNetwork } from './network'
import { findCall, having, Impossible, pick, printCall, printList, printWhich } from './pending'
import type { Run } from './run'
import { type Control, isWidget, optionsOf } from './screen/controls'
import type { Address } from './screen/screen'
import { addressOf, type Simulation } from './simulation'

function checkOption(
  { tag, name }: Control,
  text: string,
  Fault: new (message: string) => Error,
): void {
  const options = tag.name === 'select' && optionsOf(tag)
  if (!options || options.some((one) => one.text === text || one.value === text)) return
  const texts = options.map((one) => printBriefly(one.text)).join(', ')
  throw new Fault(`${printBriefly(name)} has no option ${printBriefly(text)}. It has: ${texts}.`)
}

function applyToScreen(simulation: Simulation, move: Extract<Move, { on: Address }>): void {
  const screen = having(simulation.screen, move, 'a program with a view and a browser')
  const find = (address: Address): Control => {
    const control = screen.find(address)
    if (!control) throw new Impossible(screen.explain(address))
    if (!isWidget(control)) return control
    throw new Impossible(
      `${printBriefly(control.name)} is part of a Zag widget, which needs a DOM. Send the action that its callback dispatches.`,
    )
  }
  const control = find(move.on)
  if (move.type === 'click') return screen.click(control)
  if (move.type === 'type') checkOption(control, move.text, Impossible)
  if (move.type !== 'submit') return screen[move.type](control, move.text)

  const { index } = move.on
  const fieldOf = (name: string): Address => {
    const field = { kind: 'field', name, index } as const
    return screen.find(field) ? field : { ...field, index: 0 }
  }
  const fields = Object.entries(move.texts)
  // A field may appear only when the ones before it are filled.
  if (fields.length) find(fieldOf(fields[0][0]))
  for (const [name, text] of fields) {
    const field = screen.find(fieldOf(name))
    if (!field) throw new TypeError(screen.explain(fieldOf(name)))
    checkOption(field, text, TypeError)
    screen.type(field, text)
  }
  const form = screen.find(move.on)
  if (form) screen.submit(form)
}

function applyToBrowser(simulation: Simulation, move: Move): void {
  const host = having(
    simulation.host,
    move,
    'a program with a browser, as in testProgram({ ...program, browser: {} })',
  )
  const { scene, device, profile } = simulation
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
  const { navigation } = having(host.router, move, 'a program that uses a router')
  if (move.type === 'visit') return simulation.reload(move.text)
  const steps = move.type === 'back' ? -1 : 1
  const { entries, index } = profile!.stack!
  having(entries[index + steps], move, 'an entry of the history to go to')
  navigation.go(steps)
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
      return perform(() =>
        'on' in move ? applyToScreen(simulation, move) : applyToBrowser(simulation, move),
      )
  }
}
