import { pageText } from '../dom/attribute-text'
import { domOf } from '../dom/native'
import { patchAttrs } from './attrs'
import { patchChildren } from './children'
import { syncControl } from '../dom/controls'
import { patchContent } from './content'
import { createInstance, Flag, type Instance } from '../dom/instance'
import { startHooks } from './lifecycle'
import { enterNamespace, flagsOfTag, NAMESPACES } from '../dom/namespaces'
import { pass, runPass } from './pass'
import { advance, insertionPoint } from './placement'
import { repair } from './repair'
import { isText, Kind, type VirtualNode } from '../vnode/vnode'

/** A template's children belong to another document, where nothing loads or runs. */
function patchTemplate(instance: Instance, children: unknown): void {
  const { depth } = pass!
  const content = (instance.first ??= createInstance(Kind.Root, instance))
  content.dom = (instance.dom as HTMLTemplateElement).content as Node as ChildNode
  runPass(content, (inner) => {
    inner.depth = depth
    patchChildren(content, children, content)
    repair(content)
  })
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
  const element = domOf(instance)
  const firstNode = spare && element.firstChild
  patchAttrs(instance, vnode)
  if (instance.flags & Flag.Hooks) startHooks(instance, vnode)

  if (instance.flags & Flag.Template) patchTemplate(instance, children)
  // A lone text gets no instance, and no wrapper object for its node.
  else if (isText(children)) element.textContent = instance.value = pageText(children)
  else if (children !== undefined || spare) {
    const { spare: outerSpare, template } = walk
    walk.spare = spare
    walk.before = firstNode
    walk.placed = walk.cursor = walk.template = null
    patchChildren(instance, children, instance)
    // This row has fewer elements than the template.
    if (walk.spare) {
      while (walk.before?.nextSibling) walk.before.nextSibling.remove()
      walk.before?.remove()
    }
    walk.spare = outerSpare
    walk.template = template
  }
  if (instance.flags & Flag.Control) syncControl(instance)
}

/** Makes an element, and puts it at the cursor. */
export function createElement(instance: Instance, vnode: VirtualNode, host: Instance): void {
  const { document } = pass!
  const tag = vnode.tag as string
  const is = vnode.attrs?.is as string | undefined
  const namespace = enterNamespace(instance, vnode.attrs)
  const before = insertionPoint(host)
  if (namespace) instance.dom = document.createElementNS(NAMESPACES[namespace], tag)
  else {
    instance.dom = document.createElement(tag, is ? { is } : undefined)
    instance.flags |= flagsOfTag(tag, is)
  }
  fillElement(instance, vnode, null)
  domOf(host).insertBefore(instance.dom, before)
  advance(instance, before)
}

export function updateElement(instance: Instance, vnode: VirtualNode): void {
  const walk = pass!
  const { children } = vnode
  const old = instance.attrs
  if (old !== undefined || vnode.attrs !== undefined || vnode.className !== instance.detail)
    patchAttrs(instance, vnode)
  if (instance.flags & Flag.Hooks) startHooks(instance, vnode)

  if (instance.flags & Flag.Template) patchTemplate(instance, children)
  else if (!patchContent(instance, children)) {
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
