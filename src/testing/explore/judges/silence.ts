import { closest } from '../../program/screen/tags'
import { type Ending, isNamed, printExchange } from '../journal'
import { isAlert, textsOf } from '../outline'
import { keyOf } from './doubts'
import type { Brief, Judge } from './judge'

/** When a write fails, the user is shown something. */
export function judgeSilence({ exempt }: Brief): Judge {
  /** What the page has shown since all was last quiet. A rollback only brings that back. */
  const known = new Set<string>()
  /** What has been shown for earlier failures, and may simply be shown again. */
  const messages = new Set<string>()
  let failed: Ending | undefined
  let hasActed = false
  /** Whether any write has failed since all was last quiet, even one that is not judged. */
  let hasTrouble = false

  return {
    see({ tab, before, after, endings, isAct, isOwn, wasQuiet, isQuiet, move }) {
      if (wasQuiet) known.clear()
      if (wasQuiet) hasActed = hasTrouble = false
      for (const text of textsOf(before.lines)) known.add(text)
      hasActed ||= isAct
      // Once the user has moved on, a message may rightly be gone.
      if (isAct || (isOwn && /^(back|forward)$/.test(move.type))) failed = undefined

      for (const ending of endings) {
        const { ok, isWrite, isApplied, waiting, last } = ending
        if (ok && failed && keyOf(waiting) === keyOf(failed.waiting)) failed = undefined
        if (!ok && isWrite && !isApplied && hasActed && !isNamed(last!, exempt)) failed ??= ending
      }
      hasTrouble ||= endings.some(({ ok, isWrite }) => isWrite && !ok)
      for (const text of hasTrouble ? textsOf(after.lines) : [])
        if (!known.has(text)) messages.add(text)
      if (!failed) return

      const isShown =
        after.lines.some(({ text, tag }) => messages.has(text) || closest(tag, isAlert)) ||
        // It may be `alert`, or a library that draws outside the view.
        tab.world.calls.some(({ call }) => !tab.server!.serves(call))
      if (isShown) failed = undefined
      if (!failed || !isQuiet) return
      return `${printExchange(failed.last!)} failed, and the page shows nothing of it.`
    },
  }
}
