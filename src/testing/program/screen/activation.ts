// What a click, Enter and a submit do by the HTML standard. Both screens follow these rules, and
// differ only in how they dispatch an event and keep a field's value.
import type { Coroutine } from '../coroutine'
import { type Disclosures, hidePopover, popoverFor, showPopover, toggleDetails } from './disclosure'
import type { ScreenHost } from './driver'
import {
  controlOf,
  defaultButtonOf,
  formOf,
  isButton,
  isChoice,
  isDisabled,
  isField,
  isSubmit,
  membersOf,
  takesText,
  typeOf,
} from './fields'
import { isReachable, isSummary, lacksSummary } from './reach'
import { byId, closest, isInside, isSet, type Snapshot, type Tag } from './tags'

/** What the rules need of a screen. The page may be redrawn after each event. */
export interface UserAgent extends Disclosures {
  readonly host: ScreenHost
  /** The element as it is drawn now, unless it has left the page. */
  readonly latest: (tag: Tag) => Tag | undefined
  /** Does one task of the browser's. */
  readonly task: <Value>(work: () => Value) => Coroutine<Value>
  /**
   * Dispatches `click`, and returns whether its default action is to follow. A checkbox or a radio
   * also changes, since its handlers must see the new state.
   */
  readonly click: (tag: Tag) => Coroutine<boolean>
  readonly fire: (tag: Tag, type: 'invalid' | 'submit', submitter?: Tag) => Coroutine<boolean>
  readonly focus: (tag: Tag) => void
  readonly isInvalid: (field: Tag) => boolean
  readonly entriesOf: (form: Tag, submitter?: Tag) => Iterable<[string, unknown]>
  readonly reset: (form: Tag) => void
  /** Gives a dialog one of the commands that a button's `command` can name. */
  readonly command: (dialog: Tag, command: string, value: string | undefined) => void
}

const isLink = ({ name, attrs }: Tag): boolean => name === 'a' && attrs.href != null

/** The element that acts on a click at this one, if any does. */
export const activationTargetOf = (tag: Tag): Tag | undefined =>
  lacksSummary(tag)
    ? tag
    : closest(
        tag,
        (at) => isLink(at) || isButton(at) || isField(at) || isSummary(at) || at.name === 'label',
      )

/** Whether this key clicks the element that has the focus. */
export const isClickedBy = (tag: Tag, key: string): boolean =>
  (key === 'Enter' || key === ' ') &&
  (isButton(tag) || isSummary(tag) || (key === 'Enter' ? isLink(tag) : isChoice(tag)))

/** The button that a story's `submit` clicks. A form whose own is out of sight is submitted directly. */
export function submitButtonOf(form: Tag, snapshot: Snapshot): Tag | undefined {
  const button = defaultButtonOf(form, snapshot)
  return button && (isDisabled(button) || isReachable(button, snapshot)) ? button : undefined
}

const valueIn = (button: Tag | undefined): string | undefined =>
  button?.attrs.value == null ? undefined : `${button.attrs.value}`

/** Checks the fields, dispatches `submit`, and closes the dialog or leaves the page unless that is prevented. */
export function* submit(agent: UserAgent, form: Tag, submitter?: Tag): Coroutine {
  const isChecking = !form.attrs.novalidate && !submitter?.attrs.formnovalidate
  const invalid = isChecking ? membersOf(form, agent.snapshot()).filter(agent.isInvalid) : []
  const unhandled: Tag[] = []
  for (const field of invalid) if (yield* agent.fire(field, 'invalid')) unhandled.push(field)
  if (invalid.length) {
    const first = unhandled.find((field) => isReachable(field, agent.snapshot()))
    return yield* agent.task(() => first && agent.focus(first))
  }

  if (!(yield* agent.fire(form, 'submit', submitter)) || !agent.latest(form)) return
  const setting = (name: string): string =>
    `${submitter?.attrs[`form${name}`] ?? form.attrs[name] ?? ''}`
  const method = setting('method').toLowerCase() || 'get'
  const dialog = closest(form, ({ name }) => name === 'dialog')
  yield* agent.task(() =>
    method === 'dialog'
      ? dialog && agent.command(dialog, 'close', valueIn(submitter))
      : agent.host.leave(method, setting('action'), agent.entriesOf(form, submitter)),
  )
}

/** Without a submit button, Enter submits a form only from its one field of these types. */
const blocksEnter = (tag: Tag): boolean => tag.name === 'input' && takesText(typeOf(tag))

/** Does what Enter does in an `input`. */
export function* submitImplicitly(agent: UserAgent, field: Tag): Coroutine {
  const snapshot = agent.snapshot()
  const form = formOf(field, snapshot)
  if (!form) return
  // From a checkbox or a radio, Chromium passes over the submit buttons that are disabled.
  const button = isChoice(field)
    ? membersOf(form, snapshot).find((one) => isSubmit(one) && !isDisabled(one))
    : defaultButtonOf(form, snapshot)
  if (button) {
    if (!isDisabled(button)) yield* activate(agent, button)
  } else if (blocksEnter(field) && membersOf(form, snapshot).filter(blocksEnter).length === 1)
    yield* submit(agent, form)
}

/** Does what a button's `commandfor` or `popovertarget` asks. */
function invoke(agent: UserAgent, button: Tag): void {
  const { commandfor, command, popovertargetaction } = button.attrs
  const snapshot = agent.snapshot()
  const asked = `${isSet(commandfor) ? command : popovertargetaction}`.toLowerCase()
  const action = isSet(commandfor)
    ? /^(show|hide|toggle)-popover$/.exec(asked)?.[1]
    : (/^(show|hide)$/.exec(asked)?.[0] ?? 'toggle')
  const popover = popoverFor(button, snapshot)
  if (popover && action) {
    if (popover.shown && action !== 'show') hidePopover(agent, popover)
    else if (action !== 'hide') showPopover(agent, popover, button)
  } else if (isSet(commandfor)) {
    const dialog = byId(snapshot, commandfor)
    if (dialog?.name === 'dialog') agent.command(dialog, asked, valueIn(button))
  }
}

/** Returns whether the button has used up the click, so that no link around it is followed. */
function* pressButton(agent: UserAgent, clicked: Tag): Coroutine<boolean> {
  const button = agent.latest(clicked)
  if (!button || isDisabled(button)) return isSubmit(clicked)
  const form = formOf(button, agent.snapshot())
  const isReset = typeOf(button) === 'reset'
  if (form && isSubmit(button)) yield* submit(agent, form, button)
  else if (form && isReset) yield* agent.task(() => agent.reset(form))
  else if (button.attrs.commandfor ?? button.attrs.popovertarget)
    yield* agent.task(() => invoke(agent, button))
  return !!form && (isReset || isSubmit(button))
}

/** A label passes its click on to its control. Returns whether it has. */
function* pressLabel(agent: UserAgent, clicked: Tag, target: Tag): Coroutine<boolean> {
  const label = agent.latest(clicked)
  const control = label && controlOf(label, agent.snapshot())
  if (!control || isDisabled(control) || isInside(agent.latest(target), control)) return false
  yield* agent.task(() => agent.focus(control))
  yield* activate(agent, control)
  return true
}

function* follow(agent: UserAgent, link: Tag): Coroutine {
  const { href, target, download } = link.attrs
  if ((target && target !== '_self') || isSet(download)) return
  const keep = closest(link, ({ attrs }) => attrs['data-keep'] != null)?.attrs['data-keep']
  yield* agent.task(() => agent.host.follow(`${href}`, `${keep ?? false}` !== 'false'))
}

/** Dispatches `click`, and does what the element is for. */
export function* activate(agent: UserAgent, target: Tag): Coroutine {
  const actor = activationTargetOf(target)
  const link = closest(target, isLink)
  const hasForm = !!actor && isButton(actor) && !!formOf(actor, agent.snapshot())
  if (!(yield* agent.click(target)) || !actor || isChoice(actor)) return
  if (hasForm || actor.attrs.commandfor || actor.attrs.popovertarget) {
    if (yield* pressButton(agent, actor)) return
  } else if (actor.name === 'label') {
    if (yield* pressLabel(agent, actor, target)) return
  } else if (actor.name === 'summary' || actor.name === 'details') {
    const now = agent.latest(actor)
    const details = now?.name === 'summary' ? now.parent : now
    return yield* agent.task(() => details && toggleDetails(agent, details))
  }
  if (link) yield* follow(agent, link)
}
