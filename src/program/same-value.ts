/** Whether a value is an array, or an object of no class. */
export const isPlain = (value: unknown): value is Record<string, unknown> =>
  Array.isArray(value) ||
  (!!value &&
    typeof value === 'object' &&
    // The prototype's prototype is checked so that objects from another frame count too.
    !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? value))

/**
 * Compares plain objects, arrays, Dates, Maps and Sets by content, and the rest by identity. `met`
 * holds the pairs that are equal or under way, so shared and circular parts cost once.
 */
export function sameValue(a: unknown, b: unknown, met?: Map<unknown, Set<unknown>>): boolean {
  if (Object.is(a, b)) return true
  if (Object(a) !== a) return false
  const partners = (met ??= new Map()).get(a) ?? new Set()
  if (partners.has(b)) return true
  met.set(a, partners.add(b))
  if (a instanceof Date && b instanceof Date) return Object.is(+a, +b)
  if ((a instanceof Map && b instanceof Map) || (a instanceof Set && b instanceof Set)) {
    return sameValue([...a], [...b], met)
  }
  if (!isPlain(a) || !isPlain(b) || Array.isArray(a) !== Array.isArray(b)) return false
  // The keys of a long list are slow to spell out.
  if (Array.isArray(a))
    return a.length === b.length && a.findIndex((one, at) => !sameValue(one, b[at], met)) < 0
  const keys = Object.keys(a)
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => key in b && sameValue(a[key], b[key], met))
  )
}

/** Whether two objects hold the very same values, as two results of one `provide` may. */
export function sameFields(
  a: unknown,
  b: unknown,
  keysOf: (value: object) => PropertyKey[] = Reflect.ownKeys,
): boolean {
  if (Object.is(a, b)) return true
  if (!isPlain(a) || !isPlain(b)) return false
  const keys = keysOf(a) as string[]
  return keys.length === keysOf(b).length && keys.every((key) => Object.is(a[key], b[key]))
}

/** Each try at some work makes a new error, so one that repeats can only be told by how it looks. */
export const sameError = (a: unknown, b: unknown): boolean =>
  a instanceof Error && b instanceof Error ? `${a}` === `${b}` : sameValue(a, b)
