import * as z from 'zod/mini'

export const COLUMNS = ['To do', 'Doing', 'Done'] as const
export type Column = (typeof COLUMNS)[number]

/** What the dialog edits. */
export const Details = z.object({
  title: z.string().check(z.trim(), z.minLength(1, 'Give the card a title.')),
  column: z.enum(COLUMNS),
  estimate: z.nullable(z.number().check(z.gte(0, 'Give a number from 0.'))),
  assignee: z.string(),
})

/** A column shows its cards by `rank`, the lowest first. */
export const Fields = z.extend(Details, { rank: z.number(), attachment: z.string() })
export type Fields = z.infer<typeof Fields>
export type Card = Fields & { id: string }
export type Board = { slug: string; title: string; cards: Card[] }

export const BLANK = { estimate: null, assignee: '', attachment: '' }

/** One change to one card. The app sends it, and the server tells everyone of it. */
export type Edit = { board: string; id: string } & (
  { kind: 'add'; fields: Fields } | { kind: 'change'; fields: Partial<Fields> } | { kind: 'remove' }
)

/** It does no harm when it is applied twice. */
export function applyEdit(cards: Card[], edit: Edit): Card[] {
  const { id } = edit
  if (edit.kind === 'remove') return cards.filter((card) => card.id !== id)
  if (edit.kind === 'change')
    return cards.map((card) => (card.id === id ? { ...card, ...edit.fields } : card))
  return cards.some((card) => card.id === id) ? cards : [...cards, { ...edit.fields, id }]
}

export const cardsIn = (cards: Card[], column: Column): Card[] =>
  cards
    .filter((card) => card.column === column)
    .sort((a, b) => a.rank - b.rank || (a.id < b.id ? -1 : 1))

/** The rank that puts a card at this index among others. */
export function rankAt(others: Card[], index: number): number {
  const [above, below] = [others[index - 1]?.rank, others[index]?.rank]
  if (above === undefined) return (below ?? 1) - 1
  return below === undefined ? above + 1 : (above + below) / 2
}
