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

function setAttr(instance: ElementInstance, name: string, value: unknown, old: unknown): void {
  if (name === 'style') return setStyle(domOf(instance), value, old)
  if (name === 'contenteditable' || name === 'contentEditable') instance.flags |= Flag.Editable

  if (isHandlerName(name)) {
    if (name === 'onclick' || !isHookName(name)) setHandler(instance, name, value, old)
    else instance.flags |= Flag.Hooks
  } else if (name === 'dom') instance.flags |= Flag.Hooks
  else if (name === 'key') return
  else if (isControlState(instance.tag, name)) {
    // These are set last, by `syncControl`, because they depend on the other attrs and the children.
    instance.flags |= Flag.Control
    tagElement(instance)
  } else if (isContentName(name)) {
    setContent(instance, name, value, old)
  } else setAttribute(instance, name, value, old)
}

export function trySetAttr(
  instance: ElementInstance,
  name: string,
  value: unknown,
  old: unknown,
): void {
  try {
    if (process.env.NODE_ENV !== 'production') checkAttribute(instance, name, value)
    setAttr(instance, name, value, old)
  } catch (error) {
    fail(instance, error)
  }
}

/** Brings an element from the attrs and class that its instance records to those of the vnode. */
export function patchAttrs(instance: ElementInstance, vnode: VirtualNode): void {
  const old: Attributes | undefined = instance.attrs
  const { attrs } = vnode
  let { className } = vnode
  instance.attrs = attrs

  if (old && old !== attrs) {
    for (const name in old) {
      if (
        name !== 'class' &&
        name !== 'className' &&
        old[name] !== undefined &&
        read(attrs, name) === undefined
      )
        trySetAttr(instance, name, undefined, old[name])
    }
  }
  if (attrs) {
    for (const name in attrs) {
      const value = attrs[name]
      if (name === 'class' || name === 'className') className = joinClasses(className, value)
      else {
        const before = read(old, name)
        // The listener reads the newest handler itself.
        if (typeof value === 'function' && typeof before === 'function' && isHandlerName(name))
          continue
        if (value !== before && value !== undefined) trySetAttr(instance, name, value, before)
      }
    }
  }
  setClass(instance, className)
}

export function setClass(instance: ElementInstance, className: string): void {
  if (className === instance.className) return
  const element = domOf(instance)
  instance.className = className
  if (!className) element.removeAttribute('class')
  else if (instance.flags & Flag.Foreign) element.setAttribute('class', pageText(className))
  else element.className = pageText(className)
}
