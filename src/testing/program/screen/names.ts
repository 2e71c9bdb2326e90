import { allOptionsOf, controlOf, isField, isLabelable, typeOf } from './fields'
import {
  byId,
  closest,
  firstChild,
  isHidden,
  isInside,
  type Snapshot,
  styleOf,
  type Tag,
  tagsWithin,
  tidy,
} from './tags'

const BLOCK =
  /^(p|div|li|ul|ol|dl|dt|dd|h\d|table|tr|td|th|br|button|legend|fieldset|form|section|nav|article|aside|header|footer|main|figure|figcaption|blockquote|pre|summary|details|dialog)$/

const textOf = (attr: unknown): string => (attr == null || attr === false ? '' : tidy(`${attr}`))

function labelsOf(tag: Tag, snapshot: Snapshot): Tag[] {
  if (!isLabelable(tag)) return []
  // The cheap test comes first, since each control of each snapshot is named.
  const mayName = (label: Tag): boolean =>
    label.attrs.for == null ? isInside(tag, label) : `${label.attrs.for}` === `${tag.attrs.id}`
  return snapshot.tags.filter(
    (label) => label.name === 'label' && mayName(label) && controlOf(label, snapshot) === tag,
  )
}

interface NameContext {
  readonly snapshot: Snapshot
  /** The element that is being named, which is no part of its own label. */
  readonly named?: Tag
  /** Inside what `aria-labelledby` points at, that attribute is not followed again. */
  readonly isReferenced?: boolean
  /** What is hidden counts, if the element that was pointed at is hidden too. */
  readonly includesHidden?: boolean
  /** When the page is read out, a label stands beside an element's text, and not in its place. */
  readonly isWhole?: boolean
}

const isAriaHidden = (tag: Tag): boolean =>
  isHidden(tag) ||
  `${tag.attrs['aria-hidden']}` === 'true' ||
  (!!tag.attrs.style && styleOf(tag, 'visibility') === 'hidden')

function referenced(tag: Tag, context: NameContext): string {
  const ids = tag.attrs['aria-labelledby']
  if (!ids || context.isReferenced) return ''
  const { snapshot } = context
  const texts = `${ids}`.split(/\s+/).map((id) => {
    const other = byId(snapshot, id)
    const includesHidden = !!closest(other, isAriaHidden)
    return other ? textAlternative(other, { snapshot, isReferenced: true, includesHidden }) : ''
  })
  return tidy(texts.join(' '))
}

/** What a control inside a label adds to it. */
function valueIn(tag: Tag): string {
  const value = textOf(tag.attrs.value)
  if (tag.name !== 'select')
    return /^(checkbox|radio|hidden|password|file)$/.test(typeOf(tag)) ? '' : value
  const options = allOptionsOf(tag)
  return (options.find((one) => one.value === value) ?? options[0])?.text ?? ''
}

const contentOf = (tag: Tag, context: NameContext): string =>
  tag.children.map((child) => textAlternative(child, context)).join('')

function textAlternative(node: Tag | string, context: NameContext): string {
  if (typeof node === 'string') return node
  if (node === context.named) return ' '
  if (!context.includesHidden && isAriaHidden(node)) return ''
  if (isField(node)) return ` ${valueIn(node)} `
  const { name, attrs } = node
  const given = referenced(node, context) || textOf(attrs['aria-label']) || textOf(attrs.alt)
  if (given && !context.isWhole) return ` ${given} `
  const text = contentOf(node, context)
  if (given) return tidy(text).startsWith(given) ? ` ${text} ` : ` ${given} ${text} `
  return BLOCK.test(name) ? ` ${text} ` : text
}

/** The page as a screen reader would say it. */
export const spokenText = (snapshot: Snapshot): string =>
  tidy(textAlternative(snapshot.root, { snapshot, isWhole: true }))

const CAPTIONS: Readonly<Record<string, string>> = { fieldset: 'legend', table: 'caption' }
const BUTTON_TEXTS: Readonly<Record<string, string>> = { submit: 'Submit', reset: 'Reset' }

/** The accessible name, in the order of the W3C's computation. Only some roles are named by their content. */
export function nameOf(tag: Tag, snapshot: Snapshot, isByContent: boolean): string {
  const { name, attrs } = tag
  const context = { snapshot, named: tag }
  const given = referenced(tag, context) || textOf(attrs['aria-label'])
  if (given) return given
  const caption = CAPTIONS[name] && firstChild(tag, CAPTIONS[name])
  const labels = caption ? [caption] : labelsOf(tag, snapshot)
  const type = typeOf(tag)
  const isButton = name === 'input' && /^(submit|reset|button)$/.test(type)
  return (
    tidy(labels.map((label) => textAlternative(label, context)).join(' ')) ||
    (isButton && textOf(attrs.value ?? BUTTON_TEXTS[type])) ||
    textOf(attrs.alt) ||
    (isByContent && !isField(tag) && tidy(contentOf(tag, context))) ||
    textOf(attrs.title) ||
    textOf(attrs.placeholder)
  )
}

/** What else a story may call a control: a card that is one link by its heading, and a field with no label by its `name`. */
export function shortNameOf(tag: Tag, snapshot: Snapshot, name: string): string {
  const { attrs } = tag
  if (isField(tag)) return name || textOf(attrs.name)
  if (attrs['aria-label'] || attrs['aria-labelledby']) return name
  const heading = tagsWithin(tag).find((inner) => /^h\d$/.test(inner.name))
  return (heading && tidy(textAlternative(heading, { snapshot }))) || name
}
