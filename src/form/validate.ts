import type { Schema } from '../../effects/http/index'
import { isPlain, sameValue } from '../part'
import { orNothing } from './kinds'
import { valueAt, withValueAt } from './path'
import type { Messages } from './state'

type Verdict = Awaited<ReturnType<Schema<unknown>['~standard']['validate']>>

export interface Judgement {
  readonly issues: Messages
  readonly output?: unknown
  /** What the schema threw. */
  readonly error?: unknown
}

type Soon<Value> = Value | Promise<Value>

/** Goes on at once where a schema has answered at once. */
const after = <Value extends object, Next>(
  value: Soon<Value>,
  next: (value: Value) => Soon<Next>,
): Soon<Next> => ('then' in value ? value.then(next) : next(value))

const blanksIn = (value: unknown, path?: string): string[] =>
  isPlain(value)
    ? Object.keys(value).flatMap((name) => blanksIn(value[name], path ? `${path}.${name}` : name))
    : value === null || (typeof value === 'string' && !value.trim())
      ? [path!]
      : []

/**
 * A schema that coerces makes 0 or 1970 of a blank field, just as it does of `false`, which gives it
 * away. Such a field is offered as `null` and then as `undefined`, for the schema to take or refuse.
 */
function validateBlanks(schema: Schema<unknown>, values: unknown): Soon<Verdict> {
  const validate = (input: unknown): Soon<Verdict> => schema['~standard'].validate(input)
  const first = validate(values)
  // A transform that throws on `false` has only refused it. Zod then answers with a promise.
  const probe = (input: unknown): Soon<Verdict> => {
    const refusal = { issues: [] }
    const verdict = orNothing(() => validate(input)) ?? refusal
    if (!('then' in verdict)) return verdict
    const late = verdict.then(undefined, () => refusal)
    return 'then' in first ? late : refusal
  }
  return after(first, (verdict) => {
    if (verdict.issues) return verdict
    const suspects = blanksIn(values).filter((path) => {
      const made = valueAt(verdict.value, path)
      return made !== null && typeof made !== 'string' && typeof made !== 'boolean'
    })
    const tryFrom = (index: number, mended: unknown): Soon<Verdict> => {
      if (index === suspects.length)
        return mended === values ? verdict : validateBlanks(schema, mended)
      const path = suspects[index]
      // A transform of the whole may have renamed the field.
      const madeIn = (output: unknown): unknown => valueAt(output, path) ?? output
      const blanker = valueAt(values, path) === null ? undefined : null
      return after(probe(withValueAt(values, path, false)), (other) => {
        const coerces = !other.issues && sameValue(madeIn(other.value), madeIn(verdict.value))
        return tryFrom(index + 1, coerces ? withValueAt(mended, path, blanker) : mended)
      })
    }
    return tryFrom(0, values)
  })
}

function judgementOf(verdict: Verdict): Judgement {
  if (!verdict.issues) return { issues: {}, output: verdict.value }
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

export const judgementOfThrow = (error: unknown): Judgement => ({ issues: messageOf(error), error })

/** The schema's judgement, unless it takes time. Blank fields matter only once a submit is tried. */
export function judgeNow(
  schema: Schema<unknown>,
  values: unknown,
  isSubmitted: boolean,
): Judgement | undefined {
  try {
    const verdict = isSubmitted
      ? validateBlanks(schema, values)
      : schema['~standard'].validate(values)
    if (!('then' in verdict)) return judgementOf(verdict)
    // The effect that asks again meets the same failure, and reports it.
    verdict.then(undefined, () => {})
  } catch (error) {
    return judgementOfThrow(error)
  }
}

export const judgeLater = async (schema: Schema<unknown>, values: unknown): Promise<Judgement> =>
  judgementOf(await validateBlanks(schema, values))
