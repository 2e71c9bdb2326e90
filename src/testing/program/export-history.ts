import { writeHistory } from '../../history/history-file'
import { notePassword } from '../../history/passwords'
import { readView } from './screen/read-view'
import type { Tab } from './state'

/** The text of a history file. What a password control has shown at any step is masked in it. */
export function exportHistory({ history, viewAt, passwords }: Tab): string {
  const states = new Set([history.start, ...history.steps.map(({ state }) => state)])
  for (const state of states) {
    try {
      const inputs = readView(viewAt(state)).tags.filter(({ name }) => name === 'input')
      inputs.forEach(({ attrs }, index) => notePassword(passwords, attrs, index))
    } catch {
      // A view that throws shows no password, and its history must still be exported.
    }
  }
  return writeHistory({ ...history, passwords })
}
