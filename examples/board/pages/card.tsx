import { compose, Effect, type HookVnode, type Progress } from 'ulmus'
import { createForm, type Field } from 'ulmus/form'
import { attach, board, type Session, workspace } from '../data'
import { cardsIn, COLUMNS, Details, type Edit, type Fields, matching } from '../model'
import { viewAssignee } from '../parts/assignee'
import { messageOf } from '../parts/messages'
import { base, type Route, router } from '../routes'

const details = createForm('card', {
  schema: Details,
  values: { title: '', column: 'To do', estimate: null, assignee: '' },
  // Someone else may be editing the other fields.
  sends: 'changes',
  unsaved: true,
  done: (fields) => Effect.tell({ type: 'saved', fields }),
})

type Action =
  | { type: 'saved'; fields: Partial<Fields> }
  | { type: 'deleted' | 'closed' }
  | { type: 'moved'; down: number }
  | { type: 'chosen'; file: File }
  | { type: 'progressed'; progress: Progress }
  | { type: 'uploaded'; problem: string }

const detailsOf = ({ title, column, estimate, assignee }: Fields) => ({
  title,
  column,
  estimate,
  assignee,
})

const NO_UPLOAD = { uploaded: null as number | null, problem: '' }

function showModal({ dom }: HookVnode) {
  // The server sends it open, so that it shows before the script has run.
  dom.removeAttribute('open')
  ;(dom as HTMLDialogElement).showModal()
}

/** A browser closes a dialog at a second Escape, even if the user has chosen to stay. */
function reopen({ target }: Event) {
  const dialog = target as HTMLDialogElement
  if (dialog.isConnected) dialog.showModal()
}

const viewErrors = ({ errors, errorId }: Pick<Field<unknown>, 'errors' | 'errorId'>) =>
  errors.length > 0 && (
    <p id={errorId} role="alert">
      {errors.join(' ')}
    </p>
  )

/** Buttons for a screen that can neither drag nor press keys. */
const viewPosition = (index: number, count: number, move: (down: number) => void) => (
  <div class="row" role="group" aria-label="Position">
    <button type="button" aria-disabled={index === 0} onclick={() => move(-1)}>
      Move up
    </button>
    <button type="button" aria-disabled={index === count - 1} onclick={() => move(1)}>
      Move down
    </button>
    <span aria-live="polite">
      {index + 1} of {count}
    </span>
  </div>
)

export default compose({
  uses: {} as Session,
  init: ({ params, query }: Route<'card'>) => [{ params, query, ...NO_UPLOAD }],
  parts: { form: details },
  reads: ({ params }) => ({ board: board.of(params.board), workspace: workspace.of() }),
  provide: ({ params }, { reads }) => ({
    card: reads.board.value?.cards.find(({ id }) => id === params.id),
  }),
  hears: ['saved'],
  update(state, action: Action, { send }) {
    const { params, query } = state
    const close = router.navigate({ name: 'board', params, query })
    const tell = (edit: Edit) => Effect.tell({ type: 'edited', edit })
    switch (action.type) {
      case 'saved': {
        const { fields } = action
        if (!Object.keys(fields).length) return [state, close]
        return [state, Effect.batch(tell({ ...params, kind: 'change', fields }), close)]
      }
      case 'deleted':
        // The form is reset first, so that leaving does not ask about what was typed.
        return [
          state,
          Effect.sequence(
            send('form', { type: 'reset' }),
            Effect.batch(close, tell({ ...params, kind: 'remove' })),
          ),
        ]
      case 'moved':
        return [state, Effect.tell({ type: 'reordered', id: params.id, down: action.down })]
      case 'closed':
        return [state, close]
      case 'chosen': {
        const input = { ...params, file: action.file }
        const upload = attach.send(input, {
          progress: (progress) => ({ type: 'progressed', progress }),
          then: () => ({ type: 'uploaded', problem: '' }),
          error: (error) => ({ type: 'uploaded', problem: messageOf(error) }),
        })
        return [{ ...state, uploaded: 0, problem: '' }, upload]
      }
      case 'progressed': {
        const { direction, loaded, total } = action.progress
        return [direction === 'upload' && total ? { ...state, uploaded: loaded / total } : state]
      }
      case 'uploaded':
        return [{ ...state, uploaded: null, problem: action.problem }]
    }
  },
  fill: (_, { context: { card } }) => ({ form: card && detailsOf(card) }),
  title: (_, { context }) => context.card?.title ?? 'Card',
  view(state, dispatch, { parts: { form }, reads, context: { card, user } }) {
    const { params, query, uploaded, problem } = state
    const close = (event: Event) => (event.preventDefault(), dispatch({ type: 'closed' }))
    const choose = (file?: File) => file && dispatch({ type: 'chosen', file })
    const options = COLUMNS.map((column) => <option>{column}</option>)
    const column = card ? cardsIn(matching(reads.board.value!.cards, query, user), card.column) : []
    const index = column.findIndex(({ id }) => id === params.id)
    // What was typed stays in view, even if another user has deleted the card meanwhile.
    const hasForm = card || details.dirty(state.form)
    return (
      <dialog
        open
        aria-labelledby="card-heading"
        oncreate={showModal}
        oncancel={close}
        onclose={reopen}
      >
        <h2 id="card-heading">{card?.title ?? 'There is no such card'}</h2>
        <div role="alert">{problem}</div>
        {hasForm && (
          <form {...form.attrs}>
            <label>
              Title <input {...form.field('title').attrs} />
            </label>
            {viewErrors(form.field('title'))}
            <label for="card-column">Column</label>
            <select id="card-column" {...form.field('column').attrs}>
              {options}
            </select>
            <label>
              Estimate <input type="number" step="any" {...form.field('estimate').attrs} />
            </label>
            {viewErrors(form.field('estimate'))}
            {viewAssignee(form.field('assignee'), reads.workspace.value?.people ?? [])}
            {viewErrors(form.field('assignee'))}
            <label>
              Attachment{' '}
              <input type="file" onchange={(event) => choose(event.currentTarget.files?.[0])} />
            </label>
            {uploaded !== null && <progress aria-label="Upload" value={uploaded} />}
            {card?.attachment && (
              <a
                href={`${base}/api/boards/${params.board}/files/${card.id}`}
                download={card.attachment}
              >
                {card.attachment}
              </a>
            )}
            {index >= 0 &&
              viewPosition(index, column.length, (down) => dispatch({ type: 'moved', down }))}
            <div class="row">
              <button class="primary">Save</button>
              <button type="button" onclick={() => dispatch({ type: 'deleted' })}>
                Delete
              </button>
            </div>
          </form>
        )}
        <button class="close" onclick={close}>
          Close
        </button>
      </dialog>
    )
  },
})
