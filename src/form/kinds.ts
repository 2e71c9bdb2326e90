import type { Schema } from '../../effects/http/schema'

/** How a field's control is read and drawn. */
export type Kind = 'number' | 'date' | 'boolean' | 'text'

/** What the schema wants of a field, for when its value cannot tell. */
export interface Wanted {
  readonly kind: Kind
  /** What an emptied number or date becomes. */
  readonly empty: null | undefined
}

export const kindOf = (value: unknown): Kind | undefined =>
  value == null
    ? undefined
    : value instanceof Date
      ? 'date'
      : typeof value === 'number' || typeof value === 'boolean'
        ? (typeof value as Kind)
        : 'text'

/**
 * Standard Schema has no way to look at a field's type. So this offers the field a wrong value, and
 * reads what was expected from the issue. No other field is there, so no refinement gets to run.
 */
export function createWants(schema: Schema<unknown>): (path: string) => Wanted {
  const known = new Map<string, Wanted>()

  const complaint = (path: string, value: unknown): string | undefined => {
    const names = path.split('.')
    const values = names.reduceRight(
      (inner, name) => (name === '0' ? [inner] : { [name]: inner }),
      value,
    )
    try {
      const verdict = schema['~standard'].validate(values)
      if ('then' in verdict) return void verdict.then(undefined, () => {})
      const issue = verdict.issues?.find(
        (one) => one.path?.map((step) => Object(step).key ?? step).join('.') === path,
      )
      return issue && String((issue as { expected?: unknown }).expected ?? issue.message)
    } catch {
      // A transform may throw on such a value, and then the field is text.
    }
  }

  return (given) => {
    const path = given.replace(/(?<=\.)\d+(?![^.])/g, '0')
    if (!known.has(path)) {
      const words = complaint(path, {})?.toLowerCase() ?? ''
      const kind = !/string/.test(words) && /\b(number|date|boolean)\b/.exec(words)?.[1]
      const isOptional = complaint(path, null) && !complaint(path, undefined)
      known.set(path, { kind: (kind || 'text') as Kind, empty: isOptional ? undefined : null })
    }
    return known.get(path)!
  }
}

/** A day as a date input spells it. As there, it is the day in UTC. */
export const printDay = (date: Date): string =>
  isNaN(+date) ? '' : date.toISOString().replace(/^\+0*|T.*/g, '')

export function parseDay(text: string): Date | undefined {
  const [year, month, day] = text.split('-').map(Number)
  const time = new Date(0).setUTCFullYear(year, month - 1, day)
  return isNaN(time) ? undefined : new Date(time)
}
