const PLAIN: readonly unknown[] = [Object, Array, Map, Set, Date].map(({ prototype }) => prototype)

function isPlain(value: unknown, seen: Set<unknown>): boolean {
  if (typeof value !== 'object' || !value) return !/^(function|symbol)$/.test(typeof value)
  if (seen.size === seen.add(value).size) return true
  const members = value instanceof Map || value instanceof Set ? [...value] : Object.values(value)
  return PLAIN.includes(Object.getPrototypeOf(value)) && members.every((one) => isPlain(one, seen))
}

/** A copy of a server's state, or `undefined` if it has functions or instances that a copy would lose. */
export const copyOf = (state: unknown): unknown =>
  isPlain(state, new Set()) ? structuredClone(state) : undefined
