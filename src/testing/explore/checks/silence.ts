import { closest } from '../../program/screen/tags'
import { type FinishedCall, isNamed, printExchange } from '../observe/observer'
import { isAlert, textsOf } from '../observe/outline'
import { keyOf } from '../observe/staleness'
import type { CheckContext, Checker } from './checker'

/** Checks that the user is shown something when a write fails. */
export function silenceChecker({ exempt }: CheckContext): Checker {
  /** The lines that the page has shown since nothing was last in flight. A rollback adds none. */
  const known = new Set<string>()
  /** What has been shown for earlier failures, and may simply be shown again. */
  const messages = new Set<string>()
  let failed: FinishedCall | undefined
  let hasActed = false
  /** Whether any write has failed since nothing was last in flight, even an exempt one. */
  let hasFailedWrite = false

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
      if (wasQuiet) hasActed = hasFailedWrite = false
      for (const text of textsOf(before.lines)) known.add(text)
      hasActed ||= isUserAction
      // Once the user has moved on, a message may rightly be gone.
      if (isUserAction || (isInThisTab && /^(back|forward)$/.test(move.type))) failed = undefined

      for (const finishedCall of finishedCalls) {
        const { ok, isWrite, isApplied, waiting, last } = finishedCall
        if (ok && failed && keyOf(waiting) === keyOf(failed.waiting)) failed = undefined
        if (!ok && isWrite && !isApplied && hasActed && !isNamed(last!, exempt))
          failed ??= finishedCall
      }
      hasFailedWrite ||= finishedCalls.some(({ ok, isWrite }) => isWrite && !ok)
      for (const text of hasFailedWrite ? textsOf(after.lines) : [])
        if (!known.has(text)) messages.add(text)
      if (!failed) return

      const isShown =
        after.lines.some(({ text, tag }) => messages.has(text) || closest(tag, isAlert)) ||
        // A call that the server does not answer may be `alert`, or a library that draws outside
        // the view.
        tab.world.calls.some(({ call }) => !tab.server!.serves(call))
      if (isShown) failed = undefined
      if (!failed || !isQuiet) return
      return `${printExchange(failed.last!)} failed, and the page shows nothing of it.`
    },
  }
}
