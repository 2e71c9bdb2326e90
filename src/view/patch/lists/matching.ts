import { Flag, type Instance, type RowInstance } from '../../dom/instance'
import { longestIncreasing } from './longest-increasing'
import { Kind } from '../../vnode/vnode'

export type KeyOf = (member: unknown) => unknown

/** For each member of the new list, the instance that it keeps. */
type Rows = (Instance | undefined)[]

/**
 * Pairs a list's old instances with its new members, flags the fewest as `Moved`, and hands those
 * that are gone to `discard`.
 */
export function match(
  olds: Instance[],
  members: readonly unknown[],
  keyOf: KeyOf,
  discard: (gone: Instance[]) => void,
): Rows {
  // A row of `each` holds its item, and the same item needs no call for its key.
  const same = (old: Instance, member: unknown): boolean =>
    (old.kind === Kind.Row && (old as RowInstance).item === member) || old.key === keyOf(member)

  let start = 0
  let oldEnd = olds.length
  let end = members.length
  const rows: Rows = new Array(end)
  for (;;) {
    while (start < oldEnd && start < end && same(olds[start], members[start]))
      rows[start] = olds[start++]
    while (start < oldEnd && start < end && same(olds[oldEnd - 1], members[end - 1]))
      rows[--end] = olds[--oldEnd]
    // When the two ends trade places around something that stays, moving both is the best there is.
    const swapped =
      start + 2 < Math.min(oldEnd, end) &&
      same(olds[start], members[end - 1]) &&
      same(olds[oldEnd - 1], members[start]) &&
      same(olds[start + 1], members[start + 1])
    if (!swapped) break
    ;(rows[--end] = olds[start]).flags |= Flag.Moved
    ;(rows[start++] = olds[--oldEnd]).flags |= Flag.Moved
  }

  // What lies between the ends is matched by key.
  if (start === oldEnd) return rows
  const unclaimed: Rows = olds.slice(start, oldEnd)
  if (start < end) {
    const byKey = new Map<unknown, number>()
    const unkeyed: number[] = []
    for (let index = unclaimed.length; index--;) {
      const { key, kind } = unclaimed[index]!
      if (key !== undefined) byKey.set(key, index)
      else if (kind !== Kind.Hole) unkeyed.push(index)
    }

    const sources: number[] = []
    for (let index = start; index < end; index++) {
      const member = members[index]
      const key = keyOf(member)
      const source =
        key !== undefined
          ? byKey.get(key)
          : member == null || member === false
            ? undefined
            : unkeyed.pop()
      if (source === undefined || !unclaimed[source]) continue
      ;(rows[index] = unclaimed[source]).flags |= Flag.Moved
      unclaimed[source] = undefined
      sources.push(start + source)
    }
    for (const source of longestIncreasing(sources)) olds[source].flags &= ~Flag.Moved
  }
  discard(unclaimed.filter(Boolean) as Instance[])
  return rows
}
