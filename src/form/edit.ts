// What typing, and arranging rows, do to the state. Checking it is another file's job.
import { sameValue } from '../part'
import { followRows, valueAt, withValueAt } from './path'
import {
  type AnyState,
  filterNotes,
  type FormAction,
  keyAfter,
  keysAt,
  overlaps,
  withOptional,
} from './state'

type Changed = Extract<FormAction<object>, { type: 'changed' }>
type Arranged = Extract<FormAction<object>, { type: 'arranged' }>

export function change(state: AnyState, action: Changed): AnyState {
  const { values: changes, entries, meanwhile } = action
  const paths = Object.keys(changes)
  const isUntouched = (path: string): boolean => !paths.some((other) => overlaps(path, other))
  const values = paths.reduce<unknown>(
    (all, path) => withValueAt(all, path, changes[path]),
    state.values,
  ) as object
  // A check is not made again for another spelling of the same value, so its answer stays.
  const isSame = (path: string): boolean =>
    sameValue(valueAt(values, path), valueAt(state.values, path))
  return withOptional(
    {
      ...state,
      values,
      checked: filterNotes(state.checked, isSame),
      refusals: filterNotes(state.refusals, isUntouched),
      secrets: 'secret' in action ? { ...state.secrets, ...changes } : state.secrets,
    },
    { ...filterNotes(state.entries ?? {}, isUntouched), ...entries },
    meanwhile && 'edited',
  )
}

/** Moves each row's key, text and errors to that row's new index. `orders` is as for `followRows`. */
export function withNotesMoved(
  state: AnyState,
  orders: ReadonlyMap<string, readonly number[]>,
): AnyState {
  const follow = followRows(orders)
  const moved = {
    ...state,
    keys: follow(state.keys),
    ...(state.filledKeys && { filledKeys: follow(state.filledKeys) }),
    issues: follow(state.issues),
    checked: follow(state.checked),
    refusals: follow(state.refusals),
    revealed: follow(state.revealed),
    secrets: follow(state.secrets),
  }
  return withOptional(moved, follow(state.entries ?? {}), state.meanwhile)
}

/** Removes a row, inserts one, or with both moves one. */
export function arrange(state: AnyState, action: Arranged): AnyState {
  const { path, remove, insert, row, meanwhile } = action
  const rows = (valueAt(state.values, path) ?? []) as readonly unknown[]
  if (remove !== undefined && !(remove in rows)) return state
  const order = rows.map((_, index) => index).filter((index) => index !== remove)
  if (insert !== undefined) order.splice(Math.max(insert, 0), 0, remove ?? -1)

  const old = keysAt(state, path)
  const newKey = keyAfter(old)
  const moved = withNotesMoved(state, new Map([[path, order]]))
  const arranged = {
    ...moved,
    values: withValueAt(
      state.values,
      path,
      order.map((index) => (index < 0 ? row : rows[index])),
    ) as object,
    keys: { ...moved.keys, [path]: order.map((index) => old[index] ?? newKey) },
    refusals: filterNotes(moved.refusals, (other) => other !== path),
  }
  return withOptional(arranged, moved.entries, meanwhile && 'edited')
}
