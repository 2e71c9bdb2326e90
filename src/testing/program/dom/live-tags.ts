// The rules that both screens share read tags. These tags read their element at each access, so
// they are right in the middle of an event, and cost no snapshot.
import { native } from '../../../view/dom/native'
import type { Snapshot, Tag } from '../screen/tags'

/** The attributes that count by being there. */
export const FLAGS =
  /^(disabled|hidden|inert|open|required|readonly|multiple|(form)?novalidate|autofocus)$/

/** The dialogs that were opened with `showModal`, oldest first. */
export const modals = /* @__PURE__ */ new Set<HTMLElement>()

export const modalIn = (root: Node): HTMLElement | undefined =>
  [...modals].findLast((dialog) => root.contains(dialog) && dialog.hasAttribute('open'))

/** The `shown` of each open popover. */
export const shownPopovers = /* @__PURE__ */ new WeakMap<Element, number>()

const known = /* @__PURE__ */ new WeakMap<Element, Tag>()

export function tagOf(element: Element): Tag {
  if (known.has(element)) return known.get(element)!
  const member = native(element)
  const get = (_: object, name: string): unknown =>
    FLAGS.test(name) ? member.hasAttribute(name) : (member.getAttribute(name) ?? undefined)
  const tag: Tag = {
    name: member.localName,
    element: element as HTMLElement,
    attrs: new Proxy({}, { get }),
    get children() {
      return Array.from(member.children, tagOf)
    },
    get parent() {
      return member.parentElement ? tagOf(member.parentElement) : undefined
    },
    get shown() {
      return shownPopovers.get(element)
    },
  }
  known.set(element, tag)
  return tag
}

/** The elements of the document's body, without their text. */
export function liveSnapshot(document: Document): Snapshot {
  const { body } = native(document)
  const modal = modalIn(body)
  let tags: Tag[] | undefined
  return {
    root: tagOf(body),
    modal: modal && tagOf(modal),
    duplicateKeys: [],
    get tags() {
      return (tags ??= Array.from(body.querySelectorAll('*'), tagOf))
    },
  }
}
