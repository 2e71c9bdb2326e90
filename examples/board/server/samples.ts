import { type Board, type Card, COLUMNS, type Edit } from '../model'

/** All that the API knows, as plain data. */
export interface Db {
  readonly boards: Board[]
  readonly people: string[]
  /** The user of each session, by the value of its cookie. */
  readonly sessions: Record<string, string>
  /** The answer to each edit, by its user and its idempotency key. */
  readonly answers: Record<string, { status: number; text: string }>
  /** Every edit that was applied, oldest first. */
  readonly log: Edit[]
  /** In Base64, by board and card. */
  readonly files: Record<string, string>
}

const GARDEN = [
  'Plant the elm',
  'Order bulbs',
  'Water the seedlings',
  'Mend the fence',
  'Turn the compost',
  'Prune the pear',
]

const cardOf = (slug: string, title: string, index: number): Card => ({
  id: `${slug[0]}${index + 1}`,
  title,
  column: COLUMNS[index % 3],
  rank: index,
  estimate: index % 2 ? null : (index % 5) + 1,
  assignee: ['', 'Sample Ash', 'Sample Birch', ''][index % 4],
  attachment: '',
})

const boardOf = (slug: string, title: string, titles: string[]): Board => ({
  slug,
  title,
  cards: titles.map((text, index) => cardOf(slug, text, index)),
})

/** Everything here is made up. */
export const createDb = (gardenSize = GARDEN.length, orchardSize = 2000): Db => ({
  boards: [
    boardOf('garden', 'Garden', GARDEN.slice(0, gardenSize)),
    boardOf(
      'orchard',
      'Orchard',
      Array.from({ length: orchardSize }, (_, index) => `Inspect tree ${index + 1}`),
    ),
  ],
  people: ['Sample Ash', 'Sample Birch'],
  sessions: {},
  answers: {},
  log: [],
  files: {},
})
