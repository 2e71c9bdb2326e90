// The state and the reducer, which are the same under both stores.
export const COUNT = 2000

export const first = {
  isShown: false,
  ticks: 0,
  items: Array.from({ length: COUNT }, (_, id) => ({ id, likes: 0 })),
}

export function reduce(state = first, action) {
  switch (action.type) {
    case 'liked': {
      const { id } = action
      return { ...state, items: state.items.with(id, { id, likes: state.items[id].likes + 1 }) }
    }
    case 'ticked':
      return { ...state, ticks: state.ticks + 1 }
    case 'shown':
      return { ...state, isShown: action.isShown }
    default:
      return state
  }
}
