// The resource and the optimistic write, which both of Ulmus's apps use.
import { resource, write } from 'ulmus/data'

export const items = resource('items', window.api.getItems, { staleAfter: Infinity })
export const like = write('like', window.api.putLike, {
  optimistic: ({ id, liked }) =>
    items.change(undefined, (all) =>
      all.map((item) => (item.id === id ? { ...item, liked } : item)),
    ),
  invalidates: () => items,
})
