// Where a value holds records, and the two walks over them: to compare, and to rewrite.
import type { Key } from '../../index'
import { isPlain } from '../../part'
import { DEFINITION } from '../definitions/definition'

/** One appearance of a record in a value. It may have only some of the record's fields. */
export type Copy = Readonly<Record<string, unknown>>

export interface Kind {
  readonly name: string
  readonly idOf: (copy: Copy) => unknown
  /** The fields that hold other records. It is a function, as a kind may hold its own. */
  readonly fields: () => Fields
}

type Fields = ReadonlyMap<string, Shape>

export type Shape =
  | { readonly type: 'record'; readonly kind: Kind }
  | { readonly type: 'list'; readonly member: Shape }
  | { readonly type: 'fields'; readonly fields: Fields }

/** Something for each of some records. */
export type ByRecord<Value> = Map<Kind, Map<Key, Value>>

export const ofKind = <Value>(all: ByRecord<Value>, kind: Kind): Map<Key, Value> =>
  all.get(kind) ?? all.set(kind, new Map()).get(kind)!

const badShape = (owner: string): Error =>
  new TypeError(
    `holds of ${owner} must be what record has made, a list of one such shape, or an object of them, as in { posts: [postRecord] }.`,
  )

export function fieldsOf(owner: string, holds: unknown): Fields {
  if (!isPlain(holds) || Array.isArray(holds) || DEFINITION in holds) throw badShape(owner)
  return new Map(Object.entries(holds).map(([field, inner]) => [field, shapeOf(owner, inner)]))
}

/** Reads the option `holds`. */
export function shapeOf(owner: string, holds: unknown): Shape {
  if (Array.isArray(holds) && holds.length === 1)
    return { type: 'list', member: shapeOf(owner, holds[0]) }
  const kind = (holds as { [DEFINITION]?: { kind?: Kind } } | undefined)?.[DEFINITION]?.kind
  return kind ? { type: 'record', kind } : { type: 'fields', fields: fieldsOf(owner, holds) }
}

const NO_FIELDS: Fields = /* @__PURE__ */ new Map()

const fieldsIn = (shape: Shape): Fields =>
  shape.type === 'record' ? shape.kind.fields() : shape.type === 'fields' ? shape.fields : NO_FIELDS

/** The kinds that a shape holds, at any depth. */
export function kindsIn(shape: Shape, kinds = new Set<Kind>()): Set<Kind> {
  if (shape.type === 'list') return kindsIn(shape.member, kinds)
  if (shape.type === 'record') {
    if (kinds.has(shape.kind)) return kinds
    kinds.add(shape.kind)
  }
  for (const inner of fieldsIn(shape).values()) kindsIn(inner, kinds)
  return kinds
}

export const isCopy = (value: unknown): value is Copy => typeof value === 'object' && !!value

/** A value without an id is no record, and is left as it is. `spread` reports it. */
export function idIn(kind: Kind, value: unknown): Key | undefined {
  if (!isCopy(value)) return
  try {
    const id = kind.idOf(value)
    return typeof id === 'string' || typeof id === 'number' ? id : undefined
  } catch {
    return undefined
  }
}

export type Visit = (kind: Kind, copy: Copy) => void

const NONE: readonly unknown[] = []
const listIn = (value: unknown): readonly unknown[] => (Array.isArray(value) ? value : NONE)
const fieldIn = (value: unknown, field: string): unknown =>
  isCopy(value) ? value[field] : undefined

/**
 * Tells of the copies that have gone from a value, and those that have come. Parts that are the very
 * same are skipped. A copy that has only moved may be told as both.
 */
export function compare(shape: Shape, old: unknown, next: unknown, gone: Visit, come: Visit): void {
  if (old === next) return
  if (shape.type === 'list') {
    const [before, after] = [listIn(old), listIn(next)]
    let [start, end, nextEnd] = [0, before.length, after.length]
    while (start < end && start < nextEnd && before[start] === after[start]) start++
    while (start < end && start < nextEnd && before[end - 1] === after[nextEnd - 1]) {
      end--
      nextEnd--
    }
    for (let at = start; at < end || at < nextEnd; at++) {
      const was = at < end ? before[at] : undefined
      compare(shape.member, was, at < nextEnd ? after[at] : undefined, gone, come)
    }
    return
  }
  if (shape.type === 'record') {
    if (isCopy(old)) gone(shape.kind, old)
    if (isCopy(next)) come(shape.kind, next)
  }
  for (const [field, inner] of fieldsIn(shape))
    compare(inner, fieldIn(old, field), fieldIn(next, field), gone, come)
}

export const ignore: Visit = () => {}

export const forEachCopy = (shape: Shape, value: unknown, visit: Visit): void =>
  compare(shape, undefined, value, ignore, visit)

/** What becomes of each copy of a record. With `null` it is removed. */
export type Revision = ((copy: Copy) => Copy) | null
export type Revisions = ByRecord<Revision>

export const isRemoved = (shape: Shape, value: unknown, revisions: Revisions): boolean =>
  shape.type === 'record' && revisions.get(shape.kind)?.get(idIn(shape.kind, value)!) === null

function rewriteList(member: Shape, list: readonly unknown[], revisions: Revisions): unknown {
  // In a long list of records that hold no others, most members need only one look-up.
  const kind = member.type === 'record' && !member.kind.fields().size && member.kind
  const own = kind && revisions.get(kind)
  let result: unknown[] | undefined
  let removed: Set<number> | undefined
  for (let at = 0; at < list.length; at++) {
    const old = list[at]
    if (own && !own.has(idIn(kind, old)!)) continue
    if (isRemoved(member, old, revisions)) (removed ??= new Set()).add(at)
    else {
      const next = rewrite(member, old, revisions)
      if (next !== old) (result ??= list.slice())[at] = next
    }
  }
  return removed ? (result ?? list).filter((_, at) => !removed.has(at)) : (result ?? list)
}

/** The value with its copies revised. Whatever is unchanged keeps its identity. Only a list can lose a member. */
export function rewrite(shape: Shape, value: unknown, revisions: Revisions): unknown {
  if (!isCopy(value)) return value
  if (shape.type === 'list')
    return Array.isArray(value) ? rewriteList(shape.member, value, revisions) : value
  const revise = shape.type === 'record' && revisions.get(shape.kind)?.get(idIn(shape.kind, value)!)
  let result = revise ? revise(value) : value
  for (const [field, inner] of fieldsIn(shape)) {
    const next = rewrite(inner, result[field], revisions)
    if (!Object.is(next, result[field])) result = { ...result, [field]: next }
  }
  return result
}
