/**
 * An immutable map that is plain data. A small one is an object. A large one is a list of smaller
 * ones, so that a change copies a few dozen members however many there are.
 */
export type Table<Value> = Readonly<Record<string, Value>> | readonly Table<Value>[]

const MAX_LEAF = 32
const BITS = 4
const WIDTH = 1 << BITS
const MAX_DEPTH = 32 / BITS

const isBranch = <Value>(table: Table<Value>): table is readonly Table<Value>[] =>
  Array.isArray(table)

/** FNV-1a, with its well-mixed high bits folded into the low ones. */
export function hashOf(key: string): number {
  let hash = 0x811c9dc5
  for (let index = 0; index < key.length; index++) {
    hash = Math.imul(hash ^ key.charCodeAt(index), 0x01000193)
  }
  return hash ^ (hash >>> 16)
}

const slotOf = (hash: number, depth: number): number => (hash >>> (depth * BITS)) & (WIDTH - 1)

export function lookUp<Value>(table: Table<Value> | undefined, key: string): Value | undefined {
  const hash = table && isBranch(table) ? hashOf(key) : 0
  for (let depth = 0; table && isBranch(table); depth++) table = table[slotOf(hash, depth)]
  return table?.[key]
}

/** The table with a value under `key`, or without one. No key may be a name that objects inherit. */
export function withValue<Value>(
  table: Table<Value>,
  key: string,
  value: Value | undefined,
  depth = 0,
): Table<Value> {
  if (isBranch(table)) {
    const slot = slotOf(hashOf(key), depth)
    return table.with(slot, withValue(table[slot], key, value, depth + 1))
  }
  // Without a prototype the object is a dictionary, and V8 makes no hidden class for each key.
  const leaf = Object.create(null) as Record<string, Value>
  let size = 0
  for (const other in table) if (other !== key && ++size) leaf[other] = table[other]
  if (value !== undefined) leaf[key] = value
  if (size < MAX_LEAF || depth === MAX_DEPTH) return leaf
  const branch = Array.from({ length: WIDTH }, () => Object.create(null) as typeof leaf)
  for (const other in leaf) branch[slotOf(hashOf(other), depth)][other] = leaf[other]
  return branch
}

/** The keys whose values differ, with the new value where there is one. Shared branches are skipped. */
export function tableChanges<Value>(
  before: Table<Value> | undefined,
  after: Table<Value>,
  changes: [key: string, value?: Value][] = [],
): typeof changes {
  if (before === after) return changes
  if (before && isBranch(before) && isBranch(after)) {
    after.forEach((part, slot) => tableChanges(before[slot], part, changes))
    return changes
  }
  const [old, now] = [before ?? {}, after].map((table) =>
    isBranch(table) ? Object.fromEntries(pairsOf(table)) : table,
  )
  for (const key in old) if (!(key in now)) changes.push([key])
  for (const key in now) if (old[key] !== now[key]) changes.push([key, now[key]])
  return changes
}

export const pairsOf = <Value>(table: Table<Value> = {}): [key: string, value: Value][] =>
  isBranch(table) ? table.flatMap((part) => pairsOf(part)) : Object.entries(table)
