import { createVnode, FRAGMENT, type m } from './hyperscript'
import type { Children, FunctionComponent, Vnode } from './types'

/** What a compiler calls for a JSX element. Write JSX or `m`, and not this. */
export function jsx(
  type: unknown,
  { children, ...attrs }: { readonly children?: unknown; key?: unknown },
  key?: unknown,
): Vnode {
  if (key !== undefined) attrs.key = key
  return createVnode(type, attrs, children) as unknown as Vnode
}

export { jsx as jsxs }

/** `<>…</>`. Name it to give it a key: `<Fragment key={id}>`. */
export const Fragment = FRAGMENT as unknown as FunctionComponent<{ readonly children?: Children }>

/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-empty-object-type -- TypeScript looks for JSX types here. */
/** The types that TypeScript checks JSX against. Add custom elements to `IntrinsicElements`. */
export declare namespace JSX {
  type Element = m.JSX.Element
  type ElementType = m.JSX.ElementType
  type IntrinsicAttributes = m.JSX.IntrinsicAttributes
  type LibraryManagedAttributes<Component, Props> = m.JSX.LibraryManagedAttributes<Component, Props>
  interface IntrinsicElements extends m.JSX.IntrinsicElements {}
  interface ElementChildrenAttribute extends m.JSX.ElementChildrenAttribute {}
}
