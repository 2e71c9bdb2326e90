import { printBriefly } from '../../history/print-value'
import { sameValue } from '../../program/same-value'
import { apply, rest } from '../program/apply'
import { Restless } from '../program/network'
import { callAddress, Impossible, outstanding, printList } from '../program/pending'
import { simulate } from '../program/scene'
import { Unfinished } from '../program/screen/apply'
import { Unknowable } from '../program/screen/screen'
import { ModelError } from '../program/server/hub'
import type { Move, OnCall } from '../program/moves'
import { nextTask, type Run } from '../program/run'
import type { Simulation } from '../program/simulation'
import { check, type Fault, isQuiet } from './checks'
import { createJournal, type Turn } from './journal'
import { createJury } from './judges/index'
import { blockedIn, blockerIn } from './offers'
import type { Rules } from './options'
import { restingMove } from './rest'

export interface Violation extends Fault {
  readonly moves: readonly Move[]
  readonly simulation: Simulation
}

/** Gives the next move, or nothing to end the story. A move that cannot be made is passed over. */
export type Teller = (simulation: Simulation, made: readonly Move[]) => Move | undefined

export interface Telling {
  /** The checks pass over this many moves, which have been checked before. */
  readonly from?: number
  /** Whether the story is brought to rest at its end. */
  readonly rests?: boolean
  /** Sees every world that was reached. */
  readonly watch?: ((simulation: Simulation) => void) | undefined
  /** Is told of each move before it is tried. */
  readonly expect?: (simulation: Simulation, move: Move) => void
  /** Sees the start, and then what each move has done. */
  readonly listen?: (simulation: Simulation, turns: readonly Turn[] | undefined) => void
}

/** How many moves a program may take to come to rest. */
const MAX_REST = 100

const RESTLESS = 'The program does not come to rest'

/** Starts the program afresh and makes moves until the teller has none, or something goes wrong. */
export function* play(
  rules: Rules,
  tell: Teller,
  telling: Telling = {},
): Run<Violation | undefined> {
  // The search of any other program may be synchronous.
  if (rules.program.browser ?? rules.program.server) yield nextTask()
  const simulation = simulate(rules.program, [], rules.first)
  let violation: Violation | undefined
  try {
    return (violation = yield* playIn(simulation, rules, tell, telling))
  } finally {
    // The report reads the page that failed.
    for (const tab of simulation.scene.tabs) if (tab !== violation?.simulation) tab.screen?.clear()
  }
}

function* playIn(
  simulation: Simulation,
  rules: Rules,
  tell: Teller,
  { from = 0, rests = rules.rests, watch, expect, listen }: Telling,
): Run<Violation | undefined> {
  const { scene } = simulation
  const moves: Move[] = []
  const end = (fault: Fault): Violation | undefined =>
    fault.what ? { ...fault, moves, simulation: fault.tab ?? simulation } : undefined
  /** The length of the story when the teller had no more. */
  let told: number | undefined

  try {
    yield* rest(simulation)
  } catch (error) {
    if (error instanceof Unknowable) throw error
    return end({
      check: 'throws',
      what: rules.has('throws') ? 'The program threw' : '',
      thrown: { error },
    })
  }

  const jury = createJury(rules, scene)
  let turnsOf: ReturnType<typeof createJournal> | undefined

  /** The checks of one world, and of the move that led to it. */
  function* judge(): Run<Fault | undefined> {
    const isChecked = moves.length >= from
    const fault = isChecked && !blockedIn(simulation) && check(rules, simulation)
    if (fault) return fault
    if (!rules.judges.length && !listen) return
    const turns = turnsOf?.(moves)
    turnsOf ??= createJournal(scene)
    listen?.(simulation, turns)
    const seen = jury.see(turns ?? [])
    if (seen || !isChecked || !isQuiet(scene)) return seen
    return yield* jury.probe(false)
  }

  for (let isNew = true; ;) {
    const fault = isNew && (yield* judge())
    if (fault) return end(fault)
    if (isNew && moves.length >= from) watch?.(simulation)

    let move = told === undefined ? tell(simulation, moves) : undefined
    if (!move) {
      told ??= moves.length
      move = rests ? restingMove(rules, simulation) : undefined
      if (!move) {
        const last = isQuiet(scene) && (yield* jury.probe(true))
        return last ? end(last) : undefined
      }
      if (moves.length - told === MAX_REST) {
        moves.length = told
        const found = `${MAX_REST} steps later it still goes on.\n${printList(
          'Pending',
          scene.tabs.flatMap(({ world }) => outstanding(world)),
        )}`
        return end({ check: 'rest', what: rules.has('rest') ? RESTLESS : '', found })
      }
    }

    expect?.(simulation, move)
    try {
      moves.push(move)
      yield* apply(simulation, move)
      yield* rest(simulation)
      isNew = true
    } catch (error) {
      if (error instanceof ModelError || error instanceof Unknowable) throw error
      if (error instanceof Unfinished) return
      if (error instanceof Restless)
        return end({ check: 'rest', what: rules.has('rest') ? RESTLESS : '', found: error.message })
      isNew = !(error instanceof Impossible)
      if (!isNew) moves.pop()
      else if (rules.has('throws'))
        return end({ check: 'throws', what: 'The program threw', thrown: { error } })
    }
  }
}

/** The move as it is now said, when earlier ones have been left out and a twin of its call is gone. */
function readdress({ world }: Simulation, move: Move & OnCall): Move {
  const { run, which } = move
  if (!('input' in which)) return move
  const calls = (which.cancelled ? world.cancelled : world.calls).filter(
    ({ call }) => call.run === run,
  )
  const equal = calls.filter(({ call }) => sameValue(call.input, which.input))
  // An input that holds a file, or another instance, is new at each telling.
  const printed = equal.length ? undefined : printBriefly(which.input, Infinity)
  const twins = printed
    ? calls.filter(({ call }) => printBriefly(call.input, Infinity) === printed)
    : equal
  const waiting = twins[which.index ?? 0] ?? twins.at(-1)
  return waiting ? { ...move, ...callAddress(world, waiting) } : move
}

/** Tells these moves, and then those of `rest`. */
export function retell(moves: readonly Move[], rest?: Teller): Teller {
  let position = 0
  return (simulation, made) => {
    const blocked = blockedIn(simulation)
    const blocker = blocked && blockerIn(blocked)
    while (position < moves.length) {
      const move = moves[position++]
      const tab = simulation.scene.tab(move.who)
      if (!tab) continue
      // While a synchronous function runs, only its outcome can come.
      const isOutcome =
        move.type === 'confirm' ||
        move.type.startsWith('settle') ||
        ('run' in move && move.run === blocker?.call.run)
      if (blocker && !isOutcome) continue
      return 'run' in move ? readdress(tab, move) : move
    }
    return rest?.(simulation, made)
  }
}
