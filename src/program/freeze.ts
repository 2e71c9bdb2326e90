import { isPlain } from './same-value'

let visited: WeakSet<object> | undefined
/** The last long list that began or ended with a member. The next such is likely a copy of it. */
let listsByEnd: WeakMap<object, readonly unknown[]> | undefined

/** The most members of one list or object that an action has looked into. */
const MAX_MEMBERS = 2000

/** The members that a long list does not share with the one it was copied from. */
function newMembers(list: readonly unknown[]): unknown[] {
  const lists = (listsByEnd ??= new WeakMap())
  const ends = [list[0], list.at(-1)].filter((end): end is object => Object(end) === end)
  const old = ends.map((end) => lists.get(end)).find(Boolean) ?? []
  for (const end of [old[0], old.at(-1)]) lists.delete(end as object)
  for (const end of ends) lists.set(end, list)
  const shift = old.length - list.length
  const found: unknown[] = []
  // Comparing two references costs a small part of a look-up in `visited`.
  for (let index = 0; index < list.length && found.length < MAX_MEMBERS; index++) {
    const member = list[index]
    if (member === old[index] || typeof member !== 'object') continue
    if (index + shift < 0 || member !== old[index + shift]) found.push(member)
  }
  return found
}

/** Some objects look plain and are not data: modules, components, and React's elements. */
const isData = (value: unknown): value is Record<string, unknown> =>
  isPlain(value) &&
  (Array.isArray(value)
    ? Array.isArray(Object.getPrototypeOf(value))
    : !(Symbol.toStringTag in value || '$$typeof' in value) &&
      typeof Object.getOwnPropertyDescriptor(value, 'view')?.value !== 'function')

/** Freezes the plain objects and arrays that have not been seen before. Development only. */
export function freezeNew(state: unknown): void {
  visited ??= new WeakSet()
  const stack = [state]
  while (stack.length) {
    const value = stack.pop()
    if (!isData(value) || visited.has(value)) continue
    visited.add(Object.freeze(value))
    if (Array.isArray(value))
      stack.push(...(value.length > MAX_MEMBERS ? newMembers(value) : value))
    // Reading descriptors leaves getters uncalled.
    else
      for (const key of Object.keys(value).slice(-MAX_MEMBERS))
        stack.push(Object.getOwnPropertyDescriptor(value, key)!.value)
  }
}
