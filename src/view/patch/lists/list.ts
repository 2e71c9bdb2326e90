import { type ElementInstance, Flag, type Instance, leavesOf, link } from '../../dom/instance'
import { type KeyOf, match } from './matching'
import { attempt } from '../../dom/errors'
import { pass } from '../pass'
import { move, remove, skip } from '../placement'
import { createSkeleton } from './skeleton'
import { MAX_DEPTH } from '../../vnode/limits'

/** Whether a member's instance can be left as it is. */
type IsCurrent = (old: Instance, member: unknown, parent: Instance) => boolean

type Patch = (
  old: Instance | undefined,
  member: unknown,
  parent: Instance,
  host: Instance,
) => Instance

/** Fewer new rows than this do not pay for a skeleton. */
export const MIN_CLONES = 8

/**
 * Patches `olds`, the children of `parent` after `previous`, to match the members: vnodes, or the
 * items of `each`. Returns the instances that are there now.
 */
export function patchList(
  parent: Instance,
  previous: Instance | null,
  olds: Instance[],
  members: readonly unknown[],
  keyOf: KeyOf,
  isCurrent: IsCurrent,
  patch: Patch,
  host: Instance,
): Instance[] {
  const { skeleton } = pass!
  const rows = attempt(parent, () => match(olds, members, keyOf, (gone) => remove(gone, host))) as
    Instance[] | undefined
  if (!rows) {
    olds.forEach(skip)
    return olds
  }

  for (let index = 0; index < rows.length; index++) {
    const old: Instance | undefined = rows[index]
    let row = old
    if (old && old.flags & Flag.Moved) {
      old.flags &= ~Flag.Moved
      move(old, host)
    }
    if (old && isCurrent(old, members[index], parent)) skip(old)
    else {
      row = rows[index] = patch(old, members[index], parent, host)
      const moreAreNew = !old && index + MIN_CLONES < rows.length && !rows[index + MIN_CLONES]
      // Flat content is not counted toward the limit on depth, so it must be well within that.
      if (
        moreAreNew &&
        pass!.skeleton === skeleton &&
        !pass!.adopter &&
        pass!.depth < MAX_DEPTH / 2
      ) {
        const [leaf] = leavesOf(row)
        if (leaf?.first) pass!.skeleton = createSkeleton(leaf as ElementInstance)
      }
    }
    if (previous?.next !== row) link(parent, previous, row)
    previous = row
  }
  link(parent, previous, null)
  pass!.skeleton = skeleton
  return rows
}
