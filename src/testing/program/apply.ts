import { functionName } from '../../history/describe-effect'
import { printBriefly } from '../../history/print-value'
import { confirmLeaving } from '../../program/host'
import { sameValue } from '../../program/same-value'
import type { Server } from './model-server'
import type { Move, OnCall, Which } from './moves'
import type { Run } from './run'
import { type Control, isWidget, optionsOf } from './screen/controls'
import type { Address } from './screen/screen'
import type { Simulation } from './simulation'
import { remove, type VirtualWorld, type WaitingCall } from './virtual-world'

/** A move that cannot be made now. Nothing has happened. */
export class Impossible extends Error {}

/** `settle` has answered so many calls that they must be endless. */
export class Restless extends Error {}

const MAX_ANSWERS = 200

const printCall = (name: string, input: unknown): string =>
  `${name}(${input === undefined ? '' : printBriefly(input)})`

export const printList = (title: string, lines: readonly string[]): string =>
  lines.length ? [`${title}:`, ...lines].join('\n  ') : `${title}: none.`

export const outstanding = (world: VirtualWorld): string[] => [
  ...world.calls.map(({ call }) => printCall(functionName(call.run), call.input)),
  ...world.timers
    .filter(({ repeats }) => !repeats)
    .map(({ ms, due }) => `a delay of ${ms} ms, which advance(${due - world.time()}) ends`),
]

function pick<Member>(
  members: readonly Member[],
  inputOf: (member: Member) => unknown,
  which: Which,
): Member | undefined {
  const fits = (member: Member): boolean =>
    !('input' in which) || sameValue(inputOf(member), which.input)
  return members.filter(fits)[which.index ?? 0]
}

const printWhich = (which: Which): string =>
  ('input' in which ? ` with the input ${printBriefly(which.input)}` : '') +
  (which.index ? ` at index ${which.index}` : '')

/** Names a call by its function, its input and its place among its twins. */
export function callAddress(world: VirtualWorld, waiting: WaitingCall): OnCall {
  const { run, input } = waiting.call
  const isCancelled = !world.calls.includes(waiting)
  const calls = (isCancelled ? world.cancelled : world.calls).filter(({ call }) => call.run === run)
  const index = calls.filter(({ call }) => sameValue(call.input, input)).indexOf(waiting)
  const which = { input, ...(index && { index }), ...(isCancelled && { cancelled: true }) }
  return { run, which, isOldest: calls[0] === waiting }
}

function findCall(world: VirtualWorld, { run, which }: OnCall): WaitingCall {
  if (typeof run !== 'function') {
    throw new TypeError(
      `Expected the function that the effect calls, and got ${printBriefly(run)}.${'name' in Object(run) ? ' For a resource or a write, give the function that it was made with.' : ''}`,
    )
  }
  const calls = (which.cancelled ? world.cancelled : world.calls).filter(
    ({ call }) => call.run === run,
  )
  const found = pick(calls, ({ call }) => call.input, which)
  if (found) return found
  const namesake = !calls.length && world.calls.some(({ call }) => call.run.name === run.name)
  const hint =
    namesake && !which.cancelled
      ? '\nOne has the same name but is another function. Define it once, outside update, and give it its argument as input.'
      : ''
  throw new Impossible(
    `Expected a ${which.cancelled ? 'cancelled' : 'pending'} call of ${functionName(run)}${printWhich(which)}.\n${printList('Pending', outstanding(world))}${hint}`,
  )
}

function having<Part>(part: Part | undefined, move: Move, what: string): Part {
  if (part) return part
  throw new Impossible(`${move.type} needs ${what}.`)
}

function handle(
  { world, orphans }: Simulation,
  server: Server,
  waiting: WaitingCall,
): ReturnType<Server['handle']> {
  // No app can know of a write from before a reload that lands after its own reads.
  if (!orphans.includes(waiting)) for (const one of orphans.splice(0)) remove(world.cancelled, one)
  return server.handle(waiting.call)
}

function* answer(simulation: Simulation, server: Server, waiting: WaitingCall): Run {
  // Not `??`: the CommonJS build moves its right side into a function, where nothing may yield.
  const { ok, value } = waiting.reply || (yield* handle(simulation, server, waiting))
  simulation.perform(() => waiting.settle(ok, value))
}

function* applyToServer(simulation: Simulation, move: Move): Run {
  const { world, perform } = simulation
  const server = having(simulation.server, move, 'a program with a server')
  if (move.type === 'change') return server.change(move.text)
  if (!('run' in move)) {
    const held = world.calls.find(({ call }) => 'except' in move && call.run === move.except)
    for (let count = 0; count < MAX_ANSWERS; count++) {
      const waiting =
        world.calls.find(({ call }) => call.type === 'func') ??
        world.calls.find((one) => one !== held && server.serves(one.call))
      if (!waiting || !server.serves(waiting.call)) return
      yield* answer(simulation, server, waiting)
    }
    throw new Restless(
      `After ${MAX_ANSWERS} answers there are still calls.\n${printList('Pending', outstanding(world))}`,
    )
  }

  const waiting = findCall(world, move)
  const name = functionName(move.run)
  if (!server.serves(waiting.call))
    throw new Impossible(`The server has nothing for ${name}. Add it to its calls.`)
  if (move.type === 'handle') {
    if (waiting.reply) throw new Impossible(`The server has handled that call of ${name} already.`)
    waiting.reply = yield* handle(simulation, server, waiting)
    remove(world.cancelled, waiting)
  } else if (move.which.cancelled) throw new Impossible('A cancelled call can only be handled.')
  else if (move.type === 'answer') yield* answer(simulation, server, waiting)
  else {
    const { ok, value } = yield* server.lose(waiting.call)
    perform(() => waiting.settle(ok, value))
  }
}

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
  if (move.type === 'refocus') return [...host.returnListeners].forEach((listener) => listener())
  if (move.type === 'reload') return simulation.reload()
  const { navigation } = having(host.router, move, 'a program that uses a router')
  if (move.type === 'visit') return simulation.reload(move.text)
  const steps = move.type === 'back' ? -1 : 1
  const { entries, index } = simulation.profile!.stack!
  having(entries[index + steps], move, 'an entry of the history to go to')
  navigation.go(steps)
}

/** Makes a move. An error of the program's is thrown, and so is `Impossible`. */
export function* apply(simulation: Simulation, move: Move): Run {
  const { world, perform } = simulation
  switch (move.type) {
    case 'send':
      return perform(() => simulation.store.dispatch(move.action))
    case 'advance':
      return perform(() => world.advance(move.ms))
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
    case 'change':
    case 'handle':
    case 'answer':
    case 'fail':
      return yield* applyToServer(simulation, move)
    default:
      return perform(() =>
        'on' in move ? applyToScreen(simulation, move) : applyToBrowser(simulation, move),
      )
  }
}
