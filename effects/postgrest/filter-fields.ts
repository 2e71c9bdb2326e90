import { isPlain } from '../../src/program/same-value'
import { textOf } from '../../src/url/build-query'
import {
  type Clause,
  group,
  negate,
  queryField,
  quote,
  quoteIfNeeded,
  single,
  type Test,
} from './grammar'

const OPERATORS =
  /^(n?eq|[gl]te?|i?like|i?match|(pl|ph|w)?fts|s[lr]|nx[lr]|adj|c[sd]|ov|in|is|includes)$/

function testOf(column: string, operator: string, value: unknown): Test {
  const refuse = (advice: string): never => {
    throw new TypeError(`The filter "${operator}" on "${column}" cannot be sent. ${advice}`)
  }
  const scalar = (operand: unknown): string =>
    operand == null || (typeof operand === 'object' && !(operand instanceof Date))
      ? refuse('Give text, a number, a boolean or a Date; for null, use { is: null }.')
      : textOf(operand)
  const test = { column, operator, raw: false }

  if (!OPERATORS.test(operator)) refuse('There is no such operator.')
  if (operator === 'is') {
    if (value !== null && typeof value !== 'boolean') refuse('Give null, true or false.')
    return { ...test, operand: String(value), raw: true }
  }
  if (operator === 'in') {
    const members = Array.isArray(value) ? value : refuse('Give a list.')
    const list = members.map(scalar).map(quoteIfNeeded).join()
    // PostgREST reads a list of one empty text as an empty list.
    return { ...test, operand: list === '""' ? '("","")' : `(${list})`, raw: true }
  }
  if (operator === 'includes') {
    // Not ilike, in which PostgREST has no way to escape *.
    return {
      ...test,
      operator: 'imatch',
      operand: scalar(value).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'),
    }
  }
  const isArray = Array.isArray(value) && ['cs', 'cd', 'ov'].includes(operator)
  return { ...test, operand: isArray ? `{${value.map(scalar).map(quote)}}` : scalar(value) }
}

/**
 * The query fields of a filter. A write or a look-up is `strict`: there, a condition left out would
 * reach other rows than were meant.
 */
export function filterFields(filter: unknown, strict: boolean): Record<string, string[]> {
  const entriesOf = (value: unknown, name: string): [string, unknown][] => {
    if (!isPlain(value) || Array.isArray(value)) {
      throw new TypeError(`${name} must be an object, as in filter: { id: { eq: 7 } }.`)
    }
    const all = Object.entries(value)
    const given = all.filter(([, member]) => member !== undefined)
    if (strict && (!given.length || given.length < all.length)) {
      throw new TypeError(
        `${name} is empty or has an undefined member, so the request is refused: it could reach rows that you did not mean.`,
      )
    }
    return given
  }

  const conditionClauses = (column: string, condition: unknown): Clause[] =>
    entriesOf(condition, `The condition on "${column}"`).flatMap(([operator, value]) =>
      operator === 'not'
        ? negate(conditionClauses(column, value))
        : testOf(column, operator, value),
    )

  const clausesOf = (part: unknown): Clause[] =>
    entriesOf(part, 'The filter').flatMap(([key, value]) => {
      if (key === 'not') return negate(clausesOf(value))
      if (key !== 'or' && key !== 'and') return conditionClauses(key, value)
      if (!Array.isArray(value) || !value.length) {
        throw new TypeError(`"${key}" needs a list of at least one filter. For none, leave it out.`)
      }
      return key === 'and'
        ? value.flatMap(clausesOf)
        : group('or', value.map(clausesOf).flatMap(single))
    })

  const fields: Record<string, string[]> = Object.create(null)
  for (const [key, value] of clausesOf(filter ?? {}).map(queryField)) {
    fields[key] = [...(fields[key] ?? []), value]
  }
  return fields
}
