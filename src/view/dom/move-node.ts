import { native, treeOf } from './native'

/** True while a move takes the focus away and gives it back. Handlers must not hear of that. */
export let refocusing = false

/** Moves a node among its siblings, and keeps the focus in it. */
export function moveNode(parent: Node, node: Node, before: Node | null): void {
  const target = native(parent) as Node & { moveBefore?: (node: Node, before: Node | null) => void }
  if (target.moveBefore && native(node).isConnected) return target.moveBefore(node, before)
  const active = treeOf(parent).activeElement as HTMLElement | null | undefined
  refocusing = native(node).contains(active!)
  target.insertBefore(node, before)
  if (refocusing) native(active!).focus({ preventScroll: true })
  refocusing = false
}
