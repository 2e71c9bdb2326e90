import type { Coroutine } from '../../program/coroutine'
import { closest } from '../../program/screen/tags'
import type { Tab } from '../../program/state'
import { createLocalState } from '../observe/local-state'
import { mayHaveChanged, type TabState, tabStateOf } from '../observe/observer'
import {
  isRow,
  isWithin,
  type Line,
  outlineOf,
  printDifference,
  surplus,
  textsOf,
} from '../observe/outline'
import { trackProgress } from '../observe/progress'
import type { SearchConfig } from '../options'
import type { CheckContext, Checker } from './checker'
import { loadAfresh, loadCached } from './fresh-load'

/** Checks that at rest the page is what the same URL shows when it is freshly loaded. */
export function reloadChecker(
  { exempt, staleness }: CheckContext,
  config: SearchConfig,
  tab: Tab,
): Checker {
  const local = createLocalState()
  const progress = trackProgress(tabStateOf(tab).lines)
  /** The lines that appeared when a write succeeded. They may be notices, such as "Saved". */
  const notices = new Set<string>()
  /** The lines that came with a failure. */
  const messages = new Set<string>()
  let isDue = false
  /** Whether the server or the storage has changed. Until then, nothing on the page can be left over. */
  let hasDataChanged = false

  function compared({ snapshot, lines }: TabState): Line[] {
    const isDraft = local.draftsIn(snapshot)
    return lines.filter(
      ({ tag, isMessage }) => !isMessage && !isDraft(tag) && !isWithin(tag, exempt),
    )
  }

  /** Whether the lines that a reload would drop are only notices or error messages. */
  const areNotices = (extra: readonly Line[], others: readonly Line[]): boolean =>
    extra.every(
      ({ text, tag }) =>
        messages.has(text) ||
        (notices.has(text) &&
          !closest(tag, isRow) &&
          !others.some((one) => one.tag.attrs.class && one.tag.attrs.class === tag.attrs.class)),
    )

  /** After a failed call the page may be stale, but it must not go on showing work in progress. */
  function* findStuckProgress(isLast: boolean): Coroutine<string | undefined> {
    const indicators = progress.among(outlineOf(tab.driver!.snapshot()))
    const fresh = indicators.length > 0 && (yield* loadAfresh(config, tab, isLast, 1))
    const stuck =
      fresh && surplus(indicators, fresh.lines).find(({ tag }) => !isWithin(tag, exempt))
    if (stuck)
      return `A call has failed and nothing is in flight, yet the page shows work in progress.\n  + ${stuck.text}`
  }

  return {
    observe(observation) {
      const { before, after, finishedCalls, isUserAction, isInThisTab, exchanges, move } =
        observation
      local.observe(observation)
      progress.observe(observation)
      // There is nothing to compare until the user or the server has done something.
      isDue ||= isUserAction || (isInThisTab && /^(back|forward)$/.test(move.type))
      isDue ||= move.type === 'change' || exchanges.some(({ before }) => before !== undefined)
      hasDataChanged ||=
        move.type === 'change' || exchanges.some(mayHaveChanged) || after.storage !== before.storage
      const writes = finishedCalls.filter(({ isWrite }) => isWrite)
      for (const { text } of writes.length ? surplus(after.lines, before.lines) : [])
        (writes.every(({ ok }) => ok) ? notices : messages).add(text)
    },

    *probe(isLast) {
      const stuck = yield* findStuckProgress(isLast)
      if (stuck) return stuck
      if (!isDue || local.isPresent() || staleness.isStale()) return
      const fresh = yield* loadCached(config, tab, isLast)
      if (!fresh) return
      isDue = false
      const here = tabStateOf(tab)
      const [mine, theirs] = [compared(here), compared(fresh)]
      const titled = (title: string | undefined, lines: Line[]): string[] => [
        `[title ${title ?? ''}]`,
        ...textsOf(lines),
      ]
      const shown = titled(tab.host!.page?.title, mine)
      const expected = titled(fresh.title, theirs)
      const difference = printDifference(expected, shown)
      if (!difference) return

      const [extra, missing] = [surplus(mine, theirs), surplus(theirs, mine)]
      if (extra.some(({ tag }) => local.isLoose(tag))) return
      // Extra lines may rightly belong to this visit alone, such as a list of recently seen pages.
      if (extra.length && !missing.length && (!hasDataChanged || areNotices(extra, theirs))) return
      // A page that is different at each load cannot be checked.
      const again = yield* loadAfresh(config, tab, isLast, 2)
      if (!again || printDifference(expected, titled(again.title, compared(again)))) return
      const isSilent = tab.connections.all.some((one) => one.isSilent)
      const advice = isSilent ? ' Its connection is silent, which only a heartbeat can notice.' : ''
      return `The page (+) differs from the same URL freshly loaded (-).${advice}\n${difference}`
    },
  }
}
