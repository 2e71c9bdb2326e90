import { domOf, native } from './dom/native'
import { explainRoot, watchNesting } from './checks/checks'
import { patchChildren } from './patch/children'
import { holdsHtml, NAMESPACES } from './dom/namespaces'
import { listenAtRoot, setAfterHandler } from './dom/events'
import { createVnode } from './vnode/hyperscript'
import { createInstance, Flag, type Instance, type RootInstance } from './dom/instance'
import { collectErrors } from './dom/errors'
import { type Pass, pass, runPass } from './patch/pass'
import { repair } from './patch/repair'
import { mounts, redrawAround, redrawers } from './schedule'
import type { AnyComponent, Children, NoAttrs } from './vnode/types'
import { Kind } from './vnode/vnode'

/** An element or a shadow root, in any document. */
export type Root = Element | DocumentFragment

/** Does the first patch of a root. It gets the root as it was found. */
export type FirstPatch = (root: Instance, pass: Pass, patch: () => void) => void

const roots = new WeakMap<Root, Instance>()

const clearFirst: FirstPatch = (root, _, patch) => {
  domOf(root).textContent = ''
  patch()
}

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

function patchRoot(root: Instance, children: unknown, firstPatch = clearFirst): void {
  // A handler can run in the middle of a patch (blur does), and may render the same root.
  if (root.flags & Flag.Busy) {
    const job = (): void => patchRoot(root, children, firstPatch)
    return void pass!.later.push(
      process.env.NODE_ENV !== 'production' ? watchNesting(root, job) : job,
    )
  }
  runPass(root, (walk) => {
    const patch = (): void => patchChildren(root, children, root)
    const isNew = root.flags & Flag.New
    root.flags &= ~(Flag.New | Flag.Dirty)
    if (isNew) {
      setAfterHandler(redrawAround)
      listenAtRoot(domOf(root), 'addEventListener')
      // This serves elements that other code moves out of the root, such as a dialog.
      listenAtRoot(walk.document, 'addEventListener')
      firstPatch(root, walk, patch)
    } else patch()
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

export function mountWith(node: Root, component: unknown, firstPatch?: FirstPatch): void {
  const root = rootOf(node)
  const vnode = component === null ? null : createVnode(component, {}, undefined)
  collectErrors(() => {
    redrawers.delete(root)
    if (mounts.delete(root) || !vnode) patchRoot(root, null)
    if (!vnode) return
    mounts.add(root)
    redrawers.set(root, () => patchRoot(root, vnode))
    patchRoot(root, vnode, firstPatch)
  })
}

/**
 * Renders a component into `root` now, and again after every event handler and `redraw()`.
 * `mount(root, null)` removes it.
 */
export function mount(root: Root, component: AnyComponent<NoAttrs> | null): void {
  mountWith(root, component)
}
