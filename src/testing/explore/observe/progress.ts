// Finds indicators of progress that are still shown after their call has failed.
import { closest } from '../../program/screen/tags'
import type { Observation } from './observer'
import { isProgress, type Line, surplus } from './outline'

export interface ProgressTracker {
  readonly observe: (observation: Observation) => void
  /** Those of the lines that appeared as a call began, and have stayed although it failed. */
  readonly among: (lines: readonly Line[]) => Line[]
}

/** A progress bar, or a status or a button whose text ends in an ellipsis, as "Saving…" does. */
const isIndicator = ({ text, tag }: Line): boolean =>
  isProgress(tag) ||
  (/(…|\.\.\.)( \[[^\]]*\])?$/.test(text) &&
    !!closest(tag, ({ name, attrs }) => name === 'button' || attrs.role === 'status'))

export function trackProgress(first: readonly Line[]): ProgressTracker {
  /** For each indicator's text, whether a call has failed since it appeared. */
  const indicators = new Map(first.filter(isIndicator).map(({ text }) => [text, false]))
  let mayGoOn = false

  return {
    observe({ tab, before, after, finishedCalls }) {
      const { world } = tab
      const hasFailed = finishedCalls.some(({ ok }) => !ok)
      const shown = after.lines.filter(isIndicator)
      for (const text of indicators.keys()) {
        if (!shown.some((line) => line.text === text)) indicators.delete(text)
        else if (hasFailed) indicators.set(text, true)
      }
      if (!hasFailed && world.calls.length)
        for (const { text } of surplus(shown, before.lines)) indicators.set(text, false)
      // The app may be waiting for a tick, to try again.
      mayGoOn = world.timers.some(({ repeats }) => repeats)
    },
    among: (lines) => (mayGoOn ? [] : lines.filter(({ text }) => indicators.get(text))),
  }
}
