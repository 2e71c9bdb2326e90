// What values that load, and the reply to a submit, do to the state.
import { isPlain } from '../part'
import { withNotesMoved } from './edit'
import { merge } from './merge'
import { withNewIds } from './new-ids'
import { ownValue, valueAt } from './path'
import { type IdNames, matchRows, type Order, type Rows } from './rows'
import { type AnyState, type FormAction, keyAfter, keysAt } from './state'

type Filled = Extract<FormAction<object>, { type: 'filled' }>

/** A list's keys, with new ones for the rows that have come at its end. */
function withAddedKeys(known: readonly number[], rows: unknown): readonly number[] {
  const unused = keyAfter(known)
  const length = ((rows ?? []) as Rows).length - known.length
  return [...known, ...Array.from({ length }, (_, index) => unused + index)]
}

/** Takes new first values. A field that differs from the `old` ones keeps what the user made of it. */
export function rebase(state: AnyState, old: object, first: object, names: IdNames): AnyState {
  const values = merge(old, state.values, first, state.keys, names) as object
  const keys = Object.entries(state.keys).map(([path, known]) => [
    path,
    withAddedKeys(known, valueAt(values, path)),
  ])
  return { ...state, first, values, keys: Object.fromEntries(keys) }
}

/** The lists whose rows have changed places, outermost first, by their paths in `after`. */
function movesBetween(before: object, after: object, names: IdNames): Map<string, Order> {
  const moves = new Map<string, Order>()
  const seen = new Set<unknown>()
  function visit(was: unknown, is: unknown, path?: string): void {
    if (was === is || !isPlain(was) || !isPlain(is) || seen.has(is)) return
    seen.add(is)
    if (Array.isArray(was) && Array.isArray(is)) {
      const order = matchRows(was, is, names(path!))
      // Rows that are only added at the end leave every index as it was.
      const isKept = was.every((_, index) => order[index] === index)
      if (!isKept) moves.set(path!, order)
      is.forEach((row, index) => visit(was[order[index]], row, `${path}.${index}`))
    } else {
      for (const name of Object.keys(is))
        visit(ownValue(was, name), is[name], path ? `${path}.${name}` : name)
    }
  }
  visit(before, after)
  return moves
}

/** Moves each row's key, text and errors to the index that the row has in `after`. */
function followMoves(before: AnyState, after: AnyState, names: IdNames): AnyState {
  const moves = movesBetween(before.values, after.values, names)
  if (!moves.size) return after
  const oldPaths = new Map<string, string>()
  const oldPathOf = (path: string): string => {
    const dot = path.lastIndexOf('.')
    if (dot < 0 || oldPaths.has(path)) return oldPaths.get(path) ?? path
    const [outer, name] = [path.slice(0, dot), path.slice(dot + 1)]
    return oldPaths.set(path, `${oldPathOf(outer)}.${moves.get(outer)?.[+name] ?? name}`).get(path)!
  }
  const moved = withNotesMoved(
    before,
    new Map([...moves].map(([path, order]) => [oldPathOf(path), order])),
  )
  const [keys, filledKeys] = [{ ...moved.keys }, { ...moved.filledKeys }]
  for (const [path, order] of moves) {
    const old = keysAt(before, oldPathOf(path))
    let unused = keyAfter(old)
    const notes: Record<string, readonly number[]> = ownValue(keys, path) ? keys : filledKeys
    notes[path] = order.map((index) => old[index] ?? unused++)
  }
  for (const path of Object.keys(keys))
    if (!moves.has(path)) keys[path] = withAddedKeys(keys[path], valueAt(after.values, path))
  const { first, values, sent } = after
  return { ...moved, first, values, sent, keys, filledKeys }
}

/** Gives the rows that have no id the ids that the same rows have gained between `old` and `saved`. */
const carryIds = (values: object, old: object, saved: object, names: IdNames): object =>
  saved === old ? values : withNewIds(values, { source: saved, known: old }, 'edited', names)

/** Gives ids to the rows that were saved without one, and to a new row whose reply was lost. */
function takeIds(state: AnyState, theirs: object, names: IdNames): AnyState {
  const first = withNewIds(state.first, { source: theirs, known: {} }, 'saved', names)
  const values = carryIds(state.values, state.first, first, names)
  return {
    ...state,
    first,
    values: withNewIds(values, { source: theirs, known: first }, 'unknown', names),
  }
}

function mergeIn(state: AnyState, theirs: object, names: IdNames): AnyState {
  const { first, sent, keys } = state
  if (!sent) return rebase(state, first, theirs, names)
  // During a submit the values may be its own optimistic changes, which can still be taken back. So
  // the fields that are being sent keep their first values.
  const next = merge(sent, first, theirs, keys, names) as object
  return {
    ...rebase(state, first, next, names),
    sent: merge(first, sent, next, keys, names) as object,
  }
}

/** Takes values that have loaded. */
export function fill(state: AnyState, action: Filled, names: IdNames): AnyState {
  const theirs = { ...state.first, ...action.values }
  if (!action.followsRows) return mergeIn(state, theirs, names)
  const before = state.sent ? state : takeIds(state, theirs, names)
  const filled = followMoves(before, mergeIn(before, theirs, names), names)
  return state.sent ? { ...filled, loaded: { ...state.loaded, ...action.values } } : filled
}

/** At the success of a submit, gives its new rows their ids from the reply, or from what loaded meanwhile. */
export function withSavedIds(state: AnyState, reply: unknown, names: IdNames): AnyState {
  const { first: known, loaded } = state
  const sent = state.sent ?? state.values
  const replied = withNewIds(sent, { source: reply, known }, 'saved', names)
  // Another user's new row may have loaded in place of this one, so only equal content counts.
  const saved = withNewIds(replied, { source: loaded, known }, 'unknown', names)
  if (saved === sent) return state
  const before = { ...state, values: carryIds(state.values, sent, saved, names) }
  // Now that the new rows have ids, they can be told from the rows that others added meanwhile.
  const whole = merge(known, saved, { ...known, ...loaded }, state.keys, names) as object
  return { ...followMoves(before, rebase(before, saved, whole, names), names), sent: whole }
}
