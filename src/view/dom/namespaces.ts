import type { Attributes } from '../vnode/vnode'
import { Flag, type Instance } from './instance'

/** Indexed by `Flag.Namespace`. */
export const NAMESPACES = [
  'http://www.w3.org/1999/xhtml',
  'http://www.w3.org/2000/svg',
  'http://www.w3.org/1998/Math/MathML',
]

/** SVG and MathML elements whose children are HTML: the parser's integration points. */
export const holdsHtml = (tag: unknown, attrs?: Attributes): boolean =>
  /^(foreignObject|desc|title|m[inos]|mtext)$/.test(tag as string) ||
  /html/i.test(attrs?.encoding as string)

/** Flags a new element's instance with what sets it apart, and returns the element's namespace. */
export function classify(instance: Instance, attrs: Attributes | undefined): number {
  const { tag, flags } = instance as Instance & { tag: string }
  const namespace = tag === 'svg' ? Flag.Svg : tag === 'math' ? Flag.MathMl : flags & Flag.Namespace
  if (namespace)
    instance.flags =
      (flags & ~Flag.Namespace) | Flag.Foreign | (holdsHtml(tag, attrs) ? 0 : namespace)
  else if (attrs?.is || tag.includes('-')) instance.flags |= Flag.Custom
  else if (tag === 'template') instance.flags |= Flag.Template
  else if (/^(script|style|title|textarea|iframe|xmp|no(script|embed|frames))$/i.test(tag))
    instance.flags |= Flag.TextOnly
  return namespace
}

/** Gives a new instance an empty element. */
export function createElement(
  instance: Instance,
  attrs: Attributes | undefined,
  document: Document,
): void {
  const namespace = classify(instance, attrs)
  const tag = instance.tag as string
  const is = attrs?.is as string | undefined
  instance.dom = namespace
    ? document.createElementNS(NAMESPACES[namespace], tag)
    : document.createElement(tag, is ? { is } : undefined)
}

/** Whether an HTML element has no content and no end tag. */
export const isVoid = (name: string): boolean =>
  /^(area|base|basefont|bgsound|br|col|embed|frame|hr|img|input|keygen|link|meta|param|source|track|wbr)$/.test(
    name,
  )
