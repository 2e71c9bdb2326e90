import { printBriefly } from '../../../history/print-value'
import type { Move } from '../moves'
import { Impossible } from '../pending'
import type { Run } from '../run'
import { type Address, explainMissing, findControl } from './address'
import { type Control, isWidget } from './controls'
import { optionFor, optionsOf, typeOf } from './fields'
import { NeedsDom, type Screen } from './screen'
import type { Drawing } from './tags'
import { canEnter, sampleFor } from './values'

type Fault = new (message: string) => Error

function checkText({ tag, name }: Control, text: string, Fault: Fault): void {
  const [field, given] = [printBriefly(name), printBriefly(text)]
  if (tag.name === 'select' && !optionFor(tag, text)) {
    const texts = optionsOf(tag).map((one) => printBriefly(one.text))
    throw new Fault(`${field} has no option ${given}. It has: ${texts.join(', ')}.`)
  }
  // A date can be left unfinished. These two have no way to show what is not a value.
  if (/^(range|color)$/.test(typeOf(tag)) && !canEnter(tag, text)) {
    throw new Fault(
      `Nobody can enter ${given} in ${field}, a ${typeOf(tag)} input. It takes a value such as '${sampleFor(tag)}'.`,
    )
  }
}

function find(screen: Screen, address: Address, Fault: Fault = Impossible): Control {
  const control = findControl(screen.drawing(), address)
  if (!control) throw new Fault(explainMissing(screen.drawing(), address))
  if (!isWidget(control)) return control
  throw new Fault(
    `${printBriefly(control.name)} is part of a Zag widget, which needs a DOM. Send the action that its callback dispatches, or install jsdom.`,
  )
}

function* fillIn(screen: Screen, { on, texts }: Extract<Move, { type: 'submit' }>): Run {
  const fieldOf = (name: string): Address => {
    const field = { kind: 'field', name, index: on.index } as const
    return findControl(screen.drawing(), field) ? field : { ...field, index: 0 }
  }
  let Fault: Fault = Impossible
  // A field may appear only when the ones before it are filled.
  for (const [name, text] of Object.entries(texts)) {
    const field = find(screen, fieldOf(name), Fault)
    checkText(field, text, Fault)
    yield* screen.type(field, text)
    Fault = Unfinished
  }
}

/** A move that has been begun, and cannot go on. */
export class Unfinished extends TypeError {}

const warned = /* @__PURE__ */ new WeakSet<object>()

function warnOfDoubts({ doubt, hasDeadHandler }: Drawing, story: object): void {
  if (!(doubt ?? hasDeadHandler) || warned.has(story)) return
  warned.add(story)
  console.warn(
    doubt
      ? `Ulmus: ${new NeedsDom(doubt).message} Until then only its open attribute counts.`
      : 'Ulmus: The view has a handler such as onClick. This test calls it, and a browser never will. Write onclick.',
  )
}

/** Makes a move of the user's on the page. Each `story` is warned once of what it cannot know. */
export function* applyToScreen(
  screen: Screen,
  move: Extract<Move, { on: unknown }>,
  story: object,
): Run {
  warnOfDoubts(screen.drawing(), story)
  if (move.type === 'press') return yield* screen.press(move.on && find(screen, move.on), move.text)
  const control = find(screen, move.on)
  if (move.type === 'click') return yield* screen.click(control)
  if (move.type === 'drag') return yield* screen.drag(control, find(screen, move.to))
  if (move.type === 'type') {
    checkText(control, move.text, Impossible)
    return yield* screen.type(control, move.text)
  }
  yield* fillIn(screen, move)
  const form = findControl(screen.drawing(), move.on)
  if (form) yield* screen.submit(form)
}
