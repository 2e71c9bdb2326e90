import { isSuspect } from '../../checks/checks'
import { isHandlerName, joinClasses } from '../../dom/attribute-text'
import { instanceAt, type Shape, Slot, valueAt } from '../../dom/flat'
import type { ElementInstance } from '../../dom/instance'
import { isClassName, patchAttr, setClass } from '../attrs'
import { setLoneText } from '../content'
import { toList, VirtualNode } from '../../vnode/vnode'

/** Makes room for one more value, in the list that later clones start with. */
const addSlot = (flat: unknown[]): number =>
  (flat[Slot.Skeleton] as Shape).flat!.push(undefined) - 1

/**
 * Patches flat content for as long as the children fit its shape and the page is as we left it.
 * The list is true of the page at every step, so after `false` it can grow and be patched again.
 */
export function patchFlat(
  root: ElementInstance,
  flat: unknown[],
  above: Shape,
  children: unknown,
): boolean {
  const list = toList(children)
  let index = 0
  for (let shape = above.first; shape; shape = shape.next) {
    const child = list[index++]
    if (!shape.dom) {
      if (child != null && child !== false) return false
      continue
    }
    if (!(child instanceof VirtualNode) || child.tag !== shape.tag || child.key !== undefined)
      return false
    if (process.env.NODE_ENV !== 'production' && isSuspect(child)) return false

    const { attrs } = child
    let { className } = child
    let count = 0
    const node = flat[shape.slot] as Element
    const content = child.flatten ? child.flatten(node) : child.children
    if (content === false || attrs?.onbeforeupdate) return false

    for (const name in attrs) {
      const value = attrs[name]
      if (isClassName(name)) className = joinClasses(className, value)
      else {
        if (name !== shape.names[count++]) return false
        const old = flat[shape.slot + count]
        flat[shape.slot + count] = value
        // The listener reads the newest handler itself.
        if (typeof value === 'function' && typeof old === 'function' && isHandlerName(name))
          continue
        if (value !== old) patchAttr(instanceAt(shape, root, flat), name, value, old)
        // A write can fire an event, and an event grows the row.
        if (!root.flat) return false
      }
    }
    if (count < shape.names.length) return false
    if (className !== (valueAt(flat, shape.classSlot) ?? shape.className)) {
      setClass(node, className, shape.flags)
      flat[(shape.classSlot ||= addSlot(flat))] = className
    }

    const text = valueAt(flat, shape.textSlot)
    if (shape.first) {
      if (!patchFlat(root, flat, shape, content)) return false
    } else if ((content ?? undefined) !== text) {
      if (!setLoneText(node, content, text, root)) return false
      flat[(shape.textSlot ||= addSlot(flat))] = content
    }
  }
  return index >= list.length
}
