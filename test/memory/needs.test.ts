import { compose } from 'ulmus'
import { createData, resource } from 'ulmus/data'
import { expect, test } from 'vitest'
import { watchGarbage } from '../support/garbage'

test('old states are collected, though each action changes what is read', async () => {
  const item = resource('item', async (id: number) => id)
  const app: any = (compose as any)({
    parts: { data: createData([item]) },
    init: () => [{ shown: { id: 0 } }],
    reads: ({ shown }) => ({ item: item.of(shown.id) }),
    update: (state, { id }) => [{ ...state, shown: { id } }],
  })
  const garbage = watchGarbage()
  let [state] = app.init()
  for (let id = 1; id <= 50; id++) {
    ;[state] = app.update(state, { type: 'shown', id })
    garbage.watch(state.shown)
  }
  expect(await garbage.alive()).toBeLessThan(5)
  expect(state.shown.id).toBe(50)
})
