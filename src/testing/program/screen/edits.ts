import {
  allOptionsOf,
  formOf,
  isButton,
  isChoice,
  isDisabled,
  isField,
  membersOf,
  typeOf,
} from './fields'
import { filesNamed } from './files'
import { nameOf } from './names'
import { rawText, type Snapshot, type Tag } from './tags'
import { type Entered, isBadEntry, isBadValue, middleOf } from './values'

/** With no DOM, what the user has put in the fields. The view's own `value` or `checked` overrides it. */
export type Edits = Map<string, Entered>

/** Radios of one name share a key, under which the chosen one's value is kept. */
export function keyOf(tag: Tag, { snapshot }: FormState): string {
  const { name, id, value } = tag.attrs
  const key = `${name ?? id ?? nameOf(tag, snapshot, false)}`
  return typeOf(tag) === 'checkbox' ? `${key} ${value}` : key
}

const editOf = (tag: Tag, formState: FormState): Entered | undefined =>
  formState.edits.size ? formState.edits.get(keyOf(tag, formState)) : undefined

function firstValueOf(tag: Tag): string {
  const { name, attrs } = tag
  if (name === 'select') {
    const options = allOptionsOf(tag)
    const chosen = options.findLast((option) => option.tag.attrs.selected)
    return (chosen ?? options.find(({ isDisabled }) => !isDisabled || attrs.multiple))?.value ?? ''
  }
  const type = typeOf(tag)
  const plain = type === 'range' ? middleOf(tag) : type === 'color' ? '#000000' : rawText(tag)
  return `${attrs.defaultvalue ?? plain}`
}

export function valueOf(tag: Tag, formState: FormState): string {
  const { value } = tag.attrs
  if (isChoice(tag)) return `${value ?? 'on'}`
  if (value != null || !isField(tag)) return `${value ?? ''}`
  return editOf(tag, formState)?.value ?? firstValueOf(tag)
}

export function isChecked(tag: Tag, formState: FormState): boolean {
  const { checked, defaultchecked } = tag.attrs
  if (checked != null || !isChoice(tag)) return !!checked
  const edit = editOf(tag, formState)
  return edit ? edit.value === valueOf(tag, formState) : !!defaultchecked
}

/** Whether the field stops its form from being submitted. */
export function isInvalid(tag: Tag, formState: FormState): boolean {
  const { required, readonly, minlength, name } = tag.attrs
  const type = typeOf(tag)
  if (!isField(tag) || isDisabled(tag) || isButton(tag) || type === 'hidden') return false
  if (type === 'checkbox') return !!required && !isChecked(tag, formState)
  if (type === 'radio') {
    const group = membersOf(formOf(tag, formState.snapshot)!, formState.snapshot).filter(
      (other) => other === tag || (name && other.attrs.name === name),
    )
    return (
      group.some(({ attrs }) => attrs.required) && !group.some((one) => isChecked(one, formState))
    )
  }
  if (readonly && tag.name !== 'select') return false
  const value = valueOf(tag, formState)
  const edit = editOf(tag, formState)
  if (edit?.value === value && isBadEntry(minlength, edit)) return true
  return value ? isBadValue(tag, value) : !!required
}

/** What the form would send. */
export const entriesOf = (
  form: Tag,
  formState: FormState,
  submitter?: Tag,
): [string, string | File][] =>
  membersOf(form, formState.snapshot).flatMap((tag): [string, string | File][] => {
    const type = typeOf(tag)
    const isSent = isButton(tag) ? tag === submitter : !isChoice(tag) || isChecked(tag, formState)
    if (!tag.attrs.name || !isSent || isDisabled(tag)) return []
    const value = valueOf(tag, formState)
    return [
      [`${tag.attrs.name}`, type === 'file' ? (filesNamed(value)[0] ?? new File([], '')) : value],
    ]
  })

/** A snapshot, with what the user has entered in its fields. */
export interface FormState {
  readonly snapshot: Snapshot
  readonly edits: Edits
}
