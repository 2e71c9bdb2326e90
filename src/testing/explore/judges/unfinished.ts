// A sign of work in progress that has outlived the work.
import { closest } from '../../program/screen/tags'
import type { Turn } from '../journal'
import { isProgress, type Line, surplus } from '../outline'

export interface Unfinished {
  readonly see: (turn: Turn) => void
  /** Of these lines, the signs that came as a call began, and have stayed although it failed. */
  readonly among: (lines: readonly Line[]) => Line[]
}

/** A progress bar, or a status or a button that trails off, as "Saving…" does. */
const isSign = ({ text, tag }: Line): boolean =>
  isProgress(tag) ||
  (/(…|\.\.\.)( \[[^\]]*\])?$/.test(text) &&
    !!closest(tag, ({ name, attrs }) => name === 'button' || attrs.role === 'status'))

export function createUnfinished(first: readonly Line[]): Unfinished {
  /** By text, whether a call has failed since it came. */
  const signs = new Map(first.filter(isSign).map(({ text }) => [text, false]))
  let mayGoOn = false

  return {
    see({ tab, before, after, endings }) {
      const { world } = tab
      const hasFailed = endings.some(({ ok }) => !ok)
      const shown = after.lines.filter(isSign)
      for (const text of signs.keys()) {
        if (!shown.some((line) => line.text === text)) signs.delete(text)
        else if (hasFailed) signs.set(text, true)
      }
      if (!hasFailed && world.calls.length)
        for (const { text } of surplus(shown, before.lines)) signs.set(text, false)
      // The app may be waiting for a tick, to try again.
      mayGoOn = world.timers.some(({ repeats }) => repeats)
    },
    among: (lines) => (mayGoOn ? [] : lines.filter(({ text }) => signs.get(text))),
  }
}
