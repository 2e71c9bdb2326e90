import { patchFlat } from './lists/flat-patch'
import { domOf } from '../dom/native'
import { patchAttrs } from './attrs'
import { patchChildren } from './children'
import { syncControl } from '../dom/controls'
import { patchContent } from './content'
import { findNodes, grow, type Shape, Slot } from '../dom/flat'
import { createInstance, type ElementInstance, Flag, type Instance } from '../dom/instance'
import { startHooks } from './lifecycle'
import { createElement } from '../dom/namespaces'
import { pass, runPass } from './pass'
import { advance, insertionPoint } from './placement'
import { repair } from './repair'
import { type Attributes, Kind, type VirtualNode } from '../vnode/vnode'

/** A template's children belong to another document, where nothing loads or runs. */
function patchTemplate(instance: Instance, children: unknown): void {
  const { depth } = pass!
  const content = (instance.first ??= createInstance(Kind.Root, instance))
  content.dom = (instance.dom as HTMLTemplateElement).content as Node as ChildNode
  runPass(content, () => {
    pass!.depth = depth
    patchChildren(content, children, content)
    repair(content)
  })
}

/** `is` and `dom` take effect when an element is made, so a change of them needs a new one. */
export const mustReplace = ({ attrs: old }: Instance, { attrs }: VirtualNode): boolean =>
  (attrs?.is || '') !== (old?.is || '') || !attrs?.dom !== !old?.dom

/** Gives a new instance a clone of the list's skeleton, or else an empty element. */
function makeElement(instance: ElementInstance, attrs: Attributes | undefined): void {
  const { skeleton } = pass!
  if (!skeleton || skeleton.tag !== instance.tag || attrs?.is)
    return createElement(instance, attrs, pass!.document)
  instance.dom = skeleton.dom!.cloneNode(true) as Element
  instance.flags = skeleton.flags | Flag.New
  instance.className = skeleton.className
  findNodes(instance.dom, skeleton, (instance.flat = skeleton.flat!.slice()))
}

/**
 * Patches an element. One that has no node yet gets one, which is filled and then put at the cursor.
 * Only this is on the stack while the children are made, which the limit on a view's depth counts on.
 */
export function patchElement(instance: ElementInstance, vnode: VirtualNode, host: Instance): void {
  const { children } = vnode
  const before = instance.dom ? undefined : insertionPoint(host)
  if (before !== undefined) makeElement(instance, vnode.attrs)
  const old = instance.attrs
  patchAttrs(instance, vnode)
  if (instance.flags & Flag.Hooks) startHooks(instance, vnode)

  const { flat } = instance
  if (instance.flags & Flag.Template) patchTemplate(instance, children)
  else if (
    !flat ||
    instance.flags & Flag.Editable ||
    !patchFlat(instance, flat, flat[Slot.Skeleton] as Shape, children)
  ) {
    grow(instance)
    if (!patchContent(instance, children)) {
      const { skeleton } = pass!
      pass!.cursor = pass!.before = pass!.skeleton = null
      // In an element that was made empty, the place for the first child is known.
      pass!.placed = before === undefined || flat ? undefined : null
      patchChildren(instance, children, instance)
      repair(instance)
      pass!.skeleton = skeleton
    }
  }

  if (instance.flags & Flag.Control) syncControl(instance, old)
  if (before === undefined) {
    pass!.cursor = instance
    pass!.placed = undefined
  } else {
    domOf(host).insertBefore(instance.dom!, before)
    advance(instance, before)
  }
}
