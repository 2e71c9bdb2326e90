import { Effect, type Next } from 'ulmus'

export const TREES = ['Alder', 'Ash', 'Beech', 'Birch', 'Elm', 'Hazel', 'Maple', 'Oak', 'Rowan']
export const SIZES = ['Seedling', 'Sapling', 'Standard']

export interface State {
  readonly tab: string
  readonly tree: string | null
  /** What has been typed since the last choice, if anything has. */
  readonly filter: string | null
  readonly size: string
  /** As in 2030-03-14. */
  readonly day: string | null
  readonly confirming: boolean
  readonly orders: readonly string[]
}

export type Action =
  | { readonly type: 'changed'; readonly to: Partial<Omit<State, 'orders'>> }
  | { readonly type: 'ordered' }

export const summaryOf = ({ tree, size, day }: State): string =>
  `${tree ?? 'Any tree'}, ${size.toLowerCase()}, ${day ? `on ${day}` : 'on the next free day'}`

export const init = (): Next<State, Action> => [
  {
    tab: 'order',
    tree: null,
    filter: null,
    size: 'Sapling',
    day: null,
    confirming: false,
    orders: [],
  },
  Effect.none(),
]

export function update(state: State, action: Action): Next<State, Action> {
  switch (action.type) {
    case 'changed':
      return [{ ...state, ...action.to }, Effect.none()]
    case 'ordered':
      return [
        { ...state, confirming: false, orders: [...state.orders, summaryOf(state)] },
        Effect.none(),
      ]
  }
}
