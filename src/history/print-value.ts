const IDENTIFIER = /^[A-Za-z_$][\w$]*$/

const quote = (text: string): string =>
  `'${JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (match) => (match === '\\"' ? '"' : match === "'" ? "\\'" : match))}'`

/** How many values may be printed for objects that have been printed before. */
const MAX_REPEATS = 10_000

/** Prints at most `most` values. */
function printUpTo(root: unknown, most: number): string {
  const open = new Set<unknown>()
  const printed = new Set<unknown>()
  const room = most + 1
  let repeats = 0
  const print = (value: unknown, isRepeat: boolean): string => {
    if (most-- < 0) return '…'
    if (isRepeat) repeats++
    if (typeof value !== 'object' || !value) return printOne(value, String, room)
    if (open.has(value)) return '[cycle]'
    const again = printed.has(value)
    if (again && repeats > MAX_REPEATS) return '[shared]'
    open.add(value)
    printed.add(value)
    const text = printOne(value, (member) => print(member, again || isRepeat), room)
    open.delete(value)
    return text
  }
  return print(root, false)
}

/** Writes a value as the JavaScript that makes it. A function is written as its name. */
export const printValue = (value: unknown): string => printUpTo(value, Infinity)

/** The first members of a collection, without a look at the others. */
function firstOf<Member>(members: Iterable<Member>, count: number): Member[] {
  const first: Member[] = []
  for (const member of members) if (first.push(member) >= count) break
  return first
}

/** No more than `room` members or characters of the value are read. */
function printOne(value: unknown, print: (member: unknown) => string, room: number): string {
  if (typeof value === 'string') return quote(value.slice(0, room))
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value === 'function') return value.name || 'anonymous'
  if (typeof value !== 'object' || !value) return Object.is(value, -0) ? '-0' : String(value)
  if (Array.isArray(value))
    return `[${firstOf(value, room)
      .map((member) => print(member))
      .join(', ')}]`
  if (ArrayBuffer.isView(value) && Symbol.iterator in value)
    return `new ${value.constructor.name}(${print(firstOf(value as Uint8Array, room))})`
  if (value instanceof Date) return `new Date(${print(value.toJSON() ?? NaN)})`
  if (value instanceof Map) return `new Map(${print(firstOf(value, room))})`
  if (value instanceof Set) return `new Set(${print(firstOf(value, room))})`
  if (value instanceof RegExp) return String(value)

  const fields = Object.keys(value)
    .slice(0, room)
    .map((key) => {
      const name = key === '__proto__' ? `[${quote(key)}]` : IDENTIFIER.test(key) ? key : quote(key)
      return `${name}: ${print((value as Record<string, unknown>)[key])}`
    })
  const literal = fields.length ? `{ ${fields.join(', ')} }` : '{}'
  if (!(value instanceof Error)) return literal
  const error = `new ${value.constructor.name}(${quote(value.message)})`
  return fields.length ? `Object.assign(${error}, ${literal})` : error
}

/** `printValue`, cut to fit in a message. */
export function printBriefly(value: unknown, length = 200): string {
  const text = printUpTo(value, length)
  return text.length > length ? `${text.slice(0, length)}…` : text
}

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : printBriefly(error)
