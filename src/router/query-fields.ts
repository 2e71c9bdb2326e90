import { isPlain, sameValue } from '../program/same-value'
import { checkExpansion } from '../url/expansion'

/** The fields that a route reads from the query, each with the value it has when absent. */
export interface QueryDefaults {
  readonly [field: string]: string | number | boolean | readonly string[] | QueryDefaults
}

/** The type of the values that have these defaults. */
export type QueryOf<Default> = Default extends string
  ? string
  : Default extends number
    ? number
    : Default extends boolean
      ? boolean
      : Default extends readonly unknown[]
        ? readonly string[]
        : { readonly [Field in keyof Default]: QueryOf<Default[Field]> }

const own = (fields: unknown, name: string): unknown =>
  isPlain(fields) && Object.hasOwn(fields, name) ? fields[name] : undefined

const mapFields = (fields: object, map: (value: unknown, name: string) => unknown): object =>
  Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, map(value, name)]))

/** Gives parsed text the shape and types of the defaults. What is absent or does not fit gets its default. */
export function readFields(fallback: unknown, found: unknown): unknown {
  const texts = [found].flat().filter((text) => typeof text === 'string')
  if (Array.isArray(fallback)) return texts.length ? texts.filter(Boolean) : fallback
  if (isPlain(fallback))
    return mapFields(fallback, (inner, name) => readFields(inner, own(found, name)))
  const text = texts.at(-1)
  if (text === undefined) return fallback
  if (typeof fallback === 'string') return text
  if (typeof fallback === 'number') return text.trim() && isFinite(+text) ? +text : fallback
  // `on` is what a checkbox sends, and a bare `?flag` has no text.
  return /^(true|1|on|)$/.test(text) || (!/^(false|0|off)$/.test(text) && fallback)
}

/** Leaves out whatever equals its default, so that each page has one URL. */
export function changedFields(fallback: unknown, value: unknown): unknown {
  checkExpansion(value, 'The query', 10_000)
  return withoutDefaults(fallback, value)
}

function withoutDefaults(fallback: unknown, value: unknown): unknown {
  if (sameValue(fallback, value)) return undefined
  // An empty list needs some text, or it would be read as the default.
  if (Array.isArray(value)) return value.length ? value : ''
  return isPlain(value)
    ? mapFields(value, (inner, name) => withoutDefaults(own(fallback, name), inner))
    : value
}
