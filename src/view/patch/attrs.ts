import { domOf } from '../dom/native'
import { isHandlerName, joinClasses, pageText } from '../dom/attribute-text'
import { setAttribute } from '../dom/attributes'
import { isControlState } from '../dom/controls'
import { checkAttribute } from '../checks/checks'
import { isContentName, setContent } from './content'
import { tagElement } from '../dom/flat'
import { setHandler } from '../dom/events'
import { type ElementInstance, Flag } from '../dom/instance'
import { isHookName } from './lifecycle'
import { fail } from '../dom/errors'
import { setStyle } from '../dom/style'
import { type Attributes, read, type VirtualNode } from '../vnode/vnode'

export const isClassName = (name: string): boolean => name === 'class' || name === 'className'

/** Writes one attr, if it has changed. */
export function patchAttr(
  instance: ElementInstance,
  name: string,
  value: unknown,
  old: unknown,
): void {
  if (value === old || name === 'key') return
  try {
    if (process.env.NODE_ENV !== 'production') checkAttribute(instance, name, value)
    if (name === 'style') setStyle(domOf(instance), value, old)
    else if (isHandlerName(name)) {
      // The listener reads the newest handler itself.
      if (!value === !old) return
      if (name !== 'onclick' && isHookName(name)) instance.flags |= Flag.Hooks
      else setHandler(instance, name, value)
    } else if (name === 'dom') instance.flags |= Flag.Hooks
    else if (isControlState(instance.tag, name)) {
      // These are set last, by `syncControl`, because they depend on the other attrs and the children.
      instance.flags |= Flag.Control
      tagElement(instance)
    } else if (isContentName(name)) setContent(instance, name, value, old)
    else {
      if (/^content[eE]ditable$/.test(name)) instance.flags |= Flag.Editable
      setAttribute(instance, name, value, old)
    }
  } catch (error) {
    fail(instance, error)
  }
}

/** Brings an element from the attrs and class that its instance records to those of the vnode. */
export function patchAttrs(instance: ElementInstance, vnode: VirtualNode): void {
  const old: Attributes | undefined = instance.attrs
  const attrs = (instance.attrs = vnode.attrs)
  let { className } = vnode

  for (const name in old) {
    if (!isClassName(name) && read(attrs, name) === undefined)
      patchAttr(instance, name, undefined, old[name])
  }
  for (const name in attrs) {
    const value = attrs[name]
    if (isClassName(name)) className = joinClasses(className, value)
    else if (value !== undefined) patchAttr(instance, name, value, read(old, name))
  }
  if (className !== instance.className)
    setClass(domOf(instance), (instance.className = className), instance.flags)
}

export function setClass(element: Element, className: string, flags: number): void {
  if (!className) element.removeAttribute('class')
  else if (flags & Flag.Foreign) element.setAttribute('class', pageText(className))
  else element.className = pageText(className)
}
