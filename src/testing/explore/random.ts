import { hasView } from '../../../adapters/root-program'
import { callAddress } from '../program/pending'
import type { Move } from '../program/moves'
import type { Simulation } from '../program/simulation'
import type { WaitingCall } from '../program/virtual-world'
import { sampler } from './arbitrary'
import type { Dice } from '../program/dice'
import { createGuide, type Taken } from './guide'
import {
  blockedIn,
  blockerIn,
  cancelledIn,
  changesOf,
  isServed,
  movesFor,
  offersOf,
  sameSpot,
  waitsIn,
} from './offers'
import type { Rules } from './options'
import { by, upsetsOf } from './users'
import { createRaces } from './races'
import { answeringMove } from './rest'
import { retell, type Teller } from './story'
import { createTours } from './tours'

/** A story, and how many of its first moves an earlier one has made and checked. */
export interface Story {
  readonly tell: Teller
  readonly from: number
  readonly isTour?: boolean
}

/** The share of stories that are tours, in a search that makes up its texts. */
const TOURS = 0.35

/** The share of a page's other stories that are races. The others are walks, which find the calls to race. */
const RACES = 0.7

/** How often another tab takes the turn. */
const SWITCHES = 0.35

/** Returns the function that makes up one story. Walks take the starts in turn. */
export function createStoryteller(
  rules: Rules,
  dice: Dice,
  starts: readonly Move[][],
): () => Story {
  const { any, chance } = dice
  const sendAny = rules.arbitrary && sampler(rules.arbitrary, dice)
  const changes = changesOf(rules)
  const guide = createGuide(dice)
  const races = createRaces(rules, dice, guide)
  const nextTour = createTours(rules, dice, guide, races, starts)

  /** Without a page, every order of actions, replies and time is alike. */
  const choosePlainly: Teller = (simulation) => {
    const calls = [...simulation.world.calls, ...cancelledIn(rules, simulation)]
    const waits = waitsIn(rules, simulation)
    const kind = dice.roll()
    if (simulation.lines.traffic.length && chance(0.4)) return { type: 'receive' }
    if (changes.length && chance(0.08)) return any(changes)
    if (calls.length && kind >= 0.6) return any(movesFor(rules, simulation, any(calls)))
    if (waits.length && kind >= 0.4) return waits[chance(0.75) ? 0 : waits.length - 1]
    const offers = offersOf(rules, simulation, 0)
    return sendAny && (!offers.length || chance(0.8)) ? sendAny() : any(any(offers).moves)
  }

  /**
   * A page has too many orders for that. Most races need only one slow call, so this holds one back
   * for a few of the person's steps, and answers the others at once.
   */
  function createChooser(): Teller {
    // Each story has a temper of its own: a calm one goes deep, and a troubled one finds races.
    const slowness = any([0.15, 0.4, 0.7])
    const trouble = any([0, 0.1, 0.35])
    let last: Taken | undefined
    let isFresh = false
    let held: { readonly waiting: WaitingCall; steps: number } | undefined

    const step = (simulation: Simulation, count: number): Move | undefined => {
      const offers = offersOf(rules, simulation, count)
      if (sendAny) offers.push({ sort: 'send', moves: [sendAny()] })
      const bookmarks = rules.has('visit') ? guide.bookmarks(simulation) : []
      if (bookmarks.length && !held && chance(0.07)) return any(any(bookmarks).moves)
      if (!offers.length) return
      // A second click on the same spot, or a refresh, before the answer: the commonest races.
      const isRace = held && last && guide.writes(held.waiting.call.run)
      const again = isRace && chance(0.3) && sameSpot(last!, offers)
      const refocus = isRace && chance(0.25) && offers.filter(({ sort }) => sort === 'refocus')
      last = again
        ? { ...last!, move: again }
        : guide.choose(simulation, refocus && refocus.length ? refocus : offers, last)
      isFresh = true
      if (held) held.steps--
      return last.move
    }

    const fate = (simulation: Simulation, waiting: WaitingCall): Move => {
      const moves = movesFor(rules, simulation, waiting)
      const isBad = ({ type }: Move): boolean => type === 'fail' || type === 'reject'
      return dice.weighted(moves, (move) =>
        isBad(move) ? 2 * trouble : move.type === 'handle' ? 0.2 : 1,
      )
    }

    return (simulation, made) => {
      const { world } = simulation
      const { calls } = world
      const wasFresh = isFresh
      for (const { run, input } of isFresh ? guide.learn(simulation, last!) : [])
        races.note({ moves: made, last: last!, run, input })
      isFresh = false

      if (simulation.lines.traffic.length && chance(1 - slowness / 2))
        return calls.length || chance(0.3) ? { type: 'receive' } : { type: 'settle' }

      if (held && !calls.includes(held.waiting)) {
        const { waiting } = held
        held = undefined
        const mayArrive = cancelledIn(rules, simulation).includes(waiting)
        if (mayArrive && guide.writes(waiting.call.run) && chance(0.5))
          return fate(simulation, waiting)
      }
      if (calls.length && !held) {
        const waiting = dice.weighted(calls, ({ call }) => (guide.writes(call.run) ? 4 : 1))
        const writes = guide.writes(waiting.call.run)
        if (chance(writes ? trouble : trouble / 3)) return fate(simulation, waiting)
        if (!chance(wasFresh && writes ? Math.max(slowness, 0.5) : slowness / 2))
          return answeringMove(rules, simulation)
        held = { waiting, steps: any([1, 1, 2, 3]) }
        // The delay may be on the way there, or on the way back.
        if (isServed(rules, simulation, waiting) && !waiting.reply && chance(0.5)) {
          return { type: 'handle', ...callAddress(world, waiting) }
        }
      }
      if (held) {
        const { waiting } = held
        const others = calls.filter((one) => one !== waiting)
        if (others.length && chance(0.85)) {
          const canSettle =
            callAddress(world, waiting).isOldest &&
            others.every((one) => isServed(rules, simulation, one))
          return canSettle && !chance(trouble / 2)
            ? { type: 'settle', except: waiting.call.run }
            : fate(simulation, any(others))
        }
        if (held.steps <= 0) {
          const move = fate(simulation, waiting)
          if (move.type !== 'handle') held = undefined
          return move
        }
      }

      const waits = waitsIn(rules, simulation)
      const isDelayed = world.timers.some(({ isAwaited }) => isAwaited)
      if (waits.length && chance(isDelayed ? 0.4 : 0.03))
        return waits[chance(0.85) ? 0 : waits.length - 1]
      if (changes.length && chance(0.05)) return any(changes)
      return step(simulation, made.length + 1)
    }
  }

  /** Each tab has a chooser of its own. A tab keeps the turn for a while, so that it gets somewhere. */
  function createInterleaver(): Teller {
    const choosers = new Map<Simulation, Teller>()
    const unrest = any([0, 0.08, 0.2])
    let current: Simulation | undefined
    return ({ scene }, made) => {
      const upsets = scene.tabs.flatMap((tab) => upsetsOf(rules, tab))
      const open = scene.open()
      if (upsets.length && (!open.length || chance(unrest))) return any(upsets)
      const late = scene.tabs.filter((tab) => tab.isClosed && cancelledIn(rules, tab).length)
      if (late.length && chance(0.2)) {
        const tab = any(late)
        return by(tab, movesFor(rules, tab, any(cancelledIn(rules, tab)))[0])
      }
      if (!current || current.isClosed || chance(SWITCHES)) current = any(open)
      if (!current) return
      if (!choosers.has(current)) choosers.set(current, createChooser())
      const move = choosers.get(current)!(current, made)
      return move && by(current, move)
    }
  }

  const limit = (length: number, choose: Teller, leaves: number): Teller => {
    let first: number | undefined
    return (simulation, made) => {
      if (made.length - (first ??= made.length) >= length) return
      const tab = blockedIn(simulation)
      if (!tab) return choose(simulation, made)
      const moves = movesFor(rules, tab, blockerIn(tab)!)
      return by(tab, moves[0].type === 'confirm' && chance(leaves) ? moves[0] : any(moves))
    }
  }

  let walks = 0
  return () => {
    const { browser, server } = rules.program
    const hasPage = !!(browser && hasView(rules.program))
    if (rules.users || starts.some((start) => start.some((move) => 'name' in move))) {
      const start = starts[walks++ % starts.length]
      return { tell: retell(start, limit(rules.steps, createInterleaver(), 0.6)), from: 0 }
    }
    if (rules.invents && chance(TOURS)) {
      const { moves, tell, from, length } = nextTour()
      return { tell: retell(moves, limit(length, tell, 1)), from, isTour: true }
    }
    const race = hasPage && walks >= starts.length && chance(RACES) && races.next()
    if (race) {
      const { moves, tell } = race
      return { tell: retell(moves, limit(rules.steps - moves.length, tell, 1)), from: moves.length }
    }
    const choose = hasPage || (server && chance(0.6)) ? createChooser() : choosePlainly
    const start = starts[walks++ % starts.length]
    return { tell: retell(start, limit(rules.steps, choose, 0.6)), from: 0 }
  }
}
