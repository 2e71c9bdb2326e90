// A turn is one step of a user, with all that followed it until nothing was in flight.
import type { Move } from '../../program/moves'
import type { Tab } from '../../program/state'
import type { FinishedCall } from './observer'

export interface Turn {
  /** The user's step, and then the moves that followed it. */
  readonly moves: readonly Move[]
  /** The calls that have ended since. They are known only for a program with a page. */
  readonly calls: readonly FinishedCall[]
}

export interface TurnTracker {
  readonly observe: (move: Move, calls: readonly FinishedCall[]) => void
  /**
   * Gives what has happened since the last call. That is no turn if the user took no step or several,
   * or if anyone else acted, since then the step alone does not explain the page.
   */
  readonly take: () => Turn | undefined
}

export const isUserStep = (move: Move): boolean =>
  'on' in move || /^(send|back|forward|reload|visit|hydrate|refocus)$/.test(move.type)

const isInterference = ({ type }: Move): boolean =>
  /^(change|emit|openTab|openBrowser|close|clearStorage|freeze|resume)$/.test(type)

export function trackTurns(tab: Tab): TurnTracker {
  let turn: { moves: Move[]; calls: FinishedCall[] } | undefined
  let isMixed = false
  return {
    observe(move, calls) {
      const isOwnStep = isUserStep(move) && tab.simulation.tab(move.who) === tab
      if (isOwnStep && !turn) turn = { moves: [], calls: [] }
      else if (isUserStep(move) || isInterference(move)) isMixed = true
      turn?.moves.push(move)
      turn?.calls.push(...calls)
    },
    take() {
      const taken = isMixed ? undefined : turn
      turn = undefined
      isMixed = false
      return taken
    },
  }
}
