import { expect, test } from 'vitest'
import { exploreConduit } from './search'

test('no story of clicks, replies, failures and reloads fails a check or a rule, and together they go everywhere', async () => {
  const { unreached } = await exploreConduit({ seed: Number(process.env.SEED ?? 1) })
  expect(unreached).toEqual({ pages: [], actions: [], functions: [], fields: [], widgets: [] })
})
