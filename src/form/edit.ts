// What typing, and arranging rows, do to the state. Checking it is another file's job.
import { sameValue } from '../program/same-value'
import { followRows, valueAt, withValueAt } from './path'
import { type AnyState, filterNotes, type FormAction, keysAt, type Notes, overlaps } from './state'

type Arranged = Extract<FormAction<object>, { type: 'arranged' }>

export function change(state: AnyState, changes: Notes<unknown>, isSecret: boolean): AnyState {
  const paths = Object.keys(changes)
  const isUntouched = (path: string): boolean => !paths.some((other) => overlaps(path, other))
  return {
    ...state,
    values: paths.reduce<unknown>(
      (all, path) => withValueAt(all, path, changes[path]),
      state.values,
    ) as object,
    checked: filterNotes(state.checked, isUntouched),
    refusals: filterNotes(state.refusals, isUntouched),
    secrets: isSecret ? { ...state.secrets, ...changes } : state.secrets,
  }
}

/** Removes a row, inserts one, or with both moves one. */
export function arrange(state: AnyState, { path, remove, insert, row }: Arranged): AnyState {
  const rows = (valueAt(state.values, path) ?? []) as readonly unknown[]
  if (remove !== undefined && !(remove in rows)) return state
  const order = rows.map((_, index) => index).filter((index) => index !== remove)
  if (insert !== undefined) order.splice(Math.max(insert, 0), 0, remove ?? -1)

  const old = keysAt(state, path)
  const newKey = old.reduce((most, key) => Math.max(most, key + 1), 0)
  const follow = <Note>(notes: Notes<Note>): Notes<Note> => followRows(notes, path, order)
  return {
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
}

/** Takes new first values. A field that differs from the `old` ones keeps what the user made of it. */
export function rebase(state: AnyState, old: object, first: object): AnyState {
  const edited = Object.entries(state.values).filter(
    ([name, value]) => !sameValue(value, (old as Notes<unknown>)[name]),
  )
  return { ...state, first, values: { ...first, ...Object.fromEntries(edited) } }
}
