// Turns a move into plain data, and back.
import { printBriefly } from '../../../history/print-value'
import type { Move } from '../../program/moves'
import { callAddress } from '../../program/pending'
import type { Tab } from '../../program/state'
import type { WaitingCall } from '../../program/virtual-world'
import { movesFor } from '../moves/candidates'
import type { SearchConfig } from '../options'
import type { RecordedMove } from './recording'

const callsIn = ({ world }: Tab): WaitingCall[] => [...world.calls, ...world.cancelled]

/**
 * A call is recorded by its index among those in flight, and an outcome by its index among that
 * call's outcomes.
 */
export function recordMove(config: SearchConfig, tab: Tab, move: Move): RecordedMove {
  const { type, who } = move
  if (move.type === 'settle' && move.except)
    return { type, who, call: tab.world.calls.findIndex(({ call }) => call.run === move.except) }
  if (move.type === 'send' && config.actions.includes(move.action))
    return { type, who, choice: config.actions.indexOf(move.action) }
  if (!('run' in move)) return move as RecordedMove
  const printed = (one: object): string => printBriefly({ ...one, who: 0, isOldest: 0 }, Infinity)
  const { run, which } = move
  const call = callsIn(tab).findIndex(
    (one) => one.call.run === run && printed(callAddress(tab.world, one).which) === printed(which),
  )
  const waiting = callsIn(tab)[call] ?? callsIn(tab).find((one) => one.call.run === run)
  const options = waiting && 'value' in move ? movesFor(config, tab, waiting) : []
  const choice = options.findIndex((one) => printed(one) === printed(move))
  const fault = move.type === 'fail' && move.as && { as: move.as }
  return {
    type,
    who,
    call: callsIn(tab).indexOf(waiting),
    ...fault,
    ...(choice >= 0 && { choice }),
  }
}

export function reviveMove(
  config: SearchConfig,
  tab: Tab,
  recorded: RecordedMove,
): Move | undefined {
  const { type, who, call, choice } = recorded
  // JSON leaves out the `on` of a key that goes to the focus.
  if (type === 'press') return { on: undefined, ...recorded } as Move
  if (call === undefined)
    return choice === undefined
      ? (recorded as Move)
      : { type: 'send', who, action: config.actions[choice] }
  const waiting = callsIn(tab)[call]
  if (!waiting) return
  if (type === 'settle') return { type, who, except: waiting.call.run }
  if (choice !== undefined) return { ...movesFor(config, tab, waiting)[choice], who }
  return { type, who, as: recorded.as, ...callAddress(tab.world, waiting) } as Move
}
