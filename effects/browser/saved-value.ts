import { isPlain } from '../../src/program/same-value'
import { checkExpansion } from '../../src/url/expansion'

export type Path = readonly string[]

export const fieldAt = (path: Path): string => (path.length ? `"${path.join('.')}"` : 'the value')

/** Writes JSON that keeps the sign of zero, and lists where the Dates were. */
export function writeValue(root: unknown): { json: string; dates: Path[] } {
  checkExpansion(root, 'Saved state', 1_100_000)
  const dates: Path[] = []
  const path: string[] = []
  const refuse = (what: string): never => {
    throw new TypeError(`Saved state is JSON, so ${fieldAt(path)} cannot be ${what}.`)
  }
  const writeMember = (key: string | number, member: unknown): string => {
    path.push(String(key))
    const json = write(member)
    path.pop()
    return json
  }
  const write = (given: unknown): string => {
    if (given instanceof Date) {
      if (isNaN(+given)) refuse('an invalid Date')
      dates.push([...path])
    }
    const value: unknown =
      typeof (given as Date)?.toJSON === 'function' ? (given as Date).toJSON() : given
    if (value instanceof Map || value instanceof Set) refuse('a Map or a Set. Save an array')
    if (ArrayBuffer.isView(value)) refuse('a typed array. Save an array')
    if (Array.isArray(value))
      return `[${Array.from(value, (member, index) => writeMember(index, member))}]`
    if (typeof value === 'object' && value) {
      const fields = Object.entries(value).filter(([, member]) => member !== undefined)
      return `{${fields.map(([key, member]) => `${JSON.stringify(key)}:${writeMember(key, member)}`)}}`
    }
    if (value === undefined || (typeof value === 'number' && !isFinite(value)))
      refuse(`${value}. Save null`)
    if (/bigint|function|symbol/.test(typeof value)) refuse(`a ${typeof value}`)
    return Object.is(value, -0) ? '-0' : JSON.stringify(value)
  }
  return { json: write(root), dates }
}

/** Turns the texts at these paths of `holder.data` into Dates. A path that leads to none is passed over. */
export function reviveDates(holder: { data?: unknown }, paths: unknown): void {
  const own = (node: unknown, key: string): unknown =>
    isPlain(node) && Object.hasOwn(node, key) ? node[key] : undefined
  for (const path of Array.isArray(paths) ? paths.filter(Array.isArray) : []) {
    const keys: string[] = ['data', ...path]
    const key = keys.pop()!
    const parent = keys.reduce<unknown>(own, holder)
    const text = own(parent, key)
    if (typeof text === 'string') Object.defineProperty(parent, key, { value: new Date(text) })
  }
}

/** The first place where what was loaded is not what was saved. An undefined field is as good as none. */
export function firstChange(saved: unknown, loaded: unknown): Path | undefined {
  if (Object.is(saved, loaded)) return
  if (typeof saved !== 'object' || typeof loaded !== 'object' || !saved || !loaded) return []
  const isSameKind = isPlain(saved)
    ? isPlain(loaded) && Array.isArray(saved) === Array.isArray(loaded)
    : saved.constructor === loaded.constructor
  if (!isSameKind) return []
  if (!isPlain(saved) && 'toJSON' in saved) {
    return JSON.stringify(saved) === JSON.stringify(loaded) ? undefined : []
  }
  const [before, after] = [saved, loaded].map((fields) => new Map(Object.entries(fields)))
  for (const key of new Set([...before.keys(), ...after.keys()])) {
    const rest = firstChange(before.get(key), after.get(key))
    if (rest) return [key, ...rest]
  }
}
