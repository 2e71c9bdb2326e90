import { withHost } from '../../../program/host'
import type { Run } from '../run'
import type { Simulation } from '../simulation'
import { controlsOf, submitButtonOf } from './controls'
import { type Edits, entriesOf, isChecked, isInvalid, keyOf, valueOf } from './edits'
import {
  blocksEnter,
  defaultButtonOf,
  formOf,
  isChoice,
  isDisabled,
  isSubmit,
  membersOf,
  optionFor,
  takesText,
  typeOf,
} from './fields'
import { filesNamed } from './files'
import { isCommand, strokeOf } from './keys'
import { readView } from './read-view'
import { NeedsDom, type Screen, type Stage } from './screen'
import { type EventFields, fire, type Sheet } from './stand-ins'
import { closest, type Drawing, type Tag } from './tags'
import { enter } from './values'

/** Finds the element in the drawing that is current, if it is still there. */
type Handle = () => Tag | undefined

const twinsOf = ({ name }: Tag, { tags }: Drawing): Tag[] => tags.filter((tag) => tag.name === name)

/** The tag of a later drawing that is the same element: by its name, or else by its place. */
function successorOf(tag: Tag, before: Drawing, after: Drawing): Tag | undefined {
  const [old, now] = [twinsOf(tag, before), twinsOf(tag, after)]
  if (old.length === now.length) return now[old.indexOf(tag)]
  const { role, name, index } = controlsOf(before).find((control) => control.tag === tag) ?? {}
  return controlsOf(after).find(
    (control) => control.role === role && control.name === name && control.index === index,
  )?.tag
}

/** A screen with no DOM. It calls the view afresh for each state, and its handlers with stand-ins. */
export function createFastScreen(tab: Simulation, { view, follow, leave }: Stage): Screen {
  const edits: Edits = new Map()
  let drawn: { state: unknown; context: unknown; drawing: Drawing } | undefined

  const drawing = (): Drawing => {
    const { store, context, host } = tab
    const state = store.getState()
    if (!drawn || drawn.state !== state || drawn.context !== context)
      drawn = { state, context, drawing: withHost(host!, () => readView(view())) }
    return drawn.drawing
  }
  const sheet = (): Sheet => ({ drawing: drawing(), edits })

  /** The page is drawn again between events, as in a browser. */
  function handleOf(first: Tag): Handle {
    let tag: Tag | undefined = first
    let seen = drawing()
    return () => {
      const before = seen
      seen = drawing()
      if (tag && seen !== before) tag = successorOf(tag, before, seen)
      return tag
    }
  }

  /** Returns whether the default action is to follow. */
  function fireAt(handle: Handle, type: string, fields?: EventFields): boolean {
    const tag = handle()
    return !!tag && fire(sheet(), tag, type, fields)
  }

  /** Leaves out the events that nothing listens to, which would cost a drawing each. */
  function fireEach(tag: Tag, handle: Handle, types: readonly string[], target = {}): void {
    for (const type of types)
      if (closest(tag, ({ attrs }) => attrs[`on${type}`])) fireAt(handle, type, { target })
  }

  function submitForm(form: Tag, submitter?: Tag): void {
    const now = sheet()
    const isChecking = !form.attrs.novalidate && !submitter?.attrs.formnovalidate
    const invalid = isChecking
      ? membersOf(form, now.drawing).filter((tag) => isInvalid(tag, now))
      : []
    for (const tag of invalid) fire(now, tag, 'invalid')
    if (invalid.length || !fire(now, form, 'submit', { submitter })) return
    const method = `${submitter?.attrs.formmethod ?? form.attrs.method ?? 'get'}`.toLowerCase()
    const action = `${submitter?.attrs.formaction ?? form.attrs.action ?? ''}`
    if (method !== 'dialog') leave(method, action, entriesOf(form, now, submitter))
  }

  function toggle(tag: Tag, handle: Handle): void {
    const was = isChecked(tag, sheet())
    const target = { checked: typeOf(tag) === 'radio' || !was }
    const edit = [
      keyOf(tag, sheet()),
      { value: target.checked ? valueOf(tag, sheet()) : '' },
    ] as const
    if (!fireAt(handle, 'click', { target }) || target.checked === was) return
    edits.set(...edit)
    fireEach(tag, handle, ['input', 'change'], target)
  }

  function activate(tag: Tag, handle = handleOf(tag)): void {
    if (isChoice(tag)) return toggle(tag, handle)
    const link = closest(tag, ({ name }) => name === 'a')
    const isButton = isSubmit(tag) || typeOf(tag) === 'reset'
    if (!fireAt(handle, 'click')) return
    const button = isButton && formOf(tag, drawn!.drawing) && handle()
    const form = button && !isDisabled(button) && formOf(button, drawing())
    if (form) {
      if (isSubmit(button)) submitForm(form, button)
      else if (typeOf(button) === 'reset' && fire(sheet(), form, 'reset')) edits.clear()
    } else if (tag.name === 'summary') {
      const details = handle()?.parent
      if (details) fire(sheet(), details, 'toggle', { target: { open: !details.attrs.open } })
    } else if (link?.attrs.href != null) {
      const { href, target, download } = link.attrs
      const isHere = (!target || target === '_self') && (download ?? false) === false
      if (isHere) follow(`${href}`, link.attrs['data-keep'] != null)
    }
  }

  function click(tag: Tag): void {
    const handle = handleOf(tag)
    fireEach(tag, handle, ['pointerdown', 'mousedown', 'focus', 'focusin', 'pointerup', 'mouseup'])
    const now = handle()
    if (now && !isDisabled(now)) activate(now, handle)
  }

  function pressEnter(field: Tag): void {
    const now = drawing()
    const form = formOf(field, now)
    const button = form && defaultButtonOf(form, now)
    if (button) return isDisabled(button) ? undefined : activate(button)
    const lines = form ? membersOf(form, now).filter((tag) => blocksEnter(typeOf(tag))) : []
    if (lines.length === 1 && lines[0] === field) submitForm(form!)
  }

  function type(tag: Tag, text: string): void {
    const handle = handleOf(tag)
    const entered = enter(tag, optionFor(tag, text)?.value ?? text)
    const before = valueOf(tag, sheet())
    const isEdited = entered.value !== before || entered.isBad
    edits.set(keyOf(tag, sheet()), entered)
    const isTyped = takesText(typeOf(tag))
    const target = { value: entered.value, files: typeOf(tag) === 'file' ? filesNamed(text) : null }
    fireEach(tag, handle, ['focus', 'focusin'])
    if (isEdited || (isTyped && text)) fireEach(tag, handle, ['input'], target)
    // What the view has made of typed text is what the later events see.
    const left = tag.attrs.oninput && tag.name !== 'select' && !target.files ? {} : target
    const now = isTyped && tag.attrs.oninput ? handle() : undefined
    const isChanged = (now ? valueOf(now, sheet()) : entered.value) !== before
    fireEach(tag, handle, [...(isChanged ? ['change'] : []), 'blur', 'focusout'], left)
  }

  function press(tag: Tag, text: string): void {
    const handle = handleOf(tag)
    const stroke = strokeOf(text) as EventFields & ReturnType<typeof strokeOf>
    const { key } = stroke
    fireEach(tag, handle, ['focus', 'focusin'])
    const isSpoken = key === 'Enter' || (key.length === 1 && !isCommand(stroke))
    const goesOn =
      fireAt(handle, 'keydown', stroke) && (!isSpoken || fireAt(handle, 'keypress', stroke))
    const now = goesOn && handle()
    const isButton = now && /^(submit|reset|button|image)$/.test(typeOf(now))
    if (now && key === 'Enter' && now.name !== 'textarea') {
      if (isButton || now.name === 'a' || now.name === 'summary') activate(now, handle)
      else if (now.name === 'input') pressEnter(now)
    } else if (now && isSpoken && takesText(typeOf(now))) {
      // Its `change` would come when the focus leaves, and there is no focus.
      if (now.attrs.onchange) throw new NeedsDom('A key that edits a field with onchange')
      const before = valueOf(now, sheet())
      const entered = enter(now, before + (key === 'Enter' ? '\n' : key))
      edits.set(keyOf(now, sheet()), entered)
      if (entered.value !== before) fireAt(handle, 'input', { target: { value: entered.value } })
    }
    const isPressed = fireAt(handle, 'keyup', stroke) && now && key === ' '
    const last = isPressed && (isButton || isChoice(now)) && handle()
    if (last) activate(last, handle)
  }

  // eslint-disable-next-line require-yield -- With no DOM there is nothing to wait for.
  function* step(work: () => void): Run {
    tab.perform(work)
  }
  const refuse = (what: string) => (): never => {
    throw new NeedsDom(what)
  }

  return {
    drawing,
    focused: refuse('The focus'),
    drag: refuse('Dragging'),
    click: ({ tag }) => step(() => click(tag)),
    type: ({ tag }, text) => step(() => type(tag, text)),
    press: (control, key) => step(() => press(control?.tag ?? refuse('The focus')(), key)),
    submit: ({ tag }) =>
      step(() => {
        const button = submitButtonOf(tag, drawing())
        if (!button) submitForm(tag)
        else if (!isDisabled(button)) click(button)
      }),
    *rest() {},
    focus() {},
    arrive() {},
    clear() {
      edits.clear()
      drawn = undefined
    },
  }
}
