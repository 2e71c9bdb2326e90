import { excerpt, isJsonObject, type Json, type JsonObject } from './value-json'

export type Path = readonly (string | number)[]

/** Sets the value at a path, deletes it when there is no `value`, or splices the list there. */
export type Change =
  | { readonly path: Path; readonly value?: Json }
  | { readonly path: Path; readonly at: number; readonly remove: number; readonly insert: Json[] }

export const memberOf = (json: Json | undefined, key: string | number): Json | undefined =>
  typeof json === 'object' && json && Object.hasOwn(json, key)
    ? (json as JsonObject)[key]
    : undefined

export const valueAt = (json: Json | undefined, path: Path): Json | undefined =>
  path.reduce(memberOf, json)

/** In a shorter list, changes to the members' fields are easier to read than splices. */
const MIN_SHIFTED = 20

/** Links each part to one that is known to be equal. */
export type Known = WeakMap<object, object>

function representative(part: object, known: Known): object {
  for (let next; (next = known.get(part)); part = next) known.set(part, known.get(next) ?? next)
  return part
}

/**
 * The path of the first place where two values differ, if they do. `known` remembers equal parts,
 * so those that are shared, within a state or by a series, are compared once.
 */
export function firstDifference(
  a: Json | undefined,
  b: Json | undefined,
  known?: Known,
  /** Lets a difference between two texts or two numbers pass. */
  excuses?: (a: unknown, b: unknown) => boolean,
): Path | undefined {
  if (a === b) return
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) {
    return typeof a === typeof b && excuses?.(a, b) ? undefined : []
  }
  known ??= new WeakMap()
  if (representative(a, known) === representative(b, known)) return
  if (Array.isArray(a) && Array.isArray(b)) {
    for (let index = 0; index < a.length || index < b.length; index++) {
      const rest = firstDifference(a[index], b[index], known, excuses)
      if (rest) return [index, ...rest]
    }
  } else if (isJsonObject(a) && isJsonObject(b)) {
    for (const key of Object.keys({ ...a, ...b })) {
      const rest = firstDifference(memberOf(a, key), memberOf(b, key), known, excuses)
      if (rest) return [key, ...rest]
    }
  } else return []
  const [from, to] = [representative(a, known), representative(b, known)]
  if (from !== to) known.set(from, to)
}

/** How many members two lists have in common at their start, and then at their end. */
export function commonEnds(
  a: readonly Json[],
  b: readonly Json[],
  known: Known = new WeakMap(),
): [head: number, tail: number] {
  const most = Math.min(a.length, b.length)
  let head = 0
  let tail = 0
  while (head < most && !firstDifference(a[head], b[head], known)) head++
  while (head + tail < most && !firstDifference(a.at(-1 - tail), b.at(-1 - tail), known)) tail++
  return [head, tail]
}

/** The one splice that turns a list into another. */
function spliceOf(before: readonly Json[], after: readonly Json[], path: Path): Change {
  const [head, tail] = commonEnds(before, after)
  const insert = after.slice(head, after.length - tail)
  return { path, at: head, remove: before.length - head - tail, insert }
}

/** Two splices, if the members from `at` on have moved along, as in a list that keeps the latest few. */
function shiftAt(
  before: readonly Json[],
  after: readonly Json[],
  at: number,
  path: Path,
): Change[] | undefined {
  if (typeof before[at] !== 'object' || !before[at] || before.length - at < MIN_SHIFTED) return
  const [added, removed] = [after.indexOf(before[at], at) - at, before.indexOf(after[at], at) - at]
  if (added <= 0 && removed <= 0) return
  const between =
    added > 0 ? after.slice(0, at + added).concat(before.slice(at)) : before.toSpliced(at, removed)
  return [spliceOf(before, between, path), spliceOf(between, after, path)]
}

/** The changes that turn `before` into `after`. */
export function diff(first: Json | undefined, second: Json | undefined): Change[] {
  const known: Known = new WeakMap()
  const entered = new Set<Json>()
  const between = (before: Json | undefined, after: Json | undefined, path: Path): Change[] => {
    if (before === after) return []
    if (after === undefined) return [{ path }]
    // A part that is reached again is set whole, or its changes would be listed for each way to it.
    if (entered.has(after))
      return firstDifference(before, after, known) ? [{ path, value: after }] : []
    if (typeof after === 'object' && after) entered.add(after)
    if (isJsonObject(before) && isJsonObject(after)) {
      return Object.keys({ ...before, ...after }).flatMap((key) =>
        between(memberOf(before, key), memberOf(after, key), [...path, key]),
      )
    }
    if (!Array.isArray(before) || !Array.isArray(after)) return [{ path, value: after }]
    const [head, tail] = commonEnds(before, after, known)
    const shift = before.length === after.length && shiftAt(before, after, head, path)
    if (shift) return shift
    const middle: Json[] = after.slice(head, after.length - tail)
    return before.length === after.length
      ? middle.flatMap((member, index) =>
          between(before[head + index], member, [...path, head + index]),
        )
      : [{ path, at: head, remove: before.length - head - tail, insert: middle }]
  }
  return between(first, second, [])
}

/** Applies changes, which may come from a damaged file. `json` itself is left as it is. */
export function patch(json: Json, changes: readonly Change[]): Json {
  const copies = new Set<Json>()
  // Each object is copied once, however many of its members change.
  const copyOf = (node: readonly Json[] | JsonObject): Json => {
    if (copies.has(node)) return node
    const copy = Array.isArray(node) ? [...node] : { ...node }
    copies.add(copy)
    return copy
  }

  const apply = (node: Json | undefined, change: Change, depth: number): Json | undefined => {
    if (depth === change.path.length) {
      if (!('insert' in change)) return change.value
      const { at, remove, insert } = change
      if (Array.isArray(node) && Array.isArray(insert) && at + remove <= node.length) {
        return node.slice(0, at).concat(insert, node.slice(at + remove))
      }
    } else {
      const key = change.path[depth]
      const inList = Array.isArray(node) && typeof key === 'number' && key in node
      if (inList || isJsonObject(node)) {
        const value = apply(memberOf(node, key), change, depth + 1)
        const copy = copyOf(node as JsonObject) as Record<string, Json>
        if (value !== undefined) {
          // An assignment to "__proto__" would set the prototype.
          const field = { value, enumerable: true, writable: true, configurable: true }
          return Object.defineProperty(copy, key, field)
        }
        if (!inList && delete copy[key]) return copy
      }
    }
    throw new Error(`the change at ${excerpt(change.path)} does not fit the state before it`)
  }

  return changes.reduce<Json>((state, change) => {
    const next = Array.isArray(change?.path) ? apply(state, change, 0) : undefined
    if (next === undefined) throw new Error('a change has no path, or no value')
    return next
  }, json)
}
