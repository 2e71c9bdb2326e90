import type { Instance } from './instance'

type Members = Record<string | symbol, unknown>

const unshadowed: ProxyHandler<Members> = {
  get(node, name) {
    // What shadows a member is an element, a list or a window.
    const value =
      typeof node[name] === 'object'
        ? Reflect.get(Object.getPrototypeOf(node), name, node)
        : node[name]
    return typeof value === 'function' ? value.bind(node) : value
  },
  set: (node, name, value) => Reflect.set(Object.getPrototypeOf(node), name, value, node),
  has: (node, name) => name in Object.getPrototypeOf(node),
}

/**
 * A node with the members that the DOM gave it. A field named `style` or `firstChild` hides that
 * member of its form, and a named image, form or frame does the same to the document. So every
 * member of a node that may be either is reached through this. The result is not the node itself:
 * never keep it, compare it or pass it to the DOM.
 */
export function native<Target>(node: Target): Target {
  const type = (node as Members | undefined)?.[Symbol.toStringTag]
  return type === 'HTMLFormElement' || type === 'HTMLDocument'
    ? (new Proxy(node as Members, unshadowed) as Target)
    : node
}

/** The instance's node, through `native`. */
export const domOf = (instance: Instance): HTMLElement => native(instance.dom as HTMLElement)

export const windowOf = (node: Node): (Window & typeof globalThis) | null =>
  native(native(node).ownerDocument!).defaultView

/** The document or shadow root that holds a node, through `native`. */
export const treeOf = (node: Node): Document => native(native(node).getRootNode() as Document)
