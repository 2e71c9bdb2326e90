import { functionName } from '../../history/describe-effect'
import { printBriefly } from '../../history/print-value'
import { sameValue } from '../../program/same-value'
import type { Move, OnCall, Which } from './moves'
import type { VirtualWorld, WaitingCall } from './virtual-world'

/** A move that cannot be made now. Nothing has happened. */
export class ImpossibleMove extends Error {}

export const printCall = (name: string, input: unknown): string =>
  `${name}(${input === undefined ? '' : printBriefly(input)})`

export const printList = (title: string, lines: readonly string[]): string =>
  lines.length ? [`${title}:`, ...lines].join('\n  ') : `${title}: none.`

/** Whether no answer will end the call. Going offline fails it, as it does any other. */
export const isHung = ({ hang, isCut }: WaitingCall): boolean => !!hang && !hang.resume && !isCut

export const outstanding = (world: VirtualWorld): string[] => [
  ...world.calls.map(
    (waiting) =>
      printCall(functionName(waiting.call.run), waiting.call.input) +
      (isHung(waiting) ? ', which hangs' : ''),
  ),
  ...world.timers
    .filter(({ isAwaited }) => isAwaited)
    .map(({ ms, due }) => `a delay of ${ms} ms, which advance(${due - world.time()}) ends`),
]

export function pick<Member>(
  members: readonly Member[],
  inputOf: (member: Member) => unknown,
  which: Which,
): Member | undefined {
  const fits = (member: Member): boolean =>
    !('input' in which) || sameValue(inputOf(member), which.input)
  return members.filter(fits)[which.index ?? 0]
}

export const printWhich = (which: Which): string =>
  ('input' in which ? ` with the input ${printBriefly(which.input)}` : '') +
  (which.index ? ` at index ${which.index}` : '')

/** Identifies a call by its function, its input and its index among equal calls. */
export function callAddress(world: VirtualWorld, waiting: WaitingCall): OnCall {
  const { run, input } = waiting.call
  const isCancelled = !world.calls.includes(waiting)
  const calls = (isCancelled ? world.cancelled : world.calls).filter(({ call }) => call.run === run)
  const index = calls.filter(({ call }) => sameValue(call.input, input)).indexOf(waiting)
  const which = { input, ...(index && { index }), ...(isCancelled && { cancelled: true }) }
  return { run, which, isOldest: calls[0] === waiting }
}

export function findCall(world: VirtualWorld, { run, which }: OnCall): WaitingCall {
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
  const hasSameName = !calls.length && world.calls.some(({ call }) => call.run.name === run.name)
  const hint =
    hasSameName && !which.cancelled
      ? '\nOne has the same name but is another function. Define it once, outside update, and give it its argument as input.'
      : ''
  throw new ImpossibleMove(
    `Expected a ${which.cancelled ? 'cancelled' : 'pending'} call of ${functionName(run)}${printWhich(which)}.\n${printList('Pending', outstanding(world))}${hint}`,
  )
}

export function required<Part>(part: Part | undefined, move: Move, what: string): Part {
  if (part) return part
  throw new ImpossibleMove(`${move.type} needs ${what}.`)
}
