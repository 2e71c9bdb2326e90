import * as fc from 'fast-check'
import type { Move } from '../program/moves'
import type { Simulation } from '../program/simulation'
import {
  blockerIn,
  cancelledIn,
  changesOf,
  movesFor,
  type Offer,
  offersOf,
  waitsIn,
} from './offers'
import type { Rules } from './options'
import { restingMove, type Teller } from './story'

/** Numbers from 0 up to 1. */
export type Dice = () => number

export function createDice(seed: number): Dice {
  let count = seed | 0
  return () => {
    count = (count + 0x9e3779b9) | 0
    let bits = Math.imul(count ^ (count >>> 16), 0x85ebca6b)
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35)
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32
  }
}

/** For a move whose action an Arbitrary made, what fast-check needs to shrink it. */
export const generated = /* @__PURE__ */ new WeakMap<Move, fc.Value<unknown>>()

export function sendOf(value: fc.Value<unknown>): Move {
  const move: Move = { type: 'send', action: value.value }
  generated.set(move, value)
  return move
}

function sampler(arbitrary: fc.Arbitrary<unknown>, dice: Dice): () => Move {
  // `sample` gives bare values, so each is wrapped with the context that shrinking needs.
  const whole: fc.Arbitrary<fc.Value<unknown>> = Object.assign(
    Object.create(fc.Arbitrary.prototype),
    {
      generate: (random: fc.Random, bias?: number) =>
        new fc.Value(arbitrary.generate(random, bias), undefined),
      canShrinkWithoutContext: () => false,
      shrink: () => fc.Stream.nil(),
    },
  )
  let stock: fc.Value<unknown>[] = []
  return () => {
    if (!stock.length) stock = fc.sample(whole, { seed: dice() * 2 ** 31, numRuns: 200 })
    return sendOf(stock.pop()!)
  }
}

const bump = (counts: Map<string, number>, key: string): void =>
  void counts.set(key, (counts.get(key) ?? 0) + 1)

/**
 * Makes up stories. Over all of them it counts which sorts of step it has taken, on which page, after
 * which step and to where, and prefers the rarest.
 */
export function createStoryteller(rules: Rules, dice: Dice): (length: number) => Teller {
  const sendAny = rules.arbitrary && sampler(rules.arbitrary, dice)
  const changes = changesOf(rules)
  const taken = new Map<string, number>()
  const seen = new Map<string, number>()
  const leadsTo = new Map<string, string>()
  const rarity = (counts: Map<string, number>, key: string | undefined): number =>
    1 / (1 + (key === undefined ? 0 : (counts.get(key) ?? 0)))

  const any = <Member>(members: readonly Member[]): Member =>
    members[Math.floor(dice() * members.length)]

  function weighted<Member>(
    members: readonly Member[],
    weightOf: (member: Member) => number,
  ): Member {
    const weights = members.map(weightOf)
    let left = dice() * weights.reduce((sum, weight) => sum + weight, 0)
    return members.find((_, index) => (left -= weights[index]) < 0) ?? members[0]
  }

  /** Without a page, every order of actions, replies and time is alike. */
  const tellPlainly = (simulation: Simulation): Move => {
    const calls = [...simulation.world.calls, ...cancelledIn(rules, simulation)]
    const waits = waitsIn(rules, simulation)
    const kind = dice()
    if (changes.length && dice() < 0.08) return any(changes)
    if (calls.length && kind >= 0.6) return any(movesFor(rules, simulation, any(calls)))
    if (waits.length && kind >= 0.4) return waits[dice() < 0.75 ? 0 : waits.length - 1]
    const offers = offersOf(rules, simulation, 0)
    return sendAny && (!offers.length || dice() < 0.8) ? sendAny() : any(any(offers).moves)
  }

  return (length) => {
    // Each story has a temper of its own: a calm one goes deep, and a hasty one finds races.
    const patience = any([0.3, 0.55, 0.8])
    const trouble = any([0, 0.15, 0.4])
    let last: { key: string; sort: string; move: Move } | undefined
    let first: number | undefined

    const tellCall = (simulation: Simulation): Move => {
      const moves = movesFor(
        rules,
        simulation,
        any([...simulation.world.calls, ...cancelledIn(rules, simulation).slice(-1)]),
      )
      const isBad = ({ type }: Move): boolean => type === 'fail' || type === 'reject'
      return weighted(moves, (move) => (isBad(move) ? 3 * trouble : 1))
    }

    const tellStep = (simulation: Simulation, count: number): Move | undefined => {
      const offers: Offer[] = offersOf(rules, simulation, count)
      if (sendAny) offers.push({ sort: 'send', moves: [sendAny()] })
      if (!offers.length) return
      const isBusy = simulation.world.calls.length > 0
      const page = simulation.host!.page?.name
      const place = `${page} ${[...new Set(offers.map(({ sort }) => sort))].sort()}`
      bump(seen, place)
      if (last) leadsTo.set(last.key, place)

      // A second click on the same spot, before the first is answered, is the commonest race.
      const { move: before } = last ?? {}
      if (before?.type === 'submit' && isBusy && dice() < 0.25) return { ...before, texts: {} }
      const after = isBusy ? last?.sort : undefined
      const offer = weighted(offers, ({ sort }) => {
        const key = `${page} ${sort}`
        const news =
          rarity(taken, key) +
          rarity(seen, leadsTo.get(key)) +
          0.3 * rarity(taken, `${after} ${key}`)
        return news * (sort.startsWith('field') ? 0.3 : sort === 'back' ? 2 : 1)
      })
      const key = `${page} ${offer.sort}`
      bump(taken, key)
      bump(taken, `${after} ${key}`)
      // Steps that meet on the same data find more, so the first of a list is the likeliest.
      const move =
        dice() < 0.6 && offer.moves[0].type !== 'type' ? offer.moves[0] : any(offer.moves)
      last = { key, sort: offer.sort, move }
      return move
    }

    return (simulation, made) => {
      if (made.length - (first ??= made.length) >= length) return
      const blocker = blockerIn(simulation)
      if (blocker) return any(movesFor(rules, simulation, blocker))
      if (!simulation.screen) return tellPlainly(simulation)

      if (simulation.world.calls.length) {
        if (dice() < 0.1 + trouble / 2) return tellCall(simulation)
        if (dice() < patience) return restingMove(rules, simulation)
      }
      const waits = waitsIn(rules, simulation)
      const isDelayed = simulation.world.timers.some(({ repeats }) => !repeats)
      if (waits.length && dice() < (isDelayed ? 0.4 : 0.04))
        return waits[dice() < 0.85 ? 0 : waits.length - 1]
      if (changes.length && dice() < 0.04) return any(changes)
      return tellStep(simulation, made.length + 1)
    }
  }
}
