import { domOf, native } from '../dom/native'
import { attempt } from '../dom/errors'
import { type ElementInstance, Flag, type Instance } from '../dom/instance'
import type { Shape } from '../dom/flat'
import type { VirtualNode } from '../vnode/vnode'

/** Lets `hydrate` offer the nodes that are already on the page. */
export interface Adopter {
  /** Stands in for `patchElement`, for a new element. */
  readonly element: (instance: ElementInstance, vnode: VirtualNode, host: Instance) => void
  /** Returns the page's equal of a new text or trusted node, or else puts that node in place. */
  readonly leaf: (node: ChildNode, host: Instance) => ChildNode
}

/** The state of one walk over a tree. */
export interface Pass {
  /** Through `native`. */
  readonly document: Document
  depth: number
  /** The last leaf passed in the current element. New nodes go after it. */
  cursor: Instance | null
  /** While this is `cursor`, `before` is known to be the node after it. */
  placed: Instance | null | undefined
  before: ChildNode | null
  /** What to clone for the new rows of a long list. */
  skeleton: Shape | null
  adopter?: Adopter | null
  /** Work for when the DOM is whole: `oncreate`, `onupdate` and `dom`. */
  readonly after: (() => void)[]
  /** Work for when the pass is over, and its root is free again. */
  readonly later: (() => void)[]
}

export let pass: Pass | undefined

/** Passes nest, because a view or a hook may render into another root. */
export function runPass(root: Instance, work: () => void): void {
  const outer = pass
  const own: Pass = (pass = {
    document: native(domOf(root).ownerDocument),
    depth: 0,
    cursor: null,
    placed: undefined,
    before: null,
    skeleton: null,
    after: [],
    later: [],
  })
  root.flags |= Flag.Busy
  attempt(root, work)
  // The root stays busy, so that one hook cannot remove a node whose own hook has yet to run.
  for (const job of own.after) job()
  root.flags &= ~Flag.Busy
  pass = outer
  for (const job of own.later) job()
}
