// Shortens a story that differs from its recording. The old app cannot be asked about another story,
// so a step is left out only where the recording, or the kind of difference, shows that it may be.
import type { Coroutine } from '../../program/coroutine'
import type { Move } from '../../program/moves'
import type { SearchConfig } from '../options'
import { loosely } from '../play/loosely'
import type { Difference } from './differences'
import { observe, type Observed } from './observe'
import { isRequest, type Seen } from './recording'

/** A move, with what was recorded before and after it. */
export interface RecordedStep {
  readonly move: Move
  readonly before: Seen
  readonly after: Seen
}

/** How many shorter stories are tried for one difference. */
const BUDGET = 120

const shownText = (seen: Seen): string => seen.filter((line) => !isRequest(line)).join('\n')

const hasWritten = ({ after }: RecordedStep): boolean =>
  after.some((line) => isRequest(line) && !line.startsWith('[sent GET '))

const isTravel = ({ move }: RecordedStep): boolean =>
  'on' in move ? move.on?.role === 'link' : move.type !== 'send'

/** Whether the steps wrote nothing, and either ended where they began or only went from page to page. */
const isDetour = (steps: readonly RecordedStep[]): boolean =>
  !steps.some(hasWritten) &&
  (steps.every(isTravel) || shownText(steps[0].before) === shownText(steps.at(-1)!.after))

/**
 * If the differences are all lines that no recorded page had, any story that shows those will do.
 * Otherwise the story loses only its detours, and must end on the very same page.
 */
export function* shortenStory(
  config: SearchConfig,
  story: readonly RecordedStep[],
  differences: readonly Difference[],
  recordedLines: ReadonlySet<string>,
): Coroutine<Observed> {
  const play = (steps: readonly RecordedStep[]): Coroutine<Observed> =>
    observe(config, loosely(steps.map(({ move }) => move)))
  let [steps, best] = [story, yield* play(story)]
  const end = best.recording.seen.at(-1)!.join('\n')
  const isNewWording = differences.every(
    ({ isWording, now }) => isWording && !recordedLines.has(now!),
  )
  const showsIt = (seen: Seen): boolean =>
    isNewWording ? differences.every(({ now }) => seen.includes(now!)) : seen.join('\n') === end

  let tries = 0
  for (let size = steps.length - 1; size > 0; size--) {
    for (let first = 0; first + size < steps.length && tries < BUDGET; first++) {
      if (!isNewWording && !isDetour(steps.slice(first, first + size))) continue
      tries++
      const shorter = steps.toSpliced(first, size)
      const found = yield* play(shorter)
      if (found.violation || !showsIt(found.recording.seen.at(-1)!)) continue
      // A step that needed the detour has been lost with it.
      if (!isNewWording && found.moves.length < shorter.length) continue
      ;[steps, best] = [shorter, found]
      first--
    }
  }
  return best
}
