import { testProgram } from 'ulmus/testing'
import { expect, test } from 'vitest'
import { init, update } from './program'

test('an order records what the widgets hold, and closes the dialog', () => {
  const app = testProgram({ init, update })
  app.send({ type: 'changed', to: { tree: 'Elm', day: '2030-03-14' } })
  app.send({ type: 'changed', to: { confirming: true } })
  app.send({ type: 'ordered' })
  expect(app.state).toMatchObject({ confirming: false, orders: ['Elm, sapling, on 2030-03-14'] })
})
