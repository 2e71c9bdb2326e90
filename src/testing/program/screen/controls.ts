import type { Drawing, Tag } from './read-view'
import { rawText, tagsWithin, tidy } from './shown'

/** Something on the page that a person can use now. */
export interface Control {
  readonly kind: 'click' | 'field' | 'form'
  /** Such as `link`, `button`, `checkbox` or `textbox`. */
  readonly role: string
  readonly name: string
  /** How many of its kind, role and name come before it. */
  readonly index: number
  readonly tag: Tag
}

export function closest(tag: Tag | undefined, fits: (tag: Tag) => unknown): Tag | undefined {
  while (tag && !fits(tag)) tag = tag.parent
  return tag
}

export const typeOf = ({ name, attrs }: Tag): string =>
  name === 'input' || name === 'button'
    ? `${attrs.type ?? (name === 'input' ? 'text' : 'submit')}`
    : name === 'select'
      ? `select-${attrs.multiple ? 'multiple' : 'one'}`
      : name

export const isSubmit = (tag: Tag): boolean => /^(submit|image)$/.test(typeOf(tag))

function isShut(tag: Tag): boolean {
  const { name, attrs, parent } = tag
  const { style } = attrs as { style?: string | { display?: string } }
  return !!(
    attrs.hidden ||
    attrs.inert ||
    name === 'template' ||
    (attrs.disabled && /^(button|input|select|textarea|fieldset)$/.test(name)) ||
    (name === 'dialog' && !attrs.open) ||
    (parent?.name === 'details' &&
      parent.attrs.ontoggle &&
      !parent.attrs.open &&
      name !== 'summary') ||
    (typeof style === 'string' ? /display:\s*none/.test(style) : style?.display === 'none')
  )
}

function roleOf(tag: Tag): [Control['kind'], string] | undefined {
  const { name, attrs } = tag
  if (name === 'form') return ['form', 'form']
  if (name === 'select') return ['field', 'combobox']
  const type = typeOf(tag)
  const isButton = name === 'button' || /^(submit|reset|button|image)$/.test(type)
  const isChoice = type === 'checkbox' || type === 'radio'
  if ((name === 'input' || name === 'textarea') && !isButton && !isChoice) {
    return attrs.readonly || type === 'hidden' ? undefined : ['field', 'textbox']
  }
  const isLink = name === 'a' && attrs.href != null
  if (!isButton && !isChoice && !isLink && !attrs.onclick) return
  return [
    'click',
    `${attrs.role ?? (isLink ? 'link' : isChoice ? type : isButton ? 'button' : name)}`,
  ]
}

export function spokenText(node: Tag | string): string {
  if (typeof node === 'string') return node
  const { name, attrs, children } = node
  if (attrs.hidden || `${attrs['aria-hidden']}` === 'true' || /^(select|textarea)$/.test(name))
    return ''
  const text = `${attrs['aria-label'] ?? attrs.alt ?? children.map(spokenText).join('')}`
  return /^(p|div|li|h\d|td|th|label|button|legend|form|section|nav)$/.test(name)
    ? ` ${text} `
    : text
}

/** The accessible name, by the common ways of giving one. */
function nameOf(tag: Tag, kind: Control['kind'], { tags }: Drawing): string {
  const { attrs } = tag
  const ids = attrs['aria-labelledby'] && `${attrs['aria-labelledby']}`.split(' ')
  const labelled = ids && tags.filter((other) => (ids as unknown[]).includes(other.attrs.id))
  const given = labelled ? (labelled as Tag[]).map(rawText).join(' ') : attrs['aria-label']
  if (given) return tidy(`${given}`)
  if (kind === 'form') {
    const button = tagsWithin(tag).find(isSubmit)
    return button ? nameOf(button, 'click', { tags } as Drawing) : `${attrs.name ?? ''}`
  }
  if (!/^(input|select|textarea)$/.test(tag.name)) {
    // A card that is one link is known by its heading.
    const heading = tagsWithin(tag).find(({ name }) => /^h\d$/.test(name))
    return tidy(spokenText(heading ?? tag)) || `${attrs.title ?? ''}`
  }
  const label =
    (attrs.id && tags.find((other) => other.name === 'label' && other.attrs.for === attrs.id)) ||
    closest(tag, ({ name }) => name === 'label')
  const value = /^(submit|reset|button)$/.test(typeOf(tag)) && attrs.value
  return tidy(
    `${(label && spokenText(label as Tag)) || value || attrs.placeholder || attrs.title || attrs.name || ''}`,
  )
}

/** The links, buttons, fields and forms that are on the page and enabled, in its order. */
export function controlsOf(drawing: Drawing): Control[] {
  const counts = new Map<string, number>()
  const controls: Control[] = []
  for (const tag of drawing.tags) {
    const [kind, role] = roleOf(tag) ?? []
    if (!kind || closest(tag, isShut)) continue
    const name = nameOf(tag, kind, drawing)
    const id = `${kind === 'click' ? role : kind} ${name}`
    const index = counts.get(id) ?? 0
    counts.set(id, index + 1)
    controls.push({ kind, role: role!, name, index, tag })
  }
  return controls
}

export const needsDom = (handler: unknown): boolean => 'needsDom' in Object(handler)

/** Whether a Zag machine answers for the control, which only a DOM can run. */
export const isWidget = ({ kind, tag: { attrs } }: Control): boolean =>
  needsDom(kind === 'click' ? attrs.onclick : attrs.oninput)

export const isEnabled = (tag: Tag): boolean => !closest(tag, isShut)

export const formOf = (tag: Tag): Tag | undefined => closest(tag, ({ name }) => name === 'form')

/** The value and the text of each option of a `select`. */
export const optionsOf = (select: Tag): { value: string; text: string }[] =>
  tagsWithin(select)
    .filter(({ name, attrs }) => name === 'option' && !attrs.disabled)
    .map((option) => {
      const text = tidy(rawText(option))
      return { value: `${option.attrs.value ?? text}`, text }
    })
