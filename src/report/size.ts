/**
 * Whether a value's JSON is sure to be longer than the limit. The count stops there, so a state
 * that is far too large is refused as quickly as one that just is.
 */
export function exceeds(value: unknown, limit: number): boolean {
  const seen = new Set<unknown>()
  const pending = [value]
  while (pending.length && limit >= 0) {
    const next = pending.pop()
    limit -= typeof next === 'string' ? next.length + 2 : 2
    if (typeof next !== 'object' || !next || seen.has(next) || ArrayBuffer.isView(next)) continue
    seen.add(next)
    const isList = Array.isArray(next) || next instanceof Map || next instanceof Set
    for (const member of isList ? next : Object.entries(next).flat()) pending.push(member)
  }
  return limit < 0
}
