import { isControlState } from '../../dom/controls'
import { grow, ownerOf, type Shape, Slot, tagElement } from '../../dom/flat'
import { createInstance, type ElementInstance, Flag, link } from '../../dom/instance'
import { setClass } from '../attrs'
import { isContentName } from '../content'
import { isHookName } from '../lifecycle'
import { pass } from '../pass'
import { Kind } from '../../vnode/vnode'

/**
 * The last skeleton of each document, and a text node. When a list is cleared and its nodes are
 * collected, V8 forgets their shapes and the code that was optimized for them, unless one lives on.
 */
const specimens = new WeakMap<Document, unknown>()

/**
 * A fresh copy of a row's elements and classes, to clone for the rows after it. It is built from
 * the instances, so nothing that a hook or the user did to the row's DOM is in it. Its `flat` is the
 * list that a clone starts with.
 */
export function createSkeleton(row: ElementInstance): Shape {
  const blank: unknown[] = [undefined]
  // Every row pays for the whole skeleton, so a first row that is unlike the rest must not be large.
  let room = 64

  const copy = (source: ElementInstance, parent: Shape | null): Shape => {
    const isCloned =
      source.kind === Kind.Element &&
      !(source.flags & (Flag.Custom | Flag.TextOnly | Flag.Template)) &&
      (!parent || source.key === undefined) &&
      // A select picks an option as its children arrive, a script runs, a form's fields hide its
      // members, and an attr can change the content of `output` and `annotation-xml`.
      !/select|script|form|output|-/i.test(source.tag as string)
    const shape = createInstance(
      isCloned ? Kind.Element : Kind.Hole,
      parent,
      isCloned ? source.tag : undefined,
    ) as Shape
    shape.flags = source.flags & (Flag.Namespace | Flag.Foreign | Flag.Mithril)
    shape.names = []
    shape.slot = shape.classSlot = shape.textSlot = Slot.None
    if (!isCloned) return shape

    const original = source.dom as Element
    const element = (shape.dom = pass!.document.createElementNS(
      original.namespaceURI,
      original.localName,
    ))
    // A tagged element has another shape, which must live on too.
    if (ownerOf(original)) tagElement(shape)
    setClass(element, (shape.className = source.className), shape.flags)
    // A clone's root has an instance, which holds its node and its attrs.
    if (parent) {
      shape.slot = blank.push(undefined) - 1
      for (const name in source.attrs) {
        // But for the class, an element with one of these needs an instance, and so must not fit.
        if (
          /^(class(Name)?|is|dom|content[eE]ditable)$/.test(name) ||
          isHookName(name) ||
          isContentName(name) ||
          isControlState(source.tag, name)
        )
          continue
        const value = source.attrs[name]
        // These start nothing and hold no state, so a clone may have them before its time.
        const isCopied =
          /^(aria-|data-|role$)/.test(name) && value && value === original.getAttribute(name)
        if (isCopied) element.setAttribute(name, value as string)
        shape.names.push(name)
        blank.push(isCopied ? value : undefined)
      }
    }
    // It may be a clone itself, in a list inside the row.
    grow(source)
    let last: Shape | null = null
    for (let child = source.first; child && room-- > 0; child = child.next) {
      link(shape, last, (last = copy(child as ElementInstance, shape)))
      if (last.dom) element.append(last.dom)
    }
    return shape
  }

  const skeleton = (blank[Slot.Skeleton] = copy(row, null))
  skeleton.flat = blank
  specimens.set(row.dom!.ownerDocument!, [skeleton, pass!.document.createTextNode('')])
  return skeleton
}
