import { runProgram } from 'ulmus'
import { insertReporter } from 'ulmus/report'
import { expect, test } from 'vitest'
import { watchGarbage } from '../support/garbage'

test('the reporter keeps only its last steps, and a sent report keeps none', async () => {
  const states = watchGarbage()
  const reporter = insertReporter({ onReport() {} })
  const store = reporter<object, string>(runProgram)({
    init: () => [{}, []],
    update: () => [states.watch({}), []],
  })
  for (let round = 0; round < 3; round++) {
    await reporter.report()
    for (let count = 0; count < 1000; count++) store.dispatch('step')
  }
  expect(await states.alive()).toBe(301)
  store.stop()
})
