import { withHost } from '../../../program/host'
import type { Coroutine } from '../coroutine'
import type { Tab } from '../state'
import { controlsOf, submitButtonOf } from './controls'
import { type Driver, NeedsDom, type ScreenHost } from './driver'
import {
  type Edits,
  entriesOf,
  type FormState,
  isChecked,
  isInvalid,
  keyOf,
  valueOf,
} from './edits'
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
import { type EventFields, fire } from './stand-ins'
import { closest, type Snapshot, type Tag } from './tags'
import { enter } from './values'

/** Finds the element in the current snapshot, if it is still there. */
type Handle = () => Tag | undefined

const sameNamed = ({ name }: Tag, { tags }: Snapshot): Tag[] =>
  tags.filter((tag) => tag.name === name)

/** Finds the same element in a later snapshot: by its index, or else by its role and name. */
function successorOf(tag: Tag, before: Snapshot, after: Snapshot): Tag | undefined {
  const [old, now] = [sameNamed(tag, before), sameNamed(tag, after)]
  if (old.length === now.length) return now[old.indexOf(tag)]
  const { role, name, index } = controlsOf(before).find((control) => control.tag === tag) ?? {}
  return controlsOf(after).find(
    (control) => control.role === role && control.name === name && control.index === index,
  )?.tag
}

/**
 * A driver with no DOM. It calls the view afresh for each state, and gives its handlers stand-ins
 * for events.
 */
export function createFastDriver(tab: Tab, { view, follow, leave }: ScreenHost): Driver {
  const edits: Edits = new Map()
  let drawn: { state: unknown; context: unknown; snapshot: Snapshot } | undefined

  const snapshot = (): Snapshot => {
    const { store, context, host } = tab
    const state = store.getState()
    if (!drawn || drawn.state !== state || drawn.context !== context)
      drawn = { state, context, snapshot: withHost(host!, () => readView(view())) }
    return drawn.snapshot
  }
  const formState = (): FormState => ({ snapshot: snapshot(), edits })

  /** The page is drawn again between events, as in a browser. */
  function handleOf(first: Tag): Handle {
    let tag: Tag | undefined = first
    let seen = snapshot()
    return () => {
      const before = seen
      seen = snapshot()
      if (tag && seen !== before) tag = successorOf(tag, before, seen)
      return tag
    }
  }

  /** Returns whether the default action is to follow. */
  function fireAt(handle: Handle, type: string, fields?: EventFields): boolean {
    const tag = handle()
    return !!tag && fire(formState(), tag, type, fields)
  }

  /** Skips the events that nothing listens to, since each would cost a snapshot. */
  function fireEach(tag: Tag, handle: Handle, types: readonly string[], target = {}): void {
    for (const type of types)
      if (closest(tag, ({ attrs }) => attrs[`on${type}`])) fireAt(handle, type, { target })
  }

  function submitForm(form: Tag, submitter?: Tag): void {
    const now = formState()
    const isChecking = !form.attrs.novalidate && !submitter?.attrs.formnovalidate
    const invalid = isChecking
      ? membersOf(form, now.snapshot).filter((tag) => isInvalid(tag, now))
      : []
    for (const tag of invalid) fire(now, tag, 'invalid')
    if (invalid.length || !fire(now, form, 'submit', { submitter })) return
    const method = `${submitter?.attrs.formmethod ?? form.attrs.method ?? 'get'}`.toLowerCase()
    const action = `${submitter?.attrs.formaction ?? form.attrs.action ?? ''}`
    if (method !== 'dialog') leave(method, action, entriesOf(form, now, submitter))
  }

  function toggle(tag: Tag, handle: Handle): void {
    const was = isChecked(tag, formState())
    const target = { checked: typeOf(tag) === 'radio' || !was }
    const edit = [
      keyOf(tag, formState()),
      { value: target.checked ? valueOf(tag, formState()) : '' },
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
    const button = isButton && formOf(tag, drawn!.snapshot) && handle()
    const form = button && !isDisabled(button) && formOf(button, snapshot())
    if (form) {
      if (isSubmit(button)) submitForm(form, button)
      else if (typeOf(button) === 'reset' && fire(formState(), form, 'reset')) edits.clear()
    } else if (tag.name === 'summary') {
      const details = handle()?.parent
      if (details) fire(formState(), details, 'toggle', { target: { open: !details.attrs.open } })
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
    const now = snapshot()
    const form = formOf(field, now)
    const button = form && defaultButtonOf(form, now)
    if (button) return isDisabled(button) ? undefined : activate(button)
    const lines = form ? membersOf(form, now).filter((tag) => blocksEnter(typeOf(tag))) : []
    if (lines.length === 1 && lines[0] === field) submitForm(form!)
  }

  function type(tag: Tag, text: string): void {
    const handle = handleOf(tag)
    const entered = enter(tag, optionFor(tag, text)?.value ?? text)
    const before = valueOf(tag, formState())
    const isEdited = entered.value !== before || entered.isBad
    edits.set(keyOf(tag, formState()), entered)
    const isTyped = takesText(typeOf(tag))
    const target = { value: entered.value, files: typeOf(tag) === 'file' ? filesNamed(text) : null }
    fireEach(tag, handle, ['focus', 'focusin'])
    if (isEdited || (isTyped && text)) fireEach(tag, handle, ['input'], target)
    // Later events see the value that the view has set after `input`, and not the typed text.
    const left = tag.attrs.oninput && tag.name !== 'select' && !target.files ? {} : target
    const now = isTyped && tag.attrs.oninput ? handle() : undefined
    const isChanged = (now ? valueOf(now, formState()) : entered.value) !== before
    fireEach(tag, handle, [...(isChanged ? ['change'] : []), 'blur', 'focusout'], left)
  }

  function press(tag: Tag, text: string): void {
    const handle = handleOf(tag)
    const stroke = strokeOf(text) as EventFields & ReturnType<typeof strokeOf>
    const { key } = stroke
    fireEach(tag, handle, ['focus', 'focusin'])
    const isPrintable = key === 'Enter' || (key.length === 1 && !isCommand(stroke))
    const goesOn =
      fireAt(handle, 'keydown', stroke) && (!isPrintable || fireAt(handle, 'keypress', stroke))
    const now = goesOn && handle()
    const isButton = now && /^(submit|reset|button|image)$/.test(typeOf(now))
    if (now && key === 'Enter' && now.name !== 'textarea') {
      if (isButton || now.name === 'a' || now.name === 'summary') activate(now, handle)
      else if (now.name === 'input') pressEnter(now)
    } else if (now && isPrintable && takesText(typeOf(now))) {
      // Its `change` would come when the focus leaves, and there is no focus.
      if (now.attrs.onchange) throw new NeedsDom('A key that edits a field with onchange')
      const before = valueOf(now, formState())
      const entered = enter(now, before + (key === 'Enter' ? '\n' : key))
      edits.set(keyOf(now, formState()), entered)
      if (entered.value !== before) fireAt(handle, 'input', { target: { value: entered.value } })
    }
    const isPressed = fireAt(handle, 'keyup', stroke) && now && key === ' '
    const last = isPressed && (isButton || isChoice(now)) && handle()
    if (last) activate(last, handle)
  }

  // eslint-disable-next-line require-yield -- With no DOM there is nothing to wait for.
  function* step(work: () => void): Coroutine {
    tab.perform(work)
  }
  const refuse = (what: string) => (): never => {
    throw new NeedsDom(what)
  }

  return {
    snapshot,
    focused: refuse('The focus'),
    drag: refuse('Dragging'),
    click: ({ tag }) => step(() => click(tag)),
    type: ({ tag }, text) => step(() => type(tag, text)),
    press: (control, key) => step(() => press(control?.tag ?? refuse('The focus')(), key)),
    submit: ({ tag }) =>
      step(() => {
        const button = submitButtonOf(tag, snapshot())
        if (!button) submitForm(tag)
        else if (!isDisabled(button)) click(button)
      }),
    *flush() {},
    draw() {},
    focus() {},
    arrive() {},
    clear() {
      edits.clear()
      drawn = undefined
    },
  }
}
