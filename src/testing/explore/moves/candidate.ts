import type { Move } from '../../program/moves'

/** The possible moves of one category, such as the clicks on all the cards of a list. */
export interface Candidate {
  readonly category: string
  readonly moves: Move[]
  /** For each click, how many controls come before its own on the page. */
  readonly positions?: number[]
}
