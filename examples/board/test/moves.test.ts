import fc from 'fast-check'
import { expect, test } from 'vitest'
import { applyEdit, BLANK, type Card, cardsIn, matching } from '../model'
import { editsOf } from '../moves'

test('a key moves a card one visible step, whatever the ranks and the filter, and the others keep their order', () => {
  const row = fc.record({
    rank: fc.constantFrom(0, 1, 1 + 1e-15, 2),
    title: fc.constantFrom('elm', 'oak'),
  })
  fc.assert(
    fc.property(
      fc.array(row, { maxLength: 8 }),
      fc.nat(),
      fc.constantFrom(-1, 1),
      (rows, pick, down) => {
        const cards = rows.map((one, id): Card => ({
          ...BLANK,
          ...one,
          id: `${id}`,
          column: 'Doing',
        }))
        const filtered = (all: Card[]) => matching(all, { q: 'elm', mine: false }, '')
        const idsOf = (some: Card[]) => cardsIn(some, 'Doing').map(({ id }) => id)
        const before = idsOf(filtered(cards))
        fc.pre(before.length > 0)
        const from = pick % before.length
        const id = before[from]
        const edits = editsOf('garden', cards, filtered(cards), {
          type: 'nudged',
          id,
          right: 0,
          down,
        })
        const after = edits.reduce(applyEdit, cards)
        expect(idsOf(filtered(after)).indexOf(id)).toBe(
          Math.min(Math.max(from + down, 0), before.length - 1),
        )
        const others = (all: Card[]) => idsOf(all).filter((other) => other !== id)
        expect(others(after)).toEqual(others(cards))
      },
    ),
  )
})
