// Where a drop or a key puts a card.
import { type Card, cardsIn, type Column, COLUMNS, type Edit, ranksAt } from './model'

export type Move =
  | { type: 'dropped'; id: string; column: Column; below: string | undefined }
  | { type: 'nudged'; id: string; right: number; down: number }

/** The card's place among the others that are shown in a column. */
function wantedIndex(move: Move, visible: Card[], from: number): number {
  if (move.type === 'nudged') return Math.min(Math.max(from + move.down, 0), visible.length)
  const index = visible.findIndex(({ id }) => id === move.below)
  return index < 0 ? visible.length : index
}

/** The edits that make a move. It is counted in the cards that are `shown`, so each step can be seen. */
export function editsOf(board: string, cards: Card[], shown: Card[], move: Move): Edit[] {
  const card = cards.find(({ id }) => id === move.id)
  if (!card) return []
  const column: Column | undefined =
    move.type === 'dropped' ? move.column : COLUMNS[COLUMNS.indexOf(card.column) + move.right]
  if (!column) return []
  const [others, visible] = [cards, shown].map((some) =>
    cardsIn(some, column).filter((other) => other !== card),
  )
  const from = cardsIn(shown, card.column).indexOf(card)
  const wanted = wantedIndex(move, visible, from)
  if (column === card.column && wanted === from) return []

  const index = visible[wanted] ? others.indexOf(visible[wanted]) : others.length
  return ranksAt(others, index).map((rank, at) =>
    at
      ? { board, id: others[index + at - 1].id, kind: 'change', fields: { rank } }
      : { board, id: card.id, kind: 'change', fields: { column, rank } },
  )
}
