import { attributeText, isScriptUrl, SPELLED_OUT } from './attribute-text'
import { Flag, type Instance } from './instance'
import { domOf } from './native'

type Fields = Record<string, unknown>

/** What each property held before the view set it. */
export const originals = new WeakMap<Node, Map<string, unknown>>()

function setProperty(instance: Instance, name: string, value: unknown): void {
  const element = domOf(instance) as HTMLElement & Fields
  const before = originals.get(instance.dom!) ?? new Map()
  // As a number or a string, `false` would be 0 or "false", where the view meant nothing.
  const scalar = /number|string/.test(typeof element[name]) && !SPELLED_OUT.test(name)
  // An object is a URL only for a property that makes a string of it, and not for a chart's `data`.
  const isUnsafe = (scalar || typeof value === 'string') && isScriptUrl(name, value)
  if (value == null || (value === false && scalar) || isUnsafe) {
    const original = before.get(name)
    element.removeAttribute(name)
    if (before.delete(name) && element[name] !== original) element[name] = original
  } else {
    if (!before.has(name)) originals.set(instance.dom!, before.set(name, element[name]))
    element[name] = value
  }
}

/** Whether an attr is set as a property. `sample` is its value, or else the one before. */
export const isProperty = (instance: Instance, name: string, sample: unknown): boolean =>
  // Every element has `translate` and its like, as booleans that would take "no" for true.
  instance.flags & Flag.Custom && !SPELLED_OUT.test(name)
    ? name !== '__proto__' && (name in domOf(instance) || Object(sample) === sample)
    : !(instance.flags & Flag.Foreign) &&
      // HTML has these only as properties. All others are set as attributes.
      /[A-Z]|^(muted|volume)$/.test(name) &&
      name !== 'htmlFor' &&
      name in domOf(instance)

/** Sets an attr that is the element's own business, as an attribute or as a property. */
export function setAttribute(instance: Instance, name: string, value: unknown, old: unknown): void {
  if (isProperty(instance, name, value ?? old)) return setProperty(instance, name, value)
  const element = domOf(instance) as HTMLElement & Fields
  if (name === 'htmlFor') name = 'for'
  // `disabled: count` with a count of 0 means not disabled.
  const text = attributeText(
    name,
    !value && value != null && typeof element[name] === 'boolean' ? false : value,
  )
  // In SVG and MathML, the parser gives these prefixes their namespaces.
  const namespace =
    instance.flags & Flag.Foreign &&
    (/^xlink:/.test(name)
      ? '1999/xlink'
      : /^xmlns/.test(name)
        ? '2000/xmlns/'
        : /^xml:/.test(name) && 'XML/1998/namespace')
  if (namespace && instance.flags & Flag.Mithril) name = name.replace(/^xlink:/, '')
  if (text === null) element.removeAttribute(name)
  else if (namespace) element.setAttributeNS(`http://www.w3.org/${namespace}`, name, text)
  else element.setAttribute(name, text)
}
