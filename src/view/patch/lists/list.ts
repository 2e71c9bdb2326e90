import { type ElementInstance, Flag, type Instance, leavesOf, link } from '../../dom/instance'
import { type KeyOf, match } from './matching'
import { attempt } from '../../dom/errors'
import { pass } from '../pass'
import { move, remove, skip } from '../placement'
import { createSkeleton } from './skeleton'
import { MAX_DEPTH } from '../../vnode/limits'

/** How to patch the members of a list: vnodes, or the items of `each`. */
export interface ListKind {
  /** Whether the instance can be left as it is. */
  readonly isCurrent: (old: Instance, member: unknown, parent: Instance) => boolean
  readonly patch: (
    old: Instance | null,
    member: unknown,
    parent: Instance,
    host: Instance,
  ) => Instance
}

/** Fewer new rows than this do not pay for a skeleton. */
export const MIN_CLONES = 8

/**
 * Patches `olds`, the children of `parent` after `previous`, to match the members. Returns the
 * instances that are there now.
 */
export function patchList(
  parent: Instance,
  previous: Instance | null,
  olds: Instance[],
  members: readonly unknown[],
  keyOf: KeyOf,
  kind: ListKind,
  host: Instance,
): Instance[] {
  const walk = pass!
  const { skeleton } = walk
  const rows = attempt(parent, () => match(olds, members, keyOf, (gone) => remove(gone, host))) as
    Instance[] | undefined
  if (!rows) {
    olds.forEach(skip)
    return olds
  }

  for (let index = 0; index < rows.length; index++) {
    const old: Instance | undefined = rows[index]
    let row = old
    if (old !== undefined && old.flags & Flag.Moved) {
      old.flags &= ~Flag.Moved
      move(old, host)
    }
    if (old !== undefined && kind.isCurrent(old, members[index], parent)) skip(old)
    else {
      row = rows[index] = kind.patch(old ?? null, members[index], parent, host)
      const moreAreNew = !old && index + MIN_CLONES < rows.length && !rows[index + MIN_CLONES]
      // Flat content is not counted toward the limit on depth, so it must be well within that.
      if (moreAreNew && walk.skeleton === skeleton && !walk.adopter && walk.depth < MAX_DEPTH / 2) {
        const [leaf] = leavesOf(row)
        if (leaf?.first) walk.skeleton = createSkeleton(leaf as ElementInstance)
      }
    }
    if (previous === null || previous.next !== row) link(parent, previous, row)
    previous = row
  }
  link(parent, previous, null)
  walk.skeleton = skeleton
  return rows
}
