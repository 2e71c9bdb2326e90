import {
  byId,
  closest,
  firstChild,
  rawText,
  type Snapshot,
  type Tag,
  tagsWithin,
  tidy,
} from './tags'

const INPUT_TYPES = new Set(
  'button checkbox color date datetime-local email file hidden image month number password radio range reset search submit tel time url week'.split(
    ' ',
  ),
)

/** The element's `type` property, or else its name. */
export function typeOf({ name, attrs }: Tag): string {
  if (name === 'select') return attrs.multiple ? 'select-multiple' : 'select-one'
  if (name !== 'input' && name !== 'button') return name
  const type = `${attrs.type}`.toLowerCase()
  if (name === 'input') return INPUT_TYPES.has(type) ? type : 'text'
  return type === 'button' || type === 'reset' ? type : 'submit'
}

export const isField = ({ name }: Tag): boolean =>
  name === 'input' || name === 'select' || name === 'textarea'

export const isSubmit = (tag: Tag): boolean =>
  (tag.name === 'input' || tag.name === 'button') && /^(submit|image)$/.test(typeOf(tag))

export const isButton = (tag: Tag): boolean =>
  tag.name === 'button' ||
  (tag.name === 'input' && /^(submit|reset|button|image)$/.test(typeOf(tag)))

export const isChoice = (tag: Tag): boolean => /^(checkbox|radio)$/.test(typeOf(tag))

/** Whether text is typed into it letter by letter, and not picked. */
export const takesText = (type: string): boolean =>
  /^(text|textarea|search|url|tel|email|password|number)$/.test(type)

/** A disabled fieldset disables its controls, except for those in its first legend. */
export const isDisabled = (tag: Tag): boolean =>
  (isField(tag) || tag.name === 'button') &&
  !!(
    tag.attrs.disabled ||
    closest(
      tag,
      (at) =>
        at.parent?.name === 'fieldset' &&
        at.parent.attrs.disabled &&
        at !== firstChild(at.parent, 'legend'),
    )
  )

/** The form that a control belongs to, which its `form` attribute may name. */
export function formOf(tag: Tag, snapshot: Snapshot): Tag | undefined {
  if (tag.attrs.form == null) return closest(tag, ({ name }) => name === 'form')
  const named = byId(snapshot, tag.attrs.form)
  return named?.name === 'form' ? named : undefined
}

export const membersOf = (form: Tag, snapshot: Snapshot): Tag[] =>
  snapshot.tags.filter(
    (tag) => (isField(tag) || tag.name === 'button') && formOf(tag, snapshot) === form,
  )

/** The button that Enter presses. */
export const defaultButtonOf = (form: Tag, snapshot: Snapshot): Tag | undefined =>
  snapshot.tags.find((tag) => isSubmit(tag) && formOf(tag, snapshot) === form)

export const isLabelable = (tag: Tag): boolean =>
  (isField(tag) && typeOf(tag) !== 'hidden') || /^(button|meter|output|progress)$/.test(tag.name)

/** The control that a `label` names, and passes its clicks to. */
export function controlOf(label: Tag, snapshot: Snapshot): Tag | undefined {
  if (label.attrs.for == null) return tagsWithin(label).find(isLabelable)
  const named = byId(snapshot, label.attrs.for)
  return named && isLabelable(named) ? named : undefined
}

export interface Option {
  readonly value: string
  readonly text: string
  readonly isDisabled: boolean
  readonly tag: Tag
}

export const allOptionsOf = (select: Tag): Option[] =>
  tagsWithin(select)
    .filter(({ name }) => name === 'option')
    .map((tag) => {
      const text = tidy(rawText(tag))
      const isOff = tag.attrs.disabled || (tag.parent !== select && tag.parent!.attrs.disabled)
      return { value: `${tag.attrs.value ?? text}`, text, isDisabled: !!isOff, tag }
    })

/** The options of a `select` that can be chosen. */
export const optionsOf = (select: Tag): Option[] =>
  allOptionsOf(select).filter(({ isDisabled, tag }) => !isDisabled && !tag.attrs.hidden)

export function optionFor(select: Tag, text: string): Option | undefined {
  const options = optionsOf(select)
  return options.find((one) => one.text === text) ?? options.find(({ value }) => value === text)
}
