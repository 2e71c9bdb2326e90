const IDENTIFIER = /^[A-Za-z_$][\w$]*$/

const quote = (text: string): string =>
  `'${JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'/g, (match) => (match === '\\"' ? '"' : match === "'" ? "\\'" : match))}'`

/** Writes a value as the JavaScript that makes it. A function is written as its name. */
export function printValue(value: unknown, ancestors: readonly object[] = []): string {
  if (typeof value === 'string') return quote(value)
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value === 'function') return value.name || 'anonymous'
  if (typeof value !== 'object' || !value) return Object.is(value, -0) ? '-0' : String(value)
  if (ancestors.includes(value)) return '[cycle]'

  const print = (member: unknown): string => printValue(member, [...ancestors, value])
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
  const text = printValue(value)
  return text.length > length ? `${text.slice(0, length)}…` : text
}

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : printBriefly(error)
