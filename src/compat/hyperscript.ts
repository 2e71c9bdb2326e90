import { FRAGMENT, isAttrs } from '../view/vnode/hyperscript'
import { explainBadTag } from '../view/checks/messages'
import { selectorOf } from '../view/vnode/selector'
import { type Attributes, isList, Kind, type VirtualNode } from '../view/vnode/vnode'
import type { Children, Lifecycle, Params, Vnode } from './types'
import { MithrilVnode } from './vnode'

const NO_ATTRS: Attributes = {}

function normalize(child: unknown): unknown {
  if (isList(child))
    return new MithrilVnode(Kind.Fragment, FRAGMENT, undefined, NO_ATTRS, child.map(normalize))
  if (child == null || typeof child === 'boolean') return null
  return typeof child === 'object'
    ? child
    : new MithrilVnode(Kind.Leaf, '#', undefined, NO_ATTRS, String(child))
}

/**
 * In Mithril a backslash keeps a bracket from ending a value, and stays in the value unless a quote
 * or a backslash follows. This spells such values as the renderer's selectors do.
 */
const respell = (selector: string): string =>
  selector.replace(/(\[[^\]=]+=\s*)(["']?)((?:\\[\]"']|.)*?)\2\]/g, (_, start, _quote, text) => {
    const value: string = text.replace(/\\(["'])/g, '$1').replaceAll('\\\\', '\\')
    return `${start}"${value.replace(/["\\]/g, '\\$&')}"]`
  })

/** The selector's attrs and classes join the given ones, with every class under `className`. */
function joinAttrs(selector: VirtualNode, given: Attributes | undefined): Attributes {
  const fixed = selector.className
  if (!given && !selector.attrs) return fixed ? { className: fixed } : {}
  const attrs: Record<string, unknown> = {}
  for (const name in selector.attrs) attrs[name] = selector.attrs[name]
  let own
  for (const name in given) {
    if (name === 'class') own = given[name] ?? own
    else if (name === 'className') own ??= given[name]
    else if (name !== '__proto__') attrs[name] = given[name]
  }
  if (own != null) attrs.className = fixed ? `${fixed} ${own}` : own
  else if (fixed) attrs.className = fixed
  return attrs
}

export function hyperscript(tag: unknown, second?: unknown, ...rest: unknown[]): MithrilVnode {
  const hasAttrs = isAttrs(second)
  const attrs = hasAttrs ? (second ?? undefined) : undefined
  if (!hasAttrs) rest = rest.length ? [second, ...rest] : [second]
  const children = rest.length === 1 && isList(rest[0]) ? rest[0] : rest
  const key = attrs?.key ?? undefined

  if (tag === FRAGMENT)
    return new MithrilVnode(Kind.Fragment, tag, key, attrs ?? {}, children.map(normalize))
  if (typeof tag === 'string') {
    const selector = selectorOf(tag.includes('\\') ? respell(tag) : tag)
    return new MithrilVnode(
      Kind.Element,
      selector.tag,
      key,
      joinAttrs(selector, attrs),
      children.map(normalize),
    )
  }
  if (typeof tag !== 'function' && typeof (tag as Attributes | undefined)?.view !== 'function') {
    throw new TypeError(
      process.env.NODE_ENV !== 'production' ? explainBadTag(tag) : 'Not a component',
    )
  }
  return new MithrilVnode(Kind.Object, tag, key, attrs ?? {}, children)
}

/** Groups children with no element around them, to give them a key or hooks. */
export const fragment = (attrs?: (Params & Lifecycle) | Children, ...children: Children[]): Vnode =>
  hyperscript(FRAGMENT, attrs, ...children) as unknown as Vnode

/** Inserts HTML as it is. Never give it text from a user. */
export const trust = (html: string | null | undefined): Vnode =>
  new MithrilVnode(Kind.Trusted, '<', undefined, NO_ATTRS, `${html ?? ''}`) as unknown as Vnode
