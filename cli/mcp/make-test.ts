// Turns a visit into a test, with the functions of `ulmus replay`.
import { isAbsolute, relative } from 'node:path'
import { firstDifference, valueAt } from '../../src/history/changes'
import { countOf, jsonAt, printPath, type Question, readPath } from '../../src/history/questions'
import type { Recording } from '../../src/history/recording'
import { decode, type Json } from '../../src/history/value-json'
import type { App } from '../replay/app'
import { DEFAULT_STEPS } from '../replay/command'
import { explain, titleOf } from '../replay/explain'
import { findFault } from '../replay/find-fault'
import { printTest, saveTest, type Test } from '../replay/print-test'
import { type Rerun, rerun } from '../replay/rerun'

export interface TestRequest extends Pick<Question, 'path' | 'step'> {
  readonly expected?: Json | undefined
  readonly out?: string | undefined
}

/**
 * A test of the steps since a value last changed. None is left out: a later step may be at fault
 * for not changing it, and without that step another value would be the right one.
 */
function valueTest(again: Rerun, request: TestRequest): Test {
  const { expected } = request
  const path = readPath(request.path)
  const name = printPath(path)
  const wrong = valueAt(again.last, path)
  if (expected !== undefined) decode(expected)
  if (wrong === undefined && expected === undefined)
    throw new Error(`The state has nothing at ${name} after that step. Say what is expected there.`)
  if (!firstDifference(wrong, expected))
    throw new Error(
      `In today's source, ${name} is as expected after that step, so a test would pass.`,
    )
  const changed = again.steps.findLastIndex(({ before }) =>
    firstDifference(valueAt(before, path), wrong),
  )
  const steps = again.steps.slice(Math.max(changed, 0))
  return {
    title: `${name} is right`,
    story: { start: steps[0]?.before ?? again.last, steps },
    initial: again.initial,
    check: {
      path,
      value: expected === undefined ? wrong! : expected,
      isWrong: expected === undefined,
    },
  }
}

async function testOf(
  app: App,
  recording: Recording,
  request: TestRequest,
): Promise<[Test, string]> {
  const { step = recording.steps.length } = request
  jsonAt(recording, step)
  const again = rerun(app, recording, step)
  if (request.path !== undefined)
    return [valueTest(again, request), 'This test fails until the value is right.']
  const { steps, last, initial } = again
  const until = { ...recording, steps: recording.steps.slice(0, step) }
  const found = await findFault(app, until, again, DEFAULT_STEPS)
  if (found) return [{ ...found, title: titleOf(found), initial }, explain(until, again, found)]
  const story = { start: steps[0]?.before ?? last, steps }
  const check = { path: [], value: last, isWrong: false }
  const note = 'Nothing throws, so this test holds the whole visit to the state that it ends in.'
  return [{ title: 'the visit ends in the same state', story, initial, check }, note]
}

export async function makeTest(
  app: App,
  recording: Recording,
  request: TestRequest,
): Promise<string> {
  const { out } = request
  const local = relative('', out ?? '')
  if (local.startsWith('..') || isAbsolute(local))
    throw new Error("out must be a path inside the app's folder.")
  const [test, note] = await testOf(app, recording, request)
  const text = printTest(app, test, out)
  if (out === undefined) return `${note}\nIts import is written for the app's folder.\n\n${text}`
  saveTest(out, text)
  return `${note}\nThe test is in ${out}, with ${countOf(test.story.steps.length)}.`
}
