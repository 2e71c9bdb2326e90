// Compares values with the first ones, field by field.
import { isPlain, sameValue } from '../part'
import { own } from './path'
import type { Notes } from './state'

/** Some of the fields, at any depth. A list is there whole or not at all, and an optional field that was emptied is `null`. */
export type Changes<Values> = Values extends Date | Blob | readonly unknown[]
  ? Values
  : Values extends undefined
    ? null
    : { [Name in keyof Values]?: Changes<Values[Name]> }

const isGroup = (value: unknown): value is Notes<unknown> => isPlain(value) && !Array.isArray(value)

/** To a user, a field that is `undefined` is the same as one that is absent. */
export function differs(a: unknown, b: unknown): boolean {
  if (a === b || !isPlain(a) || !isPlain(b)) return !sameValue(a, b)
  if (Array.isArray(a) !== Array.isArray(b) || (Array.isArray(a) && a.length !== b.length))
    return true
  return Object.keys({ ...a, ...b }).some((name) => differs(own(a, name), own(b, name)))
}

/** Whether a row that is new at its index stands at another one in `others`. */
const hasMoved = (rows: unknown[], old: unknown[], others: unknown[]): boolean =>
  rows.some(
    (row, at) =>
      !sameValue(row, old[at]) && others.some((other, was) => was !== at && sameValue(row, other)),
  )

/** A new row may have a blank `id` until the server gives it one. */
const idOf = (row: unknown): unknown => (isGroup(row) ? own(row, 'id') : undefined) ?? ''

/** Whether both sides have changed the row at some index, and the ids show two different rows there. */
const hasReplaced = (old: unknown[], mine: unknown[], theirs: unknown[]): boolean =>
  old.some((row, at) => {
    const [a, b] = [mine[at], theirs[at]]
    const areChangedRows = [a, b].every((side) => idOf(side) !== '' && !sameValue(side, row))
    return areChangedRows && !sameValue(idOf(a), idOf(b))
  })

const withId = (rows: unknown[], row: unknown): unknown =>
  idOf(row) === '' ? undefined : rows.find((other) => sameValue(idOf(other), idOf(row)))

/** The rows that only `theirs` has. Without ids, that is known only of those after all the old ones. */
function addedRows(old: unknown[], mine: unknown[], theirs: unknown[]): unknown[] {
  const hasIds = [...old, ...theirs].every((row) => idOf(row) !== '')
  if (!hasIds && old.some((row, at) => differs(row, theirs[at]))) return []
  const added = hasIds ? theirs.filter((row) => !withId(old, row)) : theirs.slice(old.length)
  // A row of the user's may have been saved, and given an id, although the reply was lost.
  const bare = (row: unknown): unknown => (isGroup(row) ? { ...row, id: '' } : row)
  const isMine = (row: unknown): boolean =>
    !!withId(mine, row) || mine.some((one) => idOf(one) === '' && !differs(bare(one), bare(row)))
  return added.filter((row) => !isMine(row))
}

/**
 * `theirs`, with each field in which `mine` differs from `old`. In a list that no longer lines up,
 * the user's rows keep their places, because their texts and errors are noted by index.
 */
export function merge(
  old: unknown,
  mine: unknown,
  theirs: unknown,
  arranged: Notes<unknown>,
  path?: string,
): unknown {
  if (sameValue(mine, old)) return theirs
  const pathTo = (name: string | number): string => (path ? `${path}.${name}` : `${name}`)
  const mergeAt = (name: string | number): unknown => {
    const [a, b, c] = [old, mine, theirs].map((side) => own(side as Notes<unknown>, `${name}`))
    return merge(a, b, c, arranged, pathTo(name))
  }
  if (isGroup(old) && isGroup(mine) && isGroup(theirs)) {
    const fields = Object.keys({ ...theirs, ...mine }).map((name) => [name, mergeAt(name)] as const)
    const stays = (name: string): boolean => name in theirs && (name in mine || !(name in old))
    return Object.fromEntries(fields.filter(([name, one]) => one !== undefined || stays(name)))
  }
  if (!Array.isArray(old) || !Array.isArray(mine) || !Array.isArray(theirs)) return mine
  const linesUp =
    !own(arranged, path!) &&
    mine.length === old.length &&
    theirs.length >= old.length &&
    !hasMoved(theirs, old, old) &&
    !hasMoved(mine, old, theirs) &&
    !hasReplaced(old, mine, theirs)
  if (linesUp) return theirs.map((_, index) => mergeAt(index))
  if (sameValue(theirs, old)) return mine
  const rows = mine.map((row, index) => {
    const [before, other] = [withId(old, row), withId(theirs, row)]
    return before && other ? merge(before, row, other, arranged, pathTo(index)) : row
  })
  return [...rows, ...addedRows(old, mine, theirs)]
}

/**
 * `whole`, without the fields in which `values` are as they were at `first`. A field that has been
 * emptied is `null`, because JSON leaves out `undefined`, and the server would keep the old value.
 */
export function changesIn(whole: unknown, values: unknown, first: unknown): unknown {
  if (!isGroup(whole) || !isGroup(values) || !isGroup(first)) return whole
  const isChanged = (name: string): boolean => differs(own(values, name), own(first, name))
  // The schema may have added a field or left one out.
  const isSent = (name: string): boolean =>
    own(whole, name) !== undefined
      ? isChanged(name) || !(name in values)
      : isChanged(name) && (name in whole || own(values, name) === undefined)
  return Object.fromEntries(
    Object.keys({ ...whole, ...first })
      .filter(isSent)
      .map((name) => [name, changesIn(own(whole, name) ?? null, values[name], first[name])]),
  )
}
