import { printBriefly } from '../../../history/print-value'
import { sameValue } from '../../../program/same-value'
import { apply, flushPages } from '../../program/apply'
import { type Coroutine, nextTask } from '../../program/coroutine'
import type { Move, OnCall } from '../../program/moves'
import { NeverSettles } from '../../program/network'
import { callAddress, ImpossibleMove, outstanding, printList } from '../../program/pending'
import { IncompleteMove } from '../../program/screen/apply'
import { Unsupported } from '../../program/screen/driver'
import { ModelError } from '../../program/server/hub'
import { simulate } from '../../program/simulation'
import type { Tab } from '../../program/state'
import { check, type Fault } from '../checks/always'
import { watchDeadline } from '../checks/deadline'
import { createCheckRunner } from '../checks/runner'
import { blockedIn, blockerIn } from '../moves/candidates'
import { restingMove } from '../moves/resting'
import { createObserver, type Observation } from '../observe/observer'
import { isQuiet } from '../observe/quiet'
import type { SearchConfig } from '../options'
import { createRuleRunner } from '../rules/runner'

export interface Violation extends Fault {
  readonly moves: readonly Move[]
  readonly tab: Tab
}

/** Gives the next move, or nothing to end the story. A move that cannot be made is skipped. */
export type MoveSource = (tab: Tab, made: readonly Move[]) => Move | undefined

export interface PlayOptions {
  /** The checks skip this many moves, which have been checked before. */
  readonly from?: number
  /** Whether the story is brought to rest at its end. */
  readonly rests?: boolean
  /** Is called in every state that the checks have passed. */
  readonly watch?: ((tab: Tab) => void) | undefined
  /** Is called with each move before it is tried. */
  readonly expect?: (tab: Tab, move: Move) => void
  /** Is called at the start, and then with what each move has done. */
  readonly listen?: (tab: Tab, observations: readonly Observation[] | undefined) => void
}

/** How many moves a program may take to come to rest. */
const MAX_REST = 100

const NEVER_RESTS = 'The program does not come to rest'

/**
 * Starts the program afresh and makes moves until `nextMove` gives none, or something goes wrong.
 */
export function* play(
  config: SearchConfig,
  nextMove: MoveSource,
  options: PlayOptions = {},
): Coroutine<Violation | undefined> {
  // Only the search of a whole app pauses, since that of any other program may be synchronous.
  if (config.program.browser ?? config.program.server) yield nextTask()
  const tab = simulate(config.program, [], config.first)
  let violation: Violation | undefined
  try {
    return (violation = yield* playIn(tab, config, nextMove, options))
  } finally {
    // The report reads the page that failed.
    for (const one of tab.simulation.tabs) if (one !== violation?.tab) one.driver?.clear()
  }
}

function* playIn(
  tab: Tab,
  config: SearchConfig,
  nextMove: MoveSource,
  { from = 0, rests = config.rests, watch, expect, listen }: PlayOptions,
): Coroutine<Violation | undefined> {
  const { simulation } = tab
  const moves: Move[] = []
  const end = (fault: Fault): Violation | undefined =>
    fault.what ? { ...fault, moves, tab: fault.tab ?? tab } : undefined
  /** The length of the story before the moves that bring it to rest. */
  let storyLength: number | undefined

  try {
    yield* flushPages(tab)
  } catch (error) {
    if (error instanceof Unsupported) throw error
    return end({
      check: 'throws',
      what: config.has('throws') ? 'The program threw' : '',
      thrown: { error },
    })
  }

  const checkRunner = createCheckRunner(config, simulation)
  const runRules = config.rules.length ? createRuleRunner(config.rules, simulation) : undefined
  let observe: ReturnType<typeof createObserver> | undefined

  /** Checks the current state, and the move that led to it. */
  function* runChecks(): Coroutine<Fault | undefined> {
    const isChecked = moves.length >= from
    const fault = isChecked && !blockedIn(tab) && check(config, tab)
    if (fault) return fault
    if (!config.checkers.length && !listen && !runRules) return
    const observations = observe?.(moves)
    if (tab.driver) observe ??= createObserver(simulation)
    listen?.(tab, observations)
    const found =
      runRules?.(moves.at(-1), observations ?? [], isChecked && !blockedIn(tab)) ??
      checkRunner.observe(observations ?? [])
    if (found || !isChecked || !isQuiet(simulation)) return found
    return yield* checkRunner.probe(false)
  }

  for (let isNew = true; ;) {
    const fault = isNew && (yield* runChecks())
    if (fault) return end(fault)
    if (isNew && moves.length >= from) watch?.(tab)

    let move = storyLength === undefined ? nextMove(tab, moves) : undefined
    if (!move) {
      storyLength ??= moves.length
      move = rests ? restingMove(config, tab) : undefined
      if (!move) {
        const last = isQuiet(simulation) && (yield* checkRunner.probe(true))
        return last ? end(last) : undefined
      }
      if (moves.length - storyLength === MAX_REST) {
        moves.length = storyLength
        const found = `${MAX_REST} steps later it still goes on.\n${printList(
          'Pending',
          simulation.tabs.flatMap(({ world }) => outstanding(world)),
        )}`
        return end({ check: 'rest', what: config.has('rest') ? NEVER_RESTS : '', found })
      }
    }

    expect?.(tab, move)
    try {
      moves.push(move)
      const checkDeadline = watchDeadline(config, simulation, move)
      yield* apply(tab, move)
      yield* flushPages(tab)
      const late = checkDeadline?.()
      if (late) return end(late)
      isNew = true
    } catch (error) {
      if (error instanceof ModelError || error instanceof Unsupported) throw error
      if (error instanceof IncompleteMove) return
      if (error instanceof NeverSettles)
        return end({
          check: 'rest',
          what: config.has('rest') ? NEVER_RESTS : '',
          found: error.message,
        })
      isNew = !(error instanceof ImpossibleMove)
      if (!isNew) moves.pop()
      else if (config.has('throws'))
        return end({ check: 'throws', what: 'The program threw', thrown: { error } })
    }
  }
}

/**
 * Finds a move's call again. Its index may have changed, if shortening has removed an equal call.
 */
function readdress({ world }: Tab, move: Move & OnCall): Move {
  const { run, which } = move
  if (!('input' in which)) return move
  const calls = (which.cancelled ? world.cancelled : world.calls).filter(
    ({ call }) => call.run === run,
  )
  const equal = calls.filter(({ call }) => sameValue(call.input, which.input))
  // An input that holds a file, or another instance, is new at each replay, so it is compared as
  // text.
  const printed = equal.length ? undefined : printBriefly(which.input, Infinity)
  const matching = printed
    ? calls.filter(({ call }) => printBriefly(call.input, Infinity) === printed)
    : equal
  const waiting = matching[which.index ?? 0] ?? matching.at(-1)
  return waiting ? { ...move, ...callAddress(world, waiting) } : move
}

/** Gives these moves, and then those of `next`. */
export function fromMoves(moves: readonly Move[], next?: MoveSource): MoveSource {
  let position = 0
  return (tab, made) => {
    const blocked = blockedIn(tab)
    const blocker = blocked && blockerIn(blocked)
    while (position < moves.length) {
      const move = moves[position++]
      const target = tab.simulation.tab(move.who)
      if (!target) continue
      // While a synchronous function runs, only its outcome can come.
      const isOutcome =
        move.type === 'confirm' ||
        move.type.startsWith('settle') ||
        ('run' in move && move.run === blocker?.call.run)
      if (blocker && !isOutcome) continue
      return 'run' in move ? readdress(target, move) : move
    }
    return next?.(tab, made)
  }
}
