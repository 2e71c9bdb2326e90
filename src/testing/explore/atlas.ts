// What the tours have learned of an app: where they have been, and what is left to try there.
import type { EffectFunction } from '../../history/describe-effect'
import type { Dice } from '../program/dice'
import type { Move } from '../program/moves'
import type { Circumstances, Past } from './circumstances'
import type { Offer } from './offers'

/** What a sort of step has been seen to do, by how much it is worth trying in new circumstances. */
const WORTH = { nothing: 0.02, local: 0.4, moves: 1, writes: 3 }

export type Consequence = keyof typeof WORTH

/** A step that was never taken comes before nearly any other. */
const UNTRIED = 12
/** A write that has not yet failed in each way, or a text or a row that is new to its step. */
const UNFAILED = 4
const NEW_VARIANT = 0.7
/** A page that was seen before a write may now be stale. */
const RETURNING = 3
/** After this many tries a step is worth half, so that none takes the whole search. */
const TIRING = 8
/** A way of this many moves costs as much again as the tour that follows it. */
const FAR = 8
/** With this power the best step is nearly always taken, and a seed still matters. */
const GREED = 3

/** The ways in which a write can fail. */
const FAILURES = ['request lost', 'reply lost'] as const

export type Failure = (typeof FAILURES)[number]

/** What is known of one sort of step. */
export interface Lore {
  tries: number
  /** The sum of what its tries were worth. */
  worth: number
  /** The variant with which it last wrote to the server. */
  writesWith?: number
  /** The page that it last led to. */
  leadsTo?: unknown
  readonly circumstances: Set<string>
  readonly variants: Set<number>
  readonly failuresLeft: Failure[]
  /** The reads that have failed after it. */
  readonly failedReads: Set<EffectFunction>
}

/** A story so far, without the steps that did nothing. */
export interface Way {
  readonly moves: readonly Move[]
  /** The prepared story that those moves begin with. */
  readonly start: readonly Move[]
  readonly past: Past
}

/** A moment at rest, and the way to it. */
export interface Place extends Way {
  readonly page: unknown
  readonly circumstances: Circumstances
  readonly offers: readonly Offer[]
}

export interface Atlas {
  /** Keeps the place, if it is the nearest with one of its circumstances on its page. */
  readonly note: (place: Place) => void
  /** A place that is near, and has much left to try. */
  readonly destination: () => Place | undefined
  /** The step to take here, which then counts as tried. */
  readonly take: (place: Place) => Trial | undefined
}

/** A step that was taken, and is to be told what came of it. */
export interface Trial {
  readonly offer: Offer
  readonly move: Move
  readonly lore: Lore
  readonly end: (consequence: Consequence, page: unknown) => void
}

export const isToFail = ({ writesWith, failuresLeft }: Lore): boolean =>
  writesWith !== undefined && failuresLeft.length > 0

/** Of two ways to a circumstance, the shorter is better, and so is the one that brings fewer others along. */
const costOf = ({ moves, circumstances }: Place): number =>
  moves.length + circumstances.carried.length

function relevant({ circumstances }: Place, [move]: readonly Move[]): readonly string[] {
  if (move.type === 'visit') return circumstances.kept
  const isLeaving = move.type === 'click' ? move.on.role === 'link' : !('on' in move)
  return isLeaving ? circumstances.carried : circumstances.all
}

/** Each text differs from the next. The rows of a list differ only by being its first, its last or neither. */
function variantsOf({ moves }: Offer): number[] {
  const isTexts = moves[0].type === 'type' || moves[0].type === 'submit'
  return isTexts || moves.length < 3 ? [...moves.keys()] : [0, -1, 1]
}

export function createAtlas(dice: Dice): Atlas {
  const lores = new Map<string, Lore>()
  const nearest = new Map<string, Place>()

  function promiseOf(place: Place, offer: Offer): number {
    const lore = lores.get(offer.sort)
    if (!lore) return UNTRIED
    const { tries, circumstances, variants, leadsTo } = lore
    const { past, page } = place
    let news = 0
    for (const one of relevant(place, offer.moves)) if (!circumstances.has(one)) news++
    const isReturn = past.wrote.length > 0 && leadsTo !== page && past.pages.includes(leadsTo)
    const variety = variantsOf(offer).some((one) => !variants.has(one)) ? NEW_VARIANT : 0
    const worth = (lore.worth / tries) * (Math.sqrt(news) * (isReturn ? RETURNING : 1) + variety)
    const failing = isToFail(lore) ? UNFAILED : 0
    return (worth + failing + WORTH.nothing) / (1 + tries / TIRING)
  }

  const bestAt = (place: Place): number =>
    Math.max(0, ...place.offers.map((offer) => promiseOf(place, offer)))

  return {
    note(place) {
      for (const circumstance of place.circumstances.all) {
        const key = `${place.page} ${circumstance}`
        if (!nearest.has(key) || costOf(place) < costOf(nearest.get(key)!)) nearest.set(key, place)
      }
    },

    destination: () =>
      dice.weighted(
        [...new Set(nearest.values())],
        (place) => (bestAt(place) / (1 + place.moves.length / FAR)) ** GREED,
      ),

    take(place) {
      if (!place.offers.length) return
      const offer = dice.weighted(place.offers, (one) => promiseOf(place, one) ** GREED)
      const lore: Lore = lores.get(offer.sort) ?? {
        tries: 0,
        worth: 0,
        circumstances: new Set(),
        variants: new Set(),
        failuresLeft: [...FAILURES],
        failedReads: new Set(),
      }
      lores.set(offer.sort, lore)
      lore.tries++
      for (const one of relevant(place, offer.moves)) lore.circumstances.add(one)
      const variant =
        (isToFail(lore)
          ? lore.writesWith
          : variantsOf(offer).find((one) => !lore.variants.has(one))) ??
        dice.any([...offer.moves.keys()])
      if (!isToFail(lore)) lore.variants.add(variant)
      return {
        offer,
        move: offer.moves.at(variant) ?? offer.moves[0],
        lore,
        end(consequence, page) {
          lore.worth += WORTH[consequence]
          lore.leadsTo = page
          if (consequence === 'writes') lore.writesWith = variant
        },
      }
    },
  }
}
