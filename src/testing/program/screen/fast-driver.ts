import { withHost } from '../../../program/host'
import type { Coroutine } from '../coroutine'
import type { Tab } from '../state'
import {
  activate,
  isClickedBy,
  submit,
  submitButtonOf,
  submitImplicitly,
  type UserAgent,
} from './activation'
import { controlsOf } from './controls'
import { escapePopover, lightDismiss } from './disclosure'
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
import { isChoice, isDisabled, optionFor, takesText, typeOf } from './fields'
import { filesNamed } from './files'
import { isCommand, strokeOf } from './keys'
import { counterpartOf, createOpenState } from './open-state'
import { readView } from './read-view'
import { type EventFields, fire } from './stand-ins'
import { closest, popoverOf, type Snapshot, type Tag } from './tags'
import { enter } from './values'

const sameNamed = ({ name }: Tag, { tags }: Snapshot): Tag[] =>
  tags.filter((tag) => tag.name === name)

/** Finds the same element in a later snapshot: by its index, or else by its role and name. */
function successorOf(tag: Tag, before: Snapshot, after: Snapshot): Tag | undefined {
  if (tag.name === 'details' || popoverOf(tag)) return counterpartOf(tag, before, after)
  const [old, now] = [sameNamed(tag, before), sameNamed(tag, after)]
  if (old.length === now.length) return now[old.indexOf(tag)]
  const { role, name, index } = controlsOf(before).find((control) => control.tag === tag) ?? {}
  return controlsOf(after).find(
    (control) => control.role === role && control.name === name && control.index === index,
  )?.tag
}

// eslint-disable-next-line require-yield -- With no DOM there is nothing to wait for.
function* atOnce<Value>(work: () => Value): Coroutine<Value> {
  return work()
}

/**
 * A driver with no DOM. It calls the view afresh for each state, and gives its handlers stand-ins
 * for events.
 */
export function createFastDriver(tab: Tab, host: ScreenHost): Driver {
  const edits: Edits = new Map()
  let openState = createOpenState()
  let drawn: { state: unknown; context: unknown; snapshot: Snapshot } | undefined
  /** The snapshot that each root is from. */
  const snapshots = new WeakMap<Tag, Snapshot>()
  /** What each element of an earlier snapshot was last found to be. */
  const successors = new WeakMap<Tag, Tag | undefined>()
  /** The elements whose `toggle` event is due, with their states before and after. */
  const toggles: { tag: Tag; was: boolean; is: boolean }[] = []

  function snapshot(): Snapshot {
    const { store, context } = tab
    const state = store.getState()
    if (!drawn || drawn.state !== state || drawn.context !== context) {
      drawn = { state, context, snapshot: withHost(tab.host!, () => readView(host.view())) }
      openState.applyTo(drawn.snapshot)
      snapshots.set(drawn.snapshot.root, drawn.snapshot)
    }
    return drawn.snapshot
  }

  const snapshotOf = (tag: Tag): Snapshot => snapshots.get(closest(tag, (at) => !at.parent)!)!
  const stateOf = (tag: Tag): FormState => ({ snapshot: snapshotOf(tag), edits })

  /** The page is drawn again between events, as in a browser. */
  function latest(first: Tag): Tag | undefined {
    const tag = successors.has(first) ? successors.get(first) : first
    if (!tag || snapshotOf(tag) === snapshot()) return tag
    return successors.set(first, successorOf(tag, snapshotOf(tag), snapshot())).get(first)
  }

  /** Returns whether the default action is to follow. */
  function fireAt(first: Tag, type: string, fields?: EventFields): boolean {
    const tag = latest(first)
    return !!tag && fire(stateOf(tag), tag, type, fields)
  }

  /** Skips the events that nothing listens to, since each would cost a snapshot. */
  function fireEach(tag: Tag, types: readonly string[], target = {}): void {
    for (const type of types)
      if (closest(tag, ({ attrs }) => attrs[`on${type}`])) fireAt(tag, type, { target })
  }

  const fireToggle = (tag: Tag, type: string, was: boolean, is: boolean): boolean =>
    !tag.attrs[`on${type}`] ||
    fireAt(tag, type, {
      target: { open: is },
      oldState: was ? 'open' : 'closed',
      newState: is ? 'open' : 'closed',
    })

  function clickChoice(tag: Tag): boolean {
    const now = stateOf(tag)
    const was = isChecked(tag, now)
    const target = { checked: typeOf(tag) === 'radio' || !was }
    const edit = [keyOf(tag, now), { value: target.checked ? valueOf(tag, now) : '' }] as const
    if (!fireAt(tag, 'click', { target }) || target.checked === was) return false
    edits.set(...edit)
    fireEach(tag, ['input', 'change'], target)
    return true
  }

  const agent: UserAgent = {
    host,
    snapshot,
    latest,
    task: atOnce,
    click: (tag) =>
      atOnce(() => {
        const now = latest(tag)
        return !!now && (isChoice(now) ? clickChoice(now) : fireAt(tag, 'click'))
      }),
    fire: (tag, type, submitter) => atOnce(() => fire(stateOf(tag), tag, type, { submitter })),
    focus() {},
    isInvalid: (field) => isInvalid(field, stateOf(field)),
    entriesOf: (form, submitter) => entriesOf(form, stateOf(form), submitter),
    reset: (form) => void (fireAt(form, 'reset') && edits.clear()),
    // Only the view's `open` attribute counts for a dialog, as a warning has said.
    command() {},
    announce: (popover, opens) => fireToggle(popover, 'beforetoggle', !opens, opens),
    set(first, opens) {
      const tag = latest(first)
      if (!tag) return
      const due = toggles.find((one) => latest(one.tag) === tag)
      if (due) due.is = opens
      else toggles.push({ tag, was: !opens, is: opens })
      openState.set(tag, opens)
      drawn = undefined
    },
  }

  function* click(tag: Tag): Coroutine {
    fireEach(tag, ['pointerdown', 'mousedown', 'focus', 'focusin'])
    const pressed = !openState.isEmpty() && latest(tag)
    if (pressed) lightDismiss(agent, pressed)
    fireEach(tag, ['pointerup', 'mouseup'])
    const now = latest(tag)
    if (now && !isDisabled(now)) yield* activate(agent, now)
  }

  function type(tag: Tag, text: string): void {
    const entered = enter(tag, optionFor(tag, text)?.value ?? text)
    const before = valueOf(tag, stateOf(tag))
    const isEdited = entered.value !== before || entered.isBad
    edits.set(keyOf(tag, stateOf(tag)), entered)
    const isTyped = takesText(typeOf(tag))
    const target = { value: entered.value, files: typeOf(tag) === 'file' ? filesNamed(text) : null }
    fireEach(tag, ['focus', 'focusin'])
    if (isEdited || (isTyped && text)) fireEach(tag, ['input'], target)
    // Later events see the value that the view has set after `input`, and not the typed text.
    const left = tag.attrs.oninput && tag.name !== 'select' && !target.files ? {} : target
    const now = isTyped && tag.attrs.oninput ? latest(tag) : undefined
    const isChanged = (now ? valueOf(now, stateOf(now)) : entered.value) !== before
    fireEach(tag, [...(isChanged ? ['change'] : []), 'blur', 'focusout'], left)
  }

  function write(field: Tag, letter: string): void {
    // Its `change` would come when the focus leaves, and there is no focus.
    if (field.attrs.onchange) throw new NeedsDom('A key that edits a field with onchange')
    const before = valueOf(field, stateOf(field))
    const entered = enter(field, before + letter)
    edits.set(keyOf(field, stateOf(field)), entered)
    if (entered.value !== before) fireAt(field, 'input', { target: { value: entered.value } })
  }

  function* press(tag: Tag, text: string): Coroutine {
    const stroke = strokeOf(text) as EventFields & ReturnType<typeof strokeOf>
    const { key } = stroke
    fireEach(tag, ['focus', 'focusin'])
    const isPrintable = key === 'Enter' || (key.length === 1 && !isCommand(stroke))
    const goesOn =
      fireAt(tag, 'keydown', stroke) && (!isPrintable || fireAt(tag, 'keypress', stroke))
    const now = goesOn ? latest(tag) : undefined
    if (goesOn && key === 'Escape') escapePopover(agent)
    else if (now && key === 'Enter' && isClickedBy(now, key)) yield* activate(agent, now)
    else if (now?.name === 'input' && key === 'Enter') yield* submitImplicitly(agent, now)
    else if (now && isPrintable && takesText(typeOf(now))) write(now, key === 'Enter' ? '\n' : key)
    const last = fireAt(tag, 'keyup', stroke) && now && key === ' ' && latest(tag)
    if (last && isClickedBy(last, key)) yield* activate(agent, last)
  }

  function* submitForm(form: Tag): Coroutine {
    const button = submitButtonOf(form, snapshot())
    if (!button) yield* submit(agent, form)
    else if (!isDisabled(button)) yield* click(button)
  }

  /** With no DOM there is nothing to wait for, so the whole step is one task of the tab's. */
  const step = (work: () => Coroutine | void): Coroutine =>
    atOnce(() =>
      tab.perform(() => {
        work()?.next()
        for (const { tag, was, is } of toggles.splice(0)) fireToggle(tag, 'toggle', was, is)
      }),
    )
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
    submit: ({ tag }) => step(() => submitForm(tag)),
    // What the user has opened is forgotten when it leaves the page, even if no one looks then.
    flush: () => atOnce(() => void (openState.isEmpty() || snapshot())),
    draw() {},
    focus() {},
    arrive() {},
    clear() {
      edits.clear()
      openState = createOpenState()
      drawn = undefined
    },
  }
}
