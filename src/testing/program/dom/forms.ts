import type { Coroutine } from '../coroutine'
import { optionFor, takesText } from '../screen/fields'
import { filesNamed } from '../screen/files'
import type { Tag } from '../screen/tags'
import { enter, type Entered, isBadEntry } from '../screen/values'
import { valuesBeforeEdit } from './focus'
import type { DomPage } from './page'

/** What the user last entered in a field. jsdom cannot tell that from a value that was set. */
const entries = /* @__PURE__ */ new WeakMap<Element, Entered>()

/** The element is asked, since a script may have given it an error of its own. */
export function isInvalid(field: HTMLInputElement): boolean {
  if (!field.willValidate) return false
  const entered = entries.get(field)
  const isUsers = entered?.value === field.value
  return !field.validity.valid || (isUsers && isBadEntry(field.getAttribute('minlength'), entered))
}

function show(field: HTMLInputElement, entered: Entered): void {
  entries.set(field, entered)
  // React watches the element's own `value` setter, and ignores an `input` event for what was set so.
  Reflect.set(Object.getPrototypeOf(field), 'value', entered.value, field)
  Reflect.deleteProperty(field, 'validity')
  if (!entered.isBad) return
  const { validity } = field
  const get = (): object => (field.value ? validity : { badInput: true, valid: false })
  Object.defineProperty(field, 'validity', { configurable: true, get })
}

/** Gives a text field new text, as one edit of the user's. */
export function* edit(
  { window, task }: DomPage,
  tag: Tag,
  text: string,
  data: string | null,
): Coroutine {
  const field = tag.element as HTMLInputElement
  const inputType = data === null ? 'deleteContentBackward' : 'insertText'
  const init = { bubbles: true, composed: true, inputType, data }
  const asking = new window.InputEvent('beforeinput', { ...init, cancelable: true })
  if (!(yield* task(() => field.dispatchEvent(asking)))) return
  const entered = enter(tag, text)
  if (!valuesBeforeEdit.has(field)) valuesBeforeEdit.set(field, field.value)
  show(field, entered)
  yield* task(() => field.dispatchEvent(new window.InputEvent('input', init)))
}

/** Picks a value, as in a `select`, a date or a file input. */
function* pick({ window, task }: DomPage, field: HTMLInputElement, set: () => void): Coroutine {
  const before = field.value
  set()
  const isSame = field.value === before && !field.validity.badInput
  if (isSame && field.type !== 'file' && !field.multiple) return
  for (const type of ['input', 'change'])
    yield* task(() => field.dispatchEvent(new window.Event(type, { bubbles: true })))
}

function chooseFiles(field: HTMLInputElement, name: string): void {
  let files = filesNamed(name)
  Object.defineProperties(field, {
    files: { configurable: true, get: () => files },
    value: {
      configurable: true,
      get: () => (files[0] ? `C:\\fakepath\\${files[0].name}` : ''),
      set: () => void (files = filesNamed('')),
    },
    validity: { configurable: true, get: () => ({ valid: !field.required || files.length > 0 }) },
  })
}

/** Replaces what a field holds, and leaves it. A combobox keeps the focus, so that its list stays open. */
export function* type(page: DomPage, tag: Tag, text: string): Coroutine {
  const field = tag.element as HTMLInputElement
  yield* page.task(() => field.focus())
  yield* page.frames()
  if (field.type === 'file') yield* pick(page, field, () => chooseFiles(field, text))
  else if (!takesText(field.type))
    yield* pick(page, field, () => show(field, enter(tag, optionFor(tag, text)?.value ?? text)))
  else if (text || field.value || entries.get(field)?.isBad)
    yield* edit(page, tag, text, text || null)
  if (field.getAttribute('role') !== 'combobox') yield* page.task(() => field.blur())
}
