import { writeHistory } from '../../history/history-file'
import { noPasswords, notePassword } from '../../history/passwords'
import { readView } from './screen/read-view'
import type { Simulation } from './simulation'

/** The text of a history file. What a password control has shown at any step is masked in it. */
export function exportHistory({ history, viewAt }: Simulation): string {
  const passwords = noPasswords()
  const states = new Set([history.start, ...history.steps.map(({ state }) => state)])
  for (const state of states) {
    try {
      const inputs = readView(viewAt(state)).tags.filter(({ name }) => name === 'input')
      inputs.forEach(({ attrs }, index) => notePassword(passwords, attrs, index))
    } catch {
      // A view that fails shows no password, and its history is the one most wanted.
    }
  }
  return writeHistory({ ...history, passwords })
}
