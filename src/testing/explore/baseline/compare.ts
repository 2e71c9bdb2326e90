// Replays a baseline, and finds each distinct way in which the app now differs from it.
import type { Coroutine } from '../../program/coroutine'
import { type Move, printMove } from '../../program/moves'
import type { SearchConfig } from '../options'
import { withoutNumbers } from '../play/loosely'
import type { Violation } from '../play/play'
import { type Difference, differencesOf, printDifferences } from './differences'
import { replay, type Replayed } from './observe'
import { type Baseline, isWrite, pageOf, type Recording } from './recording'
import { everythingShown, type RecordedStep, shortenStory } from './shorten'

/** A difference, and a story that shows it at its last step. */
interface Sighting {
  readonly story: readonly RecordedStep[]
  readonly difference: Difference
  /** Whether the story had already left its recorded way, so that this may be a mere consequence. */
  readonly isAstray: boolean
}

export interface Comparison {
  /** One for each step that shows a difference which no shorter story shows. */
  readonly changes: readonly Violation[]
  /** The differences that get no story, since they are consequences or there is no room. */
  readonly others: readonly Difference[]
}

/** Each story is shortened by playing it many times, and nobody reads more than this. */
const MAX_STORIES = 25

/** A shorter text is too likely to be part of some other word or number. */
const MIN_TYPED = 3

const typedIn = (moves: readonly Move[]): string[] =>
  moves
    .flatMap((move) =>
      move.type === 'type' ? move.text : move.type === 'submit' ? Object.values(move.texts) : [],
    )
    .filter((text) => text.length >= MIN_TYPED && /\p{L}/u.test(text))
    .sort((a, b) => b.length - a.length)

function missingStep({ first }: SearchConfig, move: Move): Difference {
  const note =
    'call' in move
      ? '  A call that the story answers next is no longer made.'
      : `  The next step can no longer be taken: ${'on' in move ? printMove(move, first) : move.type}`
  return { key: withoutNumbers(note), note, isWording: false }
}

function sightingsIn(config: SearchConfig, recorded: Recording, played: Replayed): Sighting[] {
  const { recording, moves, steps } = played
  const whole = moves.map((move, index) => ({
    move,
    before: recorded.seen[steps[index]],
    after: recorded.seen[steps[index + 1]],
  }))
  const typed = typedIn(moves)
  const sightings: Sighting[] = []
  let isAstray = false
  for (const [index, seen] of recording.seen.entries()) {
    const [story, step] = [whole.slice(0, index), steps[index]]
    const isPutIn = step === steps[index - 1]
    const differences = isPutIn ? [] : differencesOf(recorded.seen[step], seen, typed)
    const hasLostLines = differences.some(({ now }) => now === undefined)
    const [meant, reached] = [recorded.seen[step], seen].map(pageOf)
    // A step that leads to another page is one difference, whatever the two pages hold.
    if (!isAstray && hasLostLines && meant !== reached) {
      const note = printDifferences(differences)
      const difference = { key: `${meant} → ${reached}`, note, isWording: false }
      sightings.push({ story, difference, isAstray })
      isAstray = true
    }
    sightings.push(...differences.map((difference) => ({ story, difference, isAstray })))
    // Calls are recorded by their places, so after a lost write each answer goes to another call.
    isAstray ||= differences.some(({ old, now }) => !!old && !now && isWrite(old))

    const next = recorded.moves[step]
    if (!next || steps[index + 1] <= step + 1) continue
    // A control that has gone is usually shown by its line already.
    const difference = missingStep(config, next as Move)
    sightings.push({ story, difference, isAstray: isAstray || hasLostLines })
    isAstray = true
  }
  return sightings
}

const byWorth = (a: Sighting, b: Sighting): number =>
  +a.isAstray - +b.isAstray || a.story.length - b.story.length

/** Gives a violation instead if a story now fails a check. */
export function* compareBaseline(
  config: SearchConfig,
  { stories }: Baseline,
): Coroutine<Comparison | Violation> {
  const best = new Map<string, Sighting>()
  for (const recorded of stories) {
    const played = yield* replay(config, recorded)
    if (played.violation) return played.violation
    for (const sighting of sightingsIn(config, recorded, played)) {
      const known = best.get(sighting.difference.key)
      if (!known || byWorth(sighting, known) < 0) best.set(sighting.difference.key, sighting)
    }
  }

  const byStory = new Map<Sighting['story'], Difference[]>()
  const others: Difference[] = []
  for (const { story, difference, isAstray } of [...best.values()].sort(byWorth)) {
    if (!byStory.has(story) && !isAstray && byStory.size < MAX_STORIES) byStory.set(story, [])
    ;(byStory.get(story) ?? others).push(difference)
  }

  const shown = everythingShown(stories.flatMap(({ seen }) => seen))
  const changes: Violation[] = []
  for (const [story, differences] of byStory) {
    const { moves, last } = yield* shortenStory(config, story, differences, shown)
    const what = 'The app differs from its baseline'
    changes.push({
      check: 'baseline',
      what,
      found: printDifferences(differences),
      moves,
      tab: last,
    })
  }
  return { changes: changes.sort((a, b) => a.moves.length - b.moves.length), others }
}
