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
  let repeats = 0
  const print = (value: unknown, isRepeat: boolean): string => {
    if (most-- < 0) return '…'
    if (isRepeat) repeats++
    if (typeof value !== 'object' || !value) return printOne(value, String)
    if (open.has(value)) return '[cycle]'
    const again = printed.has(value)
    if (again && repeats > MAX_REPEATS) return '[shared]'
    open.add(value)
    printed.add(value)
    const text = printOne(value, (member) => print(member, again || isRepeat))
    open.delete(value)
    return text
  }
  return print(root, false)
}

/** Writes a value as the JavaScript that makes it. A function is written as its name. */
export const printValue = (value: unknown): string => printUpTo(value, Infinity)

function printOne(value: unknown, print: (member: unknown) => string): string {
  if (typeof value === 'string') return quote(value)
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value === 'function') return value.name || 'anonymous'
  if (typeof value !== 'object' || !value) return Object.is(value, -0) ? '-0' : String(value)
  if (Array.isArray(value)) return `[${Array.from(value, print).join(', ')}]`
  if (value instanceof Date) return `new Date(${print(value.toJSON() ?? NaN)})`
  if (value instanceof Map) return `new Map(${print([...value])})`
  if (value instanceof Set) return `new Set(${print([...value])})`
  if (value instanceof RegExp) return String(value)

  const fields = Object.entries(value).map(([key, member]) => {
    const name = key === '__proto__' ? `[${quote(key)}]` : IDENTIFIER.test(key) ? key : quote(key)
    return `${name}: ${print(member)}`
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
