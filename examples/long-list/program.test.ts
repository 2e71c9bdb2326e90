import { testProgram } from 'ulmus/testing'
import { scrollToKey } from 'ulmus/virtual'
import { expect, test } from 'vitest'
import { init, update } from './program'

test('records are added at either end, with no gap', () => {
  const app = testProgram({ init, update })
  app.send({ type: 'newerAdded' })
  app.send({ type: 'endNeared' })
  const { records } = app.state
  expect([records[0], records.at(-1), records.length]).toEqual([150_020, 49_901, 100_120])
})

test('a record that is there is scrolled to, and one that is not is reported', () => {
  const app = testProgram({ init, update })
  app.send({ type: 'sought', id: 7 })
  expect([app.state.missing, app.pending]).toEqual([7, []])

  app.send({ type: 'sought', id: 75_000 })
  expect(app.state.missing).toBe(null)
  expect(app.pending).toMatchObject([{ run: scrollToKey, input: { key: 75_000 } }])
})
