import { isPlain, sameValue } from '../program/same-value'

/** A short text that equal values have in common: their fields that are not objects. */
function outline(value: unknown): string {
  if (!isPlain(value)) return ''
  const fields = Object.keys(value).filter((name) => Object(value[name]) !== value[name])
  return `${fields.sort().map((name) => String(value[name]).slice(0, 64))}`
}

/** How many members with one outline are compared. Past that, a row is merely drawn again. */
const MAX_TWINS = 8

function shareList(
  old: readonly unknown[],
  next: readonly unknown[],
  share: Share,
  same: Same,
): unknown[] {
  let byOutline: Map<string, unknown[]> | undefined
  return next.map((member, index) => {
    const shared = share(old[index], member)
    if (shared === old[index] || !isPlain(member)) return shared
    // A member that has moved, as when a row is added before it, is looked for elsewhere.
    if (!byOutline) {
      byOutline = new Map()
      for (const other of old) {
        const text = outline(other)
        const twins = byOutline.get(text) ?? []
        if (twins.length < MAX_TWINS) byOutline.set(text, [...twins, other])
      }
    }
    return byOutline.get(outline(member))?.find((other) => same(other, member)) ?? shared
  })
}

type Same = (old: unknown, next: unknown) => boolean
type Share = (old: unknown, next: unknown) => unknown

/** A value equal to `next`, made of the parts of `old` wherever they are equal. */
export function shareParts(old: unknown, next: unknown): unknown {
  // What is reached twice is done once, and a circle ends at the new value.
  const done = new Map<object, unknown>()
  const met = new Map<unknown, Set<unknown>>()
  // What a failed comparison has noted is not known to be equal.
  const same: Same = (a, b) => sameValue(a, b, met) || (met.clear(), false)
  const share: Share = (old, next) => {
    if (Object.is(old, next)) return next
    if (!isPlain(old) || !isPlain(next) || Array.isArray(old) !== Array.isArray(next)) {
      return Object(next) === next && same(old, next) ? old : next
    }
    if (done.has(next)) return done.get(next)
    done.set(next, next)
    const names = Object.keys(next)
    const copy = (
      Array.isArray(next)
        ? shareList(old as unknown as unknown[], next, share, same)
        : Object.fromEntries(names.map((name) => [name, share(old[name], next[name])]))
    ) as typeof next
    const equals = (other: typeof next): boolean =>
      names.every((name) => Object.hasOwn(other, name) && Object.is(other[name], copy[name]))
    const result =
      names.length === Object.keys(old).length && equals(old) ? old : equals(next) ? next : copy
    done.set(next, result)
    return result
  }
  return share(old, next)
}
