// A tour is a story in which each step is answered before the next, so that every check applies.
import { addressOf } from '../../program/browser/documents'
import type { Move } from '../../program/moves'
import { callAddress } from '../../program/pending'
import type { Random } from '../../program/random'
import { findControl } from '../../program/screen/address'
import { openIn } from '../../program/screen/disclosure'
import { closest } from '../../program/screen/tags'
import type { RequestFault } from '../../program/server/faults'
import type { Tab } from '../../program/state'
import type { WaitingCall } from '../../program/virtual-world'
import { candidatesOf, isServed, movesFor } from '../moves/candidates'
import { faultsOf } from '../moves/conditions'
import { keyCandidates } from '../moves/keys'
import { restingMove } from '../moves/resting'
import { outlineOf, sameTexts } from '../observe/outline'
import type { SearchConfig } from '../options'
import type { MoveSource } from '../play/play'
import { circumstancesOf, NO_PAST } from './circumstances'
import {
  createFrontier,
  isToFail,
  maxLengthOf,
  type NetworkFault,
  type Path,
  type StepResult,
  type StepStats,
  type Trial,
} from './frontier'
import type { Guide } from './guide'
import type { Races } from './races'

/** The moves to a checkpoint, and the source of the tour from there. */
export interface Tour {
  readonly moves: readonly Move[]
  readonly nextMove: MoveSource
  /** How many of those moves an earlier story has checked, and how many may follow them. */
  readonly from: number
  readonly length: number
}

/**
 * After a failure, or a change that only this page knows of, the reload check does not apply. The
 * tour then takes only this many more steps.
 */
const STEPS_WHEN_STALE = 3

/**
 * The first tours take only a few steps, so that the paths which later ones replay have few
 * detours.
 */
const FIRST_REACH = 2
const GROWTH = 0.2

/** The share of its steps whose reads a tour lets fail, among those that have not failed yet. */
const FAILING_READS = 0.12

/** Several tries fail in a row, so that an app that tries again gives up. After any other fault, the next try is the test. */
const LOST_IN_A_ROW = 4

interface Attempt {
  readonly result: StepResult
  readonly hasFailed: boolean
}

function textsIn(move: Move): string[] {
  const texts = move.type === 'submit' ? Object.values(move.texts) : []
  return (move.type === 'type' ? [move.text] : texts).filter(Boolean)
}

function isInForm({ driver }: Tab, move: Move): boolean {
  const control = 'on' in move && move.on && findControl(driver!.snapshot(), move.on)
  return !!control && !!closest(control.tag, ({ name }) => name === 'form')
}

/**
 * Each tour replays the shortest known path to a checkpoint with something left to try. From there
 * it prefers the steps that were never taken, or not yet in these circumstances.
 */
export function createTours(
  config: SearchConfig,
  random: Random,
  guide: Guide,
  races: Races,
  starts: readonly Move[][],
): () => Tour {
  const frontier = createFrontier(random, faultsOf(config))

  /**
   * Brings the tab to rest. `pickFault` picks a call to fail, and the result says whether one did.
   */
  function* answer(
    tab: Tab,
    pickFault?: (waiting: WaitingCall) => NetworkFault | undefined,
  ): Generator<Move, boolean> {
    const { world } = tab
    const failOf = (waiting: WaitingCall): Move | undefined =>
      movesFor(config, tab, waiting).find(({ type }) => type === 'fail' || type === 'reject')
    let failing: WaitingCall | undefined
    let failuresLeft = 0
    let as: RequestFault | undefined
    for (let move; (move = restingMove(config, tab));) {
      for (const waiting of pickFault && !failing ? world.calls.filter(failOf) : []) {
        const failure = pickFault!(waiting)
        if (!failure) continue
        failing = waiting
        failuresLeft = failure === 'request lost' ? LOST_IN_A_ROW : 1
        as = failure === 'reply hangs' ? 'hang' : faultsOf(config).find((one) => one === failure)
        if (failure.startsWith('reply') && isServed(config, tab, waiting))
          yield { type: 'handle', ...callAddress(world, waiting) }
        break
      }
      const retry = world.calls.find(({ call }) => call.run === failing?.call.run)
      const fail = retry && failuresLeft > 0 && failOf(retry)
      if (fail) failuresLeft--
      // `settle` would also answer the calls that follow from these, and the one to fail may be
      // among them.
      const isAwaiting = pickFault && !failing && world.calls.length > 0
      if (fail && fail.type === 'fail' && as) yield { ...fail, as }
      else yield fail || (isAwaiting ? movesFor(config, tab, world.calls[0])[0] : move)
    }
    return !!failing
  }

  function faultPickerFor(stats: StepStats): Parameters<typeof answer>[1] {
    if (isToFail(stats))
      return ({ call }) => (guide.writes(call.run) ? stats.failuresLeft.shift() : undefined)
    if (stats.tries === 1 || !random.chance(FAILING_READS)) return
    return ({ call: { run } }) =>
      stats.failedReads.size < stats.failedReads.add(run).size ? 'request lost' : undefined
  }

  /** Takes one step and its answers, and says what came of it. */
  function* attempt(
    tab: Tab,
    made: readonly Move[],
    { candidate, move, stats }: Trial,
  ): Generator<Move, Attempt> {
    const { server, actions } = tab
    const [address, count] = [addressOf(tab), actions.length]
    const { state, log: { length: writes } = [], refusals = 0 } = server ?? {}
    const last = { key: `${tab.host!.page?.name} ${candidate.category}`, candidate, move }
    const lines = config.program.screen && outlineOf(tab.driver!.snapshot())
    const open = openIn(tab.driver!.snapshot())
    yield move
    const calls = guide.learn(tab, last)
    for (const { run, input } of calls) races.note({ moves: made, last, run, input })
    const hasFailed = yield* answer(tab, faultPickerFor(stats))
    guide.noteWrites(tab)
    const sent = (server?.log.length ?? 0) - writes
    if (sent && sent === server!.refusals - refusals) return { result: 'refused', hasFailed }
    if (sent || server?.state !== state) return { result: 'writes', hasFailed }
    if (calls.length || addressOf(tab) !== address) return { result: 'moves', hasFailed }
    // Under a screen, a step may change only the state of a component, as when it opens a menu.
    const after = tab.driver!.snapshot()
    const hasOwnChange = openIn(after) !== open || (lines && !sameTexts(lines, outlineOf(after)))
    return {
      result:
        actions.length > count || hasOwnChange || !('on' in move) || textsIn(move).length
          ? 'local'
          : 'nothing',
      hasFailed,
    }
  }

  function* tour(
    tab: Tab,
    made: readonly Move[],
    from: Path,
    reach: number,
  ): Generator<Move, void> {
    yield* answer(tab)
    const { start } = from
    let path: Path = { ...from, moves: [...made] }
    for (let left = reach; left > 0; left--) {
      const page = tab.host!.page?.name
      const candidates = [
        ...candidatesOf(config, tab, made.length + 1),
        ...keyCandidates(tab),
        ...(config.has('visit') ? guide.bookmarks(tab) : []),
      ]
      const checkpoint = {
        ...path,
        page,
        candidates,
        circumstances: circumstancesOf(tab, path.past),
      }
      // A tour from there must have room for a step and its answer.
      const needed = path.moves.length - start.length + 2
      if (needed <= maxLengthOf(config)) frontier.note(checkpoint, needed > config.steps)
      const trial = frontier.take(checkpoint)
      if (!trial) return

      const [length, loads, isDraft] = [made.length, tab.loads, isInForm(tab, trial.move)]
      const { result, hasFailed } = yield* attempt(tab, made, trial)
      trial.end(result, tab.host!.page?.name)
      if (hasFailed || (result === 'local' && !isDraft)) left = Math.min(left, STEPS_WHEN_STALE + 1)
      if (result === 'nothing') continue
      const { wrote, typed, pages } = path.past
      const past = {
        wrote: result === 'writes' ? [...wrote, trial.candidate.category] : wrote,
        typed: [...typed, ...textsIn(trial.move)],
        pages: [...pages, page],
      }
      const moves = [...path.moves, ...made.slice(length)]
      path = { start, moves, past: tab.loads > loads ? NO_PAST : past }
    }
  }

  let count = 0
  return () => {
    const isNew = count < starts.length
    const start = starts[count++ % starts.length]
    const path = (!isNew && frontier.destination()) || { start, moves: start, past: NO_PAST }
    const reach = FIRST_REACH + count * GROWTH
    let moves: Generator<Move, void> | undefined
    return {
      moves: path.moves,
      from: isNew ? 0 : path.moves.length,
      length: Math.max(path.start.length + config.steps - path.moves.length, config.steps / 2),
      nextMove: (tab, made) => (moves ??= tour(tab, made, path, reach)).next().value ?? undefined,
    }
  }
}
