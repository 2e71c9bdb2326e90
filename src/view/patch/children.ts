import { checkKeys } from '../checks/checks'
import { isUnchanged } from './component'
import { Flag, type Instance, link, siblingsFrom } from '../dom/instance'
import { type ListKind, MIN_CLONES, patchList } from './lists/list'
import { patch } from './patch'
import { skip } from './placement'
import { isList, VirtualNode } from '../vnode/vnode'

const keyOf = (child: unknown): unknown => (child instanceof VirtualNode ? child.key : undefined)

const vnodes: ListKind = { isCurrent: isUnchanged, patch }

/** Patches the children of `parent`: nothing, one child or an array. */
export function patchChildren(parent: Instance, children: unknown, host: Instance): void {
  const list = isList(children) ? children : null
  const count = list ? list.length : children == null ? 0 : 1
  if (process.env.NODE_ENV !== 'production' && list) checkKeys(parent, list, keyOf)

  let previous: Instance | null = null
  let old = parent.first
  let index = 0
  // Most lists keep their keys, or have none. Short new ones are also made here, with no ceremony.
  for (; index < count; index++) {
    const child = list ? list[index] : children
    if (old !== null ? old.key !== keyOf(child) : count - index > MIN_CLONES) break
    const next: Instance | null = old !== null ? old.next : null
    let instance = old!
    if (old !== null && isUnchanged(old, child)) skip(old)
    else if ((instance = patch(old, child, parent, host)) !== old) {
      instance.next = next
      link(parent, previous, instance)
    }
    previous = instance
    old = next
  }
  if (old !== null || index < count) {
    const rest = list ? list.slice(index) : index < count ? [children] : []
    patchList(parent, previous, siblingsFrom(old), rest, keyOf, vnodes, host)
  }
}

/** Patches what the view of a row or a component gave. */
export function patchOutput(owner: Instance, output: unknown, host: Instance): void {
  owner.flags &= ~Flag.Wrapper
  patchChildren(owner, output, host)
  if (owner.first?.dom && !owner.first.next) owner.flags |= Flag.Wrapper
}
