// The two forms of a cloned element's content. It starts flat: one list of its nodes and of the values
// in which it differs from the skeleton. It grows instances when it needs them, and keeps them.
import { createInstance, type ElementInstance, Flag, type Instance, link } from './instance'

/** An element of a skeleton, or a hole where its row has anything else. All the clones share it. */
export interface Shape extends ElementInstance {
  first: Shape | null
  next: Shape | null
  /** The attrs that a clone's element must have, in their order, less its class. */
  names: string[]
  /** Where a flat list has its node. The values of `names` follow. */
  slot: number
  /** These two are `Slot.None` until some clone differs from the skeleton. */
  classSlot: number
  textSlot: number
}

export const enum Slot {
  /** Every flat list starts with its skeleton, */
  Skeleton = 0,
  /** so no shape has that slot, and the number can stand for none. */
  None = Skeleton,
}

export const valueAt = (flat: unknown[], slot: number): unknown => (slot ? flat[slot] : undefined)

// Only elements with a handler or a controlled value are tagged. A property is cheaper than a WeakMap.
const INSTANCE = Symbol()

interface Tagged {
  [INSTANCE]?: Instance
}

export function tagElement(instance: Instance): void {
  const parent = instance.parent as ElementInstance | null
  // Under a flat parent, an instance only stands in for one write.
  ;(instance.dom as Tagged)[INSTANCE] = parent?.flat ? parent : instance
}

/** The instance of a tagged element, or for a flat one that of the clone's root. */
export const ownerOf = (target: EventTarget): Instance | undefined => (target as Tagged)[INSTANCE]

/** The instance of a tagged element, which is grown if need be. */
export function instanceOf(target: EventTarget): Instance | undefined {
  const owner = ownerOf(target)
  if (owner && owner.dom !== target) grow(owner as ElementInstance)
  return ownerOf(target)
}

/** An instance for one place in a flat list, without its attrs and children. */
export function instanceAt(shape: Shape, parent: Instance, flat: unknown[]): ElementInstance {
  const instance = createInstance(shape.kind, parent, shape.tag)
  instance.flags = shape.flags | (parent.flags & Flag.New)
  instance.dom = valueAt(flat, shape.slot) as ChildNode
  instance.className = (valueAt(flat, shape.classSlot) as string | undefined) ?? shape.className
  instance.text = valueAt(flat, shape.textSlot)
  return instance
}

function growChildren(parent: Instance, above: Shape, flat: unknown[]): void {
  let last: Instance | null = null
  for (let shape = above.first; shape; shape = shape.next) {
    const child = instanceAt(shape, parent, flat)
    shape.names.forEach((name, index) => {
      child.attrs = { ...child.attrs, [name]: flat[shape.slot + index + 1] }
    })
    if (child.dom && ownerOf(child.dom)) tagElement(child)
    growChildren(child, shape, flat)
    link(parent, last, (last = child))
  }
}

/** Notes the nodes of a new clone, before any other code has had it. */
export function findNodes(parent: Node, above: Shape, flat: unknown[]): void {
  let node: ChildNode | undefined
  for (let shape = above.first; shape; shape = shape.next) {
    if (shape.dom)
      findNodes(
        (flat[shape.slot] = node = (node ? node.nextSibling : parent.firstChild)!),
        shape,
        flat,
      )
  }
}

/** Gives a flat element's content its instances. They get the nodes that were cloned, wherever those are now. */
export function grow(root: ElementInstance): void {
  const { flat } = root
  root.flat = null
  if (flat) growChildren(root, flat[Slot.Skeleton] as Shape, flat)
}
