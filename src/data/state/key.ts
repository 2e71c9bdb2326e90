import { checkExpansion, isPlain } from '../../part'

function print(value: unknown, name: string, depth: number): string {
  if (depth > 100) throw new TypeError(`The input of ${name} is circular, or over 100 levels deep.`)
  if (typeof value === 'string') return JSON.stringify(value)
  if (typeof value === 'bigint') return `${value}n`
  if (Object(value) !== value && typeof value !== 'symbol') return String(value)
  const inner = (member: unknown): string => print(member, name, depth + 1)
  if (Array.isArray(value)) return `[${Array.from(value, inner)}]`
  if (value instanceof Date) return `Date(${+value})`
  if (value instanceof Set) return `Set(${Array.from(value, inner).sort()})`
  if (value instanceof Map) return `Map(${Array.from(value, inner).sort()})`
  if (!isPlain(value)) {
    throw new TypeError(
      process.env.NODE_ENV !== 'production'
        ? `The input of ${name} holds a ${(value as object).constructor.name}, which has no value to be known by. Pass plain data.`
        : `The input of ${name} is not plain data.`,
    )
  }
  const fields = Object.keys(value).filter((field) => value[field] !== undefined)
  return `{${fields.sort().map((field) => `${JSON.stringify(field)}:${inner(value[field])}`)}}`
}

/** Such as `article("elm")`. Inputs of equal value have one id, in whatever order their fields come. */
export function idOf(name: string, input: unknown): string {
  if (typeof input === 'object') checkExpansion(input, `The input of ${name}`, 10_000)
  return `${name}(${input === undefined ? '' : print(input, name, 0)})`
}

export const nameIn = (id: string): string => id.slice(0, id.indexOf('('))
