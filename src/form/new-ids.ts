// A row that the user has added gets its id from the server. Without it, each save would add the row.
import { isPlain } from '../part'
import { ownValue } from './path'
import { digest, idOf, type IdNames, indexOfIds, isGroup, type Rows } from './rows'
import type { Notes } from './state'

/**
 * Whether rows whose content differs are the same rows. In a list that was `saved` they are, if
 * there are equally many, as the server may have tidied them. In one that was `edited` they always are.
 */
type Relation = 'unknown' | 'saved' | 'edited'

/** The value without the fields that `shape` lacks, which the server may have added. */
function shapedAs(shape: unknown, value: unknown): unknown {
  if (!isGroup(shape) || !isGroup(value)) return value
  return Object.fromEntries(Object.keys(shape).map((name) => [name, ownValue(value, name)]))
}

/** Pairs the indexes of rows that have no id with those of the rows of `source` that are new. */
function pairNew(
  rows: Rows,
  source: Rows,
  known: Rows,
  name: string,
  relation: Relation,
): Map<number, number> {
  const [inRows, inKnown] = [indexOfIds(rows, name), indexOfIds(known, name)]
  const blank = [...rows.keys()].filter((at) => isGroup(rows[at]) && idOf(rows[at], name) === '')
  const offered = new Set(
    [...source.keys()].filter(
      (at) => idOf(source[at], name) !== '' && inRows(source[at]) < 0 && inKnown(source[at]) < 0,
    ),
  )
  const shape = Object.fromEntries(blank.flatMap((at) => Object.entries(rows[at] as object)))
  // The rows of a list inside the row may have got ids too, so lists are left out.
  for (const field of Object.keys(shape))
    if (field === name || Object(shape[field]).some?.(isPlain)) delete shape[field]
  const contentOf = (row: unknown): string => digest(shapedAs(shape, row))

  const byContent = new Map<string, number[]>()
  for (const at of offered) {
    const content = contentOf(source[at])
    if (!byContent.get(content)?.push(at)) byContent.set(content, [at])
  }
  const pairs = new Map<number, number>()
  for (const at of blank) {
    const other = byContent.get(contentOf(rows[at]))?.shift() ?? -1
    if (offered.delete(other)) pairs.set(at, other)
  }
  const left = blank.filter((at) => !pairs.has(at))
  if (relation === 'edited' || (relation === 'saved' && left.length === offered.size))
    [...offered].slice(0, left.length).forEach((other, index) => pairs.set(left[index], other))
  return pairs
}

/**
 * `values`, in which each row with no id has the one that the same row has in `source`. The ids in
 * `known` belong to other rows. The result is `values` itself if no row has gained an id.
 */
export function withNewIds(
  values: object,
  { source, known }: { readonly source: unknown; readonly known: unknown },
  relation: Relation,
  names: IdNames,
): object {
  const open = new Set<unknown>()

  function inList(rows: Rows, source: Rows, known: Rows, path: string): Rows {
    const name = names(path)
    const [inSource, inKnown] = [indexOfIds(source, name), indexOfIds(known, name)]
    const pairs = pairNew(rows, source, known, name, relation)
    return rows.map((row, at) => {
      const other = source[pairs.get(at) ?? inSource(row)]
      const filled = visit(row, other, known[inKnown(row)], `${path}.${at}`)
      return pairs.has(at) ? { ...(filled as object), [name]: idOf(other, name) } : filled
    })
  }

  function visit(value: unknown, source: unknown, known: unknown, path?: string): unknown {
    if (value === source || !isPlain(value) || !isPlain(source) || open.has(value)) return value
    if (Array.isArray(value) !== Array.isArray(source)) return value
    open.add(value)
    const inField = (name: string): [string, unknown] => [
      name,
      visit(
        value[name],
        ownValue(source, name),
        ownValue(Object(known), name),
        path ? `${path}.${name}` : name,
      ),
    ]
    const next = Array.isArray(value)
      ? inList(value, source as unknown as Rows, Array.isArray(known) ? known : [], path!)
      : Object.fromEntries(Object.keys(value).map(inField))
    open.delete(value)
    const isSame = Object.keys(value).every((name) =>
      Object.is(value[name], (next as Notes<unknown>)[name]),
    )
    return isSame ? value : next
  }
  return visit(values, source, known) as object
}
