import type { Run } from '../../program/run'
import { closest } from '../../program/screen/tags'
import type { Simulation } from '../../program/simulation'
import { mayHaveChanged, type Sight, sightOf } from '../journal'
import type { Rules } from '../options'
import {
  isRow,
  isWithin,
  type Line,
  outlineOf,
  printDifference,
  surplus,
  textsOf,
} from '../outline'
import { loadAfresh, recallOrLoad } from './fresh-load'
import type { Brief, Judge } from './judge'
import { createLocalState } from './local-state'
import { createUnfinished } from './unfinished'

/** At rest, the page is what the same URL shows when it is freshly loaded. */
export function judgeReload({ exempt, doubts }: Brief, rules: Rules, tab: Simulation): Judge {
  const local = createLocalState()
  const unfinished = createUnfinished(sightOf(tab).lines)
  /** The lines that first showed when a write ended. They may be news of it, such as "Saved". */
  const news = new Set<string>()
  /** The lines that came with a failure. */
  const messages = new Set<string>()
  let isDue = false
  /** Whether the server or the storage has changed. Until then, nothing on the page can be left over. */
  let hasMoved = false

  function compared({ drawing, lines }: Sight): Line[] {
    const isDraft = local.draftsIn(drawing)
    return lines.filter(
      ({ tag, isMessage }) => !isMessage && !isDraft(tag) && !isWithin(tag, exempt),
    )
  }

  /** Whether lines that a reload would drop only tell of what has just happened. */
  const areNews = (extra: readonly Line[], others: readonly Line[]): boolean =>
    extra.every(
      ({ text, tag }) =>
        messages.has(text) ||
        (news.has(text) &&
          !closest(tag, isRow) &&
          !others.some((one) => one.tag.attrs.class && one.tag.attrs.class === tag.attrs.class)),
    )

  /** A failure excuses a page that is behind, but not one that says that it is still at work. */
  function* findUnfinished(isLast: boolean): Run<string | undefined> {
    const signs = unfinished.among(outlineOf(tab.screen!.drawing()))
    const fresh = signs.length > 0 && (yield* loadAfresh(rules, tab, isLast, 1))
    const stuck = fresh && surplus(signs, fresh.lines).find(({ tag }) => !isWithin(tag, exempt))
    if (stuck)
      return `A call has failed and nothing is in flight, yet the page shows work in progress.\n  + ${stuck.text}`
  }

  return {
    see(turn) {
      const { before, after, endings, isAct, isOwn, exchanges, move } = turn
      local.see(turn)
      unfinished.see(turn)
      // The first load is itself a fresh one.
      isDue ||= isAct || (isOwn && /^(back|forward)$/.test(move.type))
      isDue ||= move.type === 'change' || exchanges.some(({ before }) => before !== undefined)
      hasMoved ||=
        move.type === 'change' || exchanges.some(mayHaveChanged) || after.storage !== before.storage
      const writes = endings.filter(({ isWrite }) => isWrite)
      for (const { text } of writes.length ? surplus(after.lines, before.lines) : [])
        (writes.every(({ ok }) => ok) ? news : messages).add(text)
    },

    *probe(isLast) {
      const stuck = yield* findUnfinished(isLast)
      if (stuck) return stuck
      if (!isDue || local.isPresent() || doubts.isBehind()) return
      const fresh = yield* recallOrLoad(rules, tab, isLast)
      if (!fresh) return
      isDue = false
      const here = sightOf(tab)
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
      // What only adds to the fresh page may be a memory of this visit, such as the pages last seen.
      if (extra.length && !missing.length && (!hasMoved || areNews(extra, theirs))) return
      // A page that is different at each load cannot be judged.
      const again = yield* loadAfresh(rules, tab, isLast, 2)
      if (!again || printDifference(expected, titled(again.title, compared(again)))) return
      return `The page (+) differs from the same URL freshly loaded (-).\n${difference}`
    },
  }
}
