import { jsx } from './jsx-runtime'
import type { Vnode } from './types'

/** What a compiler calls, from the package's root, when a `key` follows a spread. Write JSX or `m`, and not this. */
export function createElement(type: unknown, props?: object | null, ...children: unknown[]): Vnode {
  // In development, Babel adds these two for React.
  const { __self, __source, ...attrs }: Record<string, unknown> = { ...props }
  if (children.length) attrs.children = children.length > 1 ? children : children[0]
  return jsx(type, attrs)
}
