// Development only: finds rows of `each` that read something which `dependsOn` does not name.
import type { Instance, RowInstance } from '../dom/instance'
import { placeOf, showKey, warn } from './messages'
import { VirtualNode } from '../vnode/vnode'

const outputs = /* @__PURE__ */ new WeakMap<Instance, unknown>()
const reported = /* @__PURE__ */ new WeakSet<Instance>()

/** A subclass may have more, which it fills in when it is drawn. */
const VNODE_FIELDS = ['tag', 'key', 'attrs', 'children', 'className']

export function rememberRow(row: Instance, output: unknown): void {
  outputs.set(row, output)
}

/** Closures and most class instances are new in every run, so they are given the benefit of the doubt. */
function looksSame(a: unknown, b: unknown, seen: Set<unknown>): boolean {
  if (Object.is(a, b) || (typeof a === 'function' && typeof b === 'function')) return true
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || a.constructor !== b.constructor)
    return false
  if (a instanceof Date) return Object.is(+a, +b)
  if (seen.has(a) || !(a instanceof VirtualNode || Array.isArray(a) || a.constructor === Object))
    return true
  seen.add(a)
  const names = (a instanceof VirtualNode ? VNODE_FIELDS : Object.keys(a)) as (keyof typeof a)[]
  return (
    Object.keys(a).length === Object.keys(b).length &&
    names.every((name) => looksSame(a[name], b[name], seen))
  )
}

export function checkRow(row: RowInstance, view: (item: unknown) => unknown): void {
  const list = row.parent!
  if (reported.has(list)) return
  try {
    if (looksSame(outputs.get(row), view(row.item), new Set())) return
  } catch {
    // It did not throw when it last ran, so it reads something that has changed.
  }
  reported.add(list)
  warn(
    `The row with the key ${showKey(row.key)} in ${placeOf(list)} is stale: its view gives something new, though its item is the same. Return what else it reads from dependsOn, the fourth argument of each.`,
  )
}
