// Compares values with the first ones, field by field.
import { isPlain, sameValue } from '../part'
import { own } from './path'
import type { Notes } from './state'

/** Some of the fields, at any depth. A list is there whole or not at all. */
export type Changes<Values> = Values extends Date | Blob | readonly unknown[]
  ? Values
  : { [Name in keyof Values]?: Changes<Values[Name]> }

const isGroup = (value: unknown): value is Notes<unknown> => isPlain(value) && !Array.isArray(value)

/** Whether a row that is new at its index stands at another one in `others`. */
const hasMoved = (rows: unknown[], old: unknown[], others: unknown[]): boolean =>
  rows.some(
    (row, at) =>
      !sameValue(row, old[at]) && others.some((other, was) => was !== at && sameValue(row, other)),
  )

/**
 * `theirs`, with each field in which `mine` differs from `old`. Rows are matched by their index, so
 * a list in which either side has moved or removed one stays as the user has it.
 */
export function merge(
  old: unknown,
  mine: unknown,
  theirs: unknown,
  arranged: Notes<unknown>,
  path?: string,
): unknown {
  if (sameValue(mine, old)) return theirs
  const mergeAt = (name: string | number): unknown => {
    const [a, b, c] = [old, mine, theirs].map((side) => own(side as Notes<unknown>, `${name}`))
    return merge(a, b, c, arranged, path ? `${path}.${name}` : `${name}`)
  }
  if (isGroup(old) && isGroup(mine) && isGroup(theirs)) {
    const fields = Object.keys({ ...theirs, ...mine }).map((name) => [name, mergeAt(name)] as const)
    const stays = (name: string): boolean => name in theirs && (name in mine || !(name in old))
    return Object.fromEntries(fields.filter(([name, one]) => one !== undefined || stays(name)))
  }
  const linesUp =
    Array.isArray(old) &&
    Array.isArray(mine) &&
    Array.isArray(theirs) &&
    !own(arranged, path!) &&
    mine.length === old.length &&
    theirs.length >= old.length &&
    !hasMoved(theirs, old, old) &&
    !hasMoved(mine, old, theirs)
  return linesUp ? theirs.map((_, index) => mergeAt(index)) : mine
}

/** `whole`, without the fields in which `values` are as they were at `first`. */
export function changesIn(whole: unknown, values: unknown, first: unknown): unknown {
  if (!isGroup(whole) || !isGroup(values) || !isGroup(first)) return whole
  return Object.fromEntries(
    Object.entries(whole)
      .filter(([name]) => !(name in values && sameValue(values[name], first[name])))
      .map(([name, part]) => [name, changesIn(part, values[name], first[name])]),
  )
}
