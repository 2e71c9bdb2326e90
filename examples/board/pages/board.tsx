import { bind, compose, type Dispatch, each, Effect, type ViewEvent } from 'ulmus'
import { focus } from 'ulmus/browser'
import { newId } from 'ulmus/data'
import { board, type Session } from '../data'
import {
  BLANK,
  type Card,
  cardsIn,
  type Column,
  COLUMNS,
  type Edit,
  matching,
  MAX_TEXT,
  ranksAt,
  TOO_LONG,
} from '../model'
import { editsOf, type Move } from '../moves'
import { viewColumn, viewFacts } from '../parts/columns'
import { viewFilter } from '../parts/filter'
import { isMissing, viewAbsent } from '../parts/messages'
import { animate, dragged, dropZone } from '../parts/moving'
import { Undo } from '../parts/undo'
import { type Route, router } from '../routes'

type Here = Pick<Route<'board'>, 'params' | 'query'>
type Action =
  | { type: 'filtered'; query: Here['query'] }
  | { type: 'typed'; column: Column; text: string }
  | { type: 'added'; column: Column; id: string }
  | { type: 'edited'; edit: Edit }
  | { type: 'reordered'; id: string; down: number }
  | { type: 'focusFailed' }
  | Move

/** What is typed in "Add a card", by board and column. */
type Drafts = Partial<Record<`${string} ${Column}`, string>>

const STEPS: Record<string, { right: number; down: number }> = {
  ArrowLeft: { right: -1, down: 0 },
  ArrowRight: { right: 1, down: 0 },
  ArrowUp: { right: 0, down: -1 },
  ArrowDown: { right: 0, down: 1 },
}

const idOf = ({ id }: Card) => id

/** The element may be gone by then, as when another user has deleted its card. */
const focusOn = (input: string) =>
  Effect.from({ promise: focus, input, error: () => ({ type: 'focusFailed' }) as const })

/** What takes the focus when a card is deleted. */
function neighbourOf(shown: Card[], card: Card): string {
  const column = cardsIn(shown, card.column)
  const index = column.indexOf(card)
  const neighbour = column[index + 1] ?? column[index - 1]
  return neighbour ? `#card-${neighbour.id}` : `[aria-label="New card in ${card.column}"]`
}

function viewCard({ params, query }: Here, card: Card, dispatch: Dispatch<Action>) {
  const { id, title } = card
  const href = router.href({ name: 'card', params: { ...params, id }, query })
  function onkeydown(event: KeyboardEvent) {
    if (!event.shiftKey || !(event.key in STEPS)) return
    event.preventDefault()
    dispatch({ type: 'nudged', id, ...STEPS[event.key] })
  }
  return (
    <li data-id={id} dom={dragged(id)}>
      <a id={`card-${id}`} href={href} draggable={false} onkeydown={onkeydown}>
        {title}
      </a>
      {viewFacts(card)}
    </li>
  )
}

function viewAdder(column: Column, text: string, dispatch: Dispatch<Action>) {
  function onsubmit(event: ViewEvent) {
    event.preventDefault()
    dispatch({ type: 'added', column, id: newId() })
  }
  const typing = bind.text(text, (text) => dispatch({ type: 'typed', column, text }))
  const errorId = text.trim().length > MAX_TEXT ? `too-long-${COLUMNS.indexOf(column)}` : undefined
  return (
    <form onsubmit={onsubmit}>
      <input
        aria-label={`New card in ${column}`}
        placeholder="Add a card"
        aria-invalid={!!errorId}
        aria-describedby={errorId}
        {...typing}
      />
      {errorId && (
        <p id={errorId} role="alert">
          {TOO_LONG}
        </p>
      )}
    </form>
  )
}

export const BoardPage = compose({
  uses: {} as Session,
  init: ({ params, query }: Here) => [{ params, query, drafts: {} as Drafts }],
  parts: { undo: { program: Undo, input: ({ params }) => params.board } },
  reads: ({ params }) => ({ board: board.of(params.board) }),
  hears: ['edited', 'reordered'],
  update(state, action: Action, { reads, context, send }) {
    const { params, query, drafts } = state
    const cards = reads.board.value?.cards ?? []
    const shown = () => matching(cards, query, context.user)
    const perform = (...step: Edit[]) =>
      step.length ? send('undo', { type: 'edited', step }) : Effect.none()
    const move = (move: Move) => perform(...editsOf(params.board, cards, shown(), move))
    const withDraft = (column: Column, text: string) => ({
      ...state,
      drafts: { ...drafts, [`${params.board} ${column}`]: text },
    })
    switch (action.type) {
      case 'filtered':
        return [
          state,
          router.navigate({ name: 'board', params, query: action.query, replace: true }),
        ]
      case 'typed':
        return [withDraft(action.column, action.text)]
      case 'added': {
        const { column, id } = action
        const title = drafts[`${params.board} ${column}`]?.trim()
        if (!title || title.length > MAX_TEXT) return [state]
        const others = cardsIn(cards, column)
        const fields = { ...BLANK, title, column, rank: ranksAt(others, others.length)[0] }
        return [withDraft(column, ''), perform({ ...params, id, kind: 'add', fields })]
      }
      case 'edited': {
        const { edit } = action
        const deleted = edit.kind === 'remove' && cards.find(({ id }) => id === edit.id)
        if (!deleted) return [state, perform(edit)]
        return [state, Effect.batch(perform(edit), focusOn(neighbourOf(shown(), deleted)))]
      }
      case 'dropped':
        return [state, move(action)]
      case 'reordered':
        return [state, move({ ...action, type: 'nudged', right: 0 })]
      case 'nudged':
        return [state, Effect.batch(move(action), focusOn(`#card-${action.id}`))]
      case 'focusFailed':
        return [state]
    }
  },
  unsaved: ({ drafts }) => Object.values(drafts).some((text) => text?.trim()),
  revisit: (state, { params, query }) => [{ ...state, params, query }],
  title: (_, { reads }) => reads.board.value?.title ?? 'Board',
  status: (_, { reads }) => isMissing(reads.board) && 404,
  view({ params, query, drafts }, dispatch, { reads, parts, inner, context }) {
    if (!reads.board.value) return viewAbsent(reads.board)
    const { title, cards } = reads.board.value
    const filter = (change: Partial<Here['query']>) =>
      dispatch({ type: 'filtered', query: { ...query, ...change } })
    const shown = matching(cards, query, context.user)
    const columns = COLUMNS.map((column) => {
      const own = cardsIn(shown, column)
      const viewRow = (card: Card) => viewCard({ params, query }, card, dispatch)
      const list = (
        <ul key={params.board} data-scroll={column} dom={animate}>
          {each(own, idOf, viewRow, () => query)}
        </ul>
      )
      const adder = viewAdder(column, drafts[`${params.board} ${column}`] ?? '', dispatch)
      const zone = dropZone((id, below) => dispatch({ type: 'dropped', id, column, below }))
      return viewColumn(column, own.length, [list, adder], { dom: zone })
    })
    return (
      <>
        <div class="row bar">
          <h1>{title}</h1>
          {viewFilter('Filter cards', query.q, (q) => filter({ q }))}
          <label class="row">
            <input {...bind.checkbox(query.mine, (mine) => filter({ mine }))} /> Only mine
          </label>
          {parts.undo}
        </div>
        <div class="columns">{columns}</div>
        <p class="muted">To move a card, drag it, open it, or hold Shift and press an arrow key.</p>
        {inner}
      </>
    )
  },
})
