import { attributeText, isScriptUrl, SPELLED_OUT } from './attribute-text'
import { Flag, type Instance } from './instance'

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

/** Sets an attr that is the element's own business, as an attribute or as a property. */
export function setAttribute(instance: Instance, name: string, value: unknown, old: unknown): void {
  const element = instance.dom as HTMLElement & Fields
  const { flags } = instance
  if (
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
