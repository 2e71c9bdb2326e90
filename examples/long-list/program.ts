import { Effect, type Next } from 'ulmus'
import { scrollToKey } from 'ulmus/virtual'

export interface State {
  /** The numbers of the survey's records, newest first. */
  readonly records: readonly number[]
  readonly starred: readonly number[]
  readonly missing: number | null
}

export type Action =
  | { readonly type: 'newerAdded' | 'endNeared' }
  | { readonly type: 'starred' | 'sought'; readonly id: number }

const downFrom = (first: number, length: number): number[] =>
  Array.from({ length: Math.min(length, first) }, (_, index) => first - index)

export const init = (): Next<State, Action> => [
  { records: downFrom(150_000, 100_000), starred: [], missing: null },
  Effect.none(),
]

export function update(state: State, action: Action): Next<State, Action> {
  const { records, starred } = state
  switch (action.type) {
    case 'newerAdded':
      return [{ ...state, records: downFrom(records[0] + 20, 20).concat(records) }, Effect.none()]
    case 'endNeared':
      return [
        { ...state, records: records.concat(downFrom(records.at(-1)! - 1, 100)) },
        Effect.none(),
      ]
    case 'starred': {
      const others = starred.filter((id) => id !== action.id)
      const next = starred.includes(action.id) ? others : [...others, action.id]
      return [{ ...state, starred: next }, Effect.none()]
    }
    case 'sought':
      if (!records.includes(action.id)) return [{ ...state, missing: action.id }, Effect.none()]
      return [
        { ...state, missing: null },
        Effect.from({
          promise: scrollToKey,
          input: { list: 'records', key: action.id, align: 'start' },
        }),
      ]
  }
}
