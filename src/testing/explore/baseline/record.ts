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
  /** How many stories were added at the end, for pages and requests that no other reaches. */
  readonly added: number
  /** The pages and requests that were reached before, and no longer are. */
  readonly lost: readonly string[]
}

const reachedBy = (stories: readonly Recording[]): Set<string> =>
  destinationsOf(stories.flatMap(({ seen }) => seen))

/** Records the same stories again. `played` are the search's, from which it takes what those miss. */
export function* acceptBaseline(
  config: SearchConfig,
  baseline: Baseline,
  played: Stories,
): Coroutine<Accepted> {
  const stories: Recording[] = []
  for (const story of baseline.stories)
    stories.push(yield* steady(config, (yield* replay(config, story)).recording))

  const reached = reachedBy(stories)
  const isChanged = JSON.stringify(stories) !== JSON.stringify(baseline.stories)
  const candidates = isChanged ? deepestFirst((yield* observeAll(config, played)).stories) : []
  for (const recording of candidates) {
    const fresh = [...destinationsOf(recording.seen)].filter((one) => !reached.has(one))
    if (!fresh.length) continue
    const story = yield* steady(config, recording)
    stories.push(story)
    for (const one of reachedBy([story])) reached.add(one)
  }
  const lost = [...reachedBy(baseline.stories)].filter((one) => !reached.has(one))
  return { dom: baseline.dom, stories, added: stories.length - baseline.stories.length, lost }
}
