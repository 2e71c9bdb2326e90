import { isPlain, sameValue } from '../../part'

/** A short text that equal values have in common: their fields that are not objects. */
function outline(value: unknown): string {
  if (!isPlain(value)) return ''
  const fields = Object.keys(value).filter((name) => Object(value[name]) !== value[name])
  return `${fields.sort().map((name) => String(value[name]).slice(0, 64))}`
}

/** How many members with one outline are compared. Past that, a row is merely drawn again. */
const MAX_CANDIDATES = 8

function shareList(
  old: readonly unknown[],
  next: readonly unknown[],
  share: Share,
  same: Same,
): unknown[] {
  let byOutline: Map<string, unknown[]> | undefined
  let members: Set<unknown> | undefined
  return next.map((member, index) => {
    if (member === old[index]) return member
    // A change that adds or removes a row leaves the others as they are, at other places.
    if (old.length !== next.length && (members ??= new Set(old)).has(member)) return member
    const shared = share(old[index], member)
    if (shared === old[index] || !isPlain(member)) return shared
    // A member that has moved, as when a row is added before it, is looked for elsewhere. One whose
    // neighbours are still in place has only been edited.
    if (
      old.length === next.length &&
      same(old[index + 1], next[index + 1]) &&
      same(old[index - 1], next[index - 1])
    )
      return shared
    if (!byOutline) {
      byOutline = new Map()
      for (const other of old) {
        const text = outline(other)
        const twins = byOutline.get(text) ?? []
        if (twins.length < MAX_CANDIDATES) byOutline.set(text, [...twins, other])
      }
    }
    return byOutline.get(outline(member))?.find((other) => same(other, member)) ?? shared
  })
}

function shareFields(old: Fields, next: Fields, share: Share): Fields {
  const names = Object.keys(next)
  let isOld = names.length === Object.keys(old).length
  let isNext = true
  const values = names.map((name) => {
    const value = share(old[name], next[name])
    isOld &&= Object.is(value, old[name]) && Object.hasOwn(old, name)
    isNext &&= Object.is(value, next[name])
    return value
  })
  if (isOld || isNext) return isOld ? old : next
  return Object.fromEntries(names.map((name, index) => [name, values[index]]))
}

type Fields = Record<string, unknown>
type Same = (old: unknown, next: unknown) => boolean
type Share = (old: unknown, next: unknown) => unknown

/** A value equal to `next`, made of the parts of `old` wherever they are equal. */
export function shareParts(old: unknown, next: unknown): unknown {
  // An object that is reached twice is handled once. A circular reference keeps pointing at the new value.
  const done = new Map<object, unknown>()
  const met = new Map<unknown, Set<unknown>>()
  // The pairs that a failed comparison has visited may be unequal, so they are forgotten.
  const same: Same = (a, b) => sameValue(a, b, met) || (met.clear(), false)
  const share: Share = (old, next) => {
    if (Object.is(old, next) || typeof next !== 'object') return next
    if (!isPlain(old) || !isPlain(next) || Array.isArray(old) !== Array.isArray(next)) {
      return same(old, next) ? old : next
    }
    if (done.has(next)) return done.get(next)
    done.set(next, next)
    let result: unknown
    if (Array.isArray(next)) {
      const copy = shareList(old as unknown as unknown[], next, share, same)
      const equals = (other: readonly unknown[]): boolean =>
        other.length === copy.length && copy.every((one, index) => Object.is(one, other[index]))
      result = [old as unknown as unknown[], next].find(equals) ?? copy
    } else result = shareFields(old, next, share)
    done.set(next, result)
    return result
  }
  return share(old, next)
}
