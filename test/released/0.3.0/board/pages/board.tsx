import { bind, compose, type Dispatch, each, Effect, type ViewEvent } from 'ulmus'
import { focus } from 'ulmus/browser'
import { newId } from 'ulmus/data'
import { board, type Session } from '../data'
import { BLANK, type Card, cardsIn, type Column, COLUMNS, type Edit, rankAt } from '../model'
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
  | { type: 'dropped'; id: string; column: Column; below: string | undefined }
  | { type: 'nudged'; id: string; right: number; down: number }
  | { type: 'edited'; edit: Edit }

const NO_DRAFTS = { 'To do': '', Doing: '', Done: '' }

const STEPS: Record<string, { right: number; down: number }> = {
  ArrowLeft: { right: -1, down: 0 },
  ArrowRight: { right: 1, down: 0 },
  ArrowUp: { right: 0, down: -1 },
  ArrowDown: { right: 0, down: 1 },
}

const idOf = ({ id }: Card) => id

/** Where a drop or a key puts a card, unless it has nowhere to go. */
function placeOf(cards: Card[], card: Card, move: Extract<Action, { type: 'dropped' | 'nudged' }>) {
  const column =
    move.type === 'dropped' ? move.column : COLUMNS[COLUMNS.indexOf(card.column) + move.right]
  const others = cardsIn(cards, column).filter((other) => other !== card)
  const from = cardsIn(cards, card.column).indexOf(card)
  const wanted =
    move.type === 'nudged'
      ? Math.max(from + move.down, 0)
      : others.findIndex(({ id }) => id === move.below)
  const index = wanted < 0 ? others.length : Math.min(wanted, others.length)
  const stays = !column || (column === card.column && index === from)
  return !stays && { column, rank: rankAt(others, index) }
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
  return (
    <form onsubmit={onsubmit}>
      <input aria-label={`New card in ${column}`} placeholder="Add a card" {...typing} />
    </form>
  )
}

export const BoardPage = compose({
  uses: {} as Session,
  init: ({ params, query }: Here) => [{ params, query, drafts: NO_DRAFTS }],
  parts: { undo: { program: Undo, input: ({ params }) => params.board } },
  reads: ({ params }) => ({ board: board.of(params.board) }),
  hears: ['edited'],
  update(state, action: Action, { reads }) {
    const { params, drafts } = state
    const cards = reads.board.value?.cards ?? []
    const cardAt = (id: string) => cards.find((card) => card.id === id)
    const send = (edit: Edit) =>
      Effect.from({
        action: { type: 'undo', action: { type: 'edited', edit, before: cardAt(edit.id) } },
      })
    switch (action.type) {
      case 'filtered': {
        const input = { name: 'board', params, query: action.query } as const
        return [state, Effect.from({ func: router.replace, input })]
      }
      case 'typed':
        return [{ ...state, drafts: { ...drafts, [action.column]: action.text } }]
      case 'added': {
        const { column, id } = action
        const [title, others] = [drafts[column].trim(), cardsIn(cards, column)]
        if (!title) return [state]
        const fields = { ...BLANK, title, column, rank: rankAt(others, others.length) }
        const add = send({ ...params, id, kind: 'add', fields })
        return [{ ...state, drafts: { ...drafts, [column]: '' } }, add]
      }
      case 'edited':
        return [state, send(action.edit)]
      default: {
        const card = cardAt(action.id)
        const fields = card && placeOf(cards, card, action)
        if (!fields) return [state]
        const move = send({ ...params, id: card.id, kind: 'change', fields })
        if (action.type === 'dropped') return [state, move]
        const input = `#card-${card.id}`
        return [state, Effect.batch(move, Effect.from({ promise: focus, input }))]
      }
    }
  },
  revisit: (state, { params, query }) => [{ ...state, params, query }],
  title: (_, { reads }) => reads.board.value?.title ?? 'Board',
  status: (_, { reads }) => isMissing(reads.board) && 404,
  view({ params, query, drafts }, dispatch, { reads, parts, inner, context }) {
    if (!reads.board.value) return viewAbsent(reads.board)
    const { title, cards } = reads.board.value
    const filter = (change: Partial<Here['query']>) =>
      dispatch({ type: 'filtered', query: { ...query, ...change } })
    const shown = cards.filter(
      (card) =>
        card.title.toLowerCase().includes(query.q.toLowerCase()) &&
        (!query.mine || card.assignee === context.user),
    )
    const columns = COLUMNS.map((column) => {
      const own = cardsIn(shown, column)
      const viewRow = (card: Card) => viewCard({ params, query }, card, dispatch)
      const list = (
        <ul key={params.board} data-scroll={column} dom={animate}>
          {each(own, idOf, viewRow, () => query)}
        </ul>
      )
      const adder = viewAdder(column, drafts[column], dispatch)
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
        <p class="muted">Drag a card to move it, or hold Shift and press an arrow key.</p>
        {inner}
      </>
    )
  },
})
