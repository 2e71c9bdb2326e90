import { domOf, native } from '../dom/native'
import { childLeavesOf, Flag, type Instance, type TextInstance } from '../dom/instance'
import { moveNode } from '../dom/move-node'
import { Kind } from '../vnode/vnode'

/** Text that is not ours, or a wrapper that a translator (`font`) or a highlighter put around ours. */
const isTextRemnant = (node: Node | null): boolean =>
  /^(#text|FONT|MARK)$/.test(native(node)?.nodeName as string)

const isTextLeaf = (leaf: Instance): leaf is TextInstance =>
  leaf.kind === Kind.Leaf && (leaf as TextInstance).text !== null

/** Whether a leaf is where we put it, with the text we gave it. If not, its host is marked for repair. */
export function isIntact(leaf: Instance, host: Instance): boolean {
  const node = domOf(leaf)
  const intact =
    node.parentNode === host.dom &&
    (!isTextLeaf(leaf) || (leaf.dom as Text).data === `${leaf.text}`)
  if (!intact) host.flags |= Flag.Damaged
  return intact
}

/**
 * Puts the host's children back in order, with our text in place of what was made of it. Other
 * code's elements stay, and an element of ours that it took away is not brought back.
 */
export function repair(host: Instance): void {
  if (!(host.flags & Flag.Damaged)) return
  host.flags &= ~Flag.Damaged
  const parent: Node = host.dom!
  const leaves = childLeavesOf(host)
  const own = new Set<Node>(leaves.map((leaf) => leaf.dom!))
  let next: Node | null = null

  for (const leaf of leaves.reverse()) {
    const node = leaf.dom!
    const text = isTextLeaf(leaf)
    if (text) (node as Text).data = `${leaf.text}`
    else if (domOf(leaf).parentNode !== parent && !isTextRemnant(domOf(leaf).parentNode)) continue
    let spot: Node | null = next ? native<Node>(next).previousSibling : domOf(host).lastChild
    while (spot && !own.has(spot) && !(text && isTextRemnant(spot)))
      spot = native(spot).previousSibling
    if (spot !== node) moveNode(parent, node, spot && !own.has(spot) ? spot : next)
    next = node
  }
  for (const node of [...domOf(host).childNodes])
    if (!own.has(node) && isTextRemnant(node)) node.remove()
}
