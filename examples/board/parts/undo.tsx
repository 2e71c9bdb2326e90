import { compose, Effect } from 'ulmus'
import { board, edit, type Named } from '../data'
import type { Card, Edit } from '../model'

/** The edits of one act of the user's. */
type Step = Edit[]
type Action = { type: 'edited'; step: Step } | { type: 'undone' | 'redone' }

const MAX_STEPS = 100

/** The edit that takes another back. It touches only the same fields, so other users' edits stay. */
function inverseOf(edit: Edit, before: Card | undefined): Edit[] {
  const { board, id } = edit
  if (edit.kind === 'add') return before ? [] : [{ board, id, kind: 'remove' }]
  if (!before) return []
  if (edit.kind === 'remove') return [{ board, id, kind: 'add', fields: before }]
  const fields = Object.fromEntries(Object.entries(before).filter(([name]) => name in edit.fields))
  return [{ board, id, kind: 'change', fields }]
}

/** Sends a step. Its inverse is made from the cards as they are now, with what others have added. */
function perform(step: Step, cards: Card[], stack: Step[]): [stack: Step[], Effect<never>] {
  const cardOf = ({ id }: Edit) => cards.find((card) => card.id === id)
  const named = (one: Edit): Named => ({
    ...one,
    card: ('fields' in one && one.fields.title) || cardOf(one)?.title,
  })
  const inverse = step.flatMap((one) => inverseOf(one, cardOf(one)))
  return [
    inverse.length ? [inverse, ...stack].slice(0, MAX_STEPS) : stack,
    Effect.batch(...step.map((one) => edit.send(named(one)))),
  ]
}

/** Sends each edit, and remembers how to take it back. */
export const Undo = compose({
  init: (slug: string) => [{ slug, undos: [] as Step[], redos: [] as Step[] }],
  reads: ({ slug }) => ({ board: board.of(slug) }),
  update(state, action: Action, { reads }) {
    const cards = reads.board.value?.cards ?? []
    switch (action.type) {
      case 'edited': {
        const [undos, effect] = perform(action.step, cards, state.undos)
        return [{ ...state, undos, redos: [] }, effect]
      }
      case 'undone': {
        const [step = [], ...undos] = state.undos
        const [redos, effect] = perform(step, cards, state.redos)
        return [{ ...state, undos, redos }, effect]
      }
      case 'redone': {
        const [step = [], ...redos] = state.redos
        const [undos, effect] = perform(step, cards, state.undos)
        return [{ ...state, undos, redos }, effect]
      }
    }
  },
  view: ({ undos, redos }, dispatch) => (
    <div class="row">
      <button aria-disabled={!undos.length} onclick={() => dispatch({ type: 'undone' })}>
        Undo
      </button>
      <button aria-disabled={!redos.length} onclick={() => dispatch({ type: 'redone' })}>
        Redo
      </button>
    </div>
  ),
})
