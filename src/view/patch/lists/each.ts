import { checkKeys } from '../../checks/checks'
import { patchOutput } from '../children'
import { Flag, type Instance, type ListInstance, type RowInstance } from '../../dom/instance'
import { patchList } from './list'
import { setRendering } from '../../checks/messages'
import { fail } from '../../dom/errors'
import { pass } from '../pass'
import type { Patcher } from '../patch'
import { skip } from '../placement'
import { checkRow, rememberRow } from '../../checks/stale-rows'
import type { Children, Vnode } from '../../vnode/types'
import { type Attributes, isList, Kind, same, sameMembers, VirtualNode } from '../../vnode/vnode'

type Reader = (item: unknown) => unknown

export interface EachAttrs extends Patcher {
  readonly keyOf: Reader
  readonly view: Reader
  readonly dependsOn: Reader | undefined
}

const sameDependency = (a: unknown, b: unknown): boolean =>
  same(a, b) || (isList(a) && isList(b) && sameMembers(a, b))

/** One call site. A second would meet only one closure between collections, and be optimized for it in vain. */
const dependencyOf = (list: Instance, item: unknown): unknown =>
  (list.attrs as unknown as EachAttrs).dependsOn?.(item)

function isCurrent(old: Instance, item: unknown, list: Instance): boolean {
  const row = old as RowInstance
  try {
    const isSame =
      !(row.flags & Flag.Dirty) &&
      row.item === item &&
      sameDependency(row.dependency, dependencyOf(list, item))
    if (process.env.NODE_ENV !== 'production' && isSame)
      checkRow(row, (list.attrs as unknown as EachAttrs).view)
    return isSame
  } catch {
    // Drawing the row meets the error again, and reports it.
    return false
  }
}

function patchRow(
  old: Instance | undefined,
  item: unknown,
  list: Instance,
  host: Instance,
): Instance {
  const { keyOf, view } = list.attrs as unknown as EachAttrs
  const row = (old as RowInstance | undefined) ?? {
    kind: Kind.Row,
    flags: list.flags & Flag.Namespace,
    key: undefined,
    parent: list,
    first: null,
    next: null,
    item: undefined,
    dependency: undefined,
  }
  let output
  row.flags &= ~Flag.Dirty
  row.item = item
  try {
    if (process.env.NODE_ENV !== 'production') setRendering(row)
    if (!old) row.key = keyOf(item)
    row.dependency = dependencyOf(list, item)
    output = view(item)
    if (process.env.NODE_ENV !== 'production') rememberRow(row, output)
  } catch (error) {
    fail(row, error)
    skip(row)
    return row
  } finally {
    if (process.env.NODE_ENV !== 'production') setRendering(null)
  }
  pass!.depth++
  patchOutput(row, output, host)
  pass!.depth--
  return row
}

function patchEach(list: ListInstance, vnode: VirtualNode, host: Instance): void {
  const { keyOf } = (list.attrs = vnode.attrs) as unknown as EachAttrs
  list.rows = patchList(
    list,
    null,
    list.rows ?? [],
    vnode.children as readonly unknown[],
    keyOf,
    isCurrent,
    patchRow,
    host,
  )
  if (process.env.NODE_ENV !== 'production')
    checkKeys(list, list.rows, (row) => (row as Instance).key)
}

/**
 * A keyed list for immutable items. `view(item)` runs again only when the item or the value of
 * `dependsOn(item)` is no longer the same, or after an event inside that row. An array from
 * `dependsOn` is compared member by member.
 *
 * @example
 * each(todos, (todo) => todo.id, viewTodo, (todo) => todo.id === editing)
 */
export function each<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => unknown,
  view: (item: Item) => Children,
  dependsOn?: (item: Item) => unknown,
): Vnode {
  if (process.env.NODE_ENV !== 'production' && !isList(items)) {
    throw new TypeError(
      `each needs an array of items, and got ${items === null ? 'null' : typeof items}. While there are none, pass [].`,
    )
  }
  const attrs: Attributes = { patch: patchEach, keyOf, view, dependsOn }
  return new VirtualNode(Kind.Each, undefined, undefined, attrs, items, '') as unknown as Vnode
}
