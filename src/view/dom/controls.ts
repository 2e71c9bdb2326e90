import { pageText } from './attribute-text'
import { treeOf, windowOf } from './native'
import { moreHandlersFollow, noteEvent } from './current-event'
import { ownerOf } from './flat'
import { Flag, type Instance } from './instance'
import { attempt } from './errors'
import { type Attributes, isList } from '../vnode/vnode'

/** Controls to set back to the model once the user's event has been heard in full. */
const held = new Set<Instance>()
const composing = new WeakSet<EventTarget>()

function setText(input: HTMLInputElement, text: string): void {
  const shown = input.value
  // A select with nothing chosen also reads as "".
  const agrees = shown === text && !((input as { selectedIndex?: number }).selectedIndex! < 0)
  if (agrees || composing.has(input) || (text && input.type === 'file')) return
  const focused = treeOf(input).activeElement === input
  // "1." and "1.0" are steps on the way to a number, and "-" is one that reads as "".
  if (
    focused &&
    input.type === 'number' &&
    (input.validity.badInput || (shown && text && +shown === +text))
  )
    return
  const end = focused ? input.selectionEnd : null
  input.value = text
  if (end != null) {
    // Setting a value sends the caret to the end. What follows the caret is what the user left alone.
    const caret = Math.max(0, text.length - shown.length + end)
    input.setSelectionRange(caret, caret)
  }
}

function show(instance: Instance, old?: Attributes, onlyChanges?: boolean): void {
  const element = instance.dom as HTMLInputElement & HTMLSelectElement & Record<string, unknown>
  for (const name of ['value', 'checked', 'selected', 'indeterminate', 'selectedIndex', 'open']) {
    const value = instance.attrs?.[name]
    const before = old?.[name]
    if ((value ?? before) == null || (onlyChanges && value === before)) continue
    attempt(instance, () => {
      if (name !== 'value') {
        const state = name === 'selectedIndex' ? (value ?? -1) : !!value
        if (element[name] !== state) element[name] = state
      } else if (isList(value) && element.options) {
        const chosen = new Set(value.map((one) => pageText(`${one}`)))
        for (const option of element.options) option.selected = chosen.has(option.value)
      } else if (instance.tag !== 'option') {
        setText(element, value !== value ? '' : pageText(`${value ?? ''}`))
        // A checkbox keeps its value in the attribute, and is "on" without one.
        if (value == null) element.removeAttribute('value')
      }
    })
  }
}

export function releaseControls(): void {
  for (const instance of held) {
    if (moreHandlersFollow(instance.dom!)) return
    held.delete(instance)
    show(instance)
  }
}

/** Sets an element back to the model, after the redraw that follows the current event. */
export function hold(instance: Instance): void {
  if (!held.size) {
    // The frame callback is ahead of the paint, and the timer serves where there are no frames.
    windowOf(instance.dom!)?.requestAnimationFrame?.(releaseControls)
    setTimeout(releaseControls)
  }
  held.add(instance)
}

function holdControl(element: Element): void {
  const instance = ownerOf(element)
  if (instance && instance.flags & Flag.Control) hold(instance)
}

/** For an event that changes other controls than its target, in rows that a redraw may skip. */
export function holdControls(event: Event, selector = '*'): void {
  noteEvent(event, event.target as Node)
  treeOf(event.target as Node)
    .querySelectorAll(selector)
    .forEach(holdControl)
}

/** Makes a control show the model. `old` is the attrs that it showed before. */
export function syncControl(instance: Instance, old?: Attributes): void {
  const wait = !(instance.flags & Flag.New) && moreHandlersFollow(instance.dom!)
  show(instance, old, wait)
  if (wait) hold(instance)
}

/** Setting a value would end an input method's composition, so it waits for the end. */
export function noteComposition(event: Event): void {
  const target = event.composedPath()[0] as Element
  if (event.type === 'compositionstart') composing.add(target)
  else if (composing.delete(target) && ownerOf(target)?.attrs?.oninput) holdControl(target)
}

export const isControlState = (tag: unknown, name: string): boolean =>
  name === 'value'
    ? tag === 'input' || tag === 'select' || tag === 'textarea'
    : name === 'checked' || name === 'indeterminate'
      ? tag === 'input'
      : name === 'selected'
        ? tag === 'option'
        : name === 'selectedIndex' && tag === 'select'
