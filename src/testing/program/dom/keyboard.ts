import type { Coroutine } from '../coroutine'
import { activate, isClickedBy, submitImplicitly } from '../screen/activation'
import { type ScreenHost, Unsupported } from '../screen/driver'
import { isButton, isDisabled, takesText } from '../screen/fields'
import { isCommand, type Stroke, strokeOf } from '../screen/keys'
import { closeTopmost } from './dialogs'
import { commitEdit, tabStopsIn } from './focus'
import { edit } from './forms'
import { tagOf } from './live-tags'
import type { DomPage } from './page'
import { userAgentOf } from './user-agent'

/** Keys whose effect depends on a picker, a caret or the platform. */
const STEPPING = /^(Arrow|Page|Home$|End$)/

function tabFrom(active: HTMLElement, isBackward: boolean): void {
  const stops = tabStopsIn(active.ownerDocument)
  if (isBackward) stops.reverse()
  const { type, name } = active as HTMLInputElement
  const side = isBackward ? active.DOCUMENT_POSITION_PRECEDING : active.DOCUMENT_POSITION_FOLLOWING
  const rest = stops.includes(active)
    ? stops.slice(stops.indexOf(active) + 1)
    : stops.filter(
        (stop) => active.localName === 'body' || active.compareDocumentPosition(stop) & side,
      )
  // The radios of a group are one stop.
  const next = rest.find(
    (stop) => type !== 'radio' || !name || (stop as HTMLInputElement).name !== name,
  )
  if (next) next.focus()
  else active.blur()
}

/** What a key does in a text field, whose caret is taken to be at its end. */
function* write(page: DomPage, field: HTMLInputElement, key: string): Coroutine {
  const tag = page.snapshot().tags.find(({ element }) => element === field)
  if (!tag || field.readOnly) return
  const letter = key === 'Enter' ? '\n' : key
  const isFull = field.maxLength >= 0 && field.value.length >= field.maxLength
  if (letter.length === 1 && !isFull) yield* edit(page, tag, field.value + letter, letter)
  else if (field.value && key === 'Backspace')
    yield* edit(page, tag, [...field.value].slice(0, -1).join(''), null)
}

function* doDefault(
  page: DomPage,
  screenHost: ScreenHost,
  target: HTMLElement,
  stroke: Stroke,
): Coroutine {
  const { key, shiftKey } = stroke
  const field = target as HTMLInputElement
  const [agent, tag] = [userAgentOf(page, screenHost), tagOf(target)]
  const isField = target.matches('input, select, textarea')
  if (key === 'Tab') return yield* page.task(() => tabFrom(target, shiftKey))
  if (key === 'Escape') return yield* page.task(() => closeTopmost(page.window))
  if (key === 'Enter' && isClickedBy(tag, key)) return yield* activate(agent, tag)
  if (key === 'Enter' && target.localName === 'input') {
    yield* page.task(() => commitEdit(page.window, target))
    return yield* submitImplicitly(agent, tag)
  }
  if (!isField || isCommand(stroke) || isButton(tag) || field.type === 'checkbox') return
  const isText = takesText(field.type)
  if (
    STEPPING.test(key)
      ? !isText || /^number Arrow(Up|Down)$/.test(`${field.type} ${key}`)
      : !isText && field.type !== 'radio' && key !== 'Enter'
  )
    throw new Unsupported(
      `What ${key} does in a ${field.type} field is up to the browser. Use type or click.`,
    )
  if (isText) yield* write(page, field, key)
}

/** Presses and releases a key, with its modifiers, wherever the focus is. */
export function* press(page: DomPage, screenHost: ScreenHost, text: string): Coroutine {
  const { document, KeyboardEvent } = page.window
  const stroke = strokeOf(text)
  const active = (): HTMLElement => document.activeElement as HTMLElement
  const fire = (type: string, fields: object = stroke): Coroutine<boolean> => {
    const init = { bubbles: true, cancelable: true, composed: true, ...fields }
    // A control that a key has disabled loses the focus before that key is released.
    const target = (): HTMLElement => (isDisabled(tagOf(active())) ? document.body : active())
    return page.task(() => target().dispatchEvent(new KeyboardEvent(type, init)))
  }
  const modifiers = text.split(/\+(?!$)/).slice(0, -1)
  const held = (count: number, key: string): Stroke =>
    strokeOf([...modifiers.slice(0, count), key].join('+'))

  for (const [index, key] of modifiers.entries()) yield* fire('keydown', held(index + 1, key))
  const target = active()
  const isPrintable = (stroke.key === 'Enter' || stroke.key.length === 1) && !isCommand(stroke)
  const goesOn = (yield* fire('keydown')) && (!isPrintable || (yield* fire('keypress')))
  if (goesOn) yield* doDefault(page, screenHost, active(), stroke)
  const isPressed = (yield* fire('keyup')) && goesOn && stroke.key === ' ' && active() === target
  if (isPressed && isClickedBy(tagOf(target), ' '))
    yield* activate(userAgentOf(page, screenHost), tagOf(target))
  for (const [index, key] of [...modifiers.entries()].reverse())
    yield* fire('keyup', held(index, key))
}
