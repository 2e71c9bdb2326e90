/**
 * How many of the values fit in about `limit` characters of JSON, if what they share is written
 * once. The count stops at the limit, so a state that is far too large costs no more than one that fits.
 */
export function countFitting(
  values: readonly unknown[],
  limit: number,
  seen = new Set<unknown>(),
): number {
  for (const [index, value] of values.entries()) {
    for (const pending = [value]; pending.length;) {
      const next = pending.pop()
      if (typeof next === 'string') limit -= next.length
      if (typeof next === 'object' && next && !seen.has(next) && !ArrayBuffer.isView(next)) {
        seen.add(next)
        const isList = Array.isArray(next) || next instanceof Map || next instanceof Set
        for (const member of isList ? next : Object.entries(next).flat()) pending.push(member)
      }
      if ((limit -= 2) < 0) return index
    }
  }
  return values.length
}
