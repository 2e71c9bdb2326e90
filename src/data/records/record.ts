import type { Key } from '../../index'
import { type Change, checkName, type Defined, DEFINITION } from '../definitions/definition'
import type { Settings } from '../steps'
import { attempt } from '../writes/edits'
import { type RecordEdit, shapesIn, withRecords } from './catalog'
import type { HeldFields, HeldRecord } from './holds'
import { numberReads } from './order'
import { patchesIn, revisionsOf } from './patch'
import {
  type Copy,
  fieldsOf,
  idIn,
  isCopy,
  type Kind,
  type Revision,
  type Revisions,
} from './shape'
import { spread } from './spread'

/** One kind of record, made by `record`. In `invalidates` it stands for the resources that hold it. */
export interface RecordKind<Value, Id extends Key = Key>
  extends Defined<unknown>, HeldRecord<Value> {
  /** For a write: gives these values to the fields that each copy has. It adds the record to no list. */
  readonly set: (value: Value) => Change
  /** For a write: changes every copy. A copy may have more fields than `Value`, so spread the old one. */
  readonly change: (id: Id, change: (value: Value) => Value) => Change
  /** For a write: takes the record out of every list, and removes each entry whose value it is. */
  readonly remove: (id: Id) => Change
}

interface RecordOptions<Value> {
  /** The fields that hold other records. Give a function if they include this kind, or a later one. */
  readonly holds?: HeldFields<Value> | (() => HeldFields<Value>)
}

/** A cache gets this code from the records that it is given, so an app with none does not ship it. */
function extend<Action>(settings: Settings<Action>): Settings<Action> {
  const shapes = shapesIn(settings.catalog)
  return {
    ...settings,
    catalog: withRecords(settings.catalog, shapes),
    spread: (work, before, cause) => attempt(work, () => spread(shapes, work, before, cause)),
    serve(catalog, cache, change) {
      const [next, effect] = settings.serve(catalog, cache, change)
      return [numberReads(shapes, change.before, next), effect]
    },
  }
}

/**
 * Describes a kind of record that several entries may hold. List it in `createData`, and name it in
 * the `holds` of each resource whose value has such records. All copies of one record then agree.
 *
 * @example
 * const postRecord = record('post', (post: Post) => post.id)
 * const feed = resource('feed', getFeed, { holds: { posts: [postRecord] } })
 */
export function record<Value extends object, Id extends Key>(
  name: string,
  idOf: (value: Value) => Id,
  { holds }: RecordOptions<NoInfer<Value>> = {},
): RecordKind<Value, Id> {
  checkName(name)
  if (typeof idOf !== 'function')
    throw new TypeError(`The record "${name}" needs a function that gives its id.`)
  let fields: ReturnType<Kind['fields']> | undefined
  const kind: Kind = {
    name,
    idOf: idOf as Kind['idOf'],
    fields: () =>
      (fields ??= fieldsOf(name, typeof holds === 'function' ? holds() : (holds ?? {}))),
  }
  // A resource often has the name of its record.
  const definition = { name: `${name} record`, kind, extend }

  const edit = (revisions: Revisions): Change =>
    ({ name: definition.name, revisions }) satisfies RecordEdit as unknown as Change
  const revise = (id: Key, revision: Revision): Change =>
    edit(new Map([[kind, new Map([[id, revision]])]]))

  return {
    name: definition.name,
    kind,
    [DEFINITION]: definition as object,
    set(value) {
      if (idIn(kind, value) === undefined)
        throw new TypeError(`set of the record "${name}" got a value that has no id.`)
      return edit(revisionsOf(patchesIn({ type: 'record', kind }, value)))
    },
    change: (id, change) =>
      revise(id, (copy): Copy => {
        const next = change(copy as Value)
        if (isCopy(next)) return next
        throw new TypeError(`A change of the record "${name}" gave ${next}. Return the record.`)
      }),
    remove: (id) => revise(id, null),
  } as Omit<RecordKind<Value, Id>, keyof HeldRecord<Value>> as RecordKind<Value, Id>
}
