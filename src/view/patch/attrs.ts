import { attributeText, isHandlerName, isScriptUrl, SPELLED_OUT } from '../dom/attribute-text'
import { checkAttribute } from '../checks/checks'
import { isContentName, setContent } from './content'
import { tagElement } from '../dom/element-tag'
import { setHandler } from '../dom/events'
import { Flag, type Instance } from '../dom/instance'
import { isHookName } from './lifecycle'
import { fail } from './pass'
import { setStyle } from '../dom/style'
import { type Attributes, read, type VirtualNode } from '../vnode/vnode'

const XLINK = 'http://www.w3.org/1999/xlink'

/** Names that HTML has only as properties. All others are set as attributes. */
const PROPERTY = /[A-Z]|^(muted|volume|indeterminate)$/

type Fields = Record<string, unknown>

function setProperty(
  element: HTMLElement & Fields,
  name: string,
  value: unknown,
  old: unknown,
): void {
  // As a number or a string, `false` would be 0 or "false", where the view meant nothing.
  const scalar = /^(number|string)$/.test(typeof element[name]) && !SPELLED_OUT.test(name)
  const isAbsent = (given: unknown): boolean => given == null || (given === false && scalar)
  // An object is a URL only for a property that makes a string of it, and not for a chart's `data`.
  const isUnsafe = (scalar || typeof value === 'string') && isScriptUrl(name, value)
  if (!isAbsent(value) && !isUnsafe) element[name] = value
  else if (element.hasAttribute(name)) element.removeAttribute(name)
  else if (!isAbsent(old)) element[name] = scalar && typeof element[name] === 'string' ? '' : null
}

function setAttr(instance: Instance, name: string, value: unknown, old: unknown): void {
  const element = instance.dom as HTMLElement & Fields
  if (name === 'style') return setStyle(element, value, old)
  const { flags, tag } = instance
  if (name === 'contenteditable' || name === 'contentEditable') instance.flags |= Flag.Editable

  if (isHandlerName(name)) {
    if (name === 'onclick' || !isHookName(name)) setHandler(instance, name, value, old)
    else instance.flags |= Flag.Hooks
  } else if (name === 'dom') instance.flags |= Flag.Hooks
  else if (name === 'key') return
  else if (isControlState(tag, name)) {
    // These are set last, by `syncControl`, because they depend on the other attrs and the children.
    instance.flags |= Flag.Control
    tagElement(instance)
  } else if (isContentName(name)) {
    setContent(instance, name, value, old)
  } else if (
    flags & Flag.Custom
      ? name !== '__proto__' && (name in element || Object(value ?? old) === (value ?? old))
      : !(flags & Flag.Foreign) && name in element && name !== 'htmlFor' && PROPERTY.test(name)
  ) {
    setProperty(element, name, value, old)
  } else {
    if (name === 'htmlFor') name = 'for'
    // `disabled: count` with a count of 0 means not disabled.
    const text = attributeText(
      name,
      !value && value != null && typeof element[name] === 'boolean' ? false : value,
    )
    if (text === null) element.removeAttribute(name)
    else if (name.startsWith('xlink:')) element.setAttributeNS(XLINK, name, text)
    else element.setAttribute(name, text)
  }
}

export const isControlState = (tag: unknown, name: string): boolean =>
  name === 'value'
    ? tag === 'input' || tag === 'select' || tag === 'textarea'
    : name === 'checked' || name === 'indeterminate'
      ? tag === 'input'
      : name === 'selected'
        ? tag === 'option'
        : name === 'selectedIndex' && tag === 'select'

function trySetAttr(instance: Instance, name: string, value: unknown, old: unknown): void {
  try {
    if (process.env.NODE_ENV !== 'production') checkAttribute(instance, name, value)
    setAttr(instance, name, value, old)
  } catch (error) {
    fail(instance, error)
  }
}

/** Brings an element from the attrs and class that its instance records to those of the vnode. */
export function patchAttrs(instance: Instance, vnode: VirtualNode): void {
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
      if (name === 'class' || name === 'className') {
        if (value) className = className ? `${className} ${value}` : (value as string)
      } else {
        const before = read(old, name)
        // The listener reads the newest handler itself.
        if (typeof value === 'function' && typeof before === 'function' && isHandlerName(name))
          continue
        if (value !== before && value !== undefined) trySetAttr(instance, name, value, before)
      }
    }
  }

  if (className !== instance.detail) {
    const element = instance.dom as Element
    instance.detail = className
    if (!className) element.removeAttribute('class')
    else if (instance.flags & Flag.Foreign) element.setAttribute('class', className)
    else element.className = className
  }
}
