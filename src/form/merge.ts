// Compares values with the first ones, field by field.
import { isPlain, sameValue } from '../part'
import { ownValue } from './path'
import { idOf, type IdNames, indexOfIds, indexOfValues, isGroup, type Rows } from './rows'
import type { Notes } from './state'

type Group = Notes<unknown>

/** Some of the fields, at any depth. A list is there whole or not at all, and an optional field that was emptied is `null`. */
export type Changes<Values> = Values extends Date | Blob | readonly unknown[]
  ? Values
  : Values extends undefined
    ? null
    : { [Name in keyof Values]?: Changes<Values[Name]> }

/** To a user, a field that is `undefined` is the same as one that is absent. */
export function differs(a: unknown, b: unknown, met?: Map<object, Set<object>>): boolean {
  if (a === b || !isPlain(a) || !isPlain(b)) return !sameValue(a, b)
  if (Array.isArray(a) !== Array.isArray(b) || (Array.isArray(a) && a.length !== b.length))
    return true
  // A pair that is met again, as in a circular value, is equal unless something else differs.
  const partners = (met ??= new Map()).get(a) ?? new Set()
  if (partners.has(b)) return false
  met.set(a, partners.add(b))
  const names = new Set([...Object.keys(a), ...Object.keys(b)])
  return [...names].some((name) => differs(ownValue(a, name), ownValue(b, name), met))
}

/** Whether a row that is new at its index stands at another one in `others`. */
function hasMoved(rows: Rows, old: Rows, others: Rows): boolean {
  const placesOf = indexOfValues(others)
  return rows.some((row, at) => !sameValue(row, old[at]) && placesOf(row).some((was) => was !== at))
}

/** Whether both sides have changed the row at some index, and the ids show two different rows there. */
const hasReplaced = (old: Rows, mine: Rows, theirs: Rows, name: string): boolean =>
  old.some((row, at) => {
    const [a, b] = [mine[at], theirs[at]]
    const areChangedRows = [a, b].every((side) => idOf(side, name) !== '' && !sameValue(side, row))
    return areChangedRows && !sameValue(idOf(a, name), idOf(b, name))
  })

/** The rows that only `theirs` has. Without ids, that is known only of those after all the old ones. */
function addedRows(old: Rows, mine: Rows, theirs: Rows, name: string): Rows {
  const hasIds = [...old, ...theirs].every((row) => idOf(row, name) !== '')
  if (!hasIds && old.some((row, at) => differs(row, theirs[at]))) return []
  const [inOld, inMine] = [indexOfIds(old, name), indexOfIds(mine, name)]
  const added = hasIds ? theirs.filter((row) => inOld(row) < 0) : theirs.slice(old.length)
  // A row of the user's may have been saved although the reply was lost.
  const bare = (row: unknown): unknown => (isGroup(row) ? { ...row, [name]: '' } : row)
  const unsaved = mine.filter((row) => idOf(row, name) === '').map(bare)
  const inUnsaved = indexOfValues(unsaved, (a, b) => !differs(a, b))
  return added.filter((row) => inMine(row) < 0 && !inUnsaved(bare(row)).length)
}

/**
 * `theirs`, with each field in which `mine` differs from `old`. In a list that no longer lines up,
 * the user's rows keep their places, so that nothing moves under the caret.
 */
export function merge(
  old: unknown,
  mine: unknown,
  theirs: unknown,
  arranged: Notes<unknown>,
  names: IdNames,
): unknown {
  /** The objects of `mine` that are being merged. A circular reference to one stays as it is. */
  const open = new Set<unknown>()

  function mergeLists(old: Rows, mine: Rows, theirs: Rows, path: string): Rows {
    const name = names(path)
    const linesUp =
      !ownValue(arranged, path) &&
      mine.length === old.length &&
      theirs.length >= old.length &&
      !hasMoved(theirs, old, old) &&
      !hasMoved(mine, old, theirs) &&
      !hasReplaced(old, mine, theirs, name)
    if (linesUp) return theirs.map((row, at) => visit(old[at], mine[at], row, `${path}.${at}`))
    if (sameValue(theirs, old)) return mine
    const [inOld, inTheirs] = [indexOfIds(old, name), indexOfIds(theirs, name)]
    const rows = mine.map((row, at) => {
      const [before, other] = [old[inOld(row)], theirs[inTheirs(row)]]
      return before && other ? visit(before, row, other, `${path}.${at}`) : row
    })
    return [...rows, ...addedRows(old, mine, theirs, name)]
  }

  function mergeGroups(old: Group, mine: Group, theirs: Group, path?: string): Group {
    const fields = Object.keys({ ...theirs, ...mine }).map((name) => {
      const at = path ? `${path}.${name}` : name
      return [
        name,
        visit(ownValue(old, name), ownValue(mine, name), ownValue(theirs, name), at),
      ] as const
    })
    const stays = (name: string): boolean => name in theirs && (name in mine || !(name in old))
    return Object.fromEntries(fields.filter(([name, one]) => one !== undefined || stays(name)))
  }

  function visit(old: unknown, mine: unknown, theirs: unknown, path?: string): unknown {
    if (open.has(mine)) return mine
    if (sameValue(mine, old)) return theirs
    open.add(mine)
    const merged =
      isGroup(old) && isGroup(mine) && isGroup(theirs)
        ? mergeGroups(old, mine, theirs, path)
        : Array.isArray(old) && Array.isArray(mine) && Array.isArray(theirs)
          ? mergeLists(old, mine, theirs, path!)
          : mine
    open.delete(mine)
    return merged
  }
  return visit(old, mine, theirs)
}

/**
 * `whole`, without the fields in which `values` are as they were at `first`. A field that has been
 * emptied is `null`, because JSON leaves out `undefined`, and the server would keep the old value.
 */
export function changesIn(
  whole: unknown,
  values: unknown,
  first: unknown,
  outer: readonly unknown[] = [],
): unknown {
  if (!isGroup(whole) || !isGroup(values) || !isGroup(first) || outer.includes(values)) return whole
  const isChanged = (name: string): boolean =>
    differs(ownValue(values, name), ownValue(first, name))
  // The schema may have added a field or left one out.
  const isSent = (name: string): boolean =>
    ownValue(whole, name) !== undefined
      ? isChanged(name) || !(name in values)
      : isChanged(name) && (name in whole || ownValue(values, name) === undefined)
  return Object.fromEntries(
    Object.keys({ ...whole, ...first })
      .filter(isSent)
      .map((name) => [
        name,
        changesIn(ownValue(whole, name) ?? null, values[name], first[name], [...outer, values]),
      ]),
  )
}
