// The frontier of the tours: the checkpoints that they have reached, and what is left to try at
// each.
import type { EffectFunction } from '../../../history/describe-effect'
import type { Move } from '../../program/moves'
import type { Random } from '../../program/random'
import type { RequestFault } from '../../program/server/faults'
import type { Candidate } from '../moves/candidate'
import type { SearchConfig } from '../options'
import type { Circumstances, Past } from './circumstances'

/**
 * The reward for each result of a step. Steps with higher rewards are tried sooner in new
 * circumstances.
 */
const REWARD = { nothing: 0.02, local: 0.4, moves: 1, refused: 2, writes: 3 }

export type StepResult = keyof typeof REWARD

/** The score of a step that was never taken. It comes before nearly any other. */
const UNTRIED = 12
/** The bonuses for a write that has not yet failed in each way, and for an untried text or row. */
const UNFAILED = 4
const NEW_VARIANT = 0.7
/** Once every variant has been tried, the share of tries that use the one which wrote, such as a valid code. */
const PROVEN = 0.6
/** The factor for returning to a page that was seen before a write, since it may now be stale. */
const RETURNING = 3
/** After this many tries a step's score is halved, so that no step takes the whole search. */
const HALVING_TRIES = 8
/** When several checkpoints offer the same step, a path of this many moves halves one's score, since it must be replayed first. */
const LONG_PATH = 8
/**
 * Scores are raised to this power, so the best step is nearly always taken and the seed still
 * matters.
 */
const SCORE_POWER = 3

/**
 * A story that replays the way to a checkpoint may be this many times `steps` long. A sign-in, a cart
 * and a checkout take more than the default 20 moves.
 */
const DEPTH = 3

/** How many moves a story may have after its start. Only a search with tours has checkpoints. */
export const maxLengthOf = ({ steps, generatesTexts }: SearchConfig): number =>
  generatesTexts ? DEPTH * steps : steps

/** The ways in which a write can fail. */
const NETWORK_FAULTS = ['request lost', 'reply lost'] as const

export type NetworkFault = (typeof NETWORK_FAULTS)[number] | RequestFault | 'reply hangs'

/** What is known of one category of step. */
export interface StepStats {
  tries: number
  /** The sum of the rewards of its tries. */
  reward: number
  /** The variant with which it last wrote to the server. A refused write counts only until one is taken. */
  writesWith?: number
  /** The page that it last led to. */
  leadsTo?: unknown
  readonly circumstances: Set<string>
  readonly variants: Set<number>
  readonly failuresLeft: NetworkFault[]
  /** The reads that have failed after it. */
  readonly failedReads: Set<EffectFunction>
}

/** A story so far, without the steps that did nothing. */
export interface Path {
  readonly moves: readonly Move[]
  /** The prepared story that those moves begin with. */
  readonly start: readonly Move[]
  readonly past: Past
}

/** A state at rest, and the path to it. */
export interface Checkpoint extends Path {
  readonly page: unknown
  readonly circumstances: Circumstances
  readonly candidates: readonly Candidate[]
}

export interface Frontier {
  /**
   * Keeps the checkpoint if it is the cheapest way to one of its circumstances on its page. One that is
   * far from the start is worth its replay only for a control, or for a write on the way.
   */
  readonly note: (checkpoint: Checkpoint, isFar: boolean) => void
  /** Picks a step that has much left to try, and gives the best checkpoint for it. */
  readonly destination: () => Checkpoint | undefined
  /** The step to take here, which then counts as tried. */
  readonly take: (checkpoint: Checkpoint) => Trial | undefined
}

/** A step that is being tried. `end` records its result. */
export interface Trial {
  readonly candidate: Candidate
  readonly move: Move
  readonly stats: StepStats
  readonly end: (result: StepResult, page: unknown) => void
}

export const isToFail = ({ writesWith, failuresLeft }: StepStats): boolean =>
  writesWith !== undefined && failuresLeft.length > 0

/** A checkpoint is cheaper if its path is shorter, and if it has fewer other circumstances. */
const costOf = ({ moves, circumstances }: Checkpoint): number =>
  moves.length + circumstances.carried.length

function relevant({ circumstances }: Checkpoint, [move]: readonly Move[]): readonly string[] {
  if (move.type === 'visit') return circumstances.kept
  const isLeaving = move.type === 'click' ? move.on.role === 'link' : !('on' in move)
  return isLeaving ? circumstances.carried : circumstances.all
}

/**
 * The indexes of the moves worth trying: every text, but only the first, last and second row of a
 * list.
 */
function variantsOf({ moves }: Candidate): number[] {
  const isTexts = moves[0].type === 'type' || moves[0].type === 'submit'
  return isTexts || moves.length < 3 ? [...moves.keys()] : [0, -1, 1]
}

export function createFrontier(random: Random, faults: readonly RequestFault[]): Frontier {
  const statsByCategory = new Map<string, StepStats>()
  const nearest = new Map<string, Checkpoint>()

  function scoreOf(checkpoint: Checkpoint, candidate: Candidate): number {
    const stats = statsByCategory.get(candidate.category)
    if (!stats) return UNTRIED
    const { tries, circumstances, variants, leadsTo } = stats
    const { past, page } = checkpoint
    let novelty = 0
    for (const one of relevant(checkpoint, candidate.moves)) if (!circumstances.has(one)) novelty++
    const isReturn = past.wrote.length > 0 && leadsTo !== page && past.pages.includes(leadsTo)
    const variety = variantsOf(candidate).some((one) => !variants.has(one)) ? NEW_VARIANT : 0
    const reward =
      (stats.reward / tries) * (Math.sqrt(novelty) * (isReturn ? RETURNING : 1) + variety)
    const failing = isToFail(stats) ? UNFAILED : 0
    return (reward + failing + REWARD.nothing) / (1 + tries / HALVING_TRIES)
  }

  return {
    note(checkpoint, isFar) {
      const { major, all } = checkpoint.circumstances
      for (const circumstance of isFar ? major : all) {
        const key = `${checkpoint.page} ${circumstance}`
        if (!nearest.has(key) || costOf(checkpoint) < costOf(nearest.get(key)!))
          nearest.set(key, checkpoint)
      }
    },

    destination() {
      // Each step counts once, so the links that every page has do not crowd out a step that lies deep.
      const best = new Map<string, { checkpoint: Checkpoint; score: number; worth: number }>()
      for (const checkpoint of new Set(nearest.values())) {
        for (const candidate of checkpoint.candidates) {
          const score = scoreOf(checkpoint, candidate)
          const worth = score / (1 + checkpoint.moves.length / LONG_PATH)
          if (worth > (best.get(candidate.category)?.worth ?? 0))
            best.set(candidate.category, { checkpoint, score, worth })
        }
      }
      return random.weighted([...best.values()], ({ score }) => score ** SCORE_POWER)?.checkpoint
    },

    take(checkpoint) {
      if (!checkpoint.candidates.length) return
      const candidate = random.weighted(
        checkpoint.candidates,
        (one) => scoreOf(checkpoint, one) ** SCORE_POWER,
      )
      const stats: StepStats = statsByCategory.get(candidate.category) ?? {
        tries: 0,
        reward: 0,
        circumstances: new Set(),
        variants: new Set(),
        failuresLeft: [
          ...NETWORK_FAULTS,
          ...faults,
          ...(faults.includes('hang') ? (['reply hangs'] as const) : []),
        ],
        failedReads: new Set(),
      }
      statsByCategory.set(candidate.category, stats)
      stats.tries++
      for (const one of relevant(checkpoint, candidate.moves)) stats.circumstances.add(one)
      const variant =
        (isToFail(stats)
          ? stats.writesWith
          : variantsOf(candidate).find((one) => !stats.variants.has(one))) ??
        (random.chance(PROVEN) ? stats.writesWith : undefined) ??
        random.pick([...candidate.moves.keys()])
      if (!isToFail(stats)) stats.variants.add(variant)
      return {
        candidate,
        move: candidate.moves.at(variant) ?? candidate.moves[0],
        stats,
        end(result, page) {
          stats.reward += REWARD[result]
          stats.leadsTo = page
          if (result === 'writes') stats.writesWith = variant
          if (result === 'refused') stats.writesWith ??= variant
        },
      }
    },
  }
}
