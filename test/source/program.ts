import { entries } from '../../scripts/entries.js'
import { createProgram } from '../support/compile'

/** Every public entry and what it imports. */
export const program = createProgram(
  entries.map(({ file }) => file),
  { noEmit: false, declaration: true, removeComments: true },
)
