import { isPlain } from '../part'

type Leaf = string | number | boolean | bigint | Date | Blob | null | undefined

/** The path of every field in `Values`, such as `name`, `address.city` or `rows.0.count`. */
export type Path<Values, Depth extends unknown[] = []> = Values extends Leaf
  ? never
  : Depth['length'] extends 8
    ? never
    : Values extends readonly (infer Row)[]
      ? `${number}` | `${number}.${Path<Row, [...Depth, 0]>}`
      : {
          [Name in keyof Values & string]: Name | `${Name}.${Path<Values[Name], [...Depth, 0]>}`
        }[keyof Values & string]

type Step<Values, Name> = Values extends readonly (infer Row)[]
  ? Row
  : Name extends keyof Values
    ? Values[Name]
    : never

export type ValueAt<Values, At> = At extends `${infer Name}.${infer Rest}`
  ? At extends keyof Values
    ? Values[At]
    : ValueAt<Step<Values, Name>, Rest>
  : Step<Values, At>

export type RowAt<Values, At> =
  ValueAt<Values, At> extends infer Rows
    ? Rows extends readonly (infer Row)[]
      ? Row
      : never
    : never

export type ListPath<Values, At = Path<Values>> = At extends string
  ? [RowAt<Values, At>] extends [never]
    ? never
    : At
  : never

export const ownValue = <Value>(
  fields: Readonly<Record<string, Value>>,
  name: string,
): Value | undefined => (Object.hasOwn(fields, name) ? fields[name] : undefined)

const memberOf = (values: unknown, name: string): unknown =>
  isPlain(values) ? ownValue(values, name) : undefined

/** The names along a path. A name has dots in it where the values have such a field. */
export function stepsOf(values: unknown, path: string): string[] {
  const names = path.split('.')
  const steps: string[] = []
  while (names.length) {
    let count = names.length
    while (count > 1 && !Object.hasOwn(Object(values), names.slice(0, count).join('.'))) count--
    const name = names.splice(0, count).join('.')
    steps.push(name)
    values = memberOf(values, name)
  }
  return steps
}

export const valueAt = (values: unknown, path: string): unknown =>
  stepsOf(values, path).reduce(memberOf, values)

/** The values with one replaced. A row that has been removed stays so. */
export function withValueAt(values: unknown, path: string, value: unknown): unknown {
  const [name, ...rest] = stepsOf(values, path)
  const next = rest.length ? withValueAt(memberOf(values, name), rest.join('.'), value) : value
  if (!Array.isArray(values)) return { ...(values as object), [name]: next }
  return /^\d+$/.test(name) && +name < values.length ? values.with(+name, next) : values
}

/** The path of the same field in the first row of each list. */
export const inFirstRow = (path: string): string => path.replace(/(?<=\.)\d+(?![^.])/g, '0')

/** Whether `path` is `outer`, or a field inside it. */
export const isWithin = (path: string, outer: string): boolean =>
  path === outer || path.startsWith(`${outer}.`)

/**
 * Gives the function that moves what is noted by path along with the rows of lists. By a list's old
 * path, `orders` has the old index of each new row. The notes of a row that has gone are dropped.
 */
export function followRows(
  orders: ReadonlyMap<string, readonly number[]>,
): <Note>(notes: Readonly<Record<string, Note>>) => Record<string, Note> {
  const newIndexes = new Map(
    Array.from(orders, ([list, order]) => [list, new Map(order.map((was, is) => [`${was}`, is]))]),
  )
  return (notes) =>
    Object.fromEntries(
      Object.entries(notes).flatMap(([path, note]) => {
        const steps = path.split('.').map((step, at, all) => {
          const indexes = newIndexes.get(all.slice(0, at).join('.'))
          return indexes ? indexes.get(step) : step
        })
        return steps.includes(undefined) ? [] : [[steps.join('.'), note] as const]
      }),
    )
}

/** The values without the field at a path. A row of a list stays. */
export function withoutField(values: unknown, path: string): unknown {
  const steps = stepsOf(values, path)
  const [name, outer] = [steps.pop()!, steps.join('.')]
  const group = outer ? valueAt(values, outer) : values
  if (!isPlain(group) || Array.isArray(group)) return values
  const rest = Object.fromEntries(Object.entries(group).filter(([other]) => other !== name))
  return outer ? withValueAt(values, outer, rest) : rest
}
