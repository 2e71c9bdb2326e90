import * as z from 'zod/mini'

export const COLUMNS = ['To do', 'Doing', 'Done'] as const
export type Column = (typeof COLUMNS)[number]

export const MAX_TEXT = 200
export const TOO_LONG = `Use at most ${MAX_TEXT} characters.`
const short = z.maxLength(MAX_TEXT, TOO_LONG)

/** What the dialog edits. */
export const Details = z.object({
  title: z.string().check(z.trim(), z.minLength(1, 'Give the card a title.'), short),
  column: z.enum(COLUMNS),
  estimate: z.nullable(z.number().check(z.gte(0, 'Give a number from 0.'))),
  assignee: z.string().check(short),
})

/** A column shows its cards by `rank`, the lowest first. */
export const Fields = z.extend(Details, { rank: z.number(), attachment: z.string().check(short) })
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

/** Ranks that are nearer than this count as equal. */
const MIN_GAP = 1e-6

/**
 * The ranks that put a card at this index among others. The first is its own. Where there is no gap,
 * the cards below make room, and the rest of the ranks are theirs.
 */
export function ranksAt(others: Card[], index: number): number[] {
  if (!index) return [(others[0]?.rank ?? 1) - 1]
  const above = others[index - 1].rank
  for (let count = 1; ; count++) {
    const below = others[index + count - 1]?.rank ?? above + count + 1
    const gap = (below - above) / (count + 1)
    if (gap >= MIN_GAP) return Array.from({ length: count }, (_, at) => above + gap * (at + 1))
  }
}

export type Filter = { q: string; mine: boolean }

export const matching = (cards: Card[], { q, mine }: Filter, user: unknown): Card[] =>
  cards.filter(
    ({ title, assignee }) =>
      title.toLowerCase().includes(q.toLowerCase()) && (!mine || assignee === user),
  )
