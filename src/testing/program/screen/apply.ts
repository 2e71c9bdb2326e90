import { printBriefly } from '../../../history/print-value'
import type { Coroutine } from '../coroutine'
import type { Move } from '../moves'
import { ImpossibleMove } from '../pending'
import { type Address, explainMissing, findControl } from './address'
import { type Control, isWidget } from './controls'
import { type Driver, NeedsDom } from './driver'
import { optionFor, optionsOf, typeOf } from './fields'
import type { Snapshot } from './tags'
import { canEnter, sampleFor } from './values'

type ErrorClass = new (message: string) => Error

function checkText({ tag, name }: Control, text: string, ErrorClass: ErrorClass): void {
  const [field, given] = [printBriefly(name), printBriefly(text)]
  if (tag.name === 'select' && !optionFor(tag, text)) {
    const texts = optionsOf(tag).map((one) => printBriefly(one.text))
    throw new ErrorClass(`${field} has no option ${given}. It has: ${texts.join(', ')}.`)
  }
  // A date field can hold an unfinished value, but a range or a colour cannot.
  if (/^(range|color)$/.test(typeOf(tag)) && !canEnter(tag, text)) {
    throw new ErrorClass(
      `Nobody can enter ${given} in ${field}, a ${typeOf(tag)} input. It takes a value such as '${sampleFor(tag)}'.`,
    )
  }
}

function find(driver: Driver, address: Address, ErrorClass: ErrorClass = ImpossibleMove): Control {
  const control = findControl(driver.snapshot(), address)
  if (!control) throw new ErrorClass(explainMissing(driver.snapshot(), address))
  if (!isWidget(control)) return control
  throw new ErrorClass(
    `${printBriefly(control.name)} is part of a Zag widget, which needs a DOM. Send the action that its callback dispatches, or install jsdom.`,
  )
}

function* fillIn(driver: Driver, { on, texts }: Extract<Move, { type: 'submit' }>): Coroutine {
  const fieldOf = (name: string): Address => {
    const field = { kind: 'field', name, index: on.index } as const
    return findControl(driver.snapshot(), field) ? field : { ...field, index: 0 }
  }
  let ErrorClass: ErrorClass = ImpossibleMove
  // A field may appear only when the ones before it are filled.
  for (const [name, text] of Object.entries(texts)) {
    const field = find(driver, fieldOf(name), ErrorClass)
    checkText(field, text, ErrorClass)
    yield* driver.type(field, text)
    ErrorClass = IncompleteMove
  }
}

/** A move that has been begun, and cannot go on. */
export class IncompleteMove extends TypeError {}

const warned = /* @__PURE__ */ new WeakSet<object>()

function warnOfLimits({ domOnly, hasDeadHandler }: Snapshot, story: object): void {
  if (!(domOnly ?? hasDeadHandler) || warned.has(story)) return
  warned.add(story)
  console.warn(
    domOnly
      ? `Ulmus: ${new NeedsDom(domOnly).message} Until then no script can open or close it.`
      : 'Ulmus: The view has a handler such as onClick. This test calls it, and a browser never will. Write onclick.',
  )
}

/** Makes a user's move on the page. Warnings are given once for each `story`. */
export function* applyToScreen(
  driver: Driver,
  move: Extract<Move, { on: unknown }>,
  story: object,
): Coroutine {
  warnOfLimits(driver.snapshot(), story)
  if (move.type === 'press') return yield* driver.press(move.on && find(driver, move.on), move.text)
  const control = find(driver, move.on)
  if (move.type === 'click') return yield* driver.click(control)
  if (move.type === 'drag') return yield* driver.drag(control, find(driver, move.to))
  if (move.type === 'type') {
    checkText(control, move.text, ImpossibleMove)
    return yield* driver.type(control, move.text)
  }
  yield* fillIn(driver, move)
  const form = findControl(driver.snapshot(), move.on)
  if (form) yield* driver.submit(form)
}
