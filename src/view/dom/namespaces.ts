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

/** Returns a new element's namespace, and flags its instance with that of its children. */
export function enterNamespace(instance: Instance, attrs: Attributes | undefined): number {
  const { tag, flags } = instance
  const namespace = tag === 'svg' ? Flag.Svg : tag === 'math' ? Flag.MathMl : flags & Flag.Namespace
  if (namespace)
    instance.flags =
      (flags & ~Flag.Namespace) | Flag.Foreign | (holdsHtml(tag, attrs) ? 0 : namespace)
  return namespace
}

/** What sets an HTML element apart from the ordinary ones. */
export const flagsOfTag = (tag: string, is: unknown): number =>
  is || tag.includes('-')
    ? Flag.Custom
    : tag === 'template'
      ? Flag.Template
      : /^(script|style|title|textarea|iframe|xmp|no(script|embed|frames))$/i.test(tag)
        ? Flag.TextOnly
        : 0

/** Gives a new instance an empty element. */
export function createElement(
  instance: Instance,
  attrs: Attributes | undefined,
  document: Document,
): void {
  const namespace = enterNamespace(instance, attrs)
  const tag = instance.tag as string
  const is = attrs?.is as string | undefined
  if (namespace) instance.dom = document.createElementNS(NAMESPACES[namespace], tag)
  else {
    instance.dom = document.createElement(tag, is ? { is } : undefined)
    instance.flags |= flagsOfTag(tag, is)
  }
}

/** Whether an HTML element has no content and no end tag. */
export const isVoid = (name: string): boolean =>
  /^(area|base|basefont|bgsound|br|col|embed|frame|hr|img|input|keygen|link|meta|param|source|track|wbr)$/.test(
    name,
  )
