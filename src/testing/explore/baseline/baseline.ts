// What the option `baseline` does before a search, and after one that has passed.
import type { Coroutine } from '../../program/coroutine'
import type { Move } from '../../program/moves'
import type { AnyOptions, SearchConfig } from '../options'
import { count, type ExploreFailure, printStory, reportFailure } from '../report/report'
import { shorten } from '../search/shorten'
import { compareBaseline, type Comparison } from './compare'
import { printDifferences } from './differences'
import { readBaseline, writeBaseline } from './file'
import { acceptBaseline, recordBaseline } from './record'
import type { Baseline } from './recording'

/** Takes the stories that the search has played, writes the file if that is due, and says what it did. */
export type BaselineKeeper = (
  config: SearchConfig,
  played: readonly (readonly Move[])[],
) => Coroutine<string>

/** A baseline is replayed on the kind of screen that it was recorded on. */
const onScreenOf = ({ dom }: Baseline, config: SearchConfig): SearchConfig => {
  const { program } = config
  const browser = { ...program.browser, dom: dom || !!program.screen }
  return { ...config, program: { ...program, browser } }
}

function reportChanges(
  { changes: [first, ...rest], others }: Comparison,
  { baseline: path, historyFile }: AnyOptions,
): ExploreFailure {
  const found = `What was recorded (-) is now (+).\n${first.found}`
  const note = [
    ...rest.map(
      (change) =>
        `\nIt also differs ${change.moves.length ? `after ${count(change.moves.length, 'step')}` : 'at the start'}:\n${change.found}\n\n${printStory(change)}`,
    ),
    ...(others.length
      ? [
          `\nThese differ too, in longer stories, and may follow from the above:\n${printDifferences(others)}`,
        ]
      : []),
    '\nIf all of this is meant, run the test once with ULMUS_ACCEPT=1. If a line depends on the clock or on chance, fix those, or name its element in exempt.baseline.',
  ]
  return reportFailure({ ...first, found }, path!, historyFile, note.join('\n'))
}

const lossFailure = (path: string, lost: readonly string[]): ExploreFailure =>
  Object.assign(
    new Error(
      `The baseline ${path} was not accepted, because its stories would no longer reach ${lost.join(', ')}. If the way there has changed, give starts that lead there. If that part of the app is gone, run the test once with ULMUS_ACCEPT=losses.`,
    ),
    { check: 'baseline' as const },
  )

/** Throws if the app differs from its baseline, unless the environment says to accept that. */
export function* openBaseline(
  config: SearchConfig,
  options: AnyOptions,
): Coroutine<BaselineKeeper> {
  const path = options.baseline!
  const accept = globalThis.process?.env.ULMUS_ACCEPT
  const baseline = readBaseline(path)

  if (!baseline)
    return function* (config, played) {
      writeBaseline(path, yield* recordBaseline(config, played))
      return `It has written the baseline ${path}. Keep that file in version control.`
    }

  const replaying = onScreenOf(baseline, config)
  if (!accept) {
    const result = yield* compareBaseline(replaying, baseline)
    if ('moves' in result)
      throw reportFailure(yield* shorten(replaying, result), path, options.historyFile)
    if (result.changes.length) throw reportChanges(result, options)
  }

  return function* (_, played) {
    const stories = `${baseline.stories.length} stories`
    if (!accept) return `The app does what ${path} has recorded, in ${stories}.`
    const accepted = yield* acceptBaseline(replaying, baseline, played)
    if (accepted.lost.length && accept !== 'losses') throw lossFailure(path, accepted.lost)
    writeBaseline(path, accepted)
    const { added, weakened } = accepted
    const more = added ? `, and ${added} more that do what those do not` : ''
    const warning = weakened
      ? ` ${weakened} of the old ones no longer reach all that they did. To have every story chosen anew, delete the file and run the test again.`
      : ''
    return `It has written the baseline ${path}, with the same ${stories}${more}.${warning}`
  }
}
