import type { EffectFunction } from '../../history/describe-effect'
import type { Move } from '../program/moves'
import type { Dice } from './dice'
import type { Taken } from './guide'

/** A story so far, whose last step has just started a call. */
export interface Opening {
  readonly moves: readonly Move[]
  readonly last: Taken
  readonly run: EffectFunction
}

export interface Openings {
  readonly note: (opening: Opening) => void
  readonly pick: () => Opening | undefined
}

/**
 * The shortest known story for each way to start each call. A walk seldom comes to the calls of a
 * distant page, so a story that begins with one of these gives each function its share of races.
 */
export function createOpenings(dice: Dice, writes: (run: EffectFunction) => boolean): Openings {
  const known = new Map<EffectFunction, { picks: number; ways: Map<string, Opening> }>()

  return {
    note(opening) {
      const { moves, last, run } = opening
      const entry = known.get(run) ?? { picks: 0, ways: new Map<string, Opening>() }
      known.set(run, entry)
      if (moves.length <= (entry.ways.get(last.key)?.moves.length ?? Infinity))
        entry.ways.set(last.key, { ...opening, moves: [...moves] })
    },

    pick() {
      if (!known.size) return
      const [, entry] = dice.weighted(
        [...known],
        ([run, { picks }]) => ((writes(run) ? 2 : 1) / (1 + picks)) ** 2,
      )
      entry.picks++
      return dice.weighted([...entry.ways.values()], ({ moves }) => 1 / moves.length)
    },
  }
}
