import { Effect } from 'ulmus'
import { reproduce } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { program } from './shop/src/program'

test('a visit resolves to its last state, with the actions that its effects send, once', async () => {
  const update = (count: number, by: number) => [
    count + by,
    by === 1 ? Effect.from({ action: 10 }) : [],
  ]
  expect(await reproduce({ init: () => [0, []], update }, { actions: [1] })).toBe(11)
  expect(
    await reproduce({ init: () => [0, []], update }, { actions: [1, 10], isComplete: true }),
  ).toBe(11)
  expect(await reproduce({ init: () => [0, []], update }, { start: 5, actions: [2] })).toBe(7)
})

test('the view is drawn only with an address', async () => {
  const actions = [{ type: 'couponCleared' }, { type: 'went', page: 'checkout' }]
  await expect(reproduce(program, { actions })).resolves.toMatchObject({ page: 'checkout' })
  await expect(reproduce(program, { actions, drawAt: '/' })).rejects.toThrow("reading 'code'")
  await expect(
    reproduce({ ...program, view: undefined } as any, { actions, drawAt: '/' }),
  ).rejects.toThrow('has no view')
})

test('a value arrives at the call with its input, also behind a delay', async () => {
  const actions = [{ type: 'currencyChosen', currency: 'eur' }]
  const arriving = (input: string) =>
    reproduce(program, { actions, arrival: { type: 'resolved', input, value: {} } })
  await expect(arriving('eur')).rejects.toThrow("reading 'value'")
  await expect(arriving('usd')).rejects.toThrow("No call with the input 'usd' waits")
})
