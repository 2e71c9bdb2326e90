import { grow } from '../../../view/dom/flat'
import type { ElementInstance, Instance } from '../../../view/dom/instance'
import { native } from '../../../view/dom/native'
import type { Attributes } from '../../../view/vnode/vnode'
import { attrsOf } from '../screen/read-view'
import type { Snapshot, Tag } from '../screen/tags'
import { FLAGS, modalIn, shownPopovers } from './live-tags'

/** For each element that the renderer made, the attrs that the view gave it. */
export function givenAttrs(
  instance: Instance,
  found = new Map<Node, Attributes>(),
): Map<Node, Attributes> {
  if ((instance as ElementInstance).flat) grow(instance as ElementInstance)
  if (instance.dom && instance.attrs) found.set(instance.dom, instance.attrs)
  for (let child = instance.first; child; child = child.next) givenAttrs(child, found)
  return found
}

/** The view's own values, with their types, wherever the element still agrees with them. */
function attrsIn(element: HTMLElement, given: Attributes | undefined): Tag['attrs'] {
  const attrs = attrsOf(given, '')
  for (const name in attrs) if (attrs[name] && FLAGS.test(name)) delete attrs[name]
  for (const name of element.getAttributeNames()) {
    const text = element.getAttribute(name)
    const member = attrs[name]
    if (FLAGS.test(name)) attrs[name] = true
    else if (member == null || typeof member === 'string' || name === 'style') attrs[name] = text
  }
  const { localName, type, value, checked } = element as HTMLInputElement
  if (!/^(input|select|textarea)$/.test(localName)) return attrs
  if (type === 'checkbox' || type === 'radio') attrs.checked = checked
  else if (`${attrs.value ?? ''}` !== value && !Array.isArray(attrs.value)) attrs.value = value
  return attrs
}

/** Reads the body as tags, so that roles, names and checks are the same as with no DOM. */
export function readDom(
  body: HTMLElement,
  givenTo: (element: Element) => Attributes | undefined,
  duplicateKeys: () => string[],
): Snapshot {
  const tags: Tag[] = []

  const read = (element: HTMLElement, parent: Tag | undefined): Tag => {
    const member = native(element)
    const attrs = attrsIn(member, givenTo(element))
    const shown = shownPopovers.get(element)
    const tag: Tag = { name: member.localName, attrs, children: [], parent, element, shown }
    if (parent) tags.push(tag)
    for (let node = member.firstChild; node; node = native(node).nextSibling) {
      const { nodeType } = native(node)
      if (nodeType === node.TEXT_NODE) tag.children.push(node.nodeValue!)
      else if (nodeType === node.ELEMENT_NODE) tag.children.push(read(node as HTMLElement, tag))
    }
    return tag
  }

  const root = read(body, undefined)
  const modal = modalIn(body)
  return {
    root,
    tags,
    modal: modal && tags.find(({ element }) => element === modal),
    get duplicateKeys() {
      return duplicateKeys()
    },
  }
}
