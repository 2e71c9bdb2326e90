import type { Schema } from '../../effects/http/index'
import { inFirstRow, stepsOf, valueAt } from './path'

/** How a field's control is read and drawn. A `datetime` is a `Date` with a time of day. */
export type Kind = 'text' | 'number' | 'boolean' | 'date' | 'datetime'

/** What the schema wants of a field, for when its value cannot tell. */
export interface Wanted {
  readonly kind: Kind | undefined
  /** What an emptied number, date or file becomes. */
  readonly empty: null | undefined
  /** Whether the field is optional, although the schema refuses this empty value. A submit leaves it out. */
  readonly omits: (value: unknown) => boolean
  /** What an emptied text becomes, in a field that had this value at first. */
  readonly emptyText: (before: unknown) => '' | null | undefined
}

export const kindOf = (value: unknown): Kind | undefined =>
  value == null
    ? undefined
    : value instanceof Date
      ? 'date'
      : typeof value === 'number' || typeof value === 'boolean'
        ? (typeof value as Kind)
        : 'text'

/** Stands for a field that is left out. */
const ABSENT = {}

interface JsonSchema {
  readonly type?: string | readonly string[]
  readonly enum?: readonly unknown[]
  readonly const?: unknown
  readonly $ref?: string
  readonly anyOf?: readonly JsonSchema[]
  readonly oneOf?: readonly JsonSchema[]
  readonly allOf?: readonly JsonSchema[]
  readonly properties?: Readonly<Record<string, JsonSchema>>
  readonly additionalProperties?: JsonSchema
  readonly prefixItems?: readonly JsonSchema[]
  readonly items?: JsonSchema
}

/** What Standard JSON Schema adds to a schema. */
interface Describable {
  readonly jsonSchema?: { readonly input: (options: object) => JsonSchema }
}

/** The names of the types that a JSON Schema allows at the end of some steps. */
function typesAt(root: JsonSchema, node: JsonSchema = {}, steps: readonly string[]): string[] {
  const [step, ...rest] = steps
  const branches = node.$ref
    ? [node.$ref.split('/').slice(1).reduce(valueAt, root) as JsonSchema]
    : (node.anyOf ?? node.oneOf ?? node.allOf)
  if (branches) return branches.flatMap((branch) => typesAt(root, branch, steps))
  if (!steps.length) return [node.type ?? typeof (node.const ?? node.enum?.[0])].flat()
  const inner =
    node.properties?.[step] ?? node.prefixItems?.[+step] ?? node.items ?? node.additionalProperties
  return typesAt(root, inner, rest)
}

/** A field that may hold text is read as text, whatever else it may hold. */
function kindAmong(types: readonly string[]): Kind | undefined {
  if (types.includes('string')) return 'text'
  if (types.includes('integer')) return 'number'
  return (['number', 'date', 'boolean'] as const).find((kind) => types.includes(kind))
}

export function orNothing<Value>(ask: () => Value): Value | undefined {
  try {
    return ask()
  } catch {
    // Not every schema can be written as JSON Schema, and a transform may throw on a wrong value.
  }
}

/**
 * Asks Standard JSON Schema for a field's type. That has no dates, and Valibot does not offer it, so
 * next the field is given a wrong value, for the types that the issue lists as `expected`.
 */
export function createWants(schema: Schema<unknown>, first: object): (path: string) => Wanted {
  const standard: Schema<unknown>['~standard'] & Describable = schema['~standard']
  const known = new Map<string, Wanted>()
  let described: JsonSchema | undefined

  /** No other field is there, so no refinement of the whole gets to run. */
  const issueWith = (path: string, value: unknown): object | undefined =>
    orNothing(() => {
      const verdict = standard.validate(
        stepsOf(first, path).reduceRight(
          (inner, name) => (name === '0' ? [inner] : inner === ABSENT ? {} : { [name]: inner }),
          value,
        ),
      )
      if ('then' in verdict) return void verdict.then(undefined, () => {})
      return verdict.issues?.find(
        (one) => one.path?.map((step) => Object(step).key ?? step).join('.') === path,
      )
    })

  const declaredKind = (path: string): Kind | undefined => {
    const options = { target: 'draft-2020-12', libraryOptions: { unrepresentable: 'any' } }
    described ??= orNothing(() => standard.jsonSchema?.input(options)) ?? {}
    const kindAt = (steps: readonly string[]): Kind | undefined =>
      kindAmong(orNothing(() => typesAt(described!, described, steps)) ?? [])
    const steps = stepsOf(first, path)
    if (process.env.NODE_ENV !== 'production' && !kindAt(steps)) {
      const names = steps.map((_, at) => [...steps.slice(0, at), steps.slice(at).join('.')])
      if (names.some(kindAt))
        throw new TypeError(
          `The field "${path}" has a dot in its name. Give it a first value, even undefined, so that the name is not taken for a path.`,
        )
    }
    return kindAt(steps)
  }

  const expectedKind = (path: string): Kind | undefined => {
    const { expected }: { readonly expected?: unknown } = issueWith(path, {}) ?? {}
    // What is in quotes is a value, such as a member of an enum, and not the name of a type.
    return kindAmong(`${expected}`.toLowerCase().split(/".*?"|\W/))
  }

  return (given) => {
    const path = inFirstRow(given)
    if (!known.has(given)) {
      const takes = (value: unknown): boolean => !issueWith(path, value)
      const empty = !takes(null) && takes(undefined) ? undefined : null
      const emptyText = (before: unknown): '' | null | undefined => {
        if (before == null && takes(before)) return before
        // Where the form declares a text, as `title: ''`, a schema that refuses '' means to require it.
        return valueAt(first, path) == null && !takes('') && takes(empty) ? empty : ''
      }
      const omits = (value: unknown): boolean =>
        (value == null || (value === '' && valueAt(first, path) == null)) &&
        !takes(value) &&
        takes(ABSENT)
      known.set(given, { kind: declaredKind(given) ?? expectedKind(path), empty, omits, emptyText })
    }
    return known.get(given)!
  }
}
