import { compose } from 'ulmus'
import { edit } from '../data'
import type { Card, Edit } from '../model'

type Step = { edit: Edit; inverse: Edit }
type Action =
  { type: 'edited'; edit: Edit; before: Card | undefined } | { type: 'undone' | 'redone' }

/** The edit that takes another back. It touches only the same fields, so other users' edits stay. */
function inverseOf(edit: Edit, before: Card | undefined): Edit {
  const { board, id } = edit
  if (!before) return { board, id, kind: 'remove' }
  if (edit.kind !== 'change') return { board, id, kind: 'add', fields: before }
  const fields = Object.fromEntries(Object.entries(before).filter(([name]) => name in edit.fields))
  return { board, id, kind: 'change', fields }
}

/** Sends each edit, and remembers how to take it back. */
export const Undo = compose({
  init: (_board: string) => [{ done: [] as Step[], undone: [] as Step[] }],
  update({ done, undone }, action: Action) {
    if (action.type === 'edited') {
      const step = { edit: action.edit, inverse: inverseOf(action.edit, action.before) }
      return [{ done: [step, ...done], undone: [] }, edit.send(step.edit)]
    }
    const [step, ...rest] = action.type === 'undone' ? done : undone
    if (!step) return [{ done, undone }]
    return action.type === 'undone'
      ? [{ done: rest, undone: [step, ...undone] }, edit.send(step.inverse)]
      : [{ done: [step, ...done], undone: rest }, edit.send(step.edit)]
  },
  view: ({ done, undone }, dispatch) => (
    <div class="row">
      <button aria-disabled={!done.length} onclick={() => dispatch({ type: 'undone' })}>
        Undo
      </button>
      <button aria-disabled={!undone.length} onclick={() => dispatch({ type: 'redone' })}>
        Redo
      </button>
    </div>
  ),
})
