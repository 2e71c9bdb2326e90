import { ancestry, Flag, flagAncestry, type Instance } from '../dom/instance'
import type { VirtualNode } from '../vnode/vnode'

/** Lets `hydrate` offer the nodes that are already on the page. */
export interface Adopter {
  /** Sets `spare` and `before` if the page has this element. */
  readonly element: (vnode: VirtualNode, host: Instance) => void
  /** Returns the page's equal of a new text or trusted node, or else puts that node in place. */
  readonly leaf: (node: ChildNode, host: Instance) => ChildNode
}

/** The state of one walk over a tree. */
export interface Pass {
  readonly document: Document
  depth: number
  /** The last leaf passed in the current element. New nodes go after it. */
  cursor: Instance | null
  /** While this is `cursor`, `before` is known to be the node after it. */
  placed: Instance | null | undefined
  before: ChildNode | null
  /** Describes `before`, when that is an element that is made already and waits to be claimed. */
  spare: Instance | null
  /** What to clone for the next rows of a list. */
  template: Instance | null
  adopter: Adopter | null
  /** Work for when the DOM is whole: `oncreate`, `onupdate` and `dom`. */
  readonly after: (() => void)[]
  /** Work for when the pass is over, and its root is free again. */
  readonly later: (() => void)[]
}

export let pass: Pass | undefined

/** The components that hear the errors of everything inside them. */
export const errorListeners = new WeakMap<Instance, ((error: unknown) => void) | undefined>()

let errors: unknown[] | undefined

export function reportUncaught(error: unknown): void {
  queueMicrotask(() => {
    throw error
  })
}

/**
 * An error never unwinds a patch, so the instances always match the DOM. It goes to the nearest
 * component that listens, or is thrown at the end. The next redraw tries the same place again.
 */
export function fail(instance: Instance, error: unknown): void {
  flagAncestry(instance, Flag.Dirty)
  try {
    const onError = ancestry(instance)
      .map((at) => errorListeners.get(at))
      .find(Boolean)
    if (!onError) throw error
    onError(error)
  } catch (thrown) {
    if (errors) errors.push(thrown)
    else reportUncaught(thrown)
  }
}

export function attempt<Value>(instance: Instance, work: () => Value): Value | undefined {
  try {
    return work()
  } catch (error) {
    fail(instance, error)
  }
}

/** Does all of the work, then throws the first error and reports the others as uncaught. */
export function collectErrors(work: () => void): void {
  const outer = errors
  const own: unknown[] = (errors = [])
  try {
    work()
  } finally {
    errors = outer
  }
  if (!own.length) return
  own.slice(1).forEach(reportUncaught)
  throw own[0]
}

/** Passes nest, because a view or a hook may render into another root. */
export function runPass(root: Instance, work: (pass: Pass) => void): void {
  const outer = pass
  const own: Pass = (pass = {
    document: root.dom!.ownerDocument!,
    depth: 0,
    cursor: null,
    placed: undefined,
    before: null,
    spare: null,
    template: null,
    adopter: null,
    after: [],
    later: [],
  })
  root.flags |= Flag.Busy
  attempt(root, () => work(own))
  // The root stays busy, so that one hook cannot remove a node whose own hook has yet to run.
  for (const job of own.after) job()
  root.flags &= ~Flag.Busy
  pass = outer
  for (const job of own.later) job()
}
