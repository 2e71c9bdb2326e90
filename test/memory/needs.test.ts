import { compose } from 'ulmus'
import { createData, resource } from 'ulmus/data'
import { expect, test } from 'vitest'
import { watchGarbage } from '../support/garbage'

test('an old list of needed ids does not keep the needs that it was made from', async () => {
  const garbage = watchGarbage()
  const item = resource('item', async (id: number) => id)
  const app: any = (compose as any)({
    parts: { data: createData([item]) },
    init: () => [{ id: 0 }],
    reads: ({ id }) => ({ item: garbage.watch(item.of(id)) }),
    update: (state, { id }) => [{ ...state, id }],
  })
  const lists = new Set<object>()
  let [state] = app.init()
  for (let id = 1; id <= 50; id++) {
    ;[state] = app.update(state, { type: 'shown', id })
    lists.add(state.data.needed)
  }
  expect(garbage.watched()).toBeGreaterThanOrEqual(50)
  expect(await garbage.alive()).toBeLessThan(5)
  expect(lists.size).toBe(50)
})
