import type { EffectFunction } from '../../../history/describe-effect'
import type { Call } from '../../../program/effect'
import type { Move } from '../../program/moves'
import type { Random } from '../../program/random'
import type { Tab } from '../../program/state'
import type { Candidate } from '../moves/candidate'
import { keptBy } from './circumstances'

/** A step that a person has taken. */
export interface Taken {
  readonly key: string
  readonly candidate: Candidate
  readonly move: Move
  /** The names of the cookies and stored items before it. */
  readonly kept?: readonly string[]
}

/** Chooses a person's steps, and learns over all stories which are worth taking. */
export interface Guide {
  readonly choose: (tab: Tab, candidates: readonly Candidate[], last: Taken | undefined) => Taken
  /**
   * Moves that enter an address which some story has reached. There is one candidate for each page
   * and kind of query.
   */
  readonly bookmarks: (tab: Tab) => Candidate[]
  /** Notes the calls that a step has just made, and returns them. */
  readonly learn: (tab: Tab, last: Taken) => Call[]
  /** The functions that a step of this category has called on this page, if one has been taken. */
  readonly callsOf: (tab: Tab, category: string) => EffectFunction[] | undefined
  /** Learns which functions write, from what this story's server has seen. */
  readonly noteWrites: (tab: Tab) => void
  readonly writes: (run: EffectFunction) => boolean
}

const MAX_BOOKMARKS = 5

// How much likelier a step is than a plain click.
/** The step calls the pending function again, so the two answers can arrive out of order. */
const SAME_CALL = 12
/** The step writes, or is taken during a write. Most lost data involves a write. */
const WRITE = 5
/** Going back interrupts a page's work, and what the search has just created is the newest data. */
const PREFERRED = 2
/** Typing has many moves and leads nowhere by itself, and a reload throws the story's work away. */
const MINOR = 0.3

/**
 * A click that removes a cookie or a stored item probably signs out, which puts most of an app out
 * of reach.
 */
const SIGNING_OUT = 0.1

const weightOf = (category: string): number =>
  /^(field|press|as it is)/.test(category)
    ? MINOR
    : /^(back$|created )/.test(category)
      ? PREFERRED
      : 1

const bump = (counts: Map<string, number>, key: string): void =>
  void counts.set(key, (counts.get(key) ?? 0) + 1)

const rarity = (counts: Map<string, number>, key: string | undefined): number =>
  1 / (1 + (key === undefined ? 0 : (counts.get(key) ?? 0)))

/** It prefers the steps that are rare, that lead to a rare page, or that write to the server. */
export function createGuide(random: Random): Guide {
  const taken = new Map<string, number>()
  const seen = new Map<string, number>()
  const leadsTo = new Map<string, string>()
  const callsOf = new Map<string, Set<EffectFunction>>()
  const writers = new Set<EffectFunction>()
  const addresses = new Map<string, Set<string>>()
  const signsOut = new Set<string>()
  let known = new WeakSet<object>()

  function noteWrites({ server }: Tab): void {
    for (const [run, writes] of server?.handled ?? []) if (writes) writers.add(run)
  }

  return {
    noteWrites,
    writes: (run) => writers.has(run),

    callsOf({ host }, category) {
      const calls = callsOf.get(`${host?.page?.name} ${category}`)
      return calls && [...calls]
    },

    bookmarks({ host }) {
      const { router, page } = host ?? {}
      const address = router?.spelling.write(router.navigation.current().url)
      const category = `visit ${page?.name} ${address?.match(/[?&][^=&]*/g)}`
      const all = addresses.get(category) ?? new Set()
      if (address && all.size < MAX_BOOKMARKS) addresses.set(category, all.add(address))
      return Array.from(addresses, ([category, all]) => ({
        category,
        moves: Array.from(all, (text) => ({ type: 'visit', text })),
      }))
    },

    learn(tab, { key }) {
      const { world } = tab
      noteWrites(tab)
      const started = world.calls.filter((one) => !known.has(one)).map(({ call }) => call)
      callsOf.set(key, new Set([...(callsOf.get(key) ?? []), ...started.map(({ run }) => run)]))
      return started
    },

    choose(tab, candidates, last) {
      const { world, host } = tab
      const kept = keptBy(tab)
      if (last?.move.type === 'click' && last.kept?.some((name) => !kept.includes(name)))
        signsOut.add(last.candidate.category)
      known = new WeakSet(world.calls)
      const page = host?.page?.name
      const pageKey = `${page} ${candidates.map(({ category }) => category).sort()}`
      bump(seen, pageKey)
      if (last) leadsTo.set(last.key, pageKey)

      // Steps are counted separately for each pending call, since a race is a pair of the two.
      const pending = world.calls[0]?.call.run
      const during = `${pending?.name} ${!world.calls[0]?.reply}`
      const candidate = random.weighted(candidates, ({ category }) => {
        const key = `${page} ${category}`
        const calls = [...(callsOf.get(key) ?? [])]
        // The likeliest conflicts are between two calls of one function, and between a write and a
        // read.
        const clashes =
          !!pending && (calls.includes(pending) || (writers.has(pending) && calls.length > 0))
        const writes = calls.some((run) => writers.has(run))
        const priority =
          clashes && calls.includes(pending) ? SAME_CALL : clashes || writes ? WRITE : 1
        const novelty = rarity(taken, `${key} ${during}`) + rarity(seen, leadsTo.get(key))
        if (signsOut.has(category)) return Math.sqrt(novelty) * priority * SIGNING_OUT
        return Math.sqrt(novelty) * (category === 'reload' ? MINOR : priority * weightOf(category))
      })
      const key = `${page} ${candidate.category}`
      bump(taken, `${key} ${during}`)
      // Steps that act on the same data find more bugs, so the first of a list is preferred.
      const isFirst = candidate.moves[0].type !== 'type' && random.chance(0.5)
      return {
        key,
        candidate,
        kept,
        move: isFirst ? candidate.moves[0] : random.pick(candidate.moves),
      }
    },
  }
}
