import type { Schema } from '../../effects/http/index'
import { isPlain, sameValue } from '../part'
import { orNothing } from './kinds'
import { inFirstRow, valueAt, withoutField, withValueAt } from './path'
import type { Messages } from './state'

type Verdict = Awaited<ReturnType<Schema<unknown>['~standard']['validate']>> &
  Pick<Validation, 'omitted'>

export interface Validation {
  readonly issues: Messages
  readonly output?: unknown
  /** The empty fields that were left out, because the schema takes them only so. */
  readonly omitted?: readonly string[]
  /** What the schema threw. */
  readonly error?: unknown
}

/** A form's schema, and the first values that it declares. */
interface Declared {
  readonly schema: Schema<unknown>
  readonly values: object
}

type Soon<Value> = Value | Promise<Value>

/** Goes on at once where a schema has answered at once. */
const after = <Value extends object, Next>(
  value: Soon<Value>,
  next: (value: Value) => Soon<Next>,
): Soon<Next> => ('then' in value ? value.then(next) : next(value))

function blanksIn(value: unknown, path?: string, outer: readonly unknown[] = []): string[] {
  if (!isPlain(value))
    return value === null || (typeof value === 'string' && !value.trim()) ? [path!] : []
  if (outer.includes(value)) return []
  return Object.keys(value).flatMap((name) =>
    blanksIn(value[name], path ? `${path}.${name}` : name, [...outer, value]),
  )
}

const THROWN = { issues: [] }

/** Tries other values than the user's. If a transform throws on them, that counts as a refusal. */
function probe(schema: Schema<unknown>, input: unknown, first: Soon<Verdict>): Soon<Verdict> {
  const verdict = orNothing(() => schema['~standard'].validate(input)) ?? THROWN
  if (!('then' in verdict)) return verdict
  // After a throw, Zod answers with a promise even if the schema is synchronous.
  const late = verdict.then(undefined, () => THROWN)
  return 'then' in first ? late : THROWN
}

/**
 * A schema that coerces turns a blank field into 0 or 1970. It is detected by doing the same to
 * `false`. Such a field is offered as `null` and then as `undefined`, for the schema to take or refuse.
 */
function uncoerced(
  schema: Schema<unknown>,
  values: unknown,
  first: Soon<Verdict> = schema['~standard'].validate(values),
): Soon<Verdict> {
  return after(first, (verdict) => {
    if (verdict.issues) return verdict
    const suspects = blanksIn(values).filter((path) => {
      const made = valueAt(verdict.value, path)
      return made !== null && typeof made !== 'string' && typeof made !== 'boolean'
    })
    const tryFrom = (index: number, mended: unknown): Soon<Verdict> => {
      if (index === suspects.length) return mended === values ? verdict : uncoerced(schema, mended)
      const path = suspects[index]
      // A transform of the whole may have renamed the field.
      const madeIn = (output: unknown): unknown => valueAt(output, path) ?? output
      const blanker = valueAt(values, path) === null ? undefined : null
      return after(probe(schema, withValueAt(values, path, false), first), (other) => {
        const coerces = !other.issues && sameValue(madeIn(other.value), madeIn(verdict.value))
        return tryFrom(index + 1, coerces ? withValueAt(mended, path, blanker) : mended)
      })
    }
    return tryFrom(0, values)
  })
}

/**
 * Schemas spell "no value" in three ways: ArkType's `'n?'` takes only a missing field, and an
 * asynchronous schema cannot be asked beforehand. So an empty field that is refused is offered in
 * each way, and keeps the first that the schema takes.
 */
function validateBlanks({ schema, values: declared }: Declared, values: unknown): Soon<Verdict> {
  const validate = (input: unknown): Soon<Verdict> => schema['~standard'].validate(input)
  const first = validate(values)
  const isEmpty = (path: string): boolean => {
    const value = valueAt(values, path)
    // Where the form declares a text, as `title: ''`, a schema that refuses '' means to require it.
    return value == null || (value === '' && valueAt(declared, inFirstRow(path)) == null)
  }
  const refusedIn = (verdict: Verdict): string[] => Object.keys(validationOf(verdict).issues)
  const spellings = [withoutField, (all: unknown, path: string) => withValueAt(all, path, null)]

  return after(first, (verdict) => {
    const empty = refusedIn(verdict).filter((path) => path && isEmpty(path))
    const finish = (mended: unknown): Soon<Verdict> => {
      if (mended === values) return uncoerced(schema, values, first)
      const omitted = empty.filter((path) => valueAt(mended, path) === undefined)
      return after(uncoerced(schema, mended), (last) => (last.issues ? last : { ...last, omitted }))
    }
    const tryFrom = (index: number, mended: unknown, left: readonly string[]): Soon<Verdict> => {
      if (!left.length || index === spellings.length) return finish(mended)
      return after(probe(schema, left.reduce(spellings[index], mended), first), (other) => {
        const refused = new Set(other === THROWN ? left : refusedIn(other))
        const taken = left.filter((path) => !refused.has(path))
        const rest = left.filter((path) => refused.has(path))
        return tryFrom(index + 1, taken.reduce(spellings[index], mended), rest)
      })
    }
    return tryFrom(0, values, empty)
  })
}

function validationOf(verdict: Verdict): Validation {
  const { omitted } = verdict
  if (!verdict.issues) return { issues: {}, output: verdict.value, ...(omitted && { omitted }) }
  const issues = new Map<string, string[]>()
  for (const { path = [], message } of verdict.issues) {
    const at = path.map((step) => String(typeof step === 'object' ? step.key : step)).join('.')
    issues.set(at, [...(issues.get(at) ?? []), message])
  }
  return { issues: issues.size ? Object.fromEntries(issues) : { '': ['The form is not valid.'] } }
}

export function messageOf(error: unknown): Messages {
  const message = typeof error === 'string' ? error : (error as Error | undefined)?.message
  return { '': [message || 'The form could not be sent.'] }
}

export const validationOfThrow = (error: unknown): Validation => ({
  issues: messageOf(error),
  error,
})

/** The schema's validation, unless it takes time. Blank fields matter only once a submit is tried. */
export function validateNow(
  declared: Declared,
  values: unknown,
  isSubmitted: boolean,
): Validation | undefined {
  try {
    const verdict = isSubmitted
      ? validateBlanks(declared, values)
      : declared.schema['~standard'].validate(values)
    if (!('then' in verdict)) return validationOf(verdict)
    // The effect that asks again meets the same failure, and reports it.
    verdict.then(undefined, () => {})
  } catch (error) {
    return validationOfThrow(error)
  }
}

export const validateLater = async (declared: Declared, values: unknown): Promise<Validation> =>
  validationOf(await validateBlanks(declared, values))
