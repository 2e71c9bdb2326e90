import { pageText } from '../dom/attribute-text'
import { domOf } from '../dom/native'
import {
  createInstance,
  type ElementInstance,
  Flag,
  type Instance,
  type TextInstance,
} from '../dom/instance'
import { grow } from '../dom/flat'
import { pass } from './pass'
import { removeChildren } from './placement'
import { isList, isText, Kind, VirtualNode } from '../vnode/vnode'

const isTrusted = (value: unknown): value is VirtualNode =>
  value instanceof VirtualNode && value.kind === Kind.Trusted

export const isContentName = (name: string): boolean =>
  /^((inner|outer)(HTML|Text)|textContent)$/.test(name)

/** Sets an attr that stands in for the children. */
export function setContent(
  instance: ElementInstance,
  name: string,
  value: unknown,
  old: unknown,
): void {
  const isHtml = name.includes('HTML')
  // Parsed JSON in the place of a first child is taken for attrs, and must not become HTML.
  const textOf = (given: unknown): unknown =>
    isHtml ? isTrusted(given) && given.children : given != null && given !== false && `${given}`
  const text = textOf(value)
  if (text === textOf(old)) return
  grow(instance)
  removeChildren(instance, instance)
  instance.text = undefined
  domOf(instance)[isHtml ? 'innerHTML' : 'textContent'] = pageText(text || '')
}

/** The user edits this content, so it is compared with the DOM and left alone when it agrees. */
function patchEditable(instance: ElementInstance, given: unknown): boolean {
  const children = isList(given) && given.length === 1 ? given[0] : given
  const element = domOf(instance)
  const trusted = isTrusted(children)
  if (!trusted && !isText(children)) {
    if (instance.text !== undefined) element.textContent = ''
    instance.text = undefined
    return false
  }
  const content = pageText(`${trusted ? children.children : children}`)
  const property = trusted ? 'innerHTML' : 'textContent'
  const { first } = instance
  if (first && (first.next || first.kind !== (trusted ? Kind.Trusted : Kind.Leaf))) {
    removeChildren(instance, instance)
  }
  if (
    content !== ((instance.first ?? instance) as TextInstance).text &&
    content !== element[property]
  )
    element[property] = content
  instance.first = null
  instance.text = content
  return true
}

/** Gives an element's lone text an instance, so that it can be patched like any child. */
function expandLoneText(instance: ElementInstance): void {
  const leaf = (instance.first = createInstance(Kind.Leaf, instance))
  const node = domOf(instance).firstChild
  leaf.text = pageText(instance.text)
  instance.text = undefined
  if (node?.nodeType === 3) leaf.dom = node
  else {
    leaf.dom = pass!.document.createTextNode('')
    instance.flags |= Flag.Damaged
  }
}

/**
 * Writes a lone text, which gets no instance, into `owner` or an element of its flat content. Returns
 * false if it needs one after all, because other code has changed its node or may have added some.
 */
export function setLoneText(element: Node, text: unknown, old: unknown, owner: Instance): boolean {
  if (!isText(text)) return false
  if (old === undefined) {
    if (!(owner.flags & Flag.New)) return false
    // This way its node gets no wrapper object.
    element.textContent = pageText(text)
  } else {
    const node = element.firstChild as Text | null
    if (node?.nodeType !== 3 || node.nextSibling) return false
    node.data = pageText(text)
  }
  return true
}

/**
 * Patches content that has no instances: nothing, a lone text, or what the user may edit. Returns
 * false if the children need a full patch.
 */
export function patchContent(instance: ElementInstance, children: unknown): boolean {
  const { text } = instance
  if ((instance.flags & (Flag.Editable | Flag.New)) === Flag.Editable)
    return patchEditable(instance, children)
  if (instance.first) return false
  if (children === text) return true
  if (setLoneText(domOf(instance), children, text, instance)) {
    instance.text = children
    return true
  }
  if (text !== undefined) expandLoneText(instance)
  return false
}
