// What typing, and arranging rows, do to the state. Checking it is another file's job.
import { sameValue } from '../part'
import { merge } from './merge'
import { followRows, valueAt, withValueAt } from './path'
import {
  type AnyState,
  filterNotes,
  type FormAction,
  keysAt,
  type Notes,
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

const keyAfter = (keys: readonly number[]): number =>
  keys.reduce((most, key) => Math.max(most, key + 1), 0)

/** Removes a row, inserts one, or with both moves one. */
export function arrange(state: AnyState, action: Arranged): AnyState {
  const { path, remove, insert, row, meanwhile } = action
  const rows = (valueAt(state.values, path) ?? []) as readonly unknown[]
  if (remove !== undefined && !(remove in rows)) return state
  const order = rows.map((_, index) => index).filter((index) => index !== remove)
  if (insert !== undefined) order.splice(Math.max(insert, 0), 0, remove ?? -1)

  const old = keysAt(state, path)
  const newKey = keyAfter(old)
  const follow = <Note>(notes: Notes<Note>): Notes<Note> => followRows(notes, path, order)
  const arranged = {
    ...state,
    values: withValueAt(
      state.values,
      path,
      order.map((index) => (index < 0 ? row : rows[index])),
    ) as object,
    keys: { ...follow(state.keys), [path]: order.map((index) => old[index] ?? newKey) },
    issues: follow(state.issues),
    checked: follow(state.checked),
    refusals: filterNotes(follow(state.refusals), (other) => other !== path),
    revealed: follow(state.revealed),
    secrets: follow(state.secrets),
  }
  return withOptional(arranged, follow(state.entries ?? {}), meanwhile && 'edited')
}

/** Takes new first values. A field that differs from the `old` ones keeps what the user made of it. */
export function rebase(state: AnyState, old: object, first: object): AnyState {
  const values = merge(old, state.values, first, state.keys) as object
  // The rows that have come with the new values are at the end of their list, and need keys.
  const keys = Object.entries(state.keys).map(([path, known]) => {
    const { length } = (valueAt(values, path) ?? []) as readonly unknown[]
    const unused = keyAfter(known)
    const more = Array.from({ length: length - known.length }, (_, index) => unused + index)
    return [path, [...known, ...more]]
  })
  return { ...state, first, values, keys: Object.fromEntries(keys) }
}

/**
 * Takes values that have loaded. During a submit they may be its own optimistic changes, which can
 * still be taken back, so the fields that are being sent keep their first values.
 */
export function fill(state: AnyState, loaded: object): AnyState {
  const { first, sent, keys } = state
  const theirs = { ...first, ...loaded }
  if (!sent) return rebase(state, first, theirs)
  const next = merge(sent, first, theirs, keys) as object
  return { ...rebase(state, first, next), sent: merge(first, sent, next, keys) as object }
}
