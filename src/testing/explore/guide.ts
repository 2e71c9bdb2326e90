import type { EffectFunction } from '../../history/describe-effect'
import type { Call } from '../../program/effect'
import type { Move } from '../program/moves'
import type { Simulation } from '../program/simulation'
import type { Dice } from '../program/dice'
import { keptBy } from './circumstances'
import type { Offer } from './offers'

/** A step that a person has taken. */
export interface Taken {
  readonly key: string
  readonly offer: Offer
  readonly move: Move
  /** What the browser kept before it. */
  readonly kept?: readonly string[]
}

/** Chooses a person's steps, and learns over all stories which are worth taking. */
export interface Guide {
  readonly choose: (
    simulation: Simulation,
    offers: readonly Offer[],
    last: Taken | undefined,
  ) => Taken
  /** Entering an address that some story has been at, as from a bookmark: one offer for each page and kind of query. */
  readonly bookmarks: (simulation: Simulation) => Offer[]
  /** Notes the calls that a step has just made, and returns them. */
  readonly learn: (simulation: Simulation, last: Taken) => Call[]
  /** What a step of this sort has called on this page, if one has been taken. */
  readonly callsOf: (simulation: Simulation, sort: string) => EffectFunction[] | undefined
  /** Learns which functions write, from what this story's server has seen. */
  readonly noteWrites: (simulation: Simulation) => void
  readonly writes: (run: EffectFunction) => boolean
}

const MAX_BOOKMARKS = 5

// How much likelier a step is than a plain click.
/** It makes the call that is pending once more, so their answers can change places. */
const SAME_CALL = 12
/** It writes, or meets a write. Most lost data needs one. */
const WRITE = 5
/** Back leaves a page with its work undone, and what the search has just made is the newest data. */
const PROMISING = 2
/** Typing has many moves and leads nowhere by itself, and a reload throws the story's work away. */
const MINOR = 0.3

/** A click that makes the browser forget something signs out, which leaves most of an app out of reach. */
const SIGNING_OUT = 0.1

const weightOf = (sort: string): number =>
  /^(field|press|as it is)/.test(sort) ? MINOR : /^(back$|own )/.test(sort) ? PROMISING : 1

const bump = (counts: Map<string, number>, key: string): void =>
  void counts.set(key, (counts.get(key) ?? 0) + 1)

const rarity = (counts: Map<string, number>, key: string | undefined): number =>
  1 / (1 + (key === undefined ? 0 : (counts.get(key) ?? 0)))

/** It prefers the steps that are rare, that lead to a rare page, or that write to the server. */
export function createGuide(dice: Dice): Guide {
  const taken = new Map<string, number>()
  const seen = new Map<string, number>()
  const leadsTo = new Map<string, string>()
  const callsOf = new Map<string, Set<EffectFunction>>()
  const writers = new Set<EffectFunction>()
  const addresses = new Map<string, Set<string>>()
  const signsOut = new Set<string>()
  let known = new WeakSet<object>()

  function noteWrites({ server }: Simulation): void {
    for (const [run, writes] of server?.handled ?? []) if (writes) writers.add(run)
  }

  return {
    noteWrites,
    writes: (run) => writers.has(run),

    callsOf({ host }, sort) {
      const calls = callsOf.get(`${host?.page?.name} ${sort}`)
      return calls && [...calls]
    },

    bookmarks({ host }) {
      const { router, page } = host ?? {}
      const address = router?.spelling.write(router.navigation.current().url)
      const sort = `visit ${page?.name} ${address?.match(/[?&][^=&]*/g)}`
      const all = addresses.get(sort) ?? new Set()
      if (address && all.size < MAX_BOOKMARKS) addresses.set(sort, all.add(address))
      return Array.from(addresses, ([sort, all]) => ({
        sort,
        moves: Array.from(all, (text) => ({ type: 'visit', text })),
      }))
    },

    learn(simulation, { key }) {
      const { world } = simulation
      noteWrites(simulation)
      const started = world.calls.filter((one) => !known.has(one)).map(({ call }) => call)
      callsOf.set(key, new Set([...(callsOf.get(key) ?? []), ...started.map(({ run }) => run)]))
      return started
    },

    choose(simulation, offers, last) {
      const { world, host } = simulation
      const kept = keptBy(simulation)
      if (last?.move.type === 'click' && last.kept?.some((name) => !kept.includes(name)))
        signsOut.add(last.offer.sort)
      known = new WeakSet(world.calls)
      const page = host?.page?.name
      const place = `${page} ${offers.map(({ sort }) => sort).sort()}`
      bump(seen, place)
      if (last) leadsTo.set(last.key, place)

      // What matters in a race is which step meets which call.
      const pending = world.calls[0]?.call.run
      const during = `${pending?.name} ${!world.calls[0]?.reply}`
      const offer = dice.weighted(offers, ({ sort }) => {
        const key = `${page} ${sort}`
        const calls = [...(callsOf.get(key) ?? [])]
        // A call that is pending is likeliest to clash with its like, and a write with a read.
        const clashes =
          !!pending && (calls.includes(pending) || (writers.has(pending) && calls.length > 0))
        const writes = calls.some((run) => writers.has(run))
        const interest =
          clashes && calls.includes(pending) ? SAME_CALL : clashes || writes ? WRITE : 1
        const news = rarity(taken, `${key} ${during}`) + rarity(seen, leadsTo.get(key))
        if (signsOut.has(sort)) return Math.sqrt(news) * interest * SIGNING_OUT
        return Math.sqrt(news) * (sort === 'reload' ? MINOR : interest * weightOf(sort))
      })
      const key = `${page} ${offer.sort}`
      bump(taken, `${key} ${during}`)
      // Steps that meet on the same data find more, so the first of a list is the likeliest.
      const isFirst = offer.moves[0].type !== 'type' && dice.chance(0.5)
      return { key, offer, kept, move: isFirst ? offer.moves[0] : dice.any(offer.moves) }
    },
  }
}
