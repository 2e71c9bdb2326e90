// The moves that run the subscriptions of `onIterable` against the model server.
import { iterablesIn, phaseOf } from '../../program/browser/streams'
import type { Move } from '../../program/moves'
import type { Tab } from '../../program/state'
import type { SearchConfig } from '../options'
import type { Candidate } from './candidate'

type StreamMove = Move & { readonly type: 'stream' }

/** For each stream in one of these phases, the move that runs it to its end. */
function movesIn(tab: Tab, phases: readonly unknown[]): StreamMove[] {
  const all = iterablesIn(tab)
  return all
    .filter((listener) => phases.includes(phaseOf(listener)))
    .map((listener) => {
      const { key } = listener.source
      const index = all.filter(({ source }) => source.key === key).indexOf(listener)
      return { type: 'stream', key, ...(index && { index }) }
    })
}

export const drainingMove = (tab: Tab): Move | undefined => movesIn(tab, [undefined, 'flowing'])[0]

export const streamCandidates = ({ has }: SearchConfig, tab: Tab): Candidate[] =>
  movesIn(tab, [undefined, 'flowing', 'idle']).map((move) => ({
    category: `stream ${String(move.key)}`,
    moves: [{ ...move, values: 1 }, ...(has('fail') ? [{ ...move, fails: true }] : []), move],
  }))
