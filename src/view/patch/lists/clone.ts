import { domOf } from '../../dom/native'
import type { Instance } from '../../dom/instance'
import { enterNamespace } from '../../dom/namespaces'
import type { VirtualNode } from '../../vnode/vnode'
import { fillElement } from '../element'
import { pass } from '../pass'
import { advance, insertionPoint } from '../placement'

/**
 * Gives a new instance a clone of the list's template, or the next element of the clone that is
 * being filled. Returns false if neither fits.
 */
export function cloneElement(instance: Instance, vnode: VirtualNode, host: Instance): boolean {
  const walk = pass!
  const { spare, template } = walk
  const inPlace = spare !== null && spare.tag === vnode.tag
  const model = inPlace ? spare : template
  if (model === null || model.tag !== vnode.tag || vnode.attrs?.is) return false

  let before = insertionPoint(host)
  const element = (instance.dom = inPlace ? before! : (model.dom!.cloneNode(true) as Element))
  if (inPlace) before = (walk.spare = spare.next) && element.nextSibling
  instance.attrs = model.attrs
  instance.detail = model.detail
  enterNamespace(instance, vnode.attrs)
  fillElement(instance, vnode, model.first)
  if (!inPlace) domOf(host).insertBefore(element, before)
  advance(instance, before)
  return true
}
