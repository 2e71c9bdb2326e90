import type { Move } from '../../program/moves'

/**
 * "Clear" and "Undo" rightly do nothing at times. So a control is dead only if it has done nothing
 * in the whole search, on at least this many occasions.
 */
const MIN_TRIES = 3

/** The occasions on which a control did nothing, and a story that ends by clicking it. */
interface IdleClicks {
  readonly occasions: Set<string>
  readonly moves: readonly Move[]
}

/** For each category of control, whether a click has done anything in the whole search. */
export interface ControlUsage {
  readonly idle: Map<string, IdleClicks | 'alive'>
  /** The category to report, once the search has ended. */
  readonly toReport?: string
}

export const idleControlsIn = (
  { idle }: ControlUsage,
  least = MIN_TRIES,
): [category: string, moves: readonly Move[]][] =>
  [...idle].flatMap(([category, one]) =>
    one !== 'alive' && one.occasions.size >= least ? [[category, one.moves]] : [],
  )
