// Shortens a story that differs from its recording. The old app cannot be asked about another story,
// so a step is left out only where the recording, or the kind of difference, shows that it may be.
import type { Coroutine } from '../../program/coroutine'
import type { Move } from '../../program/moves'
import type { SearchConfig } from '../options'
import { loosely, withoutNumbers } from '../play/loosely'
import type { Difference } from './differences'
import { observe, type Observed } from './observe'
import { isRequest, isWrite, type Seen } from './recording'

/** A move, with what was recorded before and after it. */
export interface RecordedStep {
  readonly move: Move
  readonly before: Seen
  readonly after: Seen
}

/** How many shorter stories are tried for one difference. */
const BUDGET = 250

/** The lengths of the runs of steps that are left out, twice over, since one cut may allow another. */
const SIZES = [16, 8, 5, 4, 3, 2, 1]

const shownText = (seen: Seen): string => seen.filter((line) => !isRequest(line)).join('\n')

const hasWritten = ({ after }: RecordedStep): boolean => after.some(isWrite)

const isTravel = ({ move }: RecordedStep): boolean =>
  'on' in move ? move.on?.role === 'link' : move.type !== 'send'

/** Whether the steps wrote nothing, and either ended where they began or only went from page to page. */
const isDetour = (steps: readonly RecordedStep[]): boolean =>
  !steps.some(hasWritten) &&
  (steps.every(isTravel) || shownText(steps[0].before) === shownText(steps.at(-1)!.after))

/** Everything that the old app was seen to show. */
export interface Shown {
  readonly lines: ReadonlySet<string>
  readonly pages: ReadonlySet<string>
}

export const everythingShown = (steps: readonly Seen[]): Shown => ({
  lines: new Set(steps.flat()),
  pages: new Set(steps.map(shownText)),
})

/** Whether only numbers differ, and the recorded page with those is one that the old app never showed. */
function isNewPage(recorded: Seen, differences: readonly Difference[], { pages }: Shown): boolean {
  const areNumbers = differences.every(
    ({ old, now }) => old && now && withoutNumbers(old) === withoutNumbers(now),
  )
  if (!areNumbers) return false
  const changed = [...recorded]
  for (const { old, now } of differences) {
    const place = changed.lastIndexOf(old!)
    if (place >= 0) changed[place] = now!
  }
  return !pages.has(shownText(changed))
}

/**
 * New wording may be shown by any story, and a new page by any that ends on it. But a page that is
 * right after another story may be wrong because a step has had no effect, and shortening would drop
 * just that step. So such a story loses only its detours.
 */
export function* shortenStory(
  config: SearchConfig,
  story: readonly RecordedStep[],
  differences: readonly Difference[],
  shown: Shown,
): Coroutine<Observed> {
  const play = (steps: readonly RecordedStep[]): Coroutine<Observed> =>
    observe(config, loosely(steps.map(({ move }) => move)))
  let [steps, best] = [story, yield* play(story)]
  if (!story.length) return best
  const end = best.recording.seen.at(-1)!.join('\n')
  const isNewWording = differences.every(
    ({ isWording, now }) => isWording && !shown.lines.has(now!),
  )
  const mayDropAny = isNewWording || isNewPage(story.at(-1)!.after, differences, shown)
  const showsIt = (seen: Seen): boolean =>
    isNewWording ? differences.every(({ now }) => seen.includes(now!)) : seen.join('\n') === end

  let tries = 0
  for (const size of [...SIZES, ...SIZES]) {
    for (let first = steps.length - 1 - size; first >= 0 && tries < BUDGET; first--) {
      if (!mayDropAny && !isDetour(steps.slice(first, first + size))) continue
      tries++
      const shorter = steps.toSpliced(first, size)
      const found = yield* play(shorter)
      if (found.violation || !showsIt(found.recording.seen.at(-1)!)) continue
      // A step that needed the detour has been lost with it.
      if (!mayDropAny && found.moves.length < shorter.length) continue
      ;[steps, best] = [shorter, found]
      first = Math.min(first, steps.length - size)
    }
  }
  return best
}
