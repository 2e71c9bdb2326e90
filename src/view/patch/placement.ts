import { domOf, native } from '../dom/native'
import { Flag, type Instance, leavesOf, siblingsFrom } from '../dom/instance'
import { callHooks, endHooks } from './lifecycle'
import { moveNode } from '../dom/move-node'
import { attempt } from '../dom/errors'
import { pass } from './pass'
import { isIntact } from './repair'

/** Nodes that `onbeforeremove` keeps in the page. New nodes go after them. */
const leaving = new WeakSet<Node>()

/** The node that follows the cursor in `host`: the place for whatever comes next. */
export function insertionPoint(host: Instance): ChildNode | null {
  if (pass!.placed === pass!.cursor) return pass!.before
  let { cursor } = pass!
  // It may rest on a skipped wrapper.
  if (cursor && !cursor.dom) cursor = cursor.first
  // With the neighbour gone, the node goes first, and `repair` finds its place.
  let before = cursor && isIntact(cursor, host) ? domOf(cursor).nextSibling : domOf(host).firstChild
  while (before && leaving.has(before)) before = native(before).nextSibling
  return before
}

/** Moves the cursor past a new leaf. */
export function advance(leaf: Instance, before: ChildNode | null): void {
  pass!.placed = pass!.cursor = leaf
  pass!.before = before
}

/** Moves the cursor past an instance that is not patched. */
export function skip(instance: Instance): void {
  const last = instance.dom || instance.flags & Flag.Wrapper ? instance : leavesOf(instance).pop()
  if (last) pass!.cursor = last
}

/** Moves an instance's nodes to the cursor, and leaves the cursor ahead of them. */
export function move(instance: Instance, host: Instance): void {
  let before = insertionPoint(host)
  for (const leaf of leavesOf(instance)) {
    if (leaf.dom === before) before = domOf(leaf).nextSibling
    else if (isIntact(leaf, host)) moveNode(host.dom!, leaf.dom!, before)
  }
  pass!.placed = undefined
}

function removeLeaves(leaves: readonly Instance[], host: Instance): void {
  for (const leaf of leaves) {
    // What other code made of a text must go with it, which `repair` sees to.
    isIntact(leaf, host)
    // Chromium fires blur from inside the removal, and other code's listener may take the node first.
    attempt(leaf, () => domOf(leaf).remove())
  }
}

/** Whether these are all of the host's nodes, so that one call can clear them. */
function fill(leaves: readonly Instance[], host: Instance): boolean {
  let node = domOf(host).firstChild
  for (const leaf of leaves) {
    if (leaf.dom !== node) return false
    node = domOf(leaf).nextSibling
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
      })
    } else {
      endHooks(instance)
      leavesOf(instance, leaves)
    }
  }
  if (leaves.length > 8 && fill(leaves, host)) domOf(host).textContent = ''
  else removeLeaves(leaves, host)
  pass!.placed = undefined
}

export function removeChildren(parent: Instance, host: Instance): void {
  remove(siblingsFrom(parent.first), host)
  parent.first = null
}
