import { cloneElement } from './lists/template'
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

/** Gives a new instance an empty element. */
function createElement(instance: Instance, namespace: number, is: string | undefined): void {
  const { document } = pass!
  const tag = instance.tag as string
  if (namespace) instance.dom = document.createElementNS(NAMESPACES[namespace], tag)
  else {
    instance.dom = document.createElement(tag, is ? { is } : undefined)
    instance.flags |= flagsOfTag(tag, is)
  }
}

/**
 * Fills a new or a cloned element, and puts it at the cursor. Only this is on the stack while the
 * children are made, which the limit on a view's depth counts on.
 */
export function insertElement(instance: Instance, vnode: VirtualNode, host: Instance): void {
  const walk = pass!
  const { attrs, children } = vnode
  const namespace = enterNamespace(instance, attrs)
  let before = insertionPoint(host)
  const model = attrs?.is ? null : cloneElement(instance, before)
  if (!model) createElement(instance, namespace, attrs?.is as string | undefined)
  const element = domOf(instance)
  const inPlace = instance.dom === before
  if (inPlace) before = walk.spare && element.nextSibling
  const firstSpare = model && model.first
  const firstNode = firstSpare && element.firstChild
  patchAttrs(instance, vnode)
  if (instance.flags & Flag.Hooks) startHooks(instance, vnode)

  if (instance.flags & Flag.Template) patchTemplate(instance, children)
  else if (isText(children)) {
    // A lone text gets no instance, and no wrapper object for its node.
    element.textContent = instance.value = pageText(children)
  } else if (children !== undefined || firstSpare) {
    const { spare, template } = walk
    walk.spare = firstSpare
    walk.before = firstNode
    walk.placed = walk.cursor = walk.template = null
    patchChildren(instance, children, instance)
    // This row has fewer elements than the template.
    if (walk.spare) {
      while (walk.before?.nextSibling) walk.before.nextSibling.remove()
      walk.before?.remove()
    }
    walk.spare = spare
    walk.template = template
  }

  if (instance.flags & Flag.Control) syncControl(instance)
  if (!inPlace) domOf(host).insertBefore(instance.dom!, before)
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
