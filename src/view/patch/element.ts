import { patchAttrs } from './attrs'
import { patchChildren } from './children'
import { syncControl } from '../dom/controls'
import { patchContent } from './content'
import { Flag, type Instance } from '../dom/instance'
import { startHooks } from './lifecycle'
import { enterNamespace, NAMESPACES } from '../dom/namespaces'
import { pass } from './pass'
import { advance, detach, insertionPoint } from './placement'
import { repair } from './repair'
import { isText, type VirtualNode } from '../vnode/vnode'

function removeFrom(node: ChildNode | null): void {
  while (node?.nextSibling) detach(node.nextSibling)
  if (node) detach(node)
}

/** `is` and `dom` take effect when an element is made, so a change of them needs a new one. */
export function mustReplace(old: Instance, { attrs }: VirtualNode): boolean {
  const had = old.flags & (Flag.Hooks | Flag.Custom) ? old.attrs : undefined
  return attrs !== had && ((attrs?.is || '') !== (had?.is || '') || !attrs?.dom !== !had?.dom)
}

/** Gives a new instance's element its attrs and children. `spare` describes a clone's first child. */
export function fillElement(instance: Instance, vnode: VirtualNode, spare: Instance | null): void {
  const walk = pass!
  const { children } = vnode
  const element = instance.dom!
  const firstNode = spare && element.firstChild
  patchAttrs(instance, vnode)
  if (instance.flags & Flag.Hooks) startHooks(instance, vnode)

  // A lone text gets no instance, and no wrapper object for its node.
  if (isText(children)) element.textContent = (instance.value = children) as string
  else if (children !== undefined || spare) {
    const { spare: outerSpare, template } = walk
    walk.spare = spare
    walk.before = firstNode
    walk.placed = walk.cursor = walk.template = null
    patchChildren(instance, children, instance)
    // This row has fewer elements than the template.
    if (walk.spare) removeFrom(walk.before)
    walk.spare = outerSpare
    walk.template = template
  }
  if (instance.flags & Flag.Control) syncControl(instance, undefined)
}

/** Makes an element, and puts it at the cursor. */
export function createElement(instance: Instance, vnode: VirtualNode, host: Instance): void {
  const { document } = pass!
  const tag = vnode.tag as string
  const is = vnode.attrs?.is as string | undefined
  const namespace = enterNamespace(instance)
  const before = insertionPoint(host)
  if (namespace) instance.dom = document.createElementNS(NAMESPACES[namespace], tag)
  else {
    instance.dom = is ? document.createElement(tag, { is }) : document.createElement(tag)
    if (is || tag.includes('-')) instance.flags |= Flag.Custom
  }
  fillElement(instance, vnode, null)
  host.dom!.insertBefore(instance.dom, before)
  advance(instance, before)
}

export function updateElement(instance: Instance, vnode: VirtualNode): void {
  const walk = pass!
  const { children } = vnode
  const old = instance.attrs
  if (old !== undefined || vnode.attrs !== undefined || vnode.className !== instance.detail)
    patchAttrs(instance, vnode)
  if (instance.flags & Flag.Hooks) startHooks(instance, vnode)

  if (!patchContent(instance, children)) {
    const { template } = walk
    walk.cursor = walk.template = null
    walk.placed = undefined
    patchChildren(instance, children, instance)
    if (instance.flags & Flag.Damaged) repair(instance)
    walk.template = template
  }

  if (instance.flags & Flag.Control) syncControl(instance, old)
  walk.cursor = instance
  walk.placed = undefined
}
