// How one copy of a record brings another up to date. Each copy keeps its own set of fields.
import { sameValue } from '../../part'
import {
  type ByRecord,
  type Copy,
  forEachCopy,
  idIn,
  isCopy,
  type Kind,
  ofKind,
  type Revision,
  type Revisions,
  type Shape,
} from './shape'

/** For each record, the fields whose newest values are known. */
export type Patches = ByRecord<Copy>

const has = (copy: Copy, field: string): boolean =>
  copy[field] !== undefined && Object.hasOwn(copy, field)

export const fieldsWhere = (copy: Copy, test: (field: string) => boolean): Copy =>
  Object.fromEntries(Object.entries(copy).filter(([field]) => has(copy, field) && test(field)))

/** Adds a record's fields to the patches. Where two give one field, the later wins. */
export function addPatch(patches: Patches, kind: Kind, id: string | number, fields: Copy): void {
  const own = ofKind(patches, kind)
  const earlier = own.get(id)
  own.set(id, earlier ? { ...earlier, ...fieldsWhere(fields, () => true) } : fields)
}

/** Every copy in a value, as a patch. */
export function patchesIn(shape: Shape, value: unknown, patches: Patches = new Map()): Patches {
  forEachCopy(shape, value, (kind, copy) => {
    const id = idIn(kind, copy)
    if (id !== undefined) addPatch(patches, kind, id, copy)
  })
  return patches
}

/** `given`, but with the copies of `own` where they are of the same records. Those have patches of their own. */
function keepingCopies(shape: Shape, own: unknown, given: unknown): unknown {
  if (!isCopy(own) || !isCopy(given)) return given
  if (shape.type === 'record')
    return idIn(shape.kind, own) === idIn(shape.kind, given) ? own : given
  if (shape.type === 'fields') {
    const result = { ...given }
    for (const [field, inner] of shape.fields)
      if (has(given, field)) result[field] = keepingCopies(inner, own[field], given[field])
    return result
  }
  if (!Array.isArray(own) || !Array.isArray(given)) return given
  const { member } = shape
  if (member.type !== 'record') return given.map((one, at) => keepingCopies(member, own[at], one))
  const byId = new Map(own.map((one) => [idIn(member.kind, one), one]))
  byId.delete(undefined)
  return given.map((one) => byId.get(idIn(member.kind, one)) ?? one)
}

export const patching =
  (kind: Kind, patch: Copy): Revision =>
  (copy) => {
    let result = copy
    for (const field in copy) {
      if (copy[field] === patch[field] || !has(copy, field) || !has(patch, field)) continue
      const inner = kind.fields().get(field)
      const value = inner ? keepingCopies(inner, copy[field], patch[field]) : patch[field]
      if (!sameValue(value, copy[field])) result = { ...result, [field]: value }
    }
    return result
  }

export function revisionsOf(patches: Patches): Revisions {
  const revisions: Revisions = new Map()
  for (const [kind, own] of patches)
    for (const [id, patch] of own) ofKind(revisions, kind).set(id, patching(kind, patch))
  return revisions
}
