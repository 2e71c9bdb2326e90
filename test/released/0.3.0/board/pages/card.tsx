import { compose, Effect, type HookVnode, type Progress, Sub } from 'ulmus'
import { createForm } from 'ulmus/form'
import { attach, board, workspace } from '../data'
import { COLUMNS, Details, type Edit, type Fields } from '../model'
import { viewAssignee } from '../parts/assignee'
import { messageOf } from '../parts/messages'
import { base, type Route, router } from '../routes'

const details = createForm('card', {
  schema: Details,
  values: { title: '', column: 'To do', estimate: null, assignee: '' },
  // Someone else may be editing the other fields.
  sends: 'changes',
  done: (fields) => Effect.tell({ type: 'saved', fields }),
})

type Action =
  | { type: 'saved'; fields: Partial<Fields> }
  | { type: 'deleted' | 'closed' }
  | { type: 'chosen'; file: File }
  | { type: 'progressed'; progress: Progress }
  | { type: 'uploaded'; problem: string }

const NO_UPLOAD = { uploaded: null as number | null, problem: '' }

function showModal({ dom }: HookVnode) {
  // The server sends it open, so that it shows before the script has run.
  dom.removeAttribute('open')
  ;(dom as HTMLDialogElement).showModal()
}

export default compose({
  init: ({ params, query }: Route<'card'>) => [{ params, query, ...NO_UPLOAD }],
  parts: { form: details },
  reads: ({ params }) => ({ board: board.of(params.board), workspace: workspace.of() }),
  provide: ({ params }, { reads }) => ({
    card: reads.board.value?.cards.find(({ id }) => id === params.id),
  }),
  hears: ['saved'],
  update(state, action: Action) {
    const { params, query } = state
    const close = Effect.from({ func: router.push, input: { name: 'board', params, query } })
    const tell = (edit: Edit) => Effect.batch(Effect.tell({ type: 'edited', edit }), close)
    switch (action.type) {
      case 'saved': {
        const { fields } = action
        if (!Object.keys(fields).length) return [state, close]
        return [state, tell({ ...params, kind: 'change', fields })]
      }
      case 'deleted':
        return [state, tell({ ...params, kind: 'remove' })]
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
  subscriptions: (_, { context: { card } }) =>
    card && Sub.watch(details.fill(Details.parse(card)), (action) => ({ type: 'form', action })),
  title: (_, { context }) => context.card?.title ?? 'Card',
  view({ params, uploaded, problem }, dispatch, { parts: { form }, reads, context: { card } }) {
    const close = (event: Event) => (event.preventDefault(), dispatch({ type: 'closed' }))
    const choose = (file?: File) => file && dispatch({ type: 'chosen', file })
    const options = COLUMNS.map((column) => <option>{column}</option>)
    const errors = form.errors.map(({ id, message }) => <p id={id}>{message}</p>)
    return (
      <dialog open aria-labelledby="card-heading" oncreate={showModal} oncancel={close}>
        <h2 id="card-heading">{card?.title ?? 'There is no such card'}</h2>
        <div role="alert">{[problem, ...errors]}</div>
        {card && (
          <form {...form.attrs}>
            <label>
              Title <input {...form.field('title').attrs} />
            </label>
            <label for="card-column">Column</label>
            <select id="card-column" {...form.field('column').attrs}>
              {options}
            </select>
            <label>
              Estimate <input type="number" step="any" {...form.field('estimate').attrs} />
            </label>
            {viewAssignee(form.field('assignee'), reads.workspace.value?.people ?? [])}
            <label>
              Attachment{' '}
              <input type="file" onchange={(event) => choose(event.currentTarget.files?.[0])} />
            </label>
            {uploaded !== null && <progress aria-label="Upload" value={uploaded} />}
            {card.attachment && (
              <a href={`${base}/api/boards/${params.board}/files/${card.id}`} download>
                {card.attachment}
              </a>
            )}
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
