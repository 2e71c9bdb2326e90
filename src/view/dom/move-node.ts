/** True while a move takes the focus away and gives it back. Handlers must not hear of that. */
export let refocusing = false

/** Moves a node among its siblings, and keeps the focus in it. */
export function moveNode(parent: Node, node: Node, before: Node | null): void {
  const { moveBefore } = parent as { moveBefore?: (node: Node, before: Node | null) => void }
  if (moveBefore && node.isConnected) return moveBefore.call(parent, node, before)
  const active = (parent.getRootNode() as Document).activeElement as HTMLElement | null | undefined
  refocusing = !!active && node.contains(active)
  parent.insertBefore(node, before)
  if (refocusing) active!.focus({ preventScroll: true })
  refocusing = false
}
