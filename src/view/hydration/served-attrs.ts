import { isHandlerName, pageText } from '../dom/attribute-text'
import { isProperty, originals } from '../dom/attributes'
import { isControlState } from '../dom/controls'
import { Flag, type Instance } from '../dom/instance'
import { domOf, native } from '../dom/native'
import { isContentName } from '../patch/content'
import { type Attributes, VirtualNode } from '../vnode/vnode'
import { htmlName, htmlText } from './markup'

type Fields = Record<string, unknown>

/** Text as it arrives. Neither HTML nor UTF-8 carries a NUL or half of a surrogate pair. */
export const asSent = (text: string): string => text.replace(/[\0\p{Surrogate}]/gu, '\uFFFD')

export const sameText = (found: string | null | undefined, text: string): boolean =>
  found === text || (found != null && asSent(found) === asSent(text))

/** An element of the same kind, in a document where nothing loads or runs. */
function blankOf(element: Element): Element & Fields {
  const { content } = native(element.ownerDocument).createElement('template')
  return native(
    content.ownerDocument.createElementNS(element.namespaceURI, element.localName),
  ) as Element & Fields
}

/** Whether the element holds what this attr, such as `innerHTML`, would give it. */
export function hasContent(element: Element, name: string, value: unknown): boolean {
  if (!name.endsWith('HTML')) return sameText(element.textContent, `${value}`)
  if (!(value instanceof VirtualNode)) return false
  // Markup can be spelled in many ways, and a parser gives them all the same one.
  const served = element.innerHTML
  if (served === value.children || element.localName === 'noscript') return true
  const blank = blankOf(element)
  blank.innerHTML = pageText(value.children)
  return blank.innerHTML === served
}

/**
 * The attrs that the element has already. Patching from these sets nothing that is right, and
 * leaves alone what the user or the browser may have changed.
 */
export function servedAttrs(instance: Instance, wanted: Attributes = {}): Attributes {
  const element = domOf(instance) as HTMLElement & Fields
  const tag = instance.tag as string
  const unexplained = new Map(element.getAttributeNames().map((name) => [name.toLowerCase(), name]))
  const found: Fields = {}
  const isToggled = /^(details|dialog)$/.test(tag)
  if (isToggled) unexplained.delete('open')

  for (const key in wanted) {
    const value = wanted[key]
    if (value == null || isHandlerName(key) || isControlState(tag, key)) continue
    if (isContentName(key) ? hasContent(element, key, value) : isToggled && key === 'open') {
      found[key] = value
      continue
    }
    const name = htmlName(key)
    const text = htmlText(tag, key, name, value)
    const served =
      tag === 'textarea' && key === 'defaultValue'
        ? element.textContent
        : // Under a content security policy, the browser hides the attribute.
          (name === 'nonce' && element.nonce) ||
          element.getAttribute(unexplained.get(name.toLowerCase()) ?? name)
    if (text === null || !sameText(served, text)) continue
    unexplained.delete(name.toLowerCase())

    if (/^contenteditable$/i.test(key)) instance.flags |= Flag.Editable
    // A policy may also have kept the browser from applying the style.
    if (key === 'style' && element.style?.length === 0 && typeof value === 'object') continue
    if (isProperty(instance, key, value)) {
      const blank = blankOf(element)
      // A custom element's own properties, and `muted`, need not follow their attributes.
      const isFree = !(key in blank) || key === 'muted'
      if (isFree && element[key] !== value) continue
      if (key in blank)
        originals.set(
          instance.dom!,
          (originals.get(instance.dom!) ?? new Map()).set(key, blank[key]),
        )
    }
    found[key] = value
  }

  // A custom element may have given itself attributes, such as a role.
  const isUpgraded = instance.flags & Flag.Custom && element.matches(':defined')
  for (const name of unexplained.values()) {
    if (!isHandlerName(name) && !isControlState(tag, name) && !(isUpgraded && !(name in wanted)))
      found[name] ??= element.getAttribute(name)
  }
  return found
}
