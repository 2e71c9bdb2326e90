import { compose } from 'ulmus'
import { shared } from '../data'
import { cardsIn, COLUMNS } from '../model'
import { viewColumn, viewFacts } from '../parts/columns'
import { isMissing, viewAbsent } from '../parts/messages'
import type { Route } from '../routes'

export const Shared = compose({
  reads: ({ params }: Route<'shared'>) => ({ board: shared.of(params.board) }),
  title: (_, { reads }) => reads.board.value?.title ?? 'Board',
  status: (_, { reads }) => reads.board.status === 'failed' && (isMissing(reads.board) ? 404 : 503),
  head(_, { reads: { board } }) {
    if (!board.value) return
    const { title, cards } = board.value
    const description = `${cardsIn(cards, 'Done').length} of ${cards.length} cards are done.`
    return { description, openGraph: { type: 'website', title, description } }
  },
  view(_, __, { reads: { board } }) {
    if (!board.value) return <main>{viewAbsent(board)}</main>
    const columns = COLUMNS.map((column) => {
      const rows = cardsIn(board.value.cards, column).map((card) => (
        <li key={card.id}>
          {card.title} {viewFacts(card)}
        </li>
      ))
      return viewColumn(column, rows.length, <ul>{rows}</ul>)
    })
    return (
      <main>
        <h1>{board.value.title}</h1>
        <div class="columns">{columns}</div>
      </main>
    )
  },
})
