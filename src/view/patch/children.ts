import { checkKeys } from '../checks/checks'
import { isUnchanged } from './component'
import { Flag, type Instance, link, siblingsFrom } from '../dom/instance'
import { MIN_CLONES, patchList } from './lists/list'
import { patch } from './patch'
import { skip } from './placement'
import { toList, VirtualNode } from '../vnode/vnode'

const keyOf = (child: unknown): unknown => (child instanceof VirtualNode ? child.key : undefined)

/** Patches the children of `parent`: nothing, one child or an array. */
export function patchChildren(parent: Instance, children: unknown, host: Instance): void {
  const list = toList(children ?? undefined)
  if (process.env.NODE_ENV !== 'production') checkKeys(parent, list, keyOf)

  let previous: Instance | null = null
  let old = parent.first
  let index = 0
  // Most lists keep their keys, or have none. Short new ones are also made here, with no ceremony.
  for (; index < list.length; index++) {
    const child = list[index]
    if (old ? old.key !== keyOf(child) : list.length - index > MIN_CLONES) break
    const next: Instance | null = old && old.next
    let instance = old!
    if (old && isUnchanged(old, child)) skip(old)
    else if ((instance = patch(old, child, parent, host)) !== old) {
      instance.next = next
      link(parent, previous, instance)
    }
    previous = instance
    old = next
  }
  if (old || index < list.length) {
    patchList(
      parent,
      previous,
      siblingsFrom(old),
      list.slice(index),
      keyOf,
      isUnchanged,
      patch,
      host,
    )
  }
}

/** Patches what the view of a row or a component gave. */
export function patchOutput(owner: Instance, output: unknown, host: Instance): void {
  owner.flags &= ~Flag.Wrapper
  patchChildren(owner, output, host)
  if (owner.first?.dom && !owner.first.next) owner.flags |= Flag.Wrapper
}
