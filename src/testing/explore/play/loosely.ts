import type { Move } from '../../program/moves'
import { findControl } from '../../program/screen/address'
import { controlsOf } from '../../program/screen/controls'
import { fromMoves, type MoveSource } from './play'

export const withoutNumbers = (text: string): string => text.replace(/\d+([.,]\d+)*/g, '#')

/**
 * Gives these moves, and finds a control again if only a number in its name has changed. That happens
 * when shortening has removed a step, as with a link named "Basket (2)".
 */
export function loosely(moves: readonly Move[]): MoveSource {
  const nextMove = fromMoves(moves)
  return (tab, made) => {
    const move = nextMove(tab, made)
    const driver = move?.type === 'click' && tab.simulation.tab(move.who)?.driver
    if (!driver || findControl(driver.snapshot(), move.on)) return move
    const wanted = withoutNumbers(move.on.name)
    const found = controlsOf(driver.snapshot()).find(
      ({ role, name }) => role === move.on.role && withoutNumbers(name) === wanted,
    )
    return found ? { ...move, on: { ...move.on, name: found.name, index: found.index } } : move
  }
}
