import { explainBadTag } from '../checks/messages'
import { selectorOf } from './selector'
import type { Hyperscript, JsxProps, JsxTypes } from './types'
import { type Attributes, isList, Kind, VirtualNode } from './vnode'

export const FRAGMENT = '['

export function createVnode(
  tag: unknown,
  attrs: Attributes | undefined,
  children: unknown,
): VirtualNode {
  const key = attrs?.key ?? undefined
  if (typeof tag === 'string' && tag !== FRAGMENT) {
    const selector = selectorOf(tag)
    if (selector.attrs) attrs = attrs ? { ...selector.attrs, ...attrs } : selector.attrs
    return new VirtualNode(Kind.Element, selector.tag, key, attrs, children, selector.className)
  }
  const kind =
    tag === FRAGMENT ? Kind.Fragment : typeof tag === 'function' ? Kind.Function : Kind.Object
  if (kind === Kind.Object && !(tag as { view?: unknown } | undefined)?.view) {
    throw new TypeError(
      process.env.NODE_ENV !== 'production' ? explainBadTag(tag) : 'Not a component',
    )
  }
  return new VirtualNode(kind, tag, key, attrs, children, '')
}

/** What stands after the tag is attrs, unless it is a child. */
export const isAttrs = (second: unknown): second is Attributes | null | undefined =>
  typeof second === 'object'
    ? !(second instanceof VirtualNode) && !isList(second)
    : second === undefined

function hyperscript(tag: unknown, second?: unknown, ...rest: unknown[]): VirtualNode {
  return isAttrs(second)
    ? createVnode(tag, second ?? undefined, rest.length > 1 ? rest : rest[0])
    : createVnode(tag, undefined, rest.length ? [second, ...rest] : second)
}

/**
 * Describes an element or a component.
 *
 * @example
 * m('button.big[type=submit]', { onclick: save }, 'Save')
 * m(Counter, { start: 3 })
 */
export const m = /* @__PURE__ */ Object.assign(hyperscript, {
  trust: (html: unknown) =>
    new VirtualNode(Kind.Trusted, '<', undefined, undefined, `${html ?? ''}`, ''),
  fragment: (...rest: [unknown?]) => hyperscript(FRAGMENT, ...rest),
  Fragment: FRAGMENT,
}) as unknown as Hyperscript

/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type -- TypeScript looks for the classic pragma's types here. */
export declare namespace m {
  namespace JSX {
    type Element = JsxTypes['Element']
    type ElementType = JsxTypes['ElementType']
    type IntrinsicAttributes = JsxTypes['IntrinsicAttributes']
    type LibraryManagedAttributes<_Component, Props> = JsxProps<Props>
    interface IntrinsicElements extends JsxElements {}
    interface ElementChildrenAttribute {
      children: unknown
    }
  }
}
type JsxElements = JsxTypes['IntrinsicElements']
