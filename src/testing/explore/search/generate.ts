import type { Move } from '../../program/moves'
import { callAddress, isHung } from '../../program/pending'
import type { Random } from '../../program/random'
import type { Tab } from '../../program/state'
import { hasPage } from '../../program/subject'
import type { WaitingCall } from '../../program/virtual-world'
import { sampler } from '../moves/arbitrary'
import {
  blockedIn,
  blockerIn,
  cancelledIn,
  candidatesOf,
  changesOf,
  isServed,
  movesFor,
  samePosition,
  waitsIn,
} from '../moves/candidates'
import { PATIENCE } from '../moves/conditions'
import { answeringMove } from '../moves/resting'
import { disruptionsOf, inTab } from '../moves/users'
import type { SearchConfig } from '../options'
import { fromMoves, type MoveSource } from '../play/play'
import { maxLengthOf } from './frontier'
import { createGuide, type Taken } from './guide'
import { createRaces } from './races'
import { createTours } from './tours'

/** A story, and how many of its first moves an earlier one has made and checked. */
export interface Story {
  readonly nextMove: MoveSource
  readonly from: number
  readonly isTour?: boolean
}

/** The share of stories that are tours, in a search that makes up its texts. */
const TOURS = 0.35

/**
 * The share of the other stories that are races. The rest are random walks, which find the calls to
 * race.
 */
const RACES = 0.7

/** The probability that the next move is made in another tab. */
const SWITCHES = 0.35

/** Returns the function that generates one story. Random walks use each of the starts in turn. */
export function createStoryGenerator(
  config: SearchConfig,
  random: Random,
  starts: readonly Move[][],
): () => Story {
  const { pick, chance } = random
  const sendAny = config.arbitrary && sampler(config.arbitrary, random)
  const changes = changesOf(config)
  const guide = createGuide(random)
  const races = createRaces(config, random, guide)
  const nextTour = createTours(config, random, guide, races, starts)

  /** Without a page, actions, replies and time are chosen at random, with no guidance. */
  const choosePlainly: MoveSource = (tab) => {
    const calls = [...tab.world.calls, ...cancelledIn(config, tab)]
    const waits = waitsIn(config, tab)
    const kind = random.next()
    if (tab.connections.traffic.length && chance(0.4)) return { type: 'receive' }
    if (changes.length && chance(0.08)) return pick(changes)
    if (calls.length && kind >= 0.6) return pick(movesFor(config, tab, pick(calls)))
    if (waits.length && kind >= 0.4) return waits[chance(0.75) ? 0 : waits.length - 1]
    const candidates = candidatesOf(config, tab, 0)
    return sendAny && (!candidates.length || chance(0.8)) ? sendAny() : pick(pick(candidates).moves)
  }

  /**
   * A page has too many possible orders for unguided choice. Most races need only one slow call, so
   * this holds one back for a few of the user's steps, and answers the others at once.
   */
  function createChooser(): MoveSource {
    // Each story draws its own rates of delay and failure. Low rates go deep into the app, and high
    // ones find races.
    const delayRate = pick([0.15, 0.4, 0.7])
    const failureRate = pick([0, 0.1, 0.35])
    let last: Taken | undefined
    let isFresh = false
    let held: { readonly waiting: WaitingCall; steps: number } | undefined

    const step = (tab: Tab, count: number): Move | undefined => {
      const candidates = candidatesOf(config, tab, count)
      if (sendAny) candidates.push({ category: 'send', moves: [sendAny()] })
      const bookmarks = config.has('visit') ? guide.bookmarks(tab) : []
      if (bookmarks.length && !held && chance(0.07)) return pick(pick(bookmarks).moves)
      if (!candidates.length) return
      // The commonest races are a second click on the same control, and a refresh, before the
      // answer.
      const isRace = held && last && guide.writes(held.waiting.call.run)
      const again = isRace && chance(0.3) && samePosition(last!, candidates)
      const refocus =
        isRace && chance(0.25) && candidates.filter(({ category }) => category === 'refocus')
      last = again
        ? { ...last!, move: again }
        : guide.choose(tab, refocus && refocus.length ? refocus : candidates, last)
      isFresh = true
      if (held) held.steps--
      return last.move
    }

    const pickOutcome = (tab: Tab, waiting: WaitingCall): Move => {
      const moves = movesFor(config, tab, waiting)
      const isBad = ({ type }: Move): boolean => type === 'fail' || type === 'reject'
      // However many ways it has to fail, a call fails as often.
      const ways = moves.filter(({ type }) => type === 'fail').length || 1
      return random.weighted(moves, (move) =>
        isBad(move) ? (2 * failureRate) / ways : move.type === 'handle' ? 0.2 : 1,
      )
    }

    return (tab, made) => {
      const { world } = tab
      const calls = world.calls.filter((one) => !isHung(one))
      const wasFresh = isFresh
      for (const { run, input } of isFresh ? guide.learn(tab, last!) : [])
        races.note({ moves: made, last: last!, run, input })
      isFresh = false

      if (tab.connections.traffic.length && chance(1 - delayRate / 2))
        return calls.length || chance(0.3) ? { type: 'receive' } : { type: 'settle' }

      if (held && !calls.includes(held.waiting)) {
        const { waiting } = held
        held = undefined
        const mayArrive = cancelledIn(config, tab).includes(waiting)
        if (mayArrive && guide.writes(waiting.call.run) && chance(0.5))
          return pickOutcome(tab, waiting)
      }
      if (calls.length && !held) {
        const waiting = random.weighted(calls, ({ call }) => (guide.writes(call.run) ? 4 : 1))
        const writes = guide.writes(waiting.call.run)
        if (chance(writes ? failureRate : failureRate / 3)) return pickOutcome(tab, waiting)
        if (!chance(wasFresh && writes ? Math.max(delayRate, 0.5) : delayRate / 2))
          return answeringMove(config, tab)
        held = { waiting, steps: pick([1, 1, 2, 3]) }
        // The delay may be on the way there, or on the way back.
        if (isServed(config, tab, waiting) && !waiting.reply && chance(0.5)) {
          return { type: 'handle', ...callAddress(world, waiting) }
        }
      }
      if (held) {
        const { waiting } = held
        const others = calls.filter((one) => one !== waiting)
        if (others.length && chance(0.85)) {
          const canSettle =
            callAddress(world, waiting).isOldest &&
            others.every((one) => isServed(config, tab, one))
          return canSettle && !chance(failureRate / 2)
            ? { type: 'settle', except: waiting.call.run }
            : pickOutcome(tab, pick(others))
        }
        if (held.steps <= 0) {
          const move = pickOutcome(tab, waiting)
          if (move.type !== 'handle') held = undefined
          return move
        }
      }

      const waits = waitsIn(config, tab)
      const isDelayed = world.timers.some(({ isAwaited }) => isAwaited)
      if (waits.length && chance(isDelayed ? 0.4 : 0.03))
        return waits[chance(0.85) ? 0 : waits.length - 1]
      if (changes.length && chance(0.05)) return pick(changes)
      return step(tab, made.length + 1)
    }
  }

  /**
   * Each tab has its own chooser. Several moves in a row are made in one tab, so that it makes
   * progress.
   */
  function createInterleaver(): MoveSource {
    const choosers = new Map<Tab, MoveSource>()
    const disruptionRate = pick([0, 0.08, 0.2])
    let current: Tab | undefined
    return ({ simulation }, made) => {
      const disruptions = simulation.tabs.flatMap((tab) => disruptionsOf(config, tab))
      const open = simulation.open()
      if (disruptions.length && (!open.length || chance(disruptionRate))) return pick(disruptions)
      const late = simulation.tabs.filter((tab) => tab.isClosed && cancelledIn(config, tab).length)
      if (late.length && chance(0.2)) {
        const tab = pick(late)
        return inTab(tab, movesFor(config, tab, pick(cancelledIn(config, tab)))[0])
      }
      if (!current || !open.includes(current) || chance(SWITCHES)) current = pick(open)
      if (!current) return
      if (!choosers.has(current)) choosers.set(current, createChooser())
      const move = choosers.get(current)!(current, made)
      return move && inTab(current, move)
    }
  }

  /** What a condition needs in order to matter: time passes for a frozen tab, and a silent one misses news. */
  function meanwhile({ simulation, isFrozen }: Tab, last: Move | undefined): Move | undefined {
    if (last?.type === 'disconnect' && last.silently && changes.length) return pick(changes)
    if (!isFrozen || simulation.tabs.length > 1) return
    if (last?.type !== 'freeze') return { type: 'resume' }
    return pick([{ type: 'advance', ms: PATIENCE }, ...changes])
  }

  const limit = (length: number, choose: MoveSource, leaves: number): MoveSource => {
    let first: number | undefined
    return (tab, made) => {
      if (made.length - (first ??= made.length) >= length) return
      const blocked = blockedIn(tab)
      if (!blocked) return meanwhile(tab, made.at(-1)) ?? choose(tab, made)
      const moves = movesFor(config, blocked, blockerIn(blocked)!)
      return inTab(blocked, moves[0].type === 'confirm' && chance(leaves) ? moves[0] : pick(moves))
    }
  }

  let walks = 0
  return () => {
    const { server } = config.program
    const isOnPage = hasPage(config.program)
    if (config.users || starts.some((start) => start.some((move) => 'name' in move))) {
      const start = starts[walks++ % starts.length]
      return { nextMove: fromMoves(start, limit(config.steps, createInterleaver(), 0.6)), from: 0 }
    }
    if (config.generatesTexts && chance(TOURS)) {
      const { moves, nextMove, from, length } = nextTour()
      return { nextMove: fromMoves(moves, limit(length, nextMove, 1)), from, isTour: true }
    }
    const race = isOnPage && walks >= starts.length && chance(RACES) && races.next()
    if (race) {
      const { moves, nextMove } = race
      return {
        nextMove: fromMoves(moves, limit(maxLengthOf(config) - moves.length, nextMove, 1)),
        from: moves.length,
      }
    }
    const choose = isOnPage || (server && chance(0.6)) ? createChooser() : choosePlainly
    const start = starts[walks++ % starts.length]
    return { nextMove: fromMoves(start, limit(config.steps, choose, 0.6)), from: 0 }
  }
}
