import { Flag, type Instance, lastLeafIn, leavesOf, siblingsFrom } from '../dom/instance'
import { callHooks, endHooks } from './lifecycle'
import { moveNode } from '../dom/move-node'
import { attempt } from '../dom/errors'
import { pass } from './pass'
import { isIntact } from './repair'

/** Nodes that `onbeforeremove` keeps in the page. New nodes go after them. */
const leaving = new WeakSet<Node>()

function leafBefore(instance: Instance): Instance | null {
  const parent = instance.parent!
  return lastLeafIn(parent, instance) ?? (parent.dom ? null : leafBefore(parent))
}

/** The node that follows the cursor in `host`: the place for whatever comes next. */
export function insertionPoint(host: Instance): ChildNode | null {
  const walk = pass!
  if (walk.placed === walk.cursor) return walk.before
  let { cursor } = walk
  // It may rest on a skipped wrapper, or on a component that has just begun to redraw by itself.
  if (cursor && !cursor.dom)
    cursor = cursor.flags & Flag.Wrapper ? cursor.first : leafBefore(cursor)
  // With the neighbour gone, the node goes first, and `repair` finds its place.
  let before = cursor && isIntact(cursor, host) ? cursor.dom!.nextSibling : host.dom!.firstChild
  while (before && leaving.has(before)) before = before.nextSibling
  return before
}

/** Moves the cursor past a new leaf. */
export function advance(leaf: Instance, before: ChildNode | null): void {
  const walk = pass!
  walk.placed = walk.cursor = leaf
  walk.before = before
}

/** Moves the cursor past an instance that is not patched. */
export function skip(instance: Instance): void {
  const last = instance.dom || instance.flags & Flag.Wrapper ? instance : lastLeafIn(instance)
  if (last) pass!.cursor = last
}

/** Moves an instance's nodes to the cursor, and leaves the cursor ahead of them. */
export function move(instance: Instance, host: Instance): void {
  let before = insertionPoint(host)
  for (const leaf of leavesOf(instance)) {
    if (leaf.dom === before) before = before!.nextSibling
    else if (isIntact(leaf, host)) moveNode(host.dom!, leaf.dom!, before)
  }
  pass!.placed = undefined
}

/** In a form, `remove` may be a control of that name, and not the method. */
export const detach = (node: Node): unknown => node.parentNode?.removeChild(node)

function removeLeaves(leaves: readonly Instance[], host: Instance): void {
  for (const leaf of leaves) {
    const node = leaf.dom!
    if (isIntact(leaf, host) && pass?.before === node) pass.before = node.nextSibling
    // Chromium fires blur from inside the removal, and other code's listener may take the node first.
    attempt(leaf, () => detach(node))
  }
}

/** Whether these are all of the host's nodes, so that one call can clear them. */
function fill(leaves: readonly Instance[], host: Instance): boolean {
  let node = host.dom!.firstChild
  for (const leaf of leaves) {
    if (leaf.dom !== node) return false
    node = node!.nextSibling
  }
  return !node
}

/** Removes instances, given in order. Their parent must unlink them. */
export function remove(instances: readonly Instance[], host: Instance): void {
  const leaves: Instance[] = []
  for (const instance of instances) {
    const waits =
      instance.live &&
      callHooks(instance.live, 'onbeforeremove').filter(
        (result) => (result as Promise<unknown> | undefined)?.then,
      )
    if (waits?.length) {
      instance.flags |= Flag.Leaving
      const kept = leavesOf(instance)
      for (const leaf of kept) leaving.add(leaf.dom!)
      void Promise.allSettled(waits).then(() => {
        endHooks(instance)
        removeLeaves(kept, host)
        return Promise.all(waits)
      })
    } else {
      endHooks(instance)
      leavesOf(instance, leaves)
    }
  }
  if (leaves.length > 8 && fill(leaves, host)) host.dom!.textContent = ''
  else removeLeaves(leaves, host)
  const { before } = pass!
  if (before && (before.parentNode !== host.dom || leaving.has(before))) pass!.placed = undefined
}

export function removeChildren(parent: Instance, host: Instance): void {
  remove(siblingsFrom(parent.first), host)
  parent.first = null
}
