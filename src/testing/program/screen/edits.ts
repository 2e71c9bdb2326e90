import { allOptionsOf, formOf, isChoice, isDisabled, isField, membersOf, typeOf } from './fields'
import { filesNamed } from './files'
import { nameOf } from './names'
import type { Sheet } from './stand-ins'
import { rawText, type Tag } from './tags'
import { type Entered, isBadEntry, isBadValue, middleOf } from './values'

/** With no DOM, what the user has put in the fields. The view's own `value` or `checked` overrides it. */
export type Edits = Map<string, Entered>

/** Radios of one name share a key, under which the chosen one's value is kept. */
export function keyOf(tag: Tag, { drawing }: Sheet): string {
  const { name, id, value } = tag.attrs
  const own = `${name ?? id ?? nameOf(tag, drawing, false)}`
  return typeOf(tag) === 'checkbox' ? `${own} ${value}` : own
}

const editOf = (tag: Tag, sheet: Sheet): Entered | undefined =>
  sheet.edits.size ? sheet.edits.get(keyOf(tag, sheet)) : undefined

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

export function valueOf(tag: Tag, sheet: Sheet): string {
  const { value } = tag.attrs
  if (isChoice(tag)) return `${value ?? 'on'}`
  if (value != null || !isField(tag)) return `${value ?? ''}`
  return editOf(tag, sheet)?.value ?? firstValueOf(tag)
}

export function isChecked(tag: Tag, sheet: Sheet): boolean {
  const { checked, defaultchecked } = tag.attrs
  if (checked != null || !isChoice(tag)) return !!checked
  const edit = editOf(tag, sheet)
  return edit ? edit.value === valueOf(tag, sheet) : !!defaultchecked
}

/** Whether the field stops its form from being submitted. */
export function isInvalid(tag: Tag, sheet: Sheet): boolean {
  const { required, readonly, minlength, name } = tag.attrs
  const type = typeOf(tag)
  if (!isField(tag) || isDisabled(tag) || /^(hidden|submit|reset|button|image)$/.test(type))
    return false
  if (type === 'checkbox') return !!required && !isChecked(tag, sheet)
  if (type === 'radio') {
    const group = membersOf(formOf(tag, sheet.drawing)!, sheet.drawing).filter(
      (other) => other === tag || (name && other.attrs.name === name),
    )
    return group.some(({ attrs }) => attrs.required) && !group.some((one) => isChecked(one, sheet))
  }
  if (readonly && tag.name !== 'select') return false
  const value = valueOf(tag, sheet)
  const edit = editOf(tag, sheet)
  if (edit?.value === value && isBadEntry(minlength, edit)) return true
  return value ? isBadValue(tag, value) : !!required
}

/** What the form would send. */
export const entriesOf = (form: Tag, sheet: Sheet, submitter?: Tag): [string, string | File][] =>
  membersOf(form, sheet.drawing).flatMap((tag): [string, string | File][] => {
    const type = typeOf(tag)
    const isSent = /^(submit|reset|button|image)$/.test(type)
      ? tag === submitter
      : !isChoice(tag) || isChecked(tag, sheet)
    if (!tag.attrs.name || !isSent || isDisabled(tag)) return []
    const value = valueOf(tag, sheet)
    return [
      [`${tag.attrs.name}`, type === 'file' ? (filesNamed(value)[0] ?? new File([], '')) : value],
    ]
  })
