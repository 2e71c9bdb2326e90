import { pageText } from '../dom/attribute-text'
import { domOf } from '../dom/native'
import { createInstance, Flag, type Instance } from '../dom/instance'
import { pass } from './pass'
import { removeChildren } from './placement'
import { isList, isText, Kind, VirtualNode } from '../vnode/vnode'

const isTrusted = (value: unknown): value is VirtualNode =>
  value instanceof VirtualNode && value.kind === Kind.Trusted

export const isContentName = (name: string): boolean =>
  /^((inner|outer)(HTML|Text)|textContent)$/.test(name)

/** Sets an attr that stands in for the children. */
export function setContent(instance: Instance, name: string, value: unknown, old: unknown): void {
  const isHtml = name.endsWith('HTML')
  // Parsed JSON in the place of a first child is taken for attrs, and must not become HTML.
  const textOf = (given: unknown): string | null =>
    isHtml
      ? isTrusted(given)
        ? (given.children as string)
        : null
      : given == null || given === false
        ? null
        : `${given}`
  const text = textOf(value)
  if (text === textOf(old)) return
  removeChildren(instance, instance)
  instance.value = undefined
  domOf(instance)[isHtml ? 'innerHTML' : 'textContent'] = pageText(text ?? '')
}

/** The user edits this content, so it is compared with the DOM and left alone when it agrees. */
function patchEditable(instance: Instance, given: unknown): boolean {
  const children = isList(given) && given.length === 1 ? given[0] : given
  const element = domOf(instance)
  const trusted = isTrusted(children)
  if (!trusted && !isText(children)) {
    if (instance.value !== undefined) element.textContent = ''
    instance.value = undefined
    return false
  }
  const content = pageText(`${trusted ? children.children : children}`)
  const property = trusted ? 'innerHTML' : 'textContent'
  const { first } = instance
  if (first && (first.next || first.kind !== (trusted ? Kind.Trusted : Kind.Leaf))) {
    removeChildren(instance, instance)
  }
  const before = instance.first ? instance.first.value : instance.value
  if (content !== before && content !== element[property]) element[property] = content
  instance.first = null
  instance.value = content
  return true
}

/** Gives an element's lone text an instance, so that it can be patched like any child. */
function expandLoneText(instance: Instance): void {
  const leaf = (instance.first = createInstance(Kind.Leaf, instance))
  const node = domOf(instance).firstChild
  leaf.value = instance.value
  instance.value = undefined
  if (node?.nodeType === 3) leaf.dom = node
  else {
    leaf.dom = pass!.document.createTextNode('')
    instance.flags |= Flag.Damaged
  }
}

/**
 * Updates content that has no instances: nothing, a lone text, or what the user may edit. Returns
 * false if the children need a full patch.
 */
export function patchContent(instance: Instance, children: unknown): boolean {
  if (instance.flags & Flag.Editable) return patchEditable(instance, children)
  if (instance.first !== null) return false
  if (children === instance.value) return true
  if (instance.value === undefined) return false
  const node = domOf(instance).firstChild
  if (isText(children) && node?.nodeType === 3 && !node.nextSibling) {
    node.nodeValue = instance.value = pageText(children)
    return true
  }
  expandLoneText(instance)
  return false
}
