// Chooses the stories of a new baseline, and records those of an accepted one again.
import type { Coroutine } from '../../program/coroutine'
import type { Move } from '../../program/moves'
import { printDifference } from '../observe/outline'
import type { SearchConfig } from '../options'
import { fromMoves } from '../play/play'
import { observe, replay } from './observe'
import { type Baseline, destinationsOf, type Recording, upTo, VARIES } from './recording'

/** More would make the file too long to review, and find little else. */
const MAX_STORIES = 300

type Stories = readonly (readonly Move[])[]

/** Plays it again, marks the lines that differ, and ends it where the two runs part. */
function* steady(config: SearchConfig, recording: Recording): Coroutine<Recording> {
  const stored = JSON.parse(JSON.stringify(recording)) as Recording
  const { seen } = (yield* replay(config, stored)).recording
  const parting = stored.seen.findIndex((lines, step) => lines.length !== seen[step]?.length)
  const kept = parting < 0 ? stored : upTo(stored, parting - 1)
  return {
    moves: kept.seen.length ? kept.moves : [],
    seen: kept.seen.map((lines, step) =>
      lines.map((line, at) => (line === seen[step][at] ? line : VARIES)),
    ),
  }
}

function* observeAll(config: SearchConfig, stories: Stories): Coroutine<Baseline> {
  const recordings: Recording[] = []
  let dom = false
  for (const moves of stories) {
    const { recording, isOnDom } = yield* observe(config, fromMoves(moves))
    recordings.push(recording)
    dom = isOnDom
  }
  return { dom, stories: recordings }
}

/** Those that reach the rarest pages and requests come first, since they have gone furthest. */
function deepestFirst(recordings: readonly Recording[]): Recording[] {
  const reached = recordings.map(({ seen }) => [...destinationsOf(seen)])
  const counts = new Map<string, number>()
  for (const one of reached.flat()) counts.set(one, (counts.get(one) ?? 0) + 1)
  const rarities = reached.map((all) => all.reduce((sum, one) => sum + 1 / counts.get(one)!, 0))
  return [...recordings.keys()]
    .sort((a, b) => rarities[b] - rarities[a])
    .map((at) => recordings[at])
}

/** What each step did. Numbers other than 0 are mostly data, so they are left out. */
const effectsOf = ({ moves, seen }: Recording): string[] =>
  moves.map(
    ({ type }, step) =>
      `${type} ${printDifference(seen[step], seen[step + 1]).replace(/[1-9]\d*/g, '')}`,
  )

/** Keeps each story up to the last step that does something new. */
export function* recordBaseline(config: SearchConfig, played: Stories): Coroutine<Baseline> {
  const { dom, stories } = yield* observeAll(config, played)
  const known = new Set<string>()
  const kept: Recording[] = []
  for (const recording of deepestFirst(stories)) {
    if (kept.length === MAX_STORIES) break
    const effects = effectsOf(recording)
    const length = effects.findLastIndex((one) => !known.has(one)) + 1
    if (!length && kept.length) continue
    for (const one of effects) known.add(one)
    kept.push(yield* steady(config, upTo(recording, length)))
  }
  return { dom, stories: kept }
}

export interface Accepted extends Baseline {
  /** How many of the old stories no longer reach all the pages and requests that they did. */
  readonly weakened: number
  /** How many stories were added at the end, to do what no other does. */
  readonly added: number
  /** The pages and requests that were reached before, and no longer are. */
  readonly lost: readonly string[]
}

/**
 * Records the same stories again. From those that the search has `played`, it adds the ones that reach
 * a new page or request, and new ones for the places that an old story has stopped reaching.
 */
export function* acceptBaseline(
  config: SearchConfig,
  baseline: Baseline,
  played: Stories,
): Coroutine<Accepted> {
  const stories: Recording[] = []
  const notFound = new Set<string>()
  for (const old of baseline.stories) {
    const replayed = yield* replay(config, old)
    for (const line of replayed.notFound) notFound.add(line)
    stories.push(yield* steady(config, replayed.recording))
  }
  const reachedBy = (some: readonly Recording[]): Set<string> =>
    destinationsOf([some.flatMap(({ seen }) => seen.flat()).filter((line) => !notFound.has(line))])

  const missed = baseline.stories.map((old, index) => {
    const reached = reachedBy([stories[index]])
    return [...reachedBy([old])].filter((one) => !reached.has(one))
  })
  const lessReached = new Set(missed.flat())
  const weakened = missed.filter(({ length }) => length).length

  const before = reachedBy(baseline.stories)
  const reached = reachedBy(stories)
  const known = new Set(stories.flatMap(effectsOf))
  const isChanged = JSON.stringify(stories) !== JSON.stringify(baseline.stories)
  const candidates = isChanged ? deepestFirst((yield* observeAll(config, played)).stories) : []
  for (const recording of candidates) {
    const destinations = [...reachedBy([recording])]
    const effects = effectsOf(recording)
    // A page that is new counts too, since it may be an old one whose address has changed.
    const makesUp =
      stories.length - baseline.stories.length < weakened &&
      destinations.some((one) => lessReached.has(one) || !before.has(one)) &&
      effects.some((one) => !known.has(one))
    if (!makesUp && destinations.every((one) => reached.has(one))) continue
    const story = yield* steady(config, recording)
    stories.push(story)
    for (const one of reachedBy([story])) reached.add(one)
    for (const one of effects) known.add(one)
  }
  const lost = [...before].filter((one) => !reached.has(one))
  const added = stories.length - baseline.stories.length
  return { dom: baseline.dom, stories, weakened, added, lost }
}
