import { closest } from '../../program/screen/tags'
import { type FinishedCall, isNamed, printExchange } from '../observe/observer'
import { isAlert, isRow, textsOf } from '../observe/outline'
import { keyOf } from '../observe/staleness'
import type { SearchConfig } from '../options'
import type { CheckContext, Checker } from './checker'

/** Checks that the user is shown something when a write fails. */
export function silenceChecker({ exempt }: CheckContext, { conditions }: SearchConfig): Checker {
  /** The lines that the page has shown since nothing was last in flight. A rollback adds none. */
  const known = new Set<string>()
  /** What has been shown for earlier failures, and may simply be shown again. */
  const messages = new Set<string>()
  let failed: FinishedCall | undefined
  let hasActed = false
  /** The writes that have failed since nothing was last in flight, even the exempt ones. */
  const failedWrites = new Set<string>()

  return {
    observe({
      tab,
      before,
      after,
      finishedCalls,
      isUserAction,
      isInThisTab,
      wasQuiet,
      isQuiet,
      move,
    }) {
      if (wasQuiet) known.clear()
      if (wasQuiet) failedWrites.clear()
      if (wasQuiet) hasActed = false
      for (const text of textsOf(before.lines)) known.add(text)
      hasActed ||= isUserAction
      // Once the user has moved on, a message may rightly be gone.
      if (isUserAction || (isInThisTab && /^(back|forward)$/.test(move.type))) failed = undefined

      for (const finishedCall of finishedCalls) {
        const { ok, isWrite, isApplied, waiting, last } = finishedCall
        if (ok && failed && keyOf(waiting) === keyOf(failed.waiting)) failed = undefined
        if (!ok && isWrite && !isApplied && hasActed && !isNamed(last!, exempt))
          failed ??= finishedCall
        if (!ok && isWrite) failedWrites.add(keyOf(waiting))
        // With conditions one write fails many times in a story. What a try that succeeds adds to the
        // page must not pass for the message of the next failure.
        if (ok && conditions.length && failedWrites.delete(keyOf(waiting)))
          for (const { text, tag } of after.lines) if (closest(tag, isRow)) messages.delete(text)
      }
      for (const text of failedWrites.size ? textsOf(after.lines) : [])
        if (!known.has(text)) messages.add(text)
      if (!failed) return

      // After a portal's page was taken for a success, new text is likely to be "Saved".
      const isShown =
        after.lines.some(
          ({ text, tag }) => (messages.has(text) && !failed!.isMistaken) || closest(tag, isAlert),
        ) ||
        // A call that the server does not answer may be `alert`, or a library that draws outside
        // the view.
        tab.world.calls.some(({ call }) => !tab.server!.serves(call))
      if (isShown) failed = undefined
      if (!failed || !isQuiet) return
      if (failed.isMistaken)
        return `${printExchange(failed.last!)} got a portal's page and never reached the server, and the app took that for a success.`
      return `${printExchange(failed.last!)} failed, and the page shows nothing of it.`
    },
  }
}
