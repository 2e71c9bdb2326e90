import { isPlain } from '../program/same-value'
import { encode } from './escaping'
import { checkExpansion } from './expansion'

/** What a query string can hold. `null` and `undefined` are left out, and a Date is written as ISO 8601. */
export type QueryValue =
  string | number | bigint | boolean | Date | null | undefined | readonly QueryValue[] | Query

/** The fields of a query string. A list repeats its key, and an object nests as `a[b]=c`. */
export interface Query {
  readonly [key: string]: QueryValue
}

/** Lists the leaves of nested fields under their bracketed keys. `indexed` numbers the members of every list. */
export function flatten(fields: object, indexed = false): [key: string, leaf: unknown][] {
  checkExpansion(fields, 'The query or form', 10_000)
  const leavesOf = (key: string, value: unknown): [string, unknown][] => {
    if (!isPlain(value)) return [[key, value]]
    const repeats = !indexed && Array.isArray(value) && !value.some(isPlain)
    return Object.entries(value).flatMap(([inner, member]) =>
      leavesOf(repeats ? key : `${key}[${inner}]`, member),
    )
  }
  return Object.entries(fields).flatMap(([key, value]) => leavesOf(key, value))
}

export const textOf = (leaf: unknown): string =>
  leaf instanceof Date ? leaf.toISOString() : String(leaf)

/** Writes a query string, without its `?`. */
export const buildQuery = (fields: object): string =>
  flatten(fields)
    .flatMap(([key, leaf]) => (leaf == null ? [] : `${encode(key)}=${encode(textOf(leaf))}`))
    .join('&')
