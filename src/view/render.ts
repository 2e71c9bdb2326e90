import { domOf, native } from './dom/native'
import { explainRoot, watchNesting } from './checks/checks'
import { patchChildren } from './patch/children'
import { holdsHtml, NAMESPACES } from './dom/namespaces'
import { listenAtRoot, setAfterHandler } from './dom/events'
import { createVnode } from './vnode/hyperscript'
import { createInstance, Flag, type Instance, type RootInstance } from './dom/instance'
import { collectErrors } from './dom/errors'
import { pass, runPass } from './patch/pass'
import { repair } from './patch/repair'
import { mounts, redrawAround, redrawers } from './schedule'
import type { AnyComponent, Children, NoAttrs } from './vnode/types'
import { Kind } from './vnode/vnode'

/** An element or a shadow root, in any document. */
export type Root = Element | DocumentFragment

const roots = new WeakMap<Root, Instance>()

export function rootOf(node: Root): RootInstance {
  if (!node?.ownerDocument) {
    throw new TypeError(process.env.NODE_ENV !== 'production' ? explainRoot(node) : 'Not a root')
  }
  let root = roots.get(node)
  if (!root) {
    roots.set(node, (root = createInstance(Kind.Root, null)))
    const { namespaceURI, localName } = native((root.dom = node as Element))
    if (!holdsHtml(localName)) root.flags |= Math.max(0, NAMESPACES.indexOf(namespaceURI!))
  }
  return root
}

function patchRoot(root: RootInstance, children: unknown): void {
  // A handler can run in the middle of a patch (blur does), and may render the same root.
  if (root.flags & Flag.Busy) {
    return void pass!.later.push(
      process.env.NODE_ENV !== 'production'
        ? watchNesting(root, () => patchRoot(root, children))
        : () => patchRoot(root, children),
    )
  }
  runPass(root, () => {
    if (root.flags & Flag.New) {
      setAfterHandler(redrawAround)
      listenAtRoot(domOf(root), 'addEventListener')
      // This serves elements that other code moves out of the root, such as a dialog.
      listenAtRoot(pass!.document, 'addEventListener')
      if (!root.adopt) domOf(root).textContent = ''
    }
    root.flags &= ~(Flag.New | Flag.Dirty)
    ;(root.adopt ?? patchChildren)(root, children, root)
    repair(root)
    if (children == null) {
      listenAtRoot(domOf(root), 'removeEventListener')
      root.flags |= Flag.New
    }
  })
}

/** Makes the content of `root` match the children, now and once. `render(root, null)` empties it. */
export function render(root: Root, children: Children): void {
  const instance = rootOf(root)
  collectErrors(() => patchRoot(instance, children))
}

/**
 * Renders a component into `root` now, and again after every event handler and `redraw()`.
 * `mount(root, null)` removes it.
 */
export function mount(root: Root, component: AnyComponent<NoAttrs> | null): void {
  const instance = rootOf(root)
  const vnode = component !== null && createVnode(component, {}, undefined)
  collectErrors(() => {
    redrawers.delete(instance)
    if (mounts.delete(instance) || !vnode) patchRoot(instance, null)
    if (!vnode) return
    mounts.add(instance)
    redrawers.set(instance, () => patchRoot(instance, vnode))
    patchRoot(instance, vnode)
  })
}
