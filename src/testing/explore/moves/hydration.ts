import type { Move } from '../../program/moves'
import type { SearchConfig } from '../options'

/** For an app that renders on its server, each start comes once more with a hydration at its end. */
export const withHydration = ({ program }: SearchConfig, starts: readonly Move[][]): Move[][] =>
  starts.flatMap((moves) => (program.respond ? [[...moves, { type: 'hydrate' }], moves] : [moves]))
