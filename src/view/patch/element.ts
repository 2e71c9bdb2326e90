import { patchAttrs } from './attrs'
import { patchChildren } from './children'
import { syncControl } from '../dom/controls'
import { patchContent } from './content'
import { Flag, type Instance } from '../dom/instance'
import { startHooks } from './lifecycle'
import { pass } from './pass'
import { advance, detach, insertionPoint } from './placement'
import { repair } from './repair'
import { isText, type VirtualNode } from '../vnode/vnode'

/** Indexed by `Flag.Namespace`. */
export const NAMESPACES = [
  'http://www.w3.org/1999/xhtml',
  'http://www.w3.org/2000/svg',
  'http://www.w3.org/1998/Math/MathML',
]

function removeFrom(node: ChildNode | null): void {
  while (node?.nextSibling) detach(node.nextSibling)
  if (node) detach(node)
}

/** `is` and `dom` take effect when an element is made, so a change of them needs a new one. */
export function mustReplace(old: Instance, { attrs }: VirtualNode): boolean {
  const had = old.flags & (Flag.Hooks | Flag.Custom) ? old.attrs : undefined
  return attrs !== had && ((attrs?.is || '') !== (had?.is || '') || !attrs?.dom !== !had?.dom)
}

export function createElement(instance: Instance, vnode: VirtualNode, host: Instance): void {
  const walk = pass!
  const { attrs, children } = vnode
  const tag = vnode.tag as string
  const namespace =
    tag === 'svg' ? Flag.Svg : tag === 'math' ? Flag.MathMl : instance.flags & Flag.Namespace
  if (namespace)
    instance.flags = Flag.New | Flag.Foreign | (tag === 'foreignObject' ? 0 : namespace)

  walk.adopter?.element(vnode, host)
  const { template } = walk
  const is = attrs?.is as string | undefined
  let { spare } = walk
  let before = insertionPoint(host)
  let element: Element
  let model: Instance | null = null
  const claimed = spare !== null && spare.tag === tag && (!is || walk.adopter !== null)

  if (claimed) {
    model = spare!
    element = before as Element
    spare = model.next
    before = spare || walk.adopter ? element.nextSibling : null
    instance.flags |= model.flags & Flag.Custom
  } else if (template !== null && template.tag === tag && !is) {
    model = template
    element = template.dom!.cloneNode(true) as Element
  } else if (namespace) element = walk.document.createElementNS(NAMESPACES[namespace], tag)
  else {
    element = is ? walk.document.createElement(tag, { is }) : walk.document.createElement(tag)
    if (is || tag.includes('-')) instance.flags |= Flag.Custom
  }

  instance.dom = element
  if (model) {
    instance.attrs = model.attrs
    instance.detail = model.detail
  }
  const firstSpare = model && model.first
  const firstNode = firstSpare || walk.adopter ? element.firstChild : null
  patchAttrs(instance, vnode)
  if (instance.flags & Flag.Hooks) startHooks(instance, vnode)

  if (isText(children) && !walk.adopter) {
    // A lone text gets no instance, and no wrapper object for its node.
    element.textContent = (instance.value = children) as string
  } else if (children !== undefined || firstSpare) {
    walk.spare = firstSpare
    walk.before = firstNode
    walk.placed = walk.cursor = walk.template = null
    patchChildren(instance, children, instance)
    // This row has fewer elements than the template.
    if (walk.spare) removeFrom(walk.before)
  }

  if (instance.flags & Flag.Control) syncControl(instance, undefined)
  if (!claimed) host.dom!.insertBefore(element, before)
  walk.spare = spare
  walk.template = template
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
