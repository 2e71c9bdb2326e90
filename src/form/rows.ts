// Tells which row of one list is which row of another, in time that grows with their length.
import { isPlain, sameValue } from '../part'
import { inFirstRow, ownValue } from './path'
import type { Notes } from './state'

export type Rows = readonly unknown[]
/** For each row of one list, its index in another, or -1. */
export type Order = readonly number[]

export const isGroup = (value: unknown): value is Notes<unknown> =>
  isPlain(value) && !Array.isArray(value)

/** The name of the field that identifies the rows of the list at a path. */
export type IdNames = (list: string) => string

export const idNames =
  (declared: Notes<string> = {}): IdNames =>
  (list) =>
    ownValue(declared, inFirstRow(list)) ?? 'id'

/** A new row may have a blank id until the server gives it one. */
export const idOf = (row: unknown, name: string): unknown =>
  (isGroup(row) ? ownValue(row, name) : undefined) ?? ''

/** A text that equal values share. The limit on depth ends it on a circular value. */
export function digest(value: unknown, depth = 4): string {
  if (!isPlain(value)) return value instanceof Date ? `${+value}` : String(value).trim()
  if (!depth) return ''
  const names = Object.keys(value).filter((name) => value[name] !== undefined)
  const members = names.sort().map((name) => `${name}:${digest(value[name], depth - 1)}`)
  return `{${members}}`
}

/** Gives the function that finds the indexes at which a list has a value. */
export function indexOfValues(
  values: Rows,
  isSame: (a: unknown, b: unknown) => boolean = (a, b) => sameValue(a, b),
): (value: unknown) => number[] {
  const groups = new Map<string, number[][]>()
  const groupOf = (value: unknown, text: string): number[] | undefined =>
    groups.get(text)?.find(([first]) => isSame(values[first], value))
  for (const [index, value] of values.entries()) {
    const text = digest(value)
    if (!groupOf(value, text)?.push(index)) groups.set(text, [...(groups.get(text) ?? []), [index]])
  }
  return (value) => groupOf(value, digest(value)) ?? []
}

/** Gives the function that finds the index of the row with a row's id, or -1. */
export function indexOfIds(rows: Rows, name: string): (row: unknown) => number {
  const find = indexOfValues(rows.map((row) => idOf(row, name)))
  return (row) => (idOf(row, name) === '' ? -1 : (find(idOf(row, name))[0] ?? -1))
}

/**
 * Where each row of `after` was in `before`: by its id, or else by its content. Of the rest, those
 * that have no id on one side are taken to have been edited, and pair off in order.
 */
export function matchRows(before: Rows, after: Rows, name: string): Order {
  const order = after.map(() => -1)
  const free = new Set(before.keys())
  const pairBy = (find: (row: unknown, index: number) => number | undefined): void =>
    after.forEach((row, index) => {
      const was = order[index] < 0 ? (find(row, index) ?? -1) : -1
      if (free.delete(was)) order[index] = was
    })
  const firstFree = (indexes: number[]): number | undefined => {
    while (indexes.length && !free.has(indexes[0])) indexes.shift()
    return indexes[0]
  }

  pairBy((row, index) => (row === before[index] && isPlain(row) ? index : -1))
  pairBy(indexOfIds(before, name))
  if (free.size && order.includes(-1)) {
    const withContent = indexOfValues(before)
    pairBy((row, index) => (sameValue(row, before[index]) ? index : -1))
    pairBy((row) => firstFree(withContent(row)))
    const blank = [...free].filter((index) => idOf(before[index], name) === '')
    pairBy(() => firstFree(blank))
  }
  return order
}
